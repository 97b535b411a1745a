"""Feature tables, and their hashing into an array of weights.

An *atom* is one fact about a candidate, such as its path, as a number; 0 means that it has none. A template such as
``"path & head_word"`` is a conjunction of atoms, and fires where they all are there. ``"path * distance"`` has a
quantity as its value, in place of 1. What is hashed here is part of the model format.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import tanh
from typing import NamedTuple
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from amrcore._numba import njit

Atoms = NDArray[np.uint32]
Floats = NDArray[np.float32]
Scores = NDArray[np.float64]
Integers = NDArray[np.int64]

ROW = 256
"""The weights end with this many more, since a feature's conjunctions with the labels follow it in a row."""

_MOST_ATOMS = 4


def atom(text: str) -> int:
    """The atom for a string: never 0, and the same in every process."""
    return crc32(text.encode("utf-8", "surrogatepass")) or 1


def sureness(margin: float) -> float:
    """A margin on a scale from 0 to 1. It is a probability only once it is calibrated."""
    return (1 + tanh(margin / 2)) / 2


class Features(NamedTuple):
    """For each candidate and template, its place in the weights and its value."""

    slots: Integers
    values: Floats

    def dot(self, weights: Floats) -> Scores:
        """Each candidate's score."""
        return (weights[self.slots] * self.values).sum(axis=1, dtype=np.float64)

    def dot_labels(self, weights: Floats, label_count: int) -> Scores:
        """Each candidate's score with each label: every feature counts alone, and conjoined with the label."""
        scores = np.empty((len(self.slots), label_count))
        _sum_rows(self.slots, self.values, weights, np.empty(label_count + 1, np.float32), scores)
        return scores


class FeatureTable:
    """Templates over the named columns of ``atoms`` and of ``quantities``. ``name`` keeps it apart from others."""

    def __init__(
        self, atoms: Sequence[str], quantities: Sequence[str], templates: Sequence[str], name: str = ""
    ) -> None:
        self._salts = np.array([atom(name + template) for template in templates], np.uint64)
        self._atoms = np.full((len(templates), _MOST_ATOMS), -1)
        self._quantities = np.full(len(templates), -1)
        for row, template in enumerate(templates):
            conjunction, _, quantity = template.partition(" * ")
            columns = [atoms.index(name) for name in conjunction.split(" & ") if name != "bias"]
            self._atoms[row, : len(columns)] = columns
            if quantity:
                self._quantities[row] = quantities.index(quantity)

    def features(self, atoms: Atoms, quantities: Floats, weights: Floats) -> Features:
        """Hash the features of some candidates, one a row, into these weights."""
        size = len(atoms), len(self._salts)
        found = Features(np.zeros(size, np.int64), np.zeros(size, np.float32))
        mask = np.uint64(len(weights) - ROW - 1)
        _hash(atoms, quantities, self._salts, self._atoms, self._quantities, mask, *found)
        return found


@njit(cache=True)
def mixed(key: np.uint64, value: np.uint64) -> np.uint64:
    """A hash of a hash and a number."""
    key = (key ^ value) * np.uint64(0x9E3779B97F4A7C15)
    return key ^ (key >> np.uint64(32))


@njit(cache=True)
def _hash(
    atoms: Atoms,
    quantities: Floats,
    salts: NDArray[np.uint64],
    atom_columns: Integers,
    quantity_columns: Integers,
    mask: np.uint64,
    slots: Integers,
    values: Floats,
) -> None:
    for row in range(len(atoms)):
        for template in range(len(salts)):
            key, fires = mixed(salts[template], mask), True
            for place in range(_MOST_ATOMS):
                column = atom_columns[template, place]
                if column < 0:
                    break
                fires = fires and atoms[row, column] != 0
                key = mixed(key, np.uint64(atoms[row, column]))
            if fires:
                column = quantity_columns[template]
                slots[row, template] = key & mask
                values[row, template] = 1.0 if column < 0 else quantities[row, column]


@njit(cache=True)
def _sum_rows(slots: Integers, values: Floats, weights: Floats, sums: Floats, scores: Scores) -> None:
    for row in range(len(slots)):
        for label in range(len(sums)):
            sums[label] = 0
        for template in range(slots.shape[1]):
            value = values[row, template]
            if value != 0:
                own = weights[slots[row, template] :]
                for label in range(len(sums)):
                    sums[label] += value * own[label]
        for label in range(1, len(sums)):
            scores[row, label - 1] = sums[0] + sums[label]
