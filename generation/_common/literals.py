"""Numbers, ordinals and dates in words."""

from __future__ import annotations

import re

from amrcore._text import word_lists

NUMBER = re.compile(r"[+-]?\d+(\.\d+)?", re.ASCII)
DATE_ROLES = frozenset(
    {":year", ":year2", ":month", ":day", ":weekday", ":time", ":timezone"}
    | {":dayperiod", ":season", ":quarter", ":decade", ":century", ":era"}
)

MONTHS = [month.title() for month in word_lists.MONTHS]
_SMALL_NUMBERS = word_lists.CARDINALS[:13]
_SMALL_ORDINALS = "zeroth first second third fourth fifth sixth seventh eighth ninth tenth".split()
_LARGE_NUMBERS = (("trillion", 12), ("billion", 9), ("million", 6))
_LONGEST_NUMBER = 18


def _integer(text: str) -> int | None:
    return int(text) if text.isascii() and text.isdigit() and len(text) <= _LONGEST_NUMBER else None


def number_spellings(text: str, *, counts: bool) -> list[str]:
    """The ways to write a number. Only one that ``counts`` something is spelt out or grouped."""
    value = _integer(text)
    if value is None or str(value) != text:
        return [text]
    if not counts:
        return [text]
    if value < len(_SMALL_NUMBERS):
        return [_SMALL_NUMBERS[value]] if value < 10 else [_SMALL_NUMBERS[value], text]
    for word, zeros in _LARGE_NUMBERS:
        if value >= 10**zeros and value % 10 ** (zeros - 2) == 0:
            return [f"{value / 10**zeros:.2f}".rstrip("0").rstrip(".") + f" {word}"]
    return [f"{value:,}"] if value >= 10_000 else [text]


def ordinal_spelling(text: str) -> str:
    if text == "-1":
        return "last"
    value = _integer(text.removeprefix("-"))
    if value is None:
        return text
    suffix = "th" if value % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(value % 10, "th")
    word = _SMALL_ORDINALS[value] if value < len(_SMALL_ORDINALS) else f"{value}{suffix}"
    return f"{word} to last" if text.startswith("-") else word


def date_spellings(parts: dict[str, str]) -> list[str]:
    """The ways to write a ``date-entity``, given the value of each of its roles."""
    if asked := next((role for role, text in parts.items() if text == "amr-unknown"), None):
        known = {role: text for role, text in parts.items() if role != asked}
        return [f"which {asked[1:]}" + (f" of {date_spellings(known)[0]}" if known else "")]

    def part(role: str, pattern: str = "{}") -> str:
        text = parts.get(role, "")
        return text and pattern.format(text)

    def phrase(*pieces: str, between: str = " ") -> str:
        return between.join(filter(None, pieces))

    number = _integer(part(":month"))
    month = MONTHS[number - 1] if number and number <= len(MONTHS) else part(":month")
    day = part(":day") if month or ":day" not in parts else f"the {ordinal_spelling(parts[':day'])}"
    year = phrase(part(":year"), part(":year2"), between=" - ")
    period = phrase(part(":season"), f"{ordinal_spelling(parts[':quarter'])} quarter" if ":quarter" in parts else "")
    age = phrase(
        part(":decade", "{}s"), f"{ordinal_spelling(parts[':century'])} century" if ":century" in parts else ""
    )
    calendar = phrase(phrase(month, day), year, between=" , " if day else " ")
    calendar = phrase(phrase(period, calendar, between=" of "), age, part(":era"))
    clock = phrase(part(":time"), part(":timezone"))
    day_part = phrase(part(":weekday").capitalize(), part(":dayperiod"))
    if clock and ":dayperiod" in parts and ":weekday" not in parts:
        clock, day_part = f"{clock} {'at' if day_part == 'night' else 'in the'} {day_part}", ""
    return [phrase(phrase(day_part, calendar, between=" , "), clock, between=" at ")]
