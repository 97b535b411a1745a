"""The feed-forward classifier (Damonte et al. 2017, section 4.2): embeddings, two tanh layers and a softmax.

The paper trains by plain gradient descent. Adam, with AdaGrad for the embeddings, needs far fewer passes;
the rate still decays linearly.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
Rows = NDArray[np.uint16]
"""A row for each example, with an id for each feature."""

_LAYERS = ("first", "second", "output")
_EMBEDDING_SCALE, _EMBEDDING_STEP = 0.3, 1 / 32
_EMBEDDING_RATE = 40
"""AdaGrad's rate, as a multiple of Adam's."""
_MOMENTUM, _SMOOTHING, _TINY = 0.9, 0.99, 1e-8


@dataclass(frozen=True)
class Kind:
    """The features of one kind share an embedding of this width."""

    name: str
    width: int


class Network:
    """``kinds`` has the kind of each feature of a row."""

    def __init__(self, kinds: Sequence[Kind], weights: Mapping[str, Floats]) -> None:
        self.kinds = kinds
        self.weights = dict(weights)
        self.columns = {kind.name: np.flatnonzero([other == kind for other in kinds]) for kind in kinds}

    @classmethod
    def untrained(
        cls, kinds: Sequence[Kind], sizes: Mapping[str, int], hidden: int, classes: int, random: np.random.Generator
    ) -> Network:
        """``sizes`` says how many ids each kind has."""
        weights = {
            kind.name: random.normal(0, _EMBEDDING_SCALE, (sizes[kind.name], kind.width))
            for kind in dict.fromkeys(kinds)
        }
        widths = (sum(kind.width for kind in kinds), hidden, hidden, classes)
        for layer, inputs, outputs in zip(_LAYERS, widths, widths[1:], strict=False):
            weights[layer] = random.normal(0, inputs**-0.5, (inputs, outputs))
            weights[f"{layer}_bias"] = np.zeros(outputs)
        return cls(kinds, {name: weight.astype(np.float32) for name, weight in weights.items()})

    def grown(self, sizes: Mapping[str, int], classes: int, unknown: int) -> Network:
        """A copy in which new ids mean what the id ``unknown`` did, and new classes are as the least likely one."""
        weights = {name: weight.copy() for name, weight in self.weights.items()}
        for name in self.columns:
            known = len(weights[name])
            weights[name] = weights[name][[*range(known), *[unknown] * (sizes[name] - known)]]
        known = len(weights["output_bias"])
        outputs = [*range(known), *[int(weights["output_bias"].argmin())] * (classes - known)]
        weights["output"] = np.ascontiguousarray(weights["output"][:, outputs])
        weights["output_bias"] = weights["output_bias"][outputs]
        return Network(self.kinds, weights)

    def round_weights(self) -> None:
        """Round to what half precision holds exactly, and embeddings further so that their file packs well."""
        for name in self.columns:
            self.weights[name][:] = np.round(self.weights[name] / _EMBEDDING_STEP) * _EMBEDDING_STEP
        self.weights = {name: weight.astype(np.float16).astype(np.float32) for name, weight in self.weights.items()}

    def embed(self, rows: Rows) -> Floats:
        """The input layer: each row's embeddings, end to end."""
        parts = [self.weights[name].take(rows[:, columns], axis=0) for name, columns in self.columns.items()]
        return np.concatenate([part.reshape(len(rows), part.shape[1] * part.shape[2]) for part in parts], axis=1)

    def layer(self, name: str, inputs: Floats) -> Floats:
        """A layer's output: tanh units, or the scores of the classes."""
        sums = inputs @ self.weights[name] + self.weights[f"{name}_bias"]
        return sums if name == "output" else np.tanh(sums, out=sums)

    def probabilities(self, rows: Rows) -> Floats:
        """Each row's probability of each class."""
        values = self.embed(rows)
        for name in _LAYERS:
            values = self.layer(name, values)
        return _softmax(values)

    def classify(self, features: Sequence[int]) -> Floats:
        """The probabilities for one row."""
        return self.probabilities(np.array([features], np.uint16))[0]


