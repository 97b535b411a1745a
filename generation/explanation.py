"""What a generator may tell of a sentence: which nodes gave which words, and the transitions that it took."""

from __future__ import annotations

from dataclasses import dataclass

from amrcore.engine import Candidate

__all__ = ["ExplainedCandidate", "Source", "Transition"]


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
    """A candidate with the source of each word, from left to right, and its transitions, in the order taken."""

    sources: tuple[Source, ...] = ()
    transitions: tuple[Transition, ...] = ()
