"""The imperative, which the syntax marks and no word evokes."""

from __future__ import annotations

from collections.abc import Sequence

from parsing._common.fragments import Fragment
from parsing.eager._pronouns import PRONOUNS
from parsing.eager._tokens import Token

_IMPERATIVE, _YOU = "imperative", "you"
_NEAR = 20


def with_mood(fragment: Fragment | None, tokens: Sequence[Token], index: int) -> Fragment | None:
    """Make a command's verb imperative. It gets a ``you`` too, unless one is said near it."""
    token = tokens[index]
    if not token.is_command or fragment is None or len(fragment.labels) > 1 or fragment.constants[0]:
        return fragment
    near = tokens[max(index - _NEAR, 0) : index + _NEAR]
    if not any(PRONOUNS.get(other.word) == PRONOUNS[_YOU] for other in near):
        fragment = fragment.with_child(":ARG0", PRONOUNS[_YOU])
    return fragment.with_child(":mode", Fragment.constant(_IMPERATIVE))


def without_mood(fragment: Fragment | None) -> Fragment | None:
    """What a word evokes whether or not it is in a command."""
    if fragment and _IMPERATIVE in fragment.labels[1:] and set(fragment.labels[1:]) <= {_IMPERATIVE, _YOU}:
        return fragment.only([0])
    return fragment
