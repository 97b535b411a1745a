"""Faithful first: any generator's n-best lists, in the tense asked for, reranked by how much of the graph they say."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Protocol

from amrcore.engine import Candidate, Generation
from amrcore.english import tokenize
from amrcore.errors import AmrError
from amrcore.graph import Graph
from amrcore.record import Record
from amrcore.sentence import Sentence
from generation.coverage import Coverage, Fact, coverage
from generation.explanation import ExplainedCandidate, Source, Transition
from generation.tense import Tensed, check_tense, retense

__all__ = ["CheckedCandidate", "CheckedGeneration", "Faithful", "Parse"]

Parse = Callable[[list[Sentence]], Sequence[Record | AmrError]]
"""A parser's ``run``."""


class _Generates(Protocol):
    def run(self, batch: Iterable[Graph]) -> list[Generation | AmrError]: ...


@dataclass(frozen=True, kw_only=True)
class CheckedCandidate(ExplainedCandidate):
    """A candidate with what it says of its graph. ``round_trip`` is its parse's Smatch against that graph, if asked.

    ``score`` is still its generator's, so it need not fall with the rank.
    """

    coverage: Coverage
    round_trip: float | None = None

    def described(self) -> dict[str, Any]:
        """All but the facts that were kept, as JSON values."""
        return {
            "text": self.text,
            "score": float(self.score),
            "missing": [_plain(fact) for fact in self.coverage.missing],
            "added": list(self.coverage.added),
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


class Faithful:
    """Runs a generator, and puts first the candidates that lose the least.

    They are ranked by the names, numbers, dates and negations that they lose or add; then, with a ``parse``, by round
    trip; then by the concepts that they lose; and last as the generator ranked them. If even the best loses something,
    or the generator fails, a ``fallback`` generator's candidates compete too.
    """

    def __init__(
        self,
        generator: _Generates,
        *,
        tense: str | None = None,
        parse: Parse | None = None,
        fallback: _Generates | None = None,
    ) -> None:
        self._generator = generator
        self._tense = None if tense is None else check_tense(tense)
        self._parse = parse
        self._fallback = fallback

    def run(self, batch: Iterable[Graph]) -> list[CheckedGeneration | AmrError]:
        """Give one result or one error for each graph, in order."""
        graphs = list(batch)
        results = self._checked(self._generator, graphs)
        return [self._ranked(graph, result) for graph, result in zip(graphs, results, strict=True)]

    def _checked(self, generator: _Generates, graphs: list[Graph]) -> list[list[CheckedCandidate] | AmrError]:
        tense = self._tense
        if tense and isinstance(generator, Tensed):
            generator, tense = generator.in_tense(tense), None
        return [
            result if isinstance(result, AmrError) else [_check(graph, each, tense) for each in result.candidates]
            for graph, result in zip(graphs, generator.run(graphs), strict=True)
        ]

    def _ranked(self, graph: Graph, own: list[CheckedCandidate] | AmrError) -> CheckedGeneration | AmrError:
        candidates = [] if isinstance(own, AmrError) else own
        if self._fallback and all(each.coverage.missing or each.coverage.added for each in candidates):
            (others,) = self._checked(self._fallback, [graph])
            candidates = candidates + ([] if isinstance(others, AmrError) else others)
        if not candidates and isinstance(own, AmrError):
            return own
        different: dict[str, CheckedCandidate] = {}
        for candidate in candidates:
            different.setdefault(candidate.text, candidate)
        candidates = list(different.values())
        if self._parse:
            candidates = _with_round_trips(graph, candidates, self._parse)
        candidates.sort(key=lambda each: (each.coverage.faults, -(each.round_trip or 0), len(each.coverage.missing)))
        return CheckedGeneration(tuple(candidates))


def _plain(value: Fact | Source | Transition) -> dict[str, Any]:
    return {**vars(value), "nodes": list(value.nodes)}


def _check(graph: Graph, candidate: Candidate, tense: str | None) -> CheckedCandidate:
    text = retense(candidate.text, tense) if tense else candidate.text
    if not isinstance(candidate, ExplainedCandidate) or text != candidate.text:
        return CheckedCandidate(text, candidate.score, coverage=coverage(graph, text))
    said = {node for source in candidate.sources if not source.inserted for node in source.nodes}
    checked = coverage(graph, text, said.union(candidate.reworded))
    return CheckedCandidate(
        text, candidate.score, candidate.sources, candidate.transitions, reworded=candidate.reworded, coverage=checked
    )


def _with_round_trips(graph: Graph, candidates: list[CheckedCandidate], parse: Parse) -> list[CheckedCandidate]:
    from amrcore.score import smatch  # its package is slow to import

    parses = parse([tokenize(candidate.text) for candidate in candidates])
    return [
        replace(candidate, round_trip=0.0 if isinstance(parsed, AmrError) else smatch([parsed.graph], [graph]).f1)
        for candidate, parsed in zip(candidates, parses, strict=True)
    ]
