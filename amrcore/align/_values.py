"""Possible links for numbers and dates."""

from __future__ import annotations

import re
from functools import cached_property

from amrcore._text.word_lists import MONTHS
from amrcore.align._draft import Draft
from amrcore.align._placement import Link
from amrcore.align._spelling import squash, word_set
from amrcore.english import read_date, read_number, read_ordinal

_LONGEST_NUMBER = 7
_LONGEST_DATE = 7
_DIGITS = re.compile(r"\d[\d,]*(?:\.\d+)?|\.\d+")
_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?")
_MONTH_NUMBERS = {name: number for number, month in enumerate(MONTHS, 1) for name in (month, month[:3], month[:4])}
_TIMES_OF_DAY = word_set("noon midday midnight")
_IMPLIED_NUMBERS = {
    **dict.fromkeys(("once", "single"), 1.0),
    **dict.fromkeys(("twice", "both", "double", "doubled", "couple", "pair"), 2.0),
    **dict.fromkeys(("thrice", "triple", "tripled"), 3.0),
    **dict.fromkeys(("last", "latest", "final", "lastly"), -1.0),
    **{"tens": 10.0, "dozens": 12.0, "hundreds": 1e2, "thousands": 1e3, "millions": 1e6, "billions": 1e9},
}


def number_in(text: str | None) -> float | None:
    """The value of a label that is a number.

    >>> number_in("2.50"), number_in("nan")
    (2.5, None)
    """
    return float(text) if text and _NUMBER.fullmatch(text) else None


def date_constants(draft: Draft, node: str) -> dict[str, str]:
    """The constants of a date-entity, each with its role."""
    return {child: role for role, child in draft.outgoing[node] if child in draft.constants and role != ":polarity"}


class ValueFinder:
    """Finds the spans of one sentence that may give a number or a date."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft

    def number_links(self, value: float) -> list[Link]:
        """Spans that read as the number, or less surely hold its digits or imply it."""
        links = list(self._numbers.get(value, ()))
        if value < 0:
            links += [link._replace(score=link.score - 6) for link in self._numbers.get(-value, ())]
        if not links and abs(value) >= 1000:
            # The 2 of "2 to 3 million".
            for scale in (1e3, 1e6, 1e9, 1e12):
                links += [link._replace(score=link.score - 7) for link in self._numbers.get(value / scale, ())]
        # A value that is misspelt still belongs on a number, if a free one stands beside its neighbours.
        return links or [
            Link(start, end, 0.3 * (end - start))
            for start, end, score in (link for found in self._numbers.values() for link in found)
            if score > 10 and abs(value) > 1
        ]

    def date_links(self, node: str) -> list[Link]:
        """The shortest spans that give the most of a date-entity's constants."""
        wanted = {
            role: _date_value(self._draft.stem[child]) for child, role in date_constants(self._draft, node).items()
        }
        links = []
        for start, end, reading in self._dates:
            right = sum(wanted.get(role) == value for role, value in reading.items())
            wrong = len(reading) - right
            if right > wrong:
                marked_time = ":time" in reading
                links.append(
                    Link(start, end, 4 + 9 * right - 10 * wrong + (end - start) * (0.8 if marked_time else -0.5))
                )
        for role, value in wanted.items():
            if role == ":month":
                months = (
                    i for i, word in enumerate(self._draft.words) if str(_MONTH_NUMBERS.get(squash(word))) == value
                )
                links += [Link(index, index + 1, 9) for index in months]
            if (number := number_in(value.removesuffix(":00"))) is not None:
                links += [link._replace(score=min(link.score, 8) - 2) for link in self._numbers.get(number, ())]
            if role in (":year", ":decade", ":year2", ":time"):
                digits = squash(value)[-2:] if role != ":time" else value
                holding = (i for i, word in enumerate(self._draft.words) if digits in word and len(word) < 11)
                links += [Link(index, index + 1, 3) for index in holding]
        return links

    @cached_property
    def _numbers(self) -> dict[float, list[Link]]:
        words = self._draft.words
        found: dict[float, list[Link]] = {}
        read_up_to = 0
        for start, word in enumerate(words):
            readings: dict[float, Link] = {}
            if word not in ("a", "an") and (read_number([word]) or read_ordinal([word])):
                for end in range(start + 1, min(start + _LONGEST_NUMBER, len(words)) + 1):
                    for text in (read_number(words[start:end]), read_ordinal(words[start:end])):
                        if (value := number_in(text)) is not None:
                            inside_another = end <= read_up_to
                            readings.setdefault(value, Link(start, end, 10 + (end - start) - 3 * inside_another))
                read_up_to = max([read_up_to, *(link.end for link in readings.values())])
            for digits in _DIGITS.findall(word):
                readings.setdefault(float(digits.replace(",", "")), Link(start, start + 1, 6))
            if word in _IMPLIED_NUMBERS:
                readings.setdefault(_IMPLIED_NUMBERS[word], Link(start, start + 1, 7))
            for value, link in readings.items():
                found.setdefault(value, []).append(link)
        return found

    @cached_property
    def _dates(self) -> list[tuple[int, int, dict[str, str]]]:
        words, cased = self._draft.words, self._draft.cased
        starts = {link.start for links in self._numbers.values() for link in links}
        starts.update(i for i, word in enumerate(words) if squash(word) in _MONTH_NUMBERS or word in _TIMES_OF_DAY)
        return [
            (start, end, {role: _date_value(value.strip('"')) for role, value in reading.items()})
            for start in sorted(starts)
            for end in range(start + 1, min(start + _LONGEST_DATE, len(words)) + 1)
            if squash(words[end - 1]) and (reading := read_date(cased[start:end]))
        ]


def _date_value(text: str) -> str:
    """Drop leading zeros, and put a time on the twelve-hour clock, since "at four" does not say which."""
    if match := re.fullmatch(r"(\d\d?):(\d\d)(?::00)?", text):
        return f"{int(match[1]) % 12 or 12}:{match[2]}"
    return text.lstrip("0") or text
