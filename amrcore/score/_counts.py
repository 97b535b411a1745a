"""Precision and recall: counts for each sentence, then one sum."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Sized
from dataclasses import dataclass, field
from functools import cached_property

from amrcore.errors import InputError


@dataclass(frozen=True, slots=True)
class Counts:
    """How many items were predicted, how many are gold, and how many are both. Counts add up.

    >>> (Counts(1, 1, 2) + Counts(2, 3, 2)).f1
    0.75
    """

    matched: int = 0
    predicted: int = 0
    gold: int = 0

    def __add__(self, other: Counts) -> Counts:
        return Counts(self.matched + other.matched, self.predicted + other.predicted, self.gold + other.gold)

    @property
    def empty(self) -> bool:
        """Whether there was nothing to score, so that a ratio of 0 says nothing."""
        return not self.predicted and not self.gold

    @property
    def precision(self) -> float:
        """The share of predicted items that are gold."""
        return self.matched / self.predicted if self.predicted else 0.0

    @property
    def recall(self) -> float:
        """The share of gold items that were predicted."""
        return self.matched / self.gold if self.gold else 0.0

    @property
    def f1(self) -> float:
        """The harmonic mean of the two."""
        return 0.0 if self.empty else 2 * self.matched / (self.predicted + self.gold)


@dataclass(frozen=True)
class Score:
    """A micro-averaged score from 0 to 1, with the counts of each sentence and a signature of its settings.

    ``unproven`` lists the pairs, from 0, whose matches are the best found and perhaps not the best there is.
    """

    sentences: tuple[Counts, ...] = field(repr=False)
    signature: str
    unproven: tuple[int, ...] = ()

    @cached_property
    def total(self) -> Counts:
        """The sum over the sentences."""
        return sum(self.sentences, Counts())

    @property
    def precision(self) -> float:
        """The corpus's precision."""
        return self.total.precision

    @property
    def recall(self) -> float:
        """The corpus's recall."""
        return self.total.recall

    @property
    def f1(self) -> float:
        """The corpus's F1."""
        return self.total.f1


def count_shared_items(predicted: Iterable[Hashable], gold: Iterable[Hashable]) -> Counts:
    """Compare two multisets."""
    own, other = Counter(predicted), Counter(gold)
    return Counts((own & other).total(), own.total(), other.total())


def check_paired(predicted: Sized, gold: Sized, what: str) -> None:
    """Refuse lists that cannot be paired by position."""
    if len(predicted) != len(gold):
        raise InputError(
            f"The numbers of {what} differ: {len(predicted)} predicted and {len(gold)} gold. They are paired in order"
        )
