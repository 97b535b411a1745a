"""Any arc label as a role that PENMAN can hold, and back."""

from __future__ import annotations

import re
from functools import lru_cache

# The prefix shields a label that cannot start a role, or that a reader would respell as :ARG0.
_SHIELD = "arc+"
_NEEDS_SHIELD = re.compile(r"[\W_]|$|arc\+|(?!ARG\d+$)(?i:arg\d+)$")
_SPECIAL = re.compile(r"[^\w+-]|-(?=of\Z)")
_CODED = re.compile(r"'(10[0-9a-f]{4}|[0-9a-f]{1,5})'|\.")


@lru_cache(maxsize=4096)
def role_of_label(label: str) -> str:
    """A role cannot hold a colon, so a full stop stands for it, unless it follows a capital.

    >>> [role_of_label(label) for label in ("ARG1", "nmod:poss", "CONJ.member", "_and_c", "part-of")]
    [':ARG1', ':nmod.poss', ':CONJ.member', ':arc+_and_c', ":part'2d'of"]
    """
    name = _SPECIAL.sub(lambda found: "." if found[0] == _dot_at(found) else f"'{ord(found[0]):x}'", label)
    return f":{_SHIELD if _NEEDS_SHIELD.match(name) else ''}{name}"


@lru_cache(maxsize=4096)
def label_of_role(role: str) -> str:
    """Undo `role_of_label`."""
    return _CODED.sub(_decoded, role.removeprefix(":").removeprefix(_SHIELD))


def _dot_at(found: re.Match[str]) -> str:
    """What a full stop means at this place."""
    return "." if "A" <= found.string[found.start() - 1 : found.start()] <= "Z" else ":"


def _decoded(found: re.Match[str]) -> str:
    if found[1] is None:
        return _dot_at(found)
    code = int(found[1], 16)
    return found[0] if 0xD800 <= code <= 0xDFFF else chr(code)
