"""Faithful first: any generator's n-best lists, in the tense asked for, reranked by how much of the graph they say."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields, replace
from math import inf, log2
from typing import Any, Protocol

from amrcore.engine import Candidate, Generation
from amrcore.english import tokenize
from amrcore.errors import AmrError
from amrcore.graph import Graph
from amrcore.record import Record
from amrcore.sentence import Sentence
from generation._common.parts import DividedGeneration, by_rank, joined
from generation._common.words import ARTICLES, spell_out
from generation.coverage import ESSENTIAL, Coverage, Fact, coverage
from generation.explanation import ExplainedCandidate, Source, Transition
from generation.meaning import Doubt, Meaning, MeaningCheck
from generation.tense import Tensed, check_tense, retense

__all__ = ["CheckedCandidate", "CheckedGeneration", "Faithful", "Parse"]

Parse = Callable[[list[Sentence]], Sequence[Record | AmrError]]
"""A parser's ``run``."""

_MOST_RIVALS = 5
# In the parser's log probability. The generator's order counts too, since a parser is deaf to fluency.
_DOUBT_COST, _CONCEPT_COST, _RANK_COST = 6.0, 4.0, 2.0


class _Generates(Protocol):
    def run(self, batch: Iterable[Graph]) -> list[Generation | AmrError]: ...


@dataclass(frozen=True, kw_only=True)
class CheckedCandidate(ExplainedCandidate):
    """A candidate with what it says of its graph. ``round_trip`` is its parse's Smatch against that graph, if asked.

    ``score`` is still its generator's, so it need not fall with the rank. ``meaning`` is None if it was not checked.
    """

    coverage: Coverage
    round_trip: float | None = None
    meaning: Meaning | None = None

    @property
    def warnings(self) -> list[str]:
        """A sentence for the names, numbers, dates and negations that are lost or added, and one for the doubts."""
        faults = [f"lacks {fact}" for fact in self.coverage.missing if fact.kind in ESSENTIAL]
        faults += [f"adds the negation {word!r}" for word in self.coverage.added]
        doubts = [doubt.text for doubt in self.meaning.doubts] if self.meaning else []
        return [
            *([f"The sentence {' and '.join(faults)}"] if faults else []),
            *([f"The sentence may mean something else: {'; '.join(doubts)}"] if doubts else []),
        ]

    def described(self) -> dict[str, Any]:
        """All but the facts that were kept, as JSON values."""
        return {
            "text": self.text,
            "score": float(self.score),
            "missing": [_plain(fact) for fact in self.coverage.missing],
            "added": list(self.coverage.added),
            "doubts": self.meaning and [_plain(doubt) for doubt in self.meaning.doubts],
            "round_trip": self.round_trip,
            "sources": [_plain(source) for source in self.sources],
            "transitions": [_plain(transition) for transition in self.transitions],
        }


@dataclass(frozen=True)
class CheckedGeneration(Generation):
    """The English for a graph, the most faithful first."""

    candidates: tuple[CheckedCandidate, ...]

    @property
    def coverage(self) -> Coverage:
        """What the best sentence says, and what it still lacks."""
        return self.candidates[0].coverage

    @property
    def meaning(self) -> Meaning | None:
        """The doubts about the best sentence's meaning, or None if that was not checked."""
        return self.candidates[0].meaning

    @property
    def warnings(self) -> list[str]:
        """What a reader of the best sentence should be told. It is empty if all seems well."""
        return self.candidates[0].warnings


