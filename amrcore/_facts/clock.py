"""Times of day as people say them: ``at six``, ``seven thirty``, ``a quarter to five``."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from amrcore._facts.numerals import find_numerals
from amrcore.english import read_date, read_number
from amrcore.sentence import Sentence

_LONGEST_TIME = 8
_PREPOSITIONS = frozenset("at by until till til before after around about from to for since between and @".split())
_SURE_PREPOSITIONS = frozenset("at until till til @".split())
_AFTER_A_TIME = re.compile(
    r"[.,;:!?)]*|and|but|or|so|to|on|in|at|for|with|if|then|when|sharp|please|this|every|each|next|last|tomorrow|"
    r"today|tonight|yesterday|outside|near|by|before|after|because|instead|as|the|i|we|you|he|she|they|(mon|tues|wednes|"
    r"thurs|fri|satur|sun)day"
)
_LEVELS = re.compile(
    r"st(an|oo)d\w*|(remain|peak|cap|estimat|valu|pric|rat|scor|rank|level|fix|hold|stead|tie|look|count|ag|learn)\w{0,4}|held"
)
_HALF_OF_DAY = r"(?: ?(?P<half>[ap])\.? ?m(?: ?\.)?)?"
_RELATIVE = re.compile(rf"(?P<minutes>.+?)(?: minutes)? (?P<way>past|after|to) (?P<hour>\w+){_HALF_OF_DAY}")
_SPOKEN = re.compile(
    rf"(?P<hour>[a-z]+|\d\d?)(?:[ .](?P<minutes>(?:oh )?[a-z]+(?:[ -]+[a-z]+)??|\d\d))??{_HALF_OF_DAY}"
)


@dataclass(frozen=True, slots=True)
class ClockTime:
    """Tokens ``start:end`` and their ``:time``. One that is not ``certain`` may be a plain number."""

    start: int
    end: int
    value: str
    certain: bool


@lru_cache(maxsize=64)
def find_clock_times(sentence: Sentence) -> tuple[ClockTime, ...]:
    """The times of day that a sentence may hold.

    >>> from amrcore.english import tokenize
    >>> [(time.value, time.certain) for time in find_clock_times(tokenize("By six, or half past seven, or 9 pm"))]
    [('"6:00"', False), ('"7:30"', True), ('"21:00"', True)]
    """
    words = [word.lower() for word in sentence.words]
    numerals = find_numerals(sentence)
    inside = {token for numeral in numerals for token in range(numeral.start + 1, numeral.end)}
    starts = {numeral.start for numeral in numerals} | {n for n, word in enumerate(words) if word == "quarter"}
    found: list[ClockTime] = []
    for start in sorted(starts - inside):
        if found and start < found[-1].end:
            continue
        ends = (end for end in range(min(start + _LONGEST_TIME, len(words)), start, -1) if end not in inside)
        found += next(([time] for end in ends if (time := _read(words, start, end))), [])
    return tuple(found)


def same_time(first: str, second: str) -> bool:
    """Tell whether two times show the same on a twelve-hour clock."""
    clocks = [re.fullmatch(r'"?(\d\d?):(\d\d)(?::00)?"?', time, re.ASCII) for time in (first, second)]
    return first == second or (all(clocks) and len({(int(c[1]) % 12, c[2]) for c in clocks if c}) == 1)


def _read(words: Sequence[str], start: int, end: int) -> ClockTime | None:
    if not words[end - 1][0].isalnum():
        return None
    text = " ".join(words[start:end])
    before = words[start - 1] if start else ""
    stands_alone = end == len(words) or _AFTER_A_TIME.fullmatch(words[end]) is not None
    if (date := read_date(words[start:end])) and list(date) == [":time"]:
        return ClockTime(start, end, date[":time"], text[-1].isalpha() or "m" in text or before in _SURE_PREPOSITIONS)
    if before in _PREPOSITIONS and re.fullmatch(r"0\d[0-5]\d", text, re.ASCII):
        return ClockTime(start, end, f'"{text[1]}:{text[2:]}"', certain=True)
    if match := _RELATIVE.fullmatch(text):
        minutes = {"half": 30, "quarter": 15}.get(match["minutes"]) or _whole(match["minutes"])
        hour = _whole(match["hour"])
        # "Five to ten" is more often a range.
        is_clear = match["way"] == "past" or match["minutes"] == "quarter" or (before == "at" and minutes % 5 == 0)
        if is_clear and (stands_alone or match["half"]) and 0 < minutes < 60 and 0 < hour <= 12:
            moment = _hour(hour, match["half"]) * 60 + (-minutes if match["way"] == "to" else minutes)
            hour, minutes = divmod(moment % 1440, 60)
            return ClockTime(start, end, f'"{hour or (0 if match["half"] else 12)}:{minutes:02}"', certain=True)
    if (match := _SPOKEN.fullmatch(text)) and (match["half"] or (before in _PREPOSITIONS and stands_alone)):
        hour, said = _whole(match["hour"]), match["minutes"] or ""
        minutes = _whole(said.removeprefix("oh ")) if said else 0
        has_minutes = minutes >= 10 or (minutes >= 0 and (said.startswith(("oh ", "0")) or not said))
        if 0 < hour <= 12 and minutes < 60 and has_minutes:
            certain = bool(match["half"]) or (before in _SURE_PREPOSITIONS and not _may_be_amount(words, start, text))
            return ClockTime(start, end, f'"{_hour(hour, match["half"])}:{minutes:02}"', certain)
    return None


def _may_be_amount(words: Sequence[str], start: int, text: str) -> bool:
    """*At six, she could read* gives an age, and *stands at six* a level."""
    is_range = (
        start + 1 < len(words)
        and words[start + 1] in ("to", "in", "and", "or", "for")
        and "the" not in words[start + 2 : start + 3]
    )
    return start == 1 or "." in text or is_range or any(map(_LEVELS.fullmatch, words[max(0, start - 5) : start]))


def _whole(text: str) -> int:
    """A whole number, or -1."""
    number = read_number(text.split()) or ""
    return int(number) if number.isdecimal() else -1


def _hour(hour: int, half: str | None) -> int:
    return hour % 12 + (12 if half == "p" else 0) if half else hour
