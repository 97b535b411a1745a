"""Whether a sentence means what its graph means: who did what, what a negation or a modal covers, and what was added.

A parser scores each part of the graph on the sentence. A part is in doubt only if the parser finds it unlikely and
is also sure of another reading of the same words, since a parser that is merely lost finds everything unlikely.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

from amrcore.abilities.assessment import Assessment
from amrcore.english import tokenize
from amrcore.errors import AmrError
from amrcore.graph import Graph
from amrcore.record import Record
from amrcore.sentence import Sentence
from generation._common.readings import Reading
from generation._common.signs import (
    ADDED,
    DROPPED,
    ROLE,
    SCOPE,
    THRESHOLDS,
    UNLIKELY,
    Doubt,
    Sign,
    added_words,
    dropped_concepts,
    misread_edges,
    said_both_ways,
    spare_words,
    wrong_directions,
)
from generation.coverage import CONCEPT, Coverage, coverage

__all__ = ["ADDED", "DROPPED", "ROLE", "SCOPE", "Doubt", "Meaning", "MeaningCheck"]


class _Parser(Protocol):
    def run(self, batch: Iterable[Sentence]) -> Sequence[Record | AmrError]: ...

    def assess(self, record: Record) -> Assessment: ...


@dataclass(frozen=True)
class Meaning:
    """What the check made of a sentence.

    Attributes:
        doubts: What to warn of.
        fit: The parser's log probability of the graph. Compare it only between sentences for one graph.
        is_clear: Whether every part is so likely that no other sentence need be tried.
    """

    doubts: tuple[Doubt, ...]
    fit: float
    is_clear: bool

    @classmethod
    def of_all(cls, sentences: Sequence[Meaning | None]) -> Meaning | None:
        """The meaning of a text from those of its sentences, or None if one of them was not checked."""
        read = [each for each in sentences if each]
        doubts = tuple(dict.fromkeys(doubt for each in read for doubt in each.doubts))
        whole = cls(doubts, sum(each.fit for each in read), all(each.is_clear for each in read))
        return whole if len(read) == len(sentences) else None


class MeaningCheck:
    """Checks sentences against graphs with a parser and an aligner.

    Args:
        parser: A parser that is an `amrcore.abilities.assessment.Assessor`.
        align: An aligner's ``run``.

    >>> from amrcore.formats import read_graph
    >>> from amrweb.engines import load_engine
    >>> check = MeaningCheck(load_engine("parse"), load_engine("align").run)
    >>> graph = read_graph("(c / chase-01 :ARG0 (d / dog) :ARG1 (b / boy))")
    >>> check.read(graph, "The boy was chased by a dog.").doubts
    ()
    >>> print(check.read(graph, "The boy chased a dog.").doubts[0])
    dog reads as :ARG1 of chase-01, not :ARG0
    """

    def __init__(self, parser: _Parser, align: Callable[[list[Record]], Sequence[Record | AmrError]]) -> None:
        self._parser = parser
        self._align = align

    def read(
        self, graph: Graph, text: str, said: Coverage | None = None, synonyms: Mapping[str, str] | None = None
    ) -> Meaning | None:
        """Check one sentence.

        Args:
            graph: What the sentence is meant to say.
            text: The sentence.
            said: Its coverage of the graph, if that is at hand.
            synonyms: The words that a person chose for some nodes, which the parser need not know.

        Returns:
            None if the parser cannot read the text, as when it is too long.
        """
        try:
            record = _only(self._align([Record(graph, tokenize(text))]))
            assessment = self._parser.assess(record)
            said = said or coverage(graph, text, synonyms or ())
            signs = list(self._signs(record, assessment, said, synonyms or {}))
        except AmrError:
            return None
        doubts = (sign.doubt for sign in signs if sign.strength >= THRESHOLDS[sign.name])
        return Meaning(tuple(dict.fromkeys(doubts)), assessment.log_probability, is_clear=not signs)

    def _signs(
        self, record: Record, assessment: Assessment, said: Coverage, synonyms: Mapping[str, str]
    ) -> Iterator[Sign]:
        """Every reason for doubt, however weak. The sentence is parsed only if its assessment gives cause."""
        probabilities = assessment.uncalibrated or assessment.confidence
        lacked = [fact.nodes[0] for fact in said.missing if fact.kind == CONCEPT]
        unsaid = {node: probabilities.nodes.get(node, 1.0) for node in lacked}
        spare = spare_words(record, assessment.unexplained, synonyms.values())
        unlikely = {
            edge: probability
            for edge in record.graph.edges
            if (probability := probabilities.edges.get(edge, 1.0)) < UNLIKELY
            and not any(end in unsaid or end in synonyms for end in (edge.source, edge.target))
        }
        yield from said_both_ways(record)
        yield from wrong_directions(record)
        if unsaid or spare or unlikely:
            reading = Reading(record, _only(self._parser.run([record.require_sentence()])))
            yield from misread_edges(reading, unlikely)
            yield from added_words(reading, spare, for_a_concept=bool(unsaid))
            yield from dropped_concepts(reading, unsaid, has_spare_words=bool(spare))


def _only(results: Sequence[Record | AmrError]) -> Record:
    if isinstance(results[0], AmrError):
        raise results[0]
    return results[0]
