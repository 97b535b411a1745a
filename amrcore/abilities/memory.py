"""Learning from corrections at once, with no training."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from amrcore.errors import AmrError
from amrcore.graph import Edge
from amrcore.record import Record
from amrcore.sentence import Sentence

__all__ = ["Learner", "Recalled"]


@dataclass(frozen=True)
class Recalled:
    """A parse made with lessons.

    Attributes:
        record: The parse.
        nodes: For each node that a lesson changed, by its id, that lesson's key.
        edges: The same for edges.
    """

    record: Record
    nodes: Mapping[str, str] = field(default_factory=dict)
    edges: Mapping[Edge, str] = field(default_factory=dict)


class Learner(ABC):
    """A parser that consults earlier corrections as it parses. It keeps none itself: the caller holds the lessons."""

    @abstractmethod
    def learn(self, correction: Record) -> bytes:
        """Make a lesson of a finished sentence. It is valid for this model alone.

        Args:
            correction: The finished graph, with its sentence and alignments. One that needed no change is a lesson
                too, since it shows where other corrections must not carry.

        Raises:
            InputError: If the record has no sentence, or one that the parser cannot read.
        """

    @abstractmethod
    def run_with(self, batch: Iterable[Sentence], lessons: Mapping[str, bytes]) -> list[Recalled | AmrError]:
        """Parse as ``run`` does, following the lessons where a sentence is like theirs.

        Args:
            batch: The sentences.
            lessons: What `learn` gave, oldest first, under keys of the caller's choosing.

        Returns:
            One result or one error for each sentence, in order.
        """
