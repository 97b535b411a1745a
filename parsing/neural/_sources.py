"""The pieces that rules propose for a phrase, seen in training or not (Flanigan 2018, section 4.3.1)."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from amrcore._facts.clock import find_clock_times
from amrcore._facts.numerals import Numeral, find_numerals, value_of
from amrcore._facts.spelling import AMERICAN_SPELLINGS
from amrcore.english import country_of, lemmas, read_date, read_number, read_ordinal
from amrcore.graph import is_symbol, quote, strip_sense
from amrcore.sentence import Sentence
from parsing._common.words import is_markup, plain_word, written_words
from parsing.neural._lexicon import Lexicon
from parsing.neural._pieces import Piece, date_piece, name_piece

_PARTICLE = re.compile(
    "about|across|after|along|apart|around|aside|away|back|by|down|forward|in|off|on|out|over|through|together|up"
)
_PARTICLE_REACH = 4
_PREFIXES = ("un", "in", "im", "il", "ir", "non", "dis", "re", "anti", "over", "co", "pre", "mis")
_SUFFIXES = {
    "ly": ("", "le"),
    "ily": ("y",),
    "ally": ("", "al"),
    "er": ("", "e"),
    "or": ("", "e"),
    "ness": ("",),
    "iness": ("y",),
    "less": ("",),
    "ful": ("",),
    "able": ("", "e"),
    "ible": ("", "e"),
    "al": ("", "e", "y"),
    "ical": ("y", "ic", "ics"),
    "ic": ("", "e", "y"),
    "ive": ("", "e"),
    "ous": ("", "e", "y"),
    "ion": ("", "e"),
    "ation": ("", "e"),
    "ment": ("",),
    "ity": ("", "e"),
    "ance": ("", "e"),
    "ence": ("", "e", "ent"),
    "ist": ("", "y", "ism"),
    "y": ("", "e"),
    "ed": ("", "e"),
    "ing": ("", "e"),
}


class Source(IntEnum):
    """Why a piece is proposed. Each is a feature of the candidate, so the numbers are part of the model."""

    FORM = 0
    LEMMA = 1
    OTHER_LEMMA = 2
    KNOWN_CONCEPT = 3
    FIRST_SENSE = 4
    GUESSED_FRAME = 5
    PHRASAL = 6
    RELATED = 7
    DERIVED = 8
    UNPREFIXED = 9
    PART = 10
    NUMBER = 11
    ORDINAL = 12
    DATE = 13
    NAME = 14
    SINGULAR_NAME = 15
    COUNTRY = 16
    STRING = 17


class Phrase(NamedTuple):
    """All that a span's candidates depend on: its tokens, its words as written, and the particles after it.

    ``numerals`` are those within it, counted from its start, and ``clock`` the time of day that it may be.
    """

    tokens: tuple[str, ...]
    written: tuple[str, ...]
    particles: tuple[str, ...]
    numerals: tuple[Numeral, ...] = ()
    clock: str | None = None

    @classmethod
    def at(cls, sentence: Sentence, start: int, end: int) -> Phrase:
        """The phrase at tokens ``start:end``."""
        return cls.of_spans(sentence, [(start, end)])[0]

    @classmethod
    def of_spans(cls, sentence: Sentence, spans: Iterable[tuple[int, int]]) -> list[Phrase]:
        """The phrase of each span."""
        numerals = find_numerals(sentence)
        clocks = {(time.start, time.end): time.value for time in find_clock_times(sentence)} if numerals else {}
        phrases = []
        for start, end in spans:
            after = (word.lower() for word in sentence.words[end : end + _PARTICLE_REACH])
            particles = tuple(word for word in after if _PARTICLE.fullmatch(word))
            within = tuple(
                replace(numeral, start=numeral.start - start, end=numeral.end - start)
                for numeral in numerals
                if start <= numeral.start and numeral.end <= end
            )
            written = written_words(sentence.tokens[start:end])
            phrases.append(cls(sentence.words[start:end], written, particles, within, clocks.get((start, end))))
        return phrases

    @property
    def numeral(self) -> Numeral | None:
        """The numeral that is the whole phrase."""
        return next((own for own in self.numerals if own.end - own.start == len(self.tokens)), None)


_Proposals = Iterator[tuple[Piece, Source]]


def propose(phrase: Phrase, lexicon: Lexicon) -> _Proposals:
    """Yield pieces with their sources. A piece may come more than once."""
    tokens = [plain_word(token) for token in phrase.tokens if not is_markup(token)]
    if not phrase.written:
        return
    yield from _literals(tokens, phrase.written)
    yield from _values(tokens, phrase)
    words = [token.lower() for token in tokens if any(map(str.isalnum, token))]
    if len(words) == 1:
        yield from _concepts(lemmas(words[0]), words[0], phrase.particles, lexicon)
    elif 1 < len(words) <= 4:
        first, *middle, last = words
        spellings = [(lemma, *middle, last) for lemma in lemmas(first)]
        spellings += [(first, *middle, lemma) for lemma in lemmas(last)]
        stems = tuple(dict.fromkeys(joint.join(spelling) for joint in ("-", "") for spelling in spellings))
        yield from _concepts(stems, "-".join(words), (), lexicon)
        for word in words:
            yield from ((piece, Source.PART) for piece, _ in _concepts(lemmas(word), word, (), lexicon))


def _literals(tokens: list[str], written: tuple[str, ...]) -> _Proposals:
    yield name_piece(written), Source.NAME
    if len(written[-1]) > 2 and written[-1].endswith("s"):
        yield name_piece((*written[:-1], written[-1][:-1].removesuffix("'"))), Source.SINGULAR_NAME
    yield Piece(quote(" ".join(written)), constant=True), Source.STRING
    if country := country_of(tokens):
        yield name_piece(country), Source.COUNTRY


def _values(tokens: list[str], phrase: Phrase) -> _Proposals:
    numeral = phrase.numeral
    in_digits = (
        read_date(numeral.values[:1]) if numeral and tokens[0].lower() in ("eighteen", "nineteen", "twenty") else None
    )
    if date := {":time": phrase.clock} if phrase.clock else read_date(tokens) or in_digits:
        yield date_piece(date), Source.DATE
    if numeral:
        for number, text in enumerate(numeral.values):
            is_ordinal = numeral.ordinal and not number
            if value_of(text) is not None:
                yield Piece(text, constant=True), Source.ORDINAL if is_ordinal else Source.NUMBER
            else:
                yield Piece(text, constant=True), Source.STRING
        return
    for value, source in ((read_number(tokens), Source.NUMBER), (read_ordinal(tokens), Source.ORDINAL)):
        if value:
            yield Piece(value if is_symbol(value) or value[0] == '"' else quote(value), constant=True), source


def _concepts(stems: tuple[str, ...], form: str, particles: tuple[str, ...], lexicon: Lexicon) -> _Proposals:
    def known(stem: str, source: Source) -> _Proposals:
        concepts = lexicon.concepts_by_stem.get(stem, [])
        yield from ((Piece(concept), source) for concept in concepts)
        for frame in [concept for concept in concepts if concept != stem][:1]:
            yield Piece(frame), Source.FIRST_SENSE

    spellings = [(form, Source.FORM), *((s, Source.OTHER_LEMMA if n else Source.LEMMA) for n, s in enumerate(stems))]
    for stem, source in spellings:
        if is_symbol(stem) and stem == strip_sense(stem):
            yield Piece(stem), source
        yield from known(stem, source)
        yield from known(stem, Source.KNOWN_CONCEPT)
        yield from ((Piece(concept), Source.RELATED) for concept in lexicon.related.get(stem, ()))
        for particle in particles:
            yield from known(f"{stem}-{particle}", Source.PHRASAL)
        for root in _roots(stem):
            yield from known(root, Source.DERIVED)
        for rest in (stem.removeprefix(prefix) for prefix in _PREFIXES if stem.startswith(prefix)):
            for root in (rest, *lemmas(rest), *_roots(rest)) if len(rest) >= 3 else ():
                yield from known(root, Source.UNPREFIXED)
    if form.endswith("ly") and form.isalpha() and len(form) > 5:
        yield Piece(_adjective_of(form)), Source.DERIVED
    for stem in stems[:2]:
        if stem.replace("-", "").isalpha() and all(c == stem for c in lexicon.concepts_by_stem.get(stem, ())):
            yield Piece(f"{stem}-01"), Source.GUESSED_FRAME


def _adjective_of(adverb: str) -> str:
    for ending, replacement in (("ily", "y"), ("bly", "ble"), ("ply", "ple"), ("tically", "tic"), ("ully", "ul")):
        if adverb.endswith(ending):
            return adverb.removesuffix(ending) + replacement
    return adverb.removesuffix("ly")


@lru_cache(maxsize=20_000)
def _roots(word: str) -> tuple[str, ...]:
    return tuple(_guess_roots(word))


def _guess_roots(word: str) -> Iterator[str]:
    for suffix, endings in _SUFFIXES.items():
        if word.endswith(suffix) and len(base := word.removesuffix(suffix)) >= 3:
            yield from (base + ending for ending in endings)
            if base[-1] == base[-2]:
                yield base[:-1]
    for british, american in AMERICAN_SPELLINGS:
        if (respelt := re.sub(british, american, word)) != word:
            yield respelt