class Faithful:
    """Runs a generator, and puts first the candidates that lose the least.

    They are ranked by the names, numbers, dates and negations that they lose or add; then, with a ``parse``, by round
    trip; then by the concepts that they lose; and last as the generator ranked them. If even the best loses something,
    or the generator fails, a ``fallback`` generator's candidates compete too.

    With a ``meaning`` check, the best candidate is read, and if any part of it is unclear, so are its rivals, which
    may then overtake it. ``checked`` is how many of the first candidates must be read in any case; it never changes
    which is best.
    """

    def __init__(
        self,
        generator: _Generates,
        *,
        tense: str | None = None,
        parse: Parse | None = None,
        fallback: _Generates | None = None,
        meaning: MeaningCheck | None = None,
        checked: int = 1,
    ) -> None:
        self._meaning = meaning
        self._least_read = max(checked, 1)
        self._generator = generator
        self._tense = None if tense is None else check_tense(tense)
        self._parse = parse
        self._fallback = fallback

    def run(self, batch: Iterable[Graph]) -> list[CheckedGeneration | AmrError]:
        """Give one result or one error for each graph, in order."""
        graphs = list(batch)
        results = self._run(self._generator, graphs)
        return [self._ranked(graph, result) for graph, result in zip(graphs, results, strict=True)]

    def _run(self, generator: _Generates, graphs: list[Graph]) -> list[Generation | AmrError]:
        if not self._tense:
            return generator.run(graphs)
        if isinstance(generator, Tensed):
            return generator.in_tense(self._tense).run(graphs)
        return [each if isinstance(each, AmrError) else _in_tense(each, self._tense) for each in generator.run(graphs)]

    def _ranked(self, graph: Graph, own: Generation | AmrError) -> CheckedGeneration | AmrError:
        if self._meaning and isinstance(own, DividedGeneration):
            candidates = self._part_by_part(graph, own)
        else:
            candidates = [] if isinstance(own, AmrError) else [_check(graph, each) for each in own.candidates]
        if self._fallback and all(each.coverage.missing or each.coverage.added for each in candidates):
            (others,) = self._run(self._fallback, [graph])
            candidates += [] if isinstance(others, AmrError) else [_check(graph, each) for each in others.candidates]
        if not candidates and isinstance(own, AmrError):
            return own
        different: dict[str, CheckedCandidate] = {}
        for candidate in candidates:
            different.setdefault(candidate.text, candidate)
        candidates = list(different.values())
        if self._parse:
            candidates = _with_round_trips(graph, candidates, self._parse)
        candidates.sort(key=_losses)
        return CheckedGeneration(
            tuple(candidates if isinstance(own, DividedGeneration) else self._read(graph, candidates))
        )

    def _part_by_part(self, graph: Graph, generation: DividedGeneration) -> list[CheckedCandidate]:
        """Choose each sentence for its own part, since a parser reads one sentence at a time."""
        lists = [
            self._read(part, sorted((_check(part, each) for each in own), key=_losses))
            for part, own in generation.parts
        ]
        return [
            replace(_check(graph, joined(sentences)), meaning=Meaning.of_all([each.meaning for each in sentences]))
            for sentences in by_rank(lists, len(generation.candidates))
        ]

    def _read(self, graph: Graph, candidates: list[CheckedCandidate]) -> list[CheckedCandidate]:
        """Add meanings to ranked candidates, and rank again those that only their meaning could tell apart."""
        if (check := self._meaning) is None or not candidates:
            return candidates
        meanings: dict[tuple[str, ...], Meaning | None] = {}

        def read(candidate: CheckedCandidate) -> CheckedCandidate:
            if (key := _wording(candidate.text)) not in meanings:
                meanings[key] = check.read(graph, candidate.text, candidate.coverage, candidate.synonyms)
            return replace(candidate, meaning=meanings[key])

        first = read(candidates[0])
        if first.meaning and not first.meaning.is_clear:
            rivals = [read(each) for each in candidates[:_MOST_RIVALS] if _losses(each)[:2] == _losses(first)[:2]]
            ranked = sorted(enumerate(rivals), key=lambda entry: _cost(*entry))
            candidates = [each for _, each in ranked] + candidates[len(rivals) :]
        return [read(each) for each in candidates[: self._least_read]] + candidates[self._least_read :]


def _losses(candidate: CheckedCandidate) -> tuple[int, float, int]:
    return candidate.coverage.faults, -(candidate.round_trip or 0), len(candidate.coverage.missing)


def _cost(rank: int, candidate: CheckedCandidate) -> float:
    if candidate.meaning is None:
        return inf
    lost = _DOUBT_COST * len(candidate.meaning.doubts) + _CONCEPT_COST * len(candidate.coverage.missing)
    return lost + _RANK_COST * log2(1 + rank) - candidate.meaning.fit


def _wording(text: str) -> tuple[str, ...]:
    """Sentences that differ only in articles, contractions and the final mark get one reading."""
    words = spell_out(tokenize(text.rstrip(".!")).words)
    return tuple(word for word in map(str.lower, words) if word not in ARTICLES)


def _in_tense(generation: Generation, tense: str) -> Generation:
    """A sentence that is rewritten loses its explanation."""
    texts = ((each, retense(each.text, tense)) for each in generation.candidates)
    return Generation(tuple(each if text == each.text else Candidate(text, each.score) for each, text in texts))


def _plain(value: Doubt | Fact | Source | Transition) -> dict[str, Any]:
    return {**vars(value), "nodes": list(value.nodes)}


def _check(graph: Graph, candidate: Candidate) -> CheckedCandidate:
    if not isinstance(candidate, ExplainedCandidate):
        return CheckedCandidate(candidate.text, candidate.score, coverage=coverage(graph, candidate.text))
    said = {node for source in candidate.sources if not source.inserted for node in source.nodes}
    told = {entry.name: getattr(candidate, entry.name) for entry in fields(ExplainedCandidate)}
    return CheckedCandidate(**told, coverage=coverage(graph, candidate.text, said.union(candidate.reworded)))


def _with_round_trips(graph: Graph, candidates: list[CheckedCandidate], parse: Parse) -> list[CheckedCandidate]:
    from amrcore.score import smatch  # its package is slow to import

    parses = parse([tokenize(candidate.text) for candidate in candidates])
    return [
        replace(candidate, round_trip=0.0 if isinstance(parsed, AmrError) else smatch([parsed.graph], [graph]).f1)
        for candidate, parsed in zip(candidates, parses, strict=True)
    ]
