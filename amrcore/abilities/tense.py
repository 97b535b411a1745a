"""Generating in a tense, which a graph does not give."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Self

from amrcore.errors import AmrError

__all__ = ["TENSES", "Tensed", "check_tense"]

TENSES = ("past", "present", "future")


class Tensed(ABC):
    """A generator that can be asked for a tense."""

    @abstractmethod
    def in_tense(self, tense: str) -> Self:
        """The same model, writing in one of `TENSES`."""


def check_tense(tense: str) -> str:
    """Give the tense back, or raise an error that lists those that there are."""
    if tense not in TENSES:
        raise AmrError(f"There is no tense {tense!r}: choose from {', '.join(TENSES)}")
    return tense
