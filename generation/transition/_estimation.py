"""Training a maximum entropy model (section 3.8).

Departure: the likelihood, with a Gaussian prior, is climbed by AdaGrad and not by iterative scaling. It takes a
few passes, and can start from an earlier model.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from amrcore._numba import njit
from generation.transition._maxent import WEIGHT_UNIT, Maxent

_RATE = 0.15
_PRIOR = 3.0
_STARTING_SQUARES = 0.5
_SQUARES_A_SIGHTING = 0.1
_COLUMN_BITS = 24


class Examples:
    """A model's training data, packed. With a ``base``, its outcomes keep their columns."""

    def __init__(self, base: Maxent) -> None:
        self.base = base
        self.columns = {outcome: column for column, outcome in enumerate(base.outcomes)}
        self.features, self.feature_ends = array("I"), array("q", [0])
        self.rivals, self.rival_ends = array("i"), array("q", [0])
        self.golds, self.weights = array("i"), array("d")

    def add(self, features: Sequence[int], outcome: str, among: Sequence[str], weight: float) -> None:
        """``among`` lists the outcomes that were possible, or is empty if all were."""
        columns = self.columns
        self.features.extend(features)
        self.feature_ends.append(len(self.features))
        self.golds.append(columns.setdefault(outcome, len(columns)))
        self.rivals.extend([columns.setdefault(rival, len(columns)) for rival in among])
        self.rival_ends.append(len(self.rivals))
        self.weights.append(weight)


def estimate(
    examples: Examples,
    *,
    epochs: int,
    least_count: float,
    least_weight: float,
    seed: int,
    heartbeat: Callable[[], None],
) -> Maxent:
    """Features seen less than ``least_count`` get no weight, and weights below ``least_weight`` are dropped."""
    base = examples.base
    if not examples.golds:
        return base
    features, ends = np.asarray(examples.features), np.asarray(examples.feature_ends)
    golds, example_weights = np.asarray(examples.golds), np.asarray(examples.weights)
    keys, rows = np.unique(np.concatenate([base.keys, features]), return_inverse=True)
    base_rows, rows = rows[: len(base.keys)], rows[len(base.keys) :]
    heartbeat()
    counts = np.bincount(rows, example_weights.repeat(np.diff(ends)), len(keys))
    earlier = np.zeros(len(keys))
    earlier[base_rows] = 2.0**base.evidence
    base_pairs = base_rows.repeat(np.diff(base.starts)) << _COLUMN_BITS | base.columns
    seen_pairs = (rows << _COLUMN_BITS | golds.repeat(np.diff(ends)))[counts[rows] >= least_count]
    pairs = np.sort(np.concatenate([base_pairs, seen_pairs]))
    pairs = pairs[np.diff(pairs, prepend=-1) > 0]
    pair_rows, columns = pairs >> _COLUMN_BITS, (pairs & (1 << _COLUMN_BITS) - 1).astype(np.int32)
    starts = pair_rows.searchsorted(np.arange(len(keys) + 1))

    weights = np.zeros(len(pairs))
    weights[pairs.searchsorted(base_pairs)] = base.weights * WEIGHT_UNIT
    squares = _STARTING_SQUARES + _SQUARES_A_SIGHTING * earlier[pair_rows]
    prior_shares = _PRIOR / (counts + earlier)
    data = (rows, ends, np.asarray(examples.rivals), np.asarray(examples.rival_ends), golds, example_weights)
    shuffler = np.random.default_rng(seed)
    for _ in range(epochs):
        heartbeat()
        order = shuffler.permutation(len(golds))
        _climb(order, *data, starts, columns, weights, squares, prior_shares, len(examples.columns))

    rounded = np.clip(np.rint(weights / WEIGHT_UNIT), -127, 127).astype(np.int8)
    kept = (rounded != 0) & (np.abs(weights) >= least_weight)
    used, sizes = np.unique(pair_rows[kept], return_counts=True)
    evidence = np.log2(np.maximum(counts[used] + earlier[used], 1)).astype(np.uint8)
    starts = np.concatenate([[0], sizes.cumsum()])
    return Maxent(list(examples.columns), keys[used], evidence, starts, columns[kept], rounded[kept])


@njit(cache=True)
def _climb(
    order: NDArray[Any],
    rows: NDArray[Any],
    ends: NDArray[Any],
    rivals: NDArray[Any],
    rival_ends: NDArray[Any],
    golds: NDArray[Any],
    example_weights: NDArray[Any],
    starts: NDArray[Any],
    columns: NDArray[Any],
    weights: NDArray[Any],
    squares: NDArray[Any],
    prior_shares: NDArray[Any],
    outcomes: int,
) -> None:
    """One pass. Each sighting of a feature bears its share of the prior."""
    scores: Any = np.zeros(outcomes)
    possible_in = np.full(outcomes, -1)
    everything = np.arange(outcomes).astype(np.int32)
    for example in order:
        possible = rivals[rival_ends[example] : rival_ends[example + 1]]
        if len(possible) == 0:
            possible = everything
        for column in possible:
            scores[column], possible_in[column] = 0.0, example
        own_rows = rows[ends[example] : ends[example + 1]]
        for row in own_rows:
            for pair in range(starts[row], starts[row + 1]):
                scores[columns[pair]] += weights[pair]
        best, total = -np.inf, 0.0
        for column in possible:
            best = max(best, scores[column])
        for column in possible:
            scores[column] = np.exp(scores[column] - best)
            total += scores[column]
        scores[golds[example]] -= total
        for row in own_rows:
            for pair in range(starts[row], starts[row + 1]):
                if possible_in[columns[pair]] == example:
                    slope = scores[columns[pair]] / total + prior_shares[row] * weights[pair]
                    if abs(slope) > 1e-3:
                        slope *= example_weights[example]
                        squares[pair] += slope * slope
                        weights[pair] -= _RATE * slope / np.sqrt(squares[pair])
