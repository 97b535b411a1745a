"""The network's weights to and from the files that run without PyTorch."""

from __future__ import annotations

import io
from collections.abc import Mapping
from typing import Any

import numpy as np

from amrcore._neural.onnx import FLOAT, INTEGER, GraphWriter, Input, read_back
from parsing.neural._candidates import Floats
from parsing.neural._runtime import WeightFiles
from parsing.neural._settings import PIECE_GAIN, RECURRENT_GAIN, Dimensions


def write_weights(weights: Mapping[str, Floats], size: Dimensions) -> WeightFiles:
    """Quantise a network's weights into its three files."""
    unwritten = dict(weights)
    encoder, relations = (write(_Writer(unwritten, size.norm_epsilon), size) for write in (_encoder, _relations))
    heads = io.BytesIO()
    halved: dict[str, Any] = {name: weight.astype(np.float16) for name, weight in unwritten.items()}
    np.savez(heads, **halved)
    return WeightFiles(encoder, relations, heads.getvalue())


def read_weights(files: WeightFiles, dither: np.random.Generator | None = None) -> dict[str, Floats]:
    """Give the weights back as floats, with `read_back`'s ``dither``."""
    weights = files.head_weights()
    for graph in (files.encoder, files.relations):
        weights |= read_back(graph, ("encoder.", "relations."), dither)
    return weights


def _encoder(graph: _Writer, size: Dimensions) -> bytes:
    states = graph.op(
        "Sum",
        graph.quantised_rows("encoder.subwords", "ids"),
        *(graph.rows(f"encoder.{name}", name) for name in ("positions", "shapes")),
    )
    states = graph.norm("encoder.norm", states)
    for number in range(size.word_layers):
        states = graph.layer(f"encoder.layers.{number}", states, size.word, size.word_heads)
    pooled = graph.op("MatMul", "pooling", states)
    passes = [graph.lstm(f"encoder.{side}", pooled, size.word // 2, side) for side in ("rightward", "leftward")]
    recurrent = graph.op("Mul", graph.op("Concat", *passes, axis=1), graph.constant(np.float32(RECURRENT_GAIN)))
    inputs = [(name, INTEGER, ["subwords"]) for name in ("ids", "positions", "shapes")] + [
        ("pooling", FLOAT, ["words", "subwords"])
    ]
    return graph.finish(inputs, {"words": graph.op("Add", pooled, recurrent)})


def _relations(graph: _Writer, size: Dimensions) -> bytes:
    pieces = graph.linear("relations.piece", graph.op("Mul", "pieces", graph.constant(np.float32(PIECE_GAIN))))
    nodes = graph.op("Sum", graph.linear("relations.span", "spans"), pieces, graph.rows("relations.slots", "slots"))
    nodes = graph.norm("relations.norm", nodes)
    for number in range(size.node_layers):
        nodes = graph.layer(f"relations.layers.{number}", nodes, size.node, size.node_heads)
    outputs: dict[str, str] = {}
    for end in ("parent", "child"):
        hidden = graph.op("Relu", graph.linear(f"relations.{end}_hidden", nodes))
        outputs |= {f"{end}_{use}": graph.linear(f"relations.{end}_{use}", hidden) for use in ("arc", "role")}
    inputs: list[Input] = [
        ("spans", FLOAT, ["nodes", 2 * size.word]),
        ("pieces", FLOAT, ["nodes", size.piece]),
        ("slots", INTEGER, ["nodes"]),
    ]
    return graph.finish(inputs, outputs)


class _Writer(GraphWriter):
    """Builds a graph for one sentence."""

    def __init__(self, weights: dict[str, Floats], epsilon: float) -> None:
        super().__init__(weights)
        self._epsilon = epsilon

    def rows(self, name: str, indexes: str) -> str:
        return self.op("Gather", self.halved(f"{name}.weight"), indexes)

    def norm(self, name: str, states: str) -> str:
        gain, bias = self.whole(f"{name}.weight"), self.whole(f"{name}.bias")
        return self.op("LayerNormalization", states, gain, bias, epsilon=self._epsilon)

    def layer(self, name: str, states: str, width: int, heads: int) -> str:
        by_head = self.reshape(self.linear(f"{name}.attend", states), -1, 3 * heads, width // heads)
        query, key, value = self.ops("Split", [self.op("Transpose", by_head, perm=[1, 0, 2])], 3, num_outputs=3)
        scores = self.op("MatMul", query, self.op("Transpose", key, perm=[0, 2, 1]))
        shares = self.op("Softmax", self.op("Mul", scores, self.constant(np.float32((width // heads) ** -0.5))))
        mixed = self.reshape(self.op("Transpose", self.op("MatMul", shares, value), perm=[1, 0, 2]), -1, width)
        states = self.norm(f"{name}.merge_norm", self.op("Add", states, self.linear(f"{name}.merge", mixed)))
        change = self.linear(f"{name}.narrow", self.op("Gelu", self.linear(f"{name}.widen", states)))
        return self.norm(f"{name}.narrow_norm", self.op("Add", states, change))

    def lstm(self, name: str, states: str, width: int, side: str) -> str:
        # PyTorch orders the gates input, forget, cell, output; ONNX puts output second.
        order = self.constant(np.arange(4 * width).reshape(4, width)[[0, 3, 1, 2]].reshape(1, -1))
        parts = ("weight_ih", "weight_hh", "bias_ih", "bias_hh")
        inward, recurrent, *biases = (self.op("Gather", self.halved(f"{name}.{part}_l0"), order) for part in parts)
        sequence, bias = self.reshape(states, -1, 1, 2 * width), self.op("Concat", *biases, axis=1)
        direction = "forward" if side == "rightward" else "reverse"
        output = self.op("LSTM", sequence, inward, recurrent, bias, hidden_size=width, direction=direction)
        return self.reshape(output, -1, width)
