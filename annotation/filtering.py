"""Finding text in a column whatever its case, in any script and on either database."""

import re
import unicodedata

from django.db.models import Q


def contains(column: str, text: str, *, at_start: bool = False) -> Q:
    """The condition that a column has this text, with its accents composed or not."""
    if text.isascii():
        return Q(**{f"{column}__{'istartswith' if at_start else 'icontains'}": text})
    # SQLite's LIKE knows the case of ASCII letters only, and so does PostgreSQL in the C locale.
    spellings = {text, unicodedata.normalize("NFC", text), unicodedata.normalize("NFD", text)}
    pattern = "|".join("".join(map(_in_any_case, spelling)) for spelling in sorted(spellings))
    return Q(**{f"{column}__iregex": f"{'^' if at_start else ''}(?:{pattern})"})


def has_text(text: str, path: str = "") -> Q:
    """The condition on sentences, reached by ``path``, that their text or their id has this text."""
    return contains(f"{path}text", text) | contains(f"{path}identifier", text) if text else Q()


def _in_any_case(character: str) -> str:
    cases = sorted({each for each in (character, character.lower(), character.upper()) if len(each) == 1})
    return f"[{''.join(cases)}]" if cases[1:] else re.escape(character)
