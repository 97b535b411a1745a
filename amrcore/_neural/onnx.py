"""ONNX graphs written operator by operator, not traced, so that every weight keeps its name.

That lets training go onward from the int8 files, and a model needs no second copy of its weights.
This module needs the ``train`` extra: import it only once training has begun.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np
import onnx
from numpy.typing import NDArray
from onnx import TensorProto, helper, numpy_helper

from amrcore._neural.onnx_format import IR_VERSION, OPSET

Floats = NDArray[np.float32]
Input = tuple[str, int, Sequence[str | int]]
"""A graph's input: its name, `FLOAT` or `INTEGER`, and its shape."""

FLOAT, INTEGER = TensorProto.FLOAT, TensorProto.INT64
_SCALE = ".scale"


def quantise(matrix: Floats) -> tuple[NDArray[np.int8], Floats]:
    """A matrix in int8, and a column with each row's scale."""
    scales = (np.maximum(np.abs(matrix).max(axis=1, keepdims=True), 1e-8) / 127).astype(np.float32)
    return np.round(matrix / scales).astype(np.int8), scales


def read_back(graph: bytes, prefixes: tuple[str, ...], dither: np.random.Generator | None = None) -> dict[str, Floats]:
    """A graph's weights whose names have one of the prefixes, as the floats that `GraphWriter` was given.

    ``dither`` moves each within its int8 step, so that small updates survive the next rounding on average.
    """
    entries = onnx.load_from_string(graph).graph.initializer
    stored = {entry.name: numpy_helper.to_array(entry) for entry in entries if entry.name.startswith(prefixes)}
    weights = {}
    for name, value in stored.items():
        if name.endswith(_SCALE):
            continue
        if value.dtype == np.int8:
            scales = stored[name + _SCALE]
            if scales.ndim == 2:  # a table, which is stored as it stands
                value = value * scales
            else:
                value = ((value + (dither.uniform(-0.499, 0.499, value.shape) if dither else 0)) * scales).T
        weights[name] = np.array(value, np.float32, order="C")
    return weights


class GraphWriter:
    """Builds one graph, taking each weight that it writes out of ``weights``. Values are passed by their names."""

    def __init__(self, weights: dict[str, Floats]) -> None:
        self._weights = weights
        self._nodes: list[onnx.NodeProto] = []
        self._stored: list[TensorProto] = []

    def op(self, kind: str, *inputs: str, **attributes: Any) -> str:
        return self.ops(kind, inputs, 1, **attributes)[0]

    def ops(self, kind: str, inputs: Sequence[str], count: int, **attributes: Any) -> list[str]:
        """An operator with ``count`` outputs."""
        outputs = [f"{kind}{len(self._nodes)}_{number}" for number in range(count)]
        self._nodes.append(helper.make_node(kind, inputs, outputs, **attributes))
        return outputs

    def constant(self, value: Any, name: str = "") -> str:
        name = name or f"constant{len(self._stored)}"
        self._stored.append(numpy_helper.from_array(np.asarray(value), name))
        return name

    def reshape(self, states: str, *shape: int) -> str:
        return self.op("Reshape", states, self.constant(np.array(shape, np.int64)))

    def whole(self, name: str) -> str:
        """A weight that is stored in float32."""
        return self.constant(self._weights.pop(name), name)

    def halved(self, name: str) -> str:
        """A weight that is stored in float16."""
        return self.op("Cast", self.constant(self._weights.pop(name).astype(np.float16), name), to=FLOAT)

    def quantised_rows(self, name: str, indexes: str) -> str:
        """Rows of a table that is stored in int8."""
        values, scales = quantise(self._weights.pop(f"{name}.weight"))
        rows = self.op("Gather", self.constant(values, f"{name}.weight"), indexes)
        row_scales = self.op("Gather", self.constant(scales, f"{name}.weight{_SCALE}"), indexes)
        return self.op("Mul", self.op("Cast", rows, to=FLOAT), row_scales)

    def linear(self, name: str, states: str) -> str:
        """A layer that is stored and multiplied in int8, with its bias if it has one."""
        values, scales = quantise(self._weights.pop(f"{name}.weight"))
        matrix = self.constant(values.T, f"{name}.weight")
        product = self.product(states, matrix, self.constant(scales[:, 0], f"{name}.weight{_SCALE}"))
        return self.op("Add", product, self.whole(f"{name}.bias")) if f"{name}.bias" in self._weights else product

    def product(self, states: str, matrix: str, scales: str) -> str:
        """Float states times an int8 matrix that has a scale for each column."""
        quantised, scale, zero = self.ops("DynamicQuantizeLinear", [states], 3)
        integers = self.op("MatMulInteger", quantised, matrix, zero)
        return self.op("Mul", self.op("Cast", integers, to=FLOAT), self.op("Mul", scale, scales))

    def outside(self, name: str, shape: Collection[int]) -> str:
        """An int8 matrix that `open_session` is given. It names no file, or an upload of it would be refused."""
        entry = TensorProto(name=name, data_type=TensorProto.INT8, dims=shape, data_location=TensorProto.EXTERNAL)
        self._stored.append(entry)
        return name

    def finish(self, inputs: Sequence[Input], outputs: Mapping[str, str]) -> bytes:
        """The graph's file. ``outputs`` names its results, which are floats."""
        self._nodes += [helper.make_node("Identity", [value], [name]) for name, value in outputs.items()]
        graph = helper.make_graph(
            self._nodes,
            "amrweb",
            [helper.make_tensor_value_info(*entry) for entry in inputs],
            [helper.make_tensor_value_info(name, FLOAT, None) for name in outputs],
            self._stored,
        )
        model = helper.make_model(graph, opset_imports=[helper.make_opsetid("", OPSET)], ir_version=IR_VERSION)
        return bytes(model.SerializeToString())
