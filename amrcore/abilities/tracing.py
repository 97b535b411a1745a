"""What a parser that builds its graph step by step may show of its work."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass

from amrcore.graph import Edge
from amrcore.record import Record
from amrcore.sentence import Sentence

__all__ = ["Step", "Trace", "Tracer"]


@dataclass(frozen=True)
class Step:
    """An action, what it added to the graph, and the stack and buffer after it.

    ``stack`` has labels from the bottom up, and ``buffer`` is the index of the first token not yet read.
    ``nodes`` (by id) and ``edges`` are parts of the trace's record. ``probability`` is None where no model chose.
    """

    action: str
    summary: str
    probability: float | None
    stack: tuple[str, ...]
    buffer: int
    nodes: tuple[str, ...] = ()
    edges: tuple[Edge, ...] = ()


@dataclass(frozen=True)
class Trace:
    """A parse with its steps, from the starting state on. Each node and edge is added by exactly one."""

    record: Record
    steps: tuple[Step, ...]


class Tracer(ABC):
    """A parser that can show its steps."""

    @abstractmethod
    def trace(self, sentence: Sentence) -> Trace:
        """Parse a sentence just as ``run`` does, but raise its error."""
