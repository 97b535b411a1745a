"""What a parser may offer an annotator beyond a whole parse."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection
from dataclasses import dataclass

from amrcore.graph import Edge
from amrcore.record import Record

__all__ = ["Alternative", "Assistant", "Vocabulary"]


@dataclass(frozen=True)
class Alternative:
    """A label that the model would consider, as written in PENMAN, with its probability."""

    label: str
    probability: float


@dataclass(frozen=True)
class Vocabulary:
    """The concepts and roles that a model knows, the commonest first."""

    concepts: tuple[str, ...]
    roles: tuple[str, ...]


class Assistant(ABC):
    """A parser that can take a person's partial work as given. Each method raises `InputError` on bad input."""

    @abstractmethod
    def vocabulary(self) -> Vocabulary:
        """What to complete concepts and roles from."""

    @abstractmethod
    def concept_alternatives(self, record: Record, node_id: str) -> list[Alternative]:
        """Labels for a node, given its words and the rest of its span, the likeliest first."""

    @abstractmethod
    def span_alternatives(self, record: Record, start: int, end: int) -> list[Alternative]:
        """Concepts for a new node on the tokens ``start:end``, the likeliest first."""

    @abstractmethod
    def role_alternatives(self, record: Record, edge: Edge) -> list[Alternative]:
        """Roles from the edge's source to its target, the likeliest first. One in ``-of`` reverses the edge."""

    @abstractmethod
    def redo_edges(self, record: Record, keep: Collection[Edge] = ()) -> Record:
        """Decode the edges again. The nodes, their spans, the top and the edges in ``keep`` stay as they are."""
