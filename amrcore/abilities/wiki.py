"""Linking a parse's names to Wikipedia's pages."""

from __future__ import annotations

from abc import ABC, abstractmethod

from amrcore.record import Record

__all__ = ["Wikifier"]


class Wikifier(ABC):
    """A parser that can add ``:wiki``."""

    @abstractmethod
    def wikify(self, record: Record) -> Record:
        """Give each named entity that has no ``:wiki`` one, which is ``-`` where no page is known.

        Args:
            record: A parse. Its alignments and confidences are kept.
        """
