"""Hashed linear models with AdaGrad (Thomson et al. 2014, sections 3.2.1 and 3.2.4).

A feature's weights for all labels lie side by side in one table, from the place that its hash names. So a model can
gain labels without moving a weight.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from amrcore._numba import njit

MAX_LABELS = 1024

_LEAST_GRADIENT = 0.002  # smaller ones are skipped, which keeps the table sparse and training quick
_SMOOTHING = 0.01  # or AdaGrad would make a whole step of the first, however small


def new_weights(bits: int) -> NDArray[np.float32]:
    """An empty table."""
    return np.zeros((1 << bits) + MAX_LABELS, dtype=np.float32)


def score(weights: NDArray[np.float32], features: NDArray[np.int64], labels: int) -> NDArray[np.float32]:
    """The score of each label for each row of features."""
    scores = np.zeros((len(features), labels), dtype=np.float32)
    _add_scores(scores, weights, features)
    return scores


def softmax(scores: NDArray[np.float32]) -> NDArray[np.float32]:
    """Each row's probabilities."""
    raised = np.exp(scores - scores.max(axis=1, keepdims=True))
    return raised / raised.sum(axis=1, keepdims=True)


def quantize(weights: NDArray[np.float32]) -> tuple[NDArray[Any], np.float32]:
    """Whole numbers and their unit, a power of two, so that weights which were stored are stored again unchanged."""
    unit = np.float32(2.0 ** np.ceil(np.log2(max(float(np.abs(weights).max()), 1e-6) / 127)))
    return np.rint(weights / unit).astype(np.int8), unit


class Learner:
    """AdaGrad on a copy of some weights, regularised toward where they started."""

    def __init__(self, start: NDArray[np.float32], rate: float) -> None:
        self.weights = start.copy()
        self.squares = np.zeros_like(start)
        self._start = start
        self._rate = rate

    def step(self, features: NDArray[np.int64], gradient: NDArray[np.float32]) -> None:
        """Move against a loss's gradient in the score of each row and label."""
        _step(self.weights, self.squares, features, gradient, self._rate)

    def logistic_step(self, features: NDArray[np.int64], gold: NDArray, labels: int, importance: NDArray) -> float:
        """Learn each row's label by weighted log-likelihood, and give the loss."""
        gradient, rows = softmax(score(self.weights, features, labels)), np.arange(len(gold))
        loss = -float(importance @ np.log(gradient[rows, gold] + 1e-12))
        gradient[rows, gold] -= 1
        gradient *= importance[:, None]
        self.step(features, gradient)
        return loss

    def regularize(self, l2: float) -> None:
        """The regulariser's step, which the paper takes once an epoch."""
        used = np.flatnonzero(self.squares)
        shrinking = 1 + l2 * self._rate / np.sqrt(self.squares[used] + _SMOOTHING)
        self.weights[used] = self._start[used] + (self.weights[used] - self._start[used]) / shrinking


@njit(cache=True, fastmath=True)
def _add_scores(scores: NDArray, weights: NDArray, features: NDArray) -> None:
    mask = len(weights) - MAX_LABELS - 1
    for row in range(len(features)):
        for slot in range(features.shape[1]):
            if features[row, slot] >= 0:
                own = weights[features[row, slot] & mask :]
                for label in range(scores.shape[1]):
                    scores[row, label] += own[label]


@njit(cache=True)
def _step(weights: NDArray, squares: NDArray, features: NDArray, gradient: NDArray, rate: float) -> None:
    mask = len(weights) - MAX_LABELS - 1
    for row in range(len(features)):
        for label in range(gradient.shape[1]):
            slope = gradient[row, label]
            if abs(slope) < _LEAST_GRADIENT:
                continue
            for slot in range(features.shape[1]):
                if features[row, slot] >= 0:
                    place = (features[row, slot] & mask) + label
                    squares[place] += slope * slope
                    weights[place] -= rate * slope / np.sqrt(squares[place] + _SMOOTHING)
