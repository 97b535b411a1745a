"""Weighted counts of tuples of numbers, which can be stored and added to."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from parsing.sbmt._hashing import Floats, Integers


@dataclass(frozen=True)
class Tally:
    """``rows`` are distinct and sorted."""

    rows: Integers
    counts: Floats

    @classmethod
    def of(cls, counts: Mapping[tuple[int, ...], float], width: int) -> Tally:
        rows = np.array(list(counts), dtype=np.int64).reshape(-1, width)
        order = np.lexsort(rows.T[::-1])
        return cls(rows[order], np.array(list(counts.values()), dtype=np.float64)[order])

    def plus(self, other: Tally) -> Tally:
        rows, groups = np.unique(np.vstack([self.rows, other.rows]), axis=0, return_inverse=True)
        return Tally(rows, np.bincount(groups.ravel(), np.concatenate([self.counts, other.counts])).astype(np.float64))
