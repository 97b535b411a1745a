"""Tokens back to text."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

from amrcore._text.escapes import unescape

_JOINS_LEFT = re.compile(r"[.,;:!?%)\]}”»…]+|n['’]t|['’](?:s|m|d|re|ve|ll)|°[CF]?|</\w+>", re.IGNORECASE)
_JOINS_RIGHT = re.compile(r"[(\[{“‘«¿¡]|<\w[^<>]*(?<!/)>")
_TREEBANK_QUOTES = {"``": ('"', False, True), "''": ('"', True, False), "`": ("'", False, True)}
_CLITIC_ENDINGS = frozenset({"s", "t", "m", "d", "re", "ve", "ll", "clock"})
_FUSED = frozenset({("can", "not"), ("gon", "na"), ("wan", "na"), ("got", "ta"), ("i", "m"), ("i", "ve")})


def detokenize(words: Sequence[str]) -> str:
    """Join tokens as English is written. Case is left as it is.

    >>> detokenize('" I ca n\\'t pay $ 5 for a well - known song , " he said .'.split())
    '"I can\\'t pay $5 for a well-known song," he said.'
    """
    padded = ["", *(unescape(word) for word in words if word), ""]
    open_quotes: set[str] = set()
    pieces = []
    is_joined = True
    for before, word, after in zip(padded, padded[1:], padded[2:], strict=False):
        if word in _TREEBANK_QUOTES:
            word, joins_left, joins_right = _TREEBANK_QUOTES[word]
        elif word in ('"', "'", "’"):
            joins_left, joins_right = _quote_joins(before, word, after, open_quotes)
        else:
            joins_left, joins_right = _joins(before, word, after)
        pieces.append(word if is_joined or joins_left else f" {word}")
        is_joined = joins_right
    return "".join(pieces)


def _quote_joins(before: str, quote: str, after: str, open_quotes: set[str]) -> tuple[bool, bool]:
    if quote != '"' and before[-1:].isalnum() and after.lower() in _CLITIC_ENDINGS:
        return True, True
    is_possessive = quote == "'" and before.endswith("s") and before.lower() not in ("is", "was", "as", "says")
    closes = quote in open_quotes or quote == "’" or is_possessive or not after or after in (",", ".")
    if closes:
        open_quotes.discard(quote)
    else:
        open_quotes.add(quote)
    return closes, not closes


def _joins(before: str, word: str, after: str) -> tuple[bool, bool]:
    """Whether a word is written with no space before it, and with none after it."""
    if word in ("-", "/", "–"):
        is_inside = any(map(str.isalnum, before))
        return (is_inside and after[:1].isalnum(),) * 2
    if word == "#" or unicodedata.category(word[-1]) == "Sc":
        return False, after[:1].isdigit()
    is_fused = (before.lower(), word.lower()) in _FUSED or (word == "nt" and before.isalpha())
    return is_fused or bool(_JOINS_LEFT.fullmatch(word)), bool(_JOINS_RIGHT.fullmatch(word))
