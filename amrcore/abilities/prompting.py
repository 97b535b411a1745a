"""Showing a language model finished graphs that are like its input."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Self

from amrcore.graph import Graph
from amrcore.record import Record
from amrcore.sentence import Sentence

__all__ = ["Examples", "Prompted"]

Examples = Callable[[Sentence | Graph, int], Sequence[Record]]
"""Gives up to so many records with sentences for an input, the most like it first."""


class Prompted(ABC):
    """An engine that can be shown examples. It keeps none itself: the caller decides which it may see."""

    @abstractmethod
    def with_examples(self, examples: Examples) -> Self:
        """The same model, with these examples in its prompts.

        Args:
            examples: Such as `amrcore.similarity.similar_records` makes.
        """
