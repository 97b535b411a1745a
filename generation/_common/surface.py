"""From a derivation's words to written English: capitals, "an", and spaces."""

from __future__ import annotations

import re
from collections.abc import Sequence

from amrcore.english import detokenize
from generation._common.words import Verbatim

_SENTENCE_ENDS = frozenset(".?!")
_PAUSES = frozenset(",;:-")
_TAKES_AN = re.compile(
    r"""
      (?![Oo]n(?:e|ce)\b | [Ee][uw] | [Uu](?:ni(?![nmd])|s[aeu]|t[ei]|r[aeio]|bi|k) | U(?![a-z])) [AEIOUaeiou]
    | [Hh](?:our|onest|ono|eir) | [FHLMNRSX](?![a-z]) | 8 | 1[18](?!\d)
    """,
    re.VERBOSE,
)


def write_sentence(words: Sequence[str]) -> str:
    """
    >>> write_sentence(["a", "owl", ",", ",", "a", "unit", ".", Verbatim("eBay"), "is", "a", "hour", ",", "."])
    'An owl, a unit. eBay is an hour.'
    """
    return detokenize(written_words(words))


def written_words(words: Sequence[str]) -> list[str]:
    """Each word as it is written in its place, or "" for a mark that is left out."""
    written: list[str] = []
    opens = True
    for word, following in zip(words, [*words[1:], ""], strict=True):
        is_own = not isinstance(word, Verbatim)
        if is_own and word in _PAUSES and (opens or following in _PAUSES or following in _SENTENCE_ENDS):
            written.append("")
            continue
        if is_own and word == "a" and _TAKES_AN.match(following):
            word = "an"
        if is_own and (word == "i" or (opens and word.islower())):
            word = word[0].upper() + word[1:]
        opens = is_own and word in _SENTENCE_ENDS
        written.append(word)
    return written
