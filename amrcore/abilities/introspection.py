"""What an engine may tell of its own decisions, for error analysis."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass

from amrcore.record import Record

__all__ = ["Decisions", "Introspective"]


@dataclass(frozen=True)
class Decisions:
    """An engine's decisions on one gold record, beside its oracle's.

    Each of the ``transitions`` is the gold one and the applied one. Each of the ``choices`` is the name of the model
    that made it, and whether it was right.
    """

    transitions: tuple[tuple[str, str], ...] = ()
    choices: tuple[tuple[str, bool], ...] = ()


class Introspective(ABC):
    """An engine with an oracle to compare its decisions with."""

    @abstractmethod
    def decisions(self, gold: Record) -> Decisions:
        """Replay a gold record. One that the oracle cannot follow has no decisions."""
