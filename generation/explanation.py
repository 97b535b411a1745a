"""What a generator may tell of a sentence: which nodes gave which words, and the transitions that it took."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import groupby

from amrcore.alignment import Alignment
from amrcore.engine import Candidate
from amrcore.english import tokenize
from amrcore.graph import Graph
from amrcore.record import Record

__all__ = ["ExplainedCandidate", "Source", "Transition", "aligned_record"]


@dataclass(frozen=True)
class Source:
    """The word at ``start:end`` of the text, and the ids of the nodes that it says.

    A word that is ``inserted``, such as an article or a preposition, says no node: ``nodes`` are those that it serves.
    """

    start: int
    end: int
    nodes: tuple[str, ...]
    inserted: bool = False


@dataclass(frozen=True)
class Transition:
    """An action on the vertex that stands for ``nodes``. ``probability`` is None where no model chose."""

    action: str
    concept: str
    nodes: tuple[str, ...]
    detail: str = ""
    probability: float | None = None


@dataclass(frozen=True)
class ExplainedCandidate(Candidate):
    """A candidate with the source of each word, from left to right, and its transitions, in the order taken.

    ``reworded`` are nodes that a person's synonym says, for a generator that has no sources to tell so.
    ``synonyms`` has the words for each of those.
    """

    sources: tuple[Source, ...] = ()
    transitions: tuple[Transition, ...] = ()
    reworded: tuple[str, ...] = field(default=(), kw_only=True)
    synonyms: Mapping[str, str] = field(default_factory=dict, kw_only=True, hash=False)


def aligned_record(graph: Graph, candidate: ExplainedCandidate) -> Record:
    """A candidate and its graph, with its sources as alignments. A pronoun is aligned to the node that it repeats."""
    sentence = tokenize(candidate.text)
    by_character = {
        place: source.nodes
        for source in candidate.sources
        if not source.inserted
        for place in range(source.start, source.end)
    }
    runs = groupby(enumerate(sentence.tokens), key=lambda entry: by_character.get(entry[1].start))
    spans = [Alignment(tuple(index for index, _ in tokens), nodes) for nodes, tokens in runs if nodes]
    return Record(graph, sentence, tuple(spans))
