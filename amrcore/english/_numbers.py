"""Numbers and ordinals, in words or digits, as AMR writes them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from decimal import Context, Decimal
from fractions import Fraction

from amrcore._text.escapes import unescape
from amrcore._text.word_lists import CARDINALS

_TENS = ["twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"]
_SMALL = {word: value for value, word in enumerate(CARDINALS)} | {word: 20 + 10 * i for i, word in enumerate(_TENS)}
_SCALES = {"trillion": 10**12, "billion": 10**9, "crore": 10**7, "million": 10**6, "lakh": 10**5}
_SCALES |= {"thousand": 1000, "hundred": 100, "dozen": 12}
_SHORT_SCALES = {"k": "thousand", "mn": "million", "mln": "million", "bn": "billion", "bln": "billion"}
_ORDINALS = {f"{word[:-1]}ieth" if word in _TENS else f"{word}th": word for word in (*_SMALL, *_SCALES)}
_ORDINALS |= {"first": "one", "second": "two", "third": "three", "fifth": "five", "eighth": "eight"}
_ORDINALS |= {"ninth": "nine", "twelfth": "twelve"}
_PARTS = {"half": 2, "halves": 2, "quarter": 4, "quarters": 4}

_DIGITS = re.compile(r"(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?|\.\d+", re.ASCII)
_FRACTION = re.compile(r"(\d\d?)/([2-9]|10|16|32|64|100)", re.ASCII)  # not 9/11
_ORDINAL_DIGITS = re.compile(r"(\d[\d,]*) ?(?:st|nd|rd|th)", re.ASCII)
_MOST_CHARACTERS = 200


def read_number(words: Sequence[str]) -> str | None:
    """The whole span as a number, or None. A fraction with no finite decimal stays one (``2/3``).

    >>> [read_number(text.split()) for text in ("2.5 million", "twenty - one", "a dozen", "half", "two cats")]
    ['2500000', '21', '12', '0.5', None]
    """
    parts = _parts(words)
    sign = ""
    if parts and (parts[0] in ("minus", "negative") or parts[0].startswith(("-", "−"))):
        sign = "-"
        parts = parts[1:] if parts[0].isalpha() else [parts[0][1:], *parts[1:]]
    if len(parts) == 1 and _DIGITS.fullmatch(parts[0]) and "." in parts[0][1:]:
        return sign + parts[0].replace(",", "")  # 1.50 keeps its precision
    value = _value(parts)
    return None if value is None else (sign if value else "") + _write(value)


def read_ordinal(words: Sequence[str]) -> str | None:
    """The whole span as an ordinal's value, or None.

    >>> [read_ordinal(text.split()) for text in ("third", "21st", "twenty - first", "three")]
    ['3', '21', '21', None]
    """
    parts = _parts(words)
    if digits := _ORDINAL_DIGITS.fullmatch(" ".join(parts)):
        return read_number([digits[1]])
    if not parts or parts[-1] not in _ORDINALS or parts[0] == "a" or not all(map(str.isalpha, parts)):
        return None
    value = _value([*parts[:-1], _ORDINALS[parts[-1]]])
    return str(value) if value is not None and value.denominator == 1 else None


def _parts(words: Sequence[str]) -> list[str]:
    """The span's words in lower case, without the hyphens that join them."""
    text = " ".join(map(unescape, words)).lower()
    if len(text) > _MOST_CHARACTERS:
        return []
    return re.sub(r"(?<=[a-z]) ?- ?(?=[a-z])|(?<=\d) ?- ?(?=[a-z])", " ", text).split()


def _value(parts: list[str]) -> Fraction | None:
    if len(parts) == 2 and parts[1] in _SHORT_SCALES and _DIGITS.fullmatch(parts[0]):
        parts = [parts[0], _SHORT_SCALES[parts[1]]]
    for word, scale in _SCALES.items():
        if word in parts:
            at = parts.index(word)
            return _scaled(parts[:at], scale, parts[at + 1 :])
    return _below_scale(parts)


def _scaled(before: list[str], scale: int, after: list[str]) -> Fraction | None:
    """Read ``two hundred`` (before) ``thousand`` (scale) ``and five`` (after)."""
    if before[-2:] == ["of", "a"] or before[-2:] == ["half", "a"]:
        before = before[:-2] if before[-2] == "of" else before[:-1]
        before = ["a", "quarter"] if before == ["quarter"] else before
    count = Fraction(1) if before in ([], ["a"]) else _value(before)
    if count is None or not after:
        return None if count is None else count * scale
    rest = _value(after[1:] if after[0] in ("and", ",") else after)
    if rest is None or not 0 < rest < scale or not after[-1].isalpha() or scale == _SCALES["dozen"]:
        return None
    return count * scale + (rest * scale if rest < 1 else rest)


def _below_scale(parts: list[str]) -> Fraction | None:
    if (whole := _whole(parts)) is not None:
        return whole
    if "point" in parts:
        at = parts.index("point")
        whole, digits = _whole(parts[:at]), [_SMALL.get(word, 10) for word in parts[at + 1 :]]
        if whole is None or not digits or max(digits) > 9:
            return None
        return whole + Fraction("0." + "".join(map(str, digits)))
    if "and" in parts:
        at = parts.index("and")
        whole, fraction = _whole(parts[:at]), _fraction(parts[at + 1 :])
    elif len(parts) == 2 and parts[0].isdecimal() and not parts[1].isalpha():
        whole, fraction = _whole(parts[:1]), _fraction(parts[1:])
    else:
        return _fraction(parts)
    return None if whole is None or fraction is None else whole + fraction


def _whole(parts: list[str]) -> Fraction | None:
    match parts:
        case [digits] if _DIGITS.fullmatch(digits):
            return Fraction(digits.replace(",", ""))
        case [word] if word in _SMALL:
            return Fraction(_SMALL[word])
        case [tens, unit] if tens in _TENS and unit in CARDINALS[1:10]:
            return Fraction(_SMALL[tens] + _SMALL[unit])
    return None


def _fraction(parts: list[str]) -> Fraction | None:
    match parts:
        case ["half"]:
            return Fraction(1, 2)
        case [word] if written := _FRACTION.fullmatch(unicodedata.normalize("NFKC", word).replace("⁄", "/")):
            value = Fraction(int(written[1]), int(written[2]))
            return value if value < 1 else None
        case [count, part]:
            numerator = 1 if count == "a" else _SMALL.get(count, 0)
            denominator = _PARTS.get(part) or _SMALL.get(_ORDINALS.get(part.removesuffix("s"), ""), 0)
            if 0 < numerator < denominator and not part.startswith("second"):
                return Fraction(numerator, denominator)
    return None


def _write(value: Fraction) -> str:
    decimal = Context(prec=2 * _MOST_CHARACTERS).divide(Decimal(value.numerator), Decimal(value.denominator))
    return f"{decimal:f}" if Fraction(decimal) == value else str(value)
