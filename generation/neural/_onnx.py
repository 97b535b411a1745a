"""The network's weights to and from the files that run without PyTorch.

The tied embedding is stored once, among the tables: numpy looks symbols up in it, and the decoder borrows it.
"""

from __future__ import annotations

import io
from collections.abc import Mapping
from typing import Any

import numpy as np

from amrcore._neural.onnx import FLOAT, INTEGER, Floats, GraphWriter, Input, quantise, read_back
from generation.neural._runtime import EMBEDDING, SCALES, WeightFiles
from generation.neural._settings import NORM_EPSILON, Dimensions


def write_weights(weights: Mapping[str, Floats], size: Dimensions) -> WeightFiles:
    """Quantise a network's weights into its three files."""
    unwritten: dict[str, Any] = dict(weights)
    values, scales = quantise(np.concatenate([unwritten.pop("pieces"), unwritten.pop("marks")]))
    encoder, decoder = _Writer(unwritten, size).encoder(), _Writer(unwritten, size).decoder(scales[:, 0])
    tables = io.BytesIO()
    unwritten |= {EMBEDDING: values, SCALES: scales}
    np.savez(tables, **unwritten)
    return WeightFiles(encoder, decoder, tables.getvalue())


def read_weights(files: WeightFiles, pieces: int, dither: np.random.Generator | None = None) -> dict[str, Floats]:
    """Give the weights back as floats, for a vocabulary of so many pieces."""
    weights = files.read_tables()
    weights["pieces"], weights["marks"] = np.split(weights.pop(EMBEDDING) * weights.pop(SCALES), [pieces])
    for graph in (files.encoder, files.decoder):
        weights |= read_back(graph, ("encoder.", "decoder."), dither)
    return weights


class _Writer(GraphWriter):
    def __init__(self, weights: dict[str, Floats], size: Dimensions) -> None:
        super().__init__(weights)
        self._size = size
        self._heads, self._head = size.heads, size.head_width

    def encoder(self) -> bytes:
        """From one graph's vectors to the keys and values that each of the decoder's layers attends to."""
        states = "states"
        for number in range(self._size.encoder_layers):
            name = f"encoder.layers.{number}"
            query, key, value = self._by_head(self._normed_linear(f"{name}.attend", states), 3)
            scores = self.op("Add", self.op("MatMul", query, self._turned(key, 0, 2, 1)), "bias")
            mixed = self._turned(self.op("MatMul", self.op("Softmax", scores), value), 1, 0, 2)
            states = self._feed_forward(name, self._merged(f"{name}.merge", mixed, states))
        states = self._norm("encoder.norm", states)
        outputs: dict[str, str] = {}
        for number in range(self._size.decoder_layers):
            key, value = self._by_head(self.linear(f"decoder.layers.{number}.recall", states), 2)
            outputs |= {f"graph_keys{number}": self._turned(key, 0, 2, 1), f"graph_values{number}": value}
        inputs: list[Input] = [
            ("states", FLOAT, ["read", self._size.width]),
            ("bias", FLOAT, [self._heads, "read", "read"]),
        ]
        return self.finish(inputs, outputs)

    def decoder(self, scales: Floats) -> bytes:
        """One step for a beam, in which each hypothesis goes on from the cached keys and values of its parent."""
        heads, head = self._heads, self._head
        inputs: list[Input] = [
            ("states", FLOAT, ["beam", self._size.width]),
            ("parents", INTEGER, ["beam"]),
            ("speakable", INTEGER, [1]),
            ("bias", FLOAT, [heads, 1, "written"]),
        ]
        states, caches = "states", {}
        for number in range(self._size.decoder_layers):
            name = f"decoder.layers.{number}"
            projected = self.reshape(self._normed_linear(f"{name}.attend", states), -1, 3 * heads, 1, head)
            query, *fresh = self.ops("Split", [projected], 3, axis=1, num_outputs=3)
            for cache, entry in zip((f"keys{number}", f"values{number}"), fresh, strict=True):
                inputs.append((cache, FLOAT, ["earlier_beam", heads, "earlier", head]))
                caches[f"next_{cache}"] = self.op("Concat", self.op("Gather", cache, "parents"), entry, axis=2)
            scores = self.op("MatMul", query, self._turned(caches[f"next_keys{number}"], 0, 1, 3, 2))
            shares = self.op("Softmax", self.op("Add", scores, "bias"))
            states = self._merged(f"{name}.merge", self.op("MatMul", shares, caches[f"next_values{number}"]), states)

            inputs.append((f"graph_keys{number}", FLOAT, [heads, head, "read"]))
            inputs.append((f"graph_values{number}", FLOAT, [heads, "read", head]))
            (query,) = self._by_head(self._normed_linear(f"{name}.ask", states), 1)
            shares = self.op("Softmax", self.op("MatMul", query, f"graph_keys{number}"))
            mixed = self._turned(self.op("MatMul", shares, f"graph_values{number}"), 1, 0, 2)
            states = self._feed_forward(name, self._merged(f"{name}.answer", mixed, states))
        embedding = self.outside(EMBEDDING, [self._size.width, len(scales)])
        logits = self.product(
            self._norm("decoder.norm", states), embedding, self.constant(scales * np.float32(self._size.width**-0.5))
        )
        logits = self.op("Slice", logits, self.constant([0]), "speakable", self.constant([1]))
        return self.finish(inputs, {"chances": self.op("LogSoftmax", logits), **caches})

    def _norm(self, name: str, states: str) -> str:
        mean_square = self.op("ReduceMean", self.op("Mul", states, states), self.constant([-1]))
        root = self.op("Sqrt", self.op("Add", mean_square, self.constant(np.float32(NORM_EPSILON))))
        return self.op("Mul", self.op("Div", states, root), self.whole(f"{name}.weight"))

    def _normed_linear(self, name: str, states: str) -> str:
        return self.linear(name, self._norm(f"{name}_norm", states))

    def _by_head(self, states: str, count: int) -> list[str]:
        turned = self._turned(self.reshape(states, -1, count * self._heads, self._head), 1, 0, 2)
        return self.ops("Split", [turned], count, num_outputs=count) if count > 1 else [turned]

    def _turned(self, states: str, *axes: int) -> str:
        return self.op("Transpose", states, perm=axes)

    def _merged(self, name: str, mixed: str, states: str) -> str:
        return self.op("Add", states, self._linear_by_row(name, self.reshape(mixed, -1, self._heads * self._head)))

    def _feed_forward(self, name: str, states: str) -> str:
        wide = self.op("Relu", self._normed_linear(f"{name}.widen", states))
        return self.op("Add", states, self._linear_by_row(f"{name}.narrow", wide))

    def _linear_by_row(self, name: str, states: str) -> str:
        """A few of T5's rows are far larger than the rest, and one int8 scale for all would round the rest away."""
        largest = self.op("ReduceMax", self.op("Abs", states), self.constant([-1]))
        largest = self.op("Add", largest, self.constant(np.float32(NORM_EPSILON)))
        return self.op("Mul", self.linear(name, self.op("Div", states, largest)), largest)