class Learner:
    """Lowers a network's cross-entropy a batch at a time. ``state`` is all that it remembers between batches."""

    def __init__(self, network: Network, dropout: float) -> None:
        self.network = network
        self._dropout = dropout
        self.state: dict[str, Floats] = {"steps": np.zeros(1, np.float32)}
        for name, weight in network.weights.items():
            if name in network.columns:
                self.state[f"{name}_squares"] = np.full(len(weight), _TINY, np.float32)
            else:
                self.state[f"{name}_mean"], self.state[f"{name}_squares"] = np.zeros_like(weight), np.zeros_like(weight)

    def learn(self, rows: Rows, targets: Floats, rate: float, random: np.random.Generator) -> float:
        """Take one step toward the target probabilities, and give the loss before it."""
        loss, gradients, input_gradient = self.gradients(rows, targets, random)
        self.state["steps"] += 1
        for name, gradient in gradients.items():
            self._adam(name, gradient, rate)
        start = 0
        for name, columns in self.network.columns.items():
            ids, width = rows[:, columns].ravel(), self.network.weights[name].shape[1]
            end = start + len(columns) * width
            self._adagrad(name, ids, input_gradient[:, start:end].reshape(-1, width), rate * _EMBEDDING_RATE)
            start = end
        return loss

    def gradients(
        self, rows: Rows, targets: Floats, random: np.random.Generator
    ) -> tuple[float, dict[str, Floats], Floats]:
        """The loss, and its gradients for the layers' weights and for the input layer."""
        network = self.network
        inputs = network.embed(rows)
        kept = self._kept(inputs.shape, random)
        inputs *= kept
        first = network.layer("first", inputs)
        second = network.layer("second", first)
        probabilities = _softmax(network.layer("output", second))
        loss = -float((targets * np.log(probabilities + _TINY)).sum()) / len(rows)

        gradients = {}
        error = (probabilities - targets) / np.float32(len(rows))
        for name, below in (("output", second), ("second", first), ("first", inputs)):
            gradients[name], gradients[f"{name}_bias"] = below.T @ error, error.sum(axis=0)
            error = error @ network.weights[name].T
            error *= kept if name == "first" else 1 - below * below
        return loss, gradients, error

    def _kept(self, shape: tuple[int, ...], random: np.random.Generator) -> Floats:
        """Dropout's factors. A random byte for each is much quicker than a random float."""
        dropped = round(self._dropout * 256)
        chances = np.frombuffer(random.bytes(shape[0] * shape[1]), np.uint8).reshape(shape)
        return (chances >= dropped) * np.float32(256 / (256 - dropped))

    def _adam(self, name: str, gradient: Floats, rate: float) -> None:
        mean, squares, steps = self.state[f"{name}_mean"], self.state[f"{name}_squares"], float(self.state["steps"][0])
        mean *= _MOMENTUM
        mean += (1 - _MOMENTUM) * gradient
        squares *= _SMOOTHING
        squares += (1 - _SMOOTHING) * gradient * gradient
        unbiased = (1 - _SMOOTHING**steps) ** 0.5 / (1 - _MOMENTUM**steps)
        self.network.weights[name] -= rate * unbiased * mean / (np.sqrt(squares) + _TINY)

    def _adagrad(self, name: str, ids: Rows, gradients: Floats, rate: float) -> None:
        from scipy.sparse import csc_array  # slow to import, and parsing needs none

        used, places = np.unique(ids, return_inverse=True)
        summing = csc_array((np.ones(len(ids), np.float32), places, np.arange(len(ids) + 1)))
        gradient = summing @ gradients
        squares = self.state[f"{name}_squares"]
        squares[used] += (gradient * gradient).mean(axis=1)
        self.network.weights[name][used] -= rate * gradient / np.sqrt(squares[used])[:, None]


def _softmax(scores: Floats) -> Floats:
    powers = np.exp(scores - scores.max(axis=1, keepdims=True))
    return powers / powers.sum(axis=1, keepdims=True)
