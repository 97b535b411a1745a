"""Whether a concept is made from a word."""

from __future__ import annotations

import re
from collections.abc import Sequence
from difflib import SequenceMatcher
from functools import cache, lru_cache
from math import ceil
from pathlib import Path
from unicodedata import combining, normalize

from amrcore.english import lemmas, tag
from amrcore.graph import strip_sense, unquote
from amrcore.model_folder import read_json

_DERIVATIONS = Path(__file__).parents[1] / "align" / "model" / "derivations.json.gz"
AMERICAN_SPELLINGS = ((r"is(e|ation)$", r"iz\1"), (r"yse$", "yze"), (r"our", "or"), (r"([bt])re$", r"\1er"))
_ALIKE = 0.75
_ENDING = re.compile(r"(?:i?ly|i?ness|ful|less(?:ly|ness)?|[ai]bl[ey]|[ai]bility|ers?|ors?|ed|ing|al|y)$")
# Rare words that AMR leaves out or turns into roles, and noises.
_EMPTY = re.compile(
    r"(here|there|where)(in|of|by|to|on|at|with|under|upon|after|inafter|from|fore|ver)|notwithstanding|whilst|would|shall|should|could|might|must|ought|whom|whose|"
    r"amongst|amidst|albeit|lest|unto|atop|thee|thou|pursuant|insofar|inasmuch|versus|whence|\w+sel(f|ves)|"
    r"under(go|goes|going|gone|went)|"
    r"[aeouhmr]+|(ha)+|lo+l|january|february|march|april|june|july|august|september|october|november|december"
)
_OBJECTS = frozenset("the a an your my this these those it them all some each any both me".split())


@cache
def _derivations() -> dict[str, list[str]]:
    return dict(read_json(_DERIVATIONS))


@lru_cache(maxsize=20_000)
def roots(word: str) -> frozenset[str]:
    """A lower-case word, its lemmas, and the words that those are or may be derived from by a suffix."""
    found = {word, *lemmas(word)}
    found |= {re.sub(british, american, form) for british, american in AMERICAN_SPELLINGS for form in found}
    if (ending := _ENDING.search(word)) and ending.start() > 2:
        base = word[: ending.start()]
        found |= {base, f"{base}e", f"{base}y", f"{base}le", base[:-1] if base[-1] == base[-2] else base}
    return frozenset(found.union(*(_derivations().get(form, ()) for form in found)))


def head(label: str) -> str:
    """The first word of a concept or a string, in lower case.

    >>> head("give-up-07"), head('"Lima"')
    ('give', 'lima')
    """
    return strip_sense(unquote(label)).lower().partition("-")[0]


def shares_root(stem: str, word: str) -> bool:
    """Tell whether a concept's word is a word of the text, but for their endings.

    >>> shares_root("die", "deaths"), shares_root("economy", "economic"), shares_root("light", "preheat")
    (True, True, False)
    """
    shared = max(4, ceil(0.6 * min(len(stem), len(word))))
    return stem in roots(word) or (len(stem) >= shared and stem[:shared] == word[:shared])


def is_made_from(label: str, word: str) -> bool:
    """Tell whether any part of a label is spelt from a lower-case word, or from what follows its prefix.

    >>> is_made_from("heat-01", "preheated"), is_made_from("light-04", "preheat")
    (True, False)
    """
    text, word = _unaccented(strip_sense(unquote(label)).lower()), _unaccented(word)
    parts = [part for part in re.split(r"[\W_]+", text) if part]
    if word in text or any(shares_root(part, word) for part in (text, "".join(parts), *parts)):
        return True
    tails = [word[size:] for size in range(2, min(8, len(word) - 2))]
    return any(len(part) > 2 and (part in word or any(part in roots(tail) for tail in tails)) for part in parts)


def is_respelling(label: str, word: str) -> bool:
    """Tell whether a word is a label misspelt or shortened.

    >>> is_respelling("skeptic", "sceptics"), is_respelling("tomorrow", "tmrw"), is_respelling("light-04", "preheat")
    (True, True, False)
    """
    stem, lemma = head(label), lemmas(word)[0]
    letters = iter(stem)
    is_shortened = stem[:1] == lemma[0] and all(letter in letters for letter in lemma)
    return is_shortened or SequenceMatcher(None, stem, lemma).ratio() >= _ALIKE


def _unaccented(text: str) -> str:
    return text if text.isascii() else "".join(c for c in normalize("NFKD", text) if not combining(c))


def is_content(word: str) -> bool:
    """Tell whether a rare word, in lower case, is of the kind that must have a concept."""
    return len(word) > 3 and word.isalpha() and not _EMPTY.fullmatch(word)


def tag_at(words: Sequence[str], index: int) -> str:
    """A word's Penn tag."""
    return _tags(tuple(words))[index]


def is_verb(words: Sequence[str], index: int) -> bool:
    """Tell whether a word is used as a verb. The tagger takes an unknown command for a name."""
    begins_clause = index == 0 or words[index - 1].lower() in ("please", "then", "and", ",", ":", ";", '"')
    takes_object = index + 1 < len(words) and words[index + 1].lower() in _OBJECTS
    return (begins_clause and takes_object) or tag_at(words, index).startswith("VB")


@lru_cache(maxsize=256)
def _tags(words: tuple[str, ...]) -> tuple[str, ...]:
    """The editor checks one sentence again after every edit."""
    return tuple(tag(words))
