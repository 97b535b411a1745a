"""Sparse linear models, the perceptron loss and AdaGrad (Flanigan 2018, sections 3.2.4 and 3.3).

The thesis's update leaves out the square on past gradients; this is Duchi's, which has it.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping


class LinearModel:
    """Weights by feature name. A feature that has none counts for nothing.

    >>> LinearModel({"long": 2.0}).score([("long", 1.5), ("new", 1.0)])
    3.0
    """

    def __init__(self, weights: Mapping[str, float] | None = None) -> None:
        self.weights: dict[str, float] = dict(weights or {})

    def score(self, features: Iterable[tuple[str, float]]) -> float:
        """The dot product with (name, value) pairs, in which a name may repeat."""
        weight = self.weights.get
        total = 0.0
        for name, value in features:
            total += weight(name, 0.0) * value
        return total


def perceptron_gradient(gold: Iterable[tuple[str, float]], predicted: Iterable[tuple[str, float]]) -> dict[str, float]:
    """The gradient of the perceptron loss, from the features of the right and of the best-scoring output.

    >>> perceptron_gradient([("a", 1.0), ("b", 1.0)], [("a", 1.0), ("c", 2.0)])
    {'c': 2.0, 'b': -1.0}
    """
    gradient: dict[str, float] = {}
    for sign, features in ((1.0, predicted), (-1.0, gold)):
        for name, value in features:
            gradient[name] = gradient.get(name, 0.0) + sign * value
    return {name: value for name, value in gradient.items() if value}


class AdaGrad:
    """Trains a model in place, on any loss, from one example's gradient at a time."""

    def __init__(self, model: LinearModel, *, rate: float = 1.0) -> None:
        self.model = model
        self._rate = rate
        self._steps = 0
        self._squares: dict[str, float] = {}
        self._timed_changes: dict[str, float] = {}

    def step(self, gradient: Mapping[str, float]) -> None:
        """Move against the gradient. An empty one still counts as a step of the average."""
        weights = self.model.weights
        for name, value in gradient.items():
            squares = self._squares[name] = self._squares.get(name, 0.0) + value * value
            if squares:
                change = -self._rate * value / math.sqrt(squares)
                weights[name] = weights.get(name, 0.0) + change
                self._timed_changes[name] = self._timed_changes.get(name, 0.0) + self._steps * change
        self._steps += 1

    def averaged(self) -> LinearModel:
        """The mean of the models after each step, which is steadier than the last of them."""
        steps = max(self._steps, 1)
        return LinearModel(
            {name: weight - self._timed_changes.get(name, 0.0) / steps for name, weight in self.model.weights.items()}
        )
