"""Fragments that rules give for names, dates, numbers and quantities, seen in training or not."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple, Protocol

from amrcore._text.word_lists import WEEKDAYS
from amrcore.english import country_of, read_date, read_number, read_ordinal
from amrcore.graph import quote
from amrcore.sentence import Sentence
from parsing._common.fragments import Fragment, Placed
from parsing._common.rules._units import measure_at
from parsing._common.words import plain_word, written_words

_LONGEST_PHRASE = 7
_LONGEST_DEMONYM = 3
_ENTITY_CONCEPTS = {
    "person": ("person",),
    "organization": ("organization", "company"),
    "location": ("city", "location"),
    "other": ("thing",),
}
_CURRENCIES = {"$": "dollar", "US$": "dollar", "€": "euro", "£": "pound", "¥": "yen"}
_CURRENCY_WORDS = {"dollar": "dollar", "dollars": "dollar", "cent": "cent", "cents": "cent"}
_TIME_UNITS = frozenset("second minute hour day week month year decade century".split())
_URL = re.compile(r"(https?://|www\.)\S+")
_EMAIL = re.compile(r"[^\s@]+@[^\s@]+\.\w+")


class NamedSpan(Protocol):
    """What the entity tagger finds."""

    @property
    def start(self) -> int: ...
    @property
    def end(self) -> int: ...
    @property
    def kind(self) -> str: ...


class Proposal(NamedTuple):
    """``kind`` is name, country, date, number, ordinal, money, percentage, quantity, duration or address."""

    kind: str
    placed: Placed


def rule_fragments(sentence: Sentence, entities: Iterable[NamedSpan] = ()) -> list[Proposal]:
    """Every fragment that a rule proposes, in the order of the words, the longer and the likelier first.

    Proposals overlap, and the parser chooses among them. A quantity is given twice: whole, and as its unit's words
    alone, which is how the aligner cuts it; the number is then a span of its own.
    """
    words = [plain_word(word) for word in sentence.words]
    found = [*_names(sentence, entities), *_countries(words), *_literals(words), *_single_words(words)]
    found.sort(key=lambda entry: (entry[1], -entry[2]))
    return [Proposal(kind, Placed(start, end, fragment)) for kind, start, end, fragment in dict.fromkeys(found)]


_Found = Iterator[tuple[str, int, int, Fragment]]


def _names(sentence: Sentence, entities: Iterable[NamedSpan]) -> _Found:
    for entity in entities:
        if written := written_words(sentence.tokens[entity.start : entity.end]):
            if country := country_of(written):
                yield "country", entity.start, entity.end, Fragment.named("country", country)
            for concept in _ENTITY_CONCEPTS.get(entity.kind, ("thing",)):
                yield "name", entity.start, entity.end, Fragment.named(concept, written)


def _countries(words: Sequence[str]) -> _Found:
    for start in range(len(words)):
        for end in range(start + 1, min(start + _LONGEST_DEMONYM, len(words)) + 1):
            if country := country_of(words[start:end]):
                yield "country", start, end, Fragment.named("country", country)


def _literals(words: Sequence[str]) -> _Found:
    for start, first in enumerate(words):
        if not _may_begin_literal(first):
            continue
        for end in range(start + 1, min(start + _LONGEST_PHRASE, len(words)) + 1):
            phrase = words[start:end]
            if (date := read_date(phrase)) and (len(phrase) > 1 or not first.islower()):
                yield "date", start, end, Fragment.concept("date-entity", date)
            if number := read_number(phrase):
                yield "number", start, end, Fragment.constant(number)
                yield from _quantities(words, start, end, Fragment.constant(number))
            if ordinal := read_ordinal(phrase):
                yield "ordinal", start, end, Fragment.concept("ordinal-entity", {":value": ordinal})


@lru_cache(maxsize=20_000)
def _may_begin_literal(word: str) -> bool:
    """Reading every phrase of a sentence would take longer than parsing it."""
    return word.lower() in ("a", "quarter", "'") or any(map(str.isnumeric, word)) or _is_literal_word(word)


def _is_literal_word(word: str) -> bool:
    return bool(read_number([word]) or read_ordinal([word]) or read_date([word]))


def _quantities(words: Sequence[str], start: int, end: int, number: Fragment) -> _Found:
    for kind, first, last, unit in _units_around(words, start, end):
        role = ":value" if kind == "percentage" else ":quant"
        yield kind, first, last, unit
        whole = unit.only([0]).with_child(role, number)
        for _, unit_role, child in unit.edges:
            whole = whole.with_child(unit_role, unit.only([child]))
        yield kind, min(first, start), max(last, end), whole


def _units_around(words: Sequence[str], start: int, end: int) -> _Found:
    def quantity(concept: str, unit: str) -> Fragment:
        role = ":scale" if concept == "temperature-quantity" else ":unit"
        return Fragment.concept(concept).with_child(role, Fragment.concept(unit))

    if start and words[start - 1] in _CURRENCIES:
        yield "money", start - 1, start, quantity("monetary-quantity", _CURRENCIES[words[start - 1]])
    after = end + ("-" in words[end : end + 1])
    following = [word.lower() for word in words[after : after + 2]]
    if not following:
        return
    if following[0] in ("%", "percent") or following == ["per", "cent"]:
        yield "percentage", after, after + 1 + (following[0] == "per"), Fragment.concept("percentage-entity")
    elif following[0] in _CURRENCY_WORDS:
        yield "money", after, after + 1, quantity("monetary-quantity", _CURRENCY_WORDS[following[0]])
    elif (unit := following[0].replace("ies", "y").removesuffix("s")) in _TIME_UNITS:
        yield "duration", after, after + 1, quantity("temporal-quantity", unit)
    elif measure := measure_at(words, after):
        last, (unit, concept) = measure
        yield "money" if concept == "monetary-quantity" else "quantity", after, last, quantity(concept, unit)


def _single_words(words: Sequence[str]) -> _Found:
    for index, word in enumerate(words):
        if word.lower() in WEEKDAYS:
            weekday = Fragment.concept("date-entity").with_child(":weekday", Fragment.concept(word.lower()))
            yield "date", index, index + 1, weekday
        for pattern, concept in ((_URL, "url-entity"), (_EMAIL, "email-address-entity")):
            if pattern.fullmatch(word):
                yield "address", index, index + 1, Fragment.concept(concept, {":value": quote(word)})
