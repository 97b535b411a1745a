"""The training data lexicon and its leave-out window (Flanigan 2018, section 4.3.1)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from parsing._common.fragments import Decomposition, Fragment
from parsing.jamr._words import Words


class Example(NamedTuple):
    """A training sentence with its aligned graph. A silver one is not ``trusted``; ``onward`` ones extend a model."""

    words: Words
    gold: Decomposition
    trusted: bool
    onward: bool = False


@dataclass
class PhraseTable:
    """How often each phrase was labelled with each fragment, and how often it occurred at all."""

    fragments: dict[str, dict[Fragment, int]] = field(default_factory=dict)
    occurrences: Counter[str] = field(default_factory=Counter)
    _beginnings: set[str] = field(default_factory=set)

    def row(self, phrase: str) -> dict[Fragment, int]:
        """A phrase's counts, to be added to."""
        if phrase not in self.fragments:
            self._beginnings.update(phrase[:end] for end, letter in enumerate(phrase) if letter == " ")
        return self.fragments.setdefault(phrase, {})

    def copy(self) -> PhraseTable:
        rows = {phrase: dict(row) for phrase, row in self.fragments.items()}
        return PhraseTable(rows, self.occurrences.copy(), set(self._beginnings))

    def matches(self, words: Sequence[str]) -> Iterator[tuple[int, int, str]]:
        """Every single word, and every longer phrase that is in the table."""
        for start, phrase in enumerate(words):
            end = start + 1
            yield start, end, phrase
            while end < len(words) and phrase in self._beginnings:
                phrase, end = f"{phrase} {words[end]}", end + 1
                if phrase in self.fragments:
                    yield start, end, phrase


@dataclass
class Lexicon:
    """Phrases as words, in all examples and in the trusted ones; and as lemmas, in all and in those taught onward.

    ``totals`` counts each fragment.
    """

    words: PhraseTable = field(default_factory=PhraseTable)
    trusted: PhraseTable = field(default_factory=PhraseTable)
    lemmas: PhraseTable = field(default_factory=PhraseTable)
    taught: PhraseTable = field(default_factory=PhraseTable)
    totals: Counter[Fragment] = field(default_factory=Counter)

    def copy(self) -> Lexicon:
        return Lexicon(
            self.words.copy(), self.trusted.copy(), self.lemmas.copy(), self.taught.copy(), self.totals.copy()
        )

    def add(self, examples: Sequence[Example]) -> None:
        """Count some examples. The phrases come first, so that each is counted wherever it occurs."""
        for example in examples:
            for table, words in self._tables(example):
                for span in example.gold.spans:
                    table.row(" ".join(words[span.start : span.end]))
        for example in examples:
            self.count(example, 1)

    def count(self, example: Example, times: int) -> None:
        """Count an example that was added again, or with -1 take it out."""
        for table, words in self._tables(example):
            for _, _, phrase in table.matches(words):
                table.occurrences[phrase] += times
            for span in example.gold.spans:
                row = table.row(" ".join(words[span.start : span.end]))
                row[span.fragment] = row.get(span.fragment, 0) + times
        for span in example.gold.spans:
            self.totals[span.fragment] += times

    def leaving_out(self, examples: Sequence[Example], window: int) -> Iterator[Example]:
        """Yield each example, while those fewer than ``window`` places from it are out of the lexicon."""
        first = last = 0
        try:
            for place, example in enumerate(examples):
                while window and last < min(place + window, len(examples)):
                    self.count(examples[last], -1)
                    last += 1
                while window and first <= place - window:
                    self.count(examples[first], 1)
                    first += 1
                yield example
        finally:
            for example in examples[first:last]:
                self.count(example, 1)

    def _tables(self, example: Example) -> Iterator[tuple[PhraseTable, Sequence[str]]]:
        yield self.words, example.words.lowered
        yield self.lemmas, example.words.lemmas
        if example.trusted:
            yield self.trusted, example.words.lowered
            if example.onward:
                yield self.taught, example.words.lemmas

    def to_json(self) -> dict[str, Any]:
        """The stored form. A phrase has its occurrences, then each fragment's number and count."""
        numbers = {fragment: number for number, fragment in enumerate(self.totals)}
        stored: dict[str, Any] = {"fragments": [fragment.text for fragment in numbers]}
        for name in _TABLES:
            table: PhraseTable = getattr(self, name)
            stored[name] = {phrase: [count] for phrase, count in table.occurrences.items()}
            for phrase, row in table.fragments.items():
                stored[name][phrase] += [value for fragment, n in row.items() for value in (numbers[fragment], n)]
        return stored

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Lexicon:
        fragments = [Fragment.read(text) for text in stored["fragments"]]
        lexicon = cls(totals=Counter(dict.fromkeys(fragments, 0)))
        for name in _TABLES:
            table: PhraseTable = getattr(lexicon, name)
            for phrase, (occurrences, *row) in stored[name].items():
                table.occurrences[phrase] = occurrences
                if row:
                    table.row(phrase).update((fragments[row[at]], row[at + 1]) for at in range(0, len(row), 2))
        for counts in lexicon.words.fragments.values():
            lexicon.totals.update(counts)
        return lexicon


_TABLES = ("words", "trusted", "lemmas", "taught")
