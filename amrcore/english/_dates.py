"""Dates and clock times as the constants of a ``date-entity``."""

from __future__ import annotations

import re
from collections.abc import Sequence

from amrcore._text.escapes import unescape
from amrcore._text.word_lists import MONTHS
from amrcore.english._numbers import read_number, read_ordinal

_MONTH_NUMBERS = {name[:size]: number for number, name in enumerate(MONTHS, 1) for size in (3, None)} | {"sept": 9}
_DAYS_IN_MONTH = (31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
_DECADE_NAMES = ("twenties", "thirties", "forties", "fifties", "sixties", "seventies", "eighties", "nineties")
_MOST_WORDS = 12

_YEAR = r"(?P<year>1\d{3}|2[01]\d\d)"
_MONTH = rf"(?P<month>{'|'.join(_MONTH_NUMBERS)})(?: ?\.)?"
_ORDINAL = r"\d\d?(?: ?(?:st|nd|rd|th))?|(?:(?:twenty|thirty)[ -])?[a-z]+"
_DAY = rf"(?P<day>{_ORDINAL})"
_THEN_YEAR = rf"(?:(?: ?,| of)? {_YEAR})?"
_DATES = tuple(
    re.compile(pattern, re.ASCII)
    for pattern in (
        _YEAR,
        _MONTH + _THEN_YEAR,
        rf"{_MONTH} (?:the )?{_DAY}{_THEN_YEAR}",
        rf"{_DAY} (?:of )?{_MONTH}{_THEN_YEAR}",
        rf"(?P<day>\d\d?)-{_MONTH}-{_YEAR}",
        rf"{_YEAR}[-/](?P<month>\d\d?)[-/](?P<day>\d\d?)",
        rf"(?P<month>\d\d?)[-/](?P<day>\d\d?)[-/]{_YEAR}",
        rf"(?P<day>\d\d?)[-/.](?P<month>\d\d?)[-/.]{_YEAR}",
        r"(?P<month>\d\d?)/(?P<day>\d\d?)/(?P<year>\d\d)",
        r"(?P<day>\d\d?)/(?P<month>\d\d?)/(?P<year>\d\d)",
        r"(?P<decade>(?:1\d|20)\d0) ?'?s",
        rf"(?P<decade>' ?[2-9]0(?=s)|{'|'.join(_DECADE_NAMES)})s?",
        rf"(?P<century>{_ORDINAL})[ -]century",
        rf"(?P<quarter>{_ORDINAL})[ -]quarter{_THEN_YEAR}",
        rf"q(?P<quarter>[1-4]){_THEN_YEAR}",
    )
)
_CLOCK = re.compile(
    r"(?P<hour>\d\d?|[a-z]+)(?:(?P<mark> ?: ?|\.)(?P<rest>[0-5]\d(?::[0-5]\d)?))?"
    r"(?P<oclock> o ?' ?clock)?(?: ?(?P<half>[ap])\.?m(?: ?\.)?)?",
    re.ASCII,
)
_ISO_MOMENT = re.compile(r"(\d{4}-\d\d-\d\d)t([\d:]+)z?")


def read_date(words: Sequence[str]) -> dict[str, str] | None:
    """The whole span as the roles and constants of a ``date-entity``, or None.

    Whether ``May`` or ``1200`` is meant as a date is for the caller to judge.

    >>> read_date(["June", "5", ",", "2012"])
    {':month': '6', ':day': '5', ':year': '2012'}
    >>> read_date(["4:30", "p.m."])
    {':time': '"16:30"'}
    """
    if len(words) > _MOST_WORDS:
        return None
    text = " ".join(map(unescape, words)).lower().replace("’", "'")
    text = re.sub(r" ?([-/]) ?", r"\1", text)
    if moment := _ISO_MOMENT.fullmatch(text):
        date, time = _read_day(moment[1]), _read_clock(moment[2])
        return date | time if date and time else None
    return _read_day(text) or _read_clock(text)


def _read_day(text: str) -> dict[str, str] | None:
    for pattern in _DATES:
        if match := pattern.fullmatch(text):
            fields = {name: _field(name, value) for name, value in match.groupdict().items() if value}
            if _is_possible(fields):
                return {f":{name}": str(value) for name, value in fields.items()}
    return None


def _field(name: str, text: str) -> int:
    """A field's value, or 0 if the text is none."""
    if name == "year" and len(text) == 2:
        return int(text) + (2000 if int(text) < 50 else 1900)
    if text.isdecimal():
        return 0 if name == "century" else int(text)
    if name == "month":
        return _MONTH_NUMBERS[text]
    if name == "decade":
        return 1920 + 10 * _DECADE_NAMES.index(text) if text.isalpha() else 1900 + int(text[-2:])
    return int(read_ordinal([text]) or 0)


def _is_possible(fields: dict[str, int]) -> bool:
    if not all(fields.values()) or fields.get("month", 1) > 12 or fields.get("quarter", 1) > 4:
        return False
    return fields.get("day", 1) <= _DAYS_IN_MONTH[fields.get("month", 1) - 1]


def _read_clock(text: str) -> dict[str, str] | None:
    if text in ("noon", "midday", "midnight"):
        return {":time": '"0:00"' if text == "midnight" else '"12:00"'}
    match = _CLOCK.fullmatch(text)
    if not match or not (match["half"] or match["oclock"] or ":" in (match["mark"] or "")):
        return None
    written = read_number([match["hour"]]) or ""
    if not written.isdecimal() or int(written) > 24:
        return None
    hour = int(written)
    if match["half"] and hour <= 12:
        hour = hour % 12 + (12 if match["half"] == "p" else 0)
    return {":time": f'"{hour}:{match["rest"] or "00"}"'}
