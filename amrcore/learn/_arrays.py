"""AdaGrad (Flanigan 2018, section 3.3) for features that are numbered, as hashed ones are."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray


class ArrayAdaGrad:
    """`AdaGrad` on an array of ``weights``, which it changes in place.

    ``squares`` are the sums of squared gradients that an earlier run left, if this one is to go on from it.

    >>> optimiser = ArrayAdaGrad(np.zeros(3, np.float32), rate=0.5)
    >>> optimiser.step(np.array([0, 2, 2]), np.array([-3.0, 1.0, 1.0]))
    >>> optimiser.weights.tolist()
    [0.5, 0.0, -0.5]
    """

    def __init__(
        self, weights: NDArray[np.float32], *, rate: float = 1.0, squares: NDArray[np.float32] | None = None
    ) -> None:
        self.weights = weights
        self.squares = np.zeros(len(weights), np.float32) if squares is None else squares
        self._rate = rate
        self._steps = 0
        self._timed_changes = np.zeros(len(weights), np.float32)

    def step(self, indexes: NDArray[np.integer], values: NDArray[np.floating]) -> None:
        """Move against a gradient, in which an index may repeat. An empty one still counts as a step of the average."""
        distinct, places = np.unique(indexes, return_inverse=True)
        gradient = np.bincount(places, values, len(distinct))
        # What is left where values cancel is rounding, which AdaGrad would scale up to a whole step.
        moving = np.abs(gradient) > 1e-6
        distinct, gradient = distinct[moving], gradient[moving]
        squares = self.squares[distinct] + gradient * gradient
        change = -self._rate * gradient / np.sqrt(squares)
        self.squares[distinct] = squares
        self.weights[distinct] += change
        self._timed_changes[distinct] += self._steps * change
        self._steps += 1

    def averaged(self) -> NDArray[np.float32]:
        """The mean of the weights after each step."""
        return self.weights - self._timed_changes / np.float32(max(self._steps, 1))

    def state(self) -> dict[str, NDArray[Any]]:
        """All that `restore` needs, as arrays for a checkpoint."""
        used = np.flatnonzero((self.squares != 0) | (self.weights != 0))
        return {"used": used, "steps": np.array(self._steps), **{name: own[used] for name, own in self._arrays()}}

    def restore(self, state: Mapping[str, NDArray[Any]]) -> None:
        """Go back to a `state` of an optimiser of the same size."""
        self._steps = int(state["steps"])
        for name, own in self._arrays():
            own[:] = 0
            own[state["used"]] = state[name]

    def _arrays(self) -> list[tuple[str, NDArray[np.float32]]]:
        return [("weights", self.weights), ("squares", self.squares), ("timed_changes", self._timed_changes)]
