"""The network's weights to and from the files that run without PyTorch.

The ONNX graphs are written operator by operator, not traced, so that every weight keeps its name.
That lets training go onward from the int8 files, and a model needs no second copy of its weights.
"""

from __future__ import annotations

import io
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import onnx
from numpy.typing import NDArray
from onnx import TensorProto, helper, numpy_helper

from parsing.neural._candidates import Floats
from parsing.neural._runtime import WeightFiles
from parsing.neural._settings import NORM_EPSILON, PIECE_GAIN, RECURRENT_GAIN, Dimensions

_OPSET, _IR_VERSION = 20, 9
_SCALE = ".scale"
_FLOAT, _INTEGER = TensorProto.FLOAT, TensorProto.INT64


def write_weights(weights: Mapping[str, Floats], size: Dimensions) -> WeightFiles:
    """Quantise a network's weights into its three files."""
    unwritten = dict(weights)
    encoder, relations = _encoder(_Writer(unwritten), size), _relations(_Writer(unwritten), size)
    heads = io.BytesIO()
    halved: dict[str, Any] = {name: weight.astype(np.float16) for name, weight in unwritten.items()}
    np.savez(heads, **halved)
    return WeightFiles(encoder, relations, heads.getvalue())


def read_weights(files: WeightFiles, dither: np.random.Generator | None = None) -> dict[str, Floats]:
    """Give the weights back as floats.

    ``dither`` moves each within its int8 step, so that small updates survive the next rounding on average.
    """
    weights = files.head_weights()
    for graph in (files.encoder, files.relations):
        stored = {entry.name: numpy_helper.to_array(entry) for entry in onnx.load_from_string(graph).graph.initializer}
        for name, value in stored.items():
            if value.dtype == np.int8:
                is_table = stored[name + _SCALE].ndim == 2
                noise = 0 if dither is None or is_table else dither.uniform(-0.499, 0.499, value.shape)
                restored = ((value + noise) * stored[name + _SCALE]).astype(np.float32)
                weights[name] = restored if is_table else np.ascontiguousarray(restored.T)
            elif name.startswith(("encoder.", "relations.")) and not name.endswith(_SCALE):
                weights[name] = value.astype(np.float32)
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
    inputs = [(name, _INTEGER, ["subwords"]) for name in ("ids", "positions", "shapes")] + [
        ("pooling", _FLOAT, ["words", "subwords"])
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
    inputs: list[tuple[str, int, Sequence[str | int]]] = [
        ("spans", _FLOAT, ["nodes", 2 * size.word]),
        ("pieces", _FLOAT, ["nodes", size.piece]),
        ("slots", _INTEGER, ["nodes"]),
    ]
    return graph.finish(inputs, outputs)


class _Writer:
    """Builds one graph for one sentence, taking each weight that it writes out of ``weights``."""

    def __init__(self, weights: dict[str, Floats]) -> None:
        self._weights = weights
        self._nodes: list[onnx.NodeProto] = []
        self._stored: list[TensorProto] = []

    def op(self, kind: str, *inputs: str, **attributes: Any) -> str:
        return self._ops(kind, inputs, 1, **attributes)[0]

    def constant(self, value: Any, name: str = "") -> str:
        name = name or f"constant{len(self._stored)}"
        self._stored.append(numpy_helper.from_array(np.asarray(value), name))
        return name

    def rows(self, name: str, indexes: str) -> str:
        return self.op("Gather", self._halved(f"{name}.weight"), indexes)

    def quantised_rows(self, name: str, indexes: str) -> str:
        values, scales = _quantise(self._weights.pop(f"{name}.weight"))
        rows = self.op("Cast", self.op("Gather", self.constant(values, f"{name}.weight"), indexes), to=_FLOAT)
        return self.op("Mul", rows, self.op("Gather", self.constant(scales, f"{name}.weight{_SCALE}"), indexes))

    def linear(self, name: str, states: str) -> str:
        values, scales = _quantise(self._weights.pop(f"{name}.weight"))
        quantised, scale, zero = self._ops("DynamicQuantizeLinear", [states], 3)
        product = self.op("MatMulInteger", quantised, self.constant(values.T, f"{name}.weight"), zero)
        both_scales = self.op("Mul", scale, self.constant(scales[:, 0], f"{name}.weight{_SCALE}"))
        return self.op(
            "Add", self.op("Mul", self.op("Cast", product, to=_FLOAT), both_scales), self._whole(f"{name}.bias")
        )

    def norm(self, name: str, states: str) -> str:
        gain, bias = self._whole(f"{name}.weight"), self._whole(f"{name}.bias")
        return self.op("LayerNormalization", states, gain, bias, epsilon=NORM_EPSILON)

    def layer(self, name: str, states: str, width: int, heads: int) -> str:
        by_head = self._reshape(self.linear(f"{name}.attend", states), -1, 3 * heads, width // heads)
        query, key, value = self._ops("Split", [self.op("Transpose", by_head, perm=[1, 0, 2])], 3, num_outputs=3)
        scores = self.op("MatMul", query, self.op("Transpose", key, perm=[0, 2, 1]))
        shares = self.op("Softmax", self.op("Mul", scores, self.constant(np.float32((width // heads) ** -0.5))))
        mixed = self._reshape(self.op("Transpose", self.op("MatMul", shares, value), perm=[1, 0, 2]), -1, width)
        states = self.norm(f"{name}.merge_norm", self.op("Add", states, self.linear(f"{name}.merge", mixed)))
        change = self.linear(f"{name}.narrow", self.op("Gelu", self.linear(f"{name}.widen", states)))
        return self.norm(f"{name}.narrow_norm", self.op("Add", states, change))

    def lstm(self, name: str, states: str, width: int, side: str) -> str:
        # PyTorch orders the gates input, forget, cell, output; ONNX puts output second.
        order = self.constant(np.arange(4 * width).reshape(4, width)[[0, 3, 1, 2]].reshape(1, -1))
        parts = ("weight_ih", "weight_hh", "bias_ih", "bias_hh")
        inward, recurrent, *biases = (self.op("Gather", self._halved(f"{name}.{part}_l0"), order) for part in parts)
        sequence, bias = self._reshape(states, -1, 1, 2 * width), self.op("Concat", *biases, axis=1)
        direction = "forward" if side == "rightward" else "reverse"
        output = self.op("LSTM", sequence, inward, recurrent, bias, hidden_size=width, direction=direction)
        return self._reshape(output, -1, width)

    def finish(self, inputs: Sequence[tuple[str, int, Sequence[str | int]]], outputs: Mapping[str, str]) -> bytes:
        self._nodes += [helper.make_node("Identity", [value], [name]) for name, value in outputs.items()]
        given = [helper.make_tensor_value_info(*entry) for entry in inputs]
        results = [helper.make_tensor_value_info(name, _FLOAT, [None, None]) for name in outputs]
        graph = helper.make_graph(self._nodes, "amrweb", given, results, self._stored)
        model = helper.make_model(graph, opset_imports=[helper.make_opsetid("", _OPSET)], ir_version=_IR_VERSION)
        return bytes(model.SerializeToString())

    def _ops(self, kind: str, inputs: Sequence[str], count: int, **attributes: Any) -> list[str]:
        outputs = [f"{kind}{len(self._nodes)}_{number}" for number in range(count)]
        self._nodes.append(helper.make_node(kind, inputs, outputs, **attributes))
        return outputs

    def _reshape(self, states: str, *shape: int) -> str:
        return self.op("Reshape", states, self.constant(np.array(shape, np.int64)))

    def _whole(self, name: str) -> str:
        return self.constant(self._weights.pop(name), name)

    def _halved(self, name: str) -> str:
        return self.op("Cast", self.constant(self._weights.pop(name).astype(np.float16), name), to=_FLOAT)


def _quantise(matrix: Floats) -> tuple[NDArray[np.int8], Floats]:
    scales = (np.maximum(np.abs(matrix).max(axis=1, keepdims=True), 1e-8) / 127).astype(np.float32)
    return np.round(matrix / scales).astype(np.int8), scales
