"""Opens int8 graphs on onnxruntime, with arithmetic that is exact on this processor.

On x86 without VNNI, the kernel for uint8 times int8 adds pairs of products in 16 bits, which full-range weights
saturate. The kernel for uint8 times uint8 is slower but exact, and gives the same sums if 128 is added to each weight
and named as its zero point. onnxruntime's ``session.x64quantprecision`` is meant to make that change, and is not used:
before 1.30 it misses a product with no zero point, or aborts the process on one.
"""

from __future__ import annotations

import os
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

# Its official builds would otherwise report to their maker, from a thread that also makes a process unsafe to fork.
os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")

import numpy as np
import onnxruntime
from numpy.typing import NDArray

from amrcore._neural.onnx_format import EXTERNAL, FLOAT, INT8, INT_ATTRIBUTE, IR_VERSION, OPSET, UINT8, ModelProto
from amrcore.errors import ModelError

_Matrices = Mapping[str, NDArray[Any]]

_ZERO_POINT_NAME, _ZERO_POINT = "amrweb.zero_point", 128
_PROBE_WIDTH = 64


def open_session(
    graph: bytes | Path, outside: Mapping[str, NDArray[np.int8]] | None = None
) -> onnxruntime.InferenceSession:
    """A session on one thread. ``outside`` are the matrices that the graph names and does not hold.

    Give a path only for a file of our own, since a graph that is opened so may read the files beside it.
    """
    if _needs_unsigned_weights():
        return _open(*_with_unsigned_weights(graph, outside or {}))
    return _open(graph, outside or {})


def _open(graph: bytes | Path, outside: _Matrices) -> onnxruntime.InferenceSession:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    matrices = [np.ascontiguousarray(matrix) for matrix in outside.values()]
    values = [onnxruntime.OrtValue.ortvalue_from_numpy(matrix) for matrix in matrices]
    if outside:
        options.add_external_initializers(list(outside), values)
    session = onnxruntime.InferenceSession(graph, options, providers=["CPUExecutionProvider"])
    session.borrowed = matrices, values  # onnxruntime may point into them for as long as it lives
    session._model_bytes = None  # kept only to open it again on another provider, and as large as the weights
    return session


def _with_unsigned_weights(graph: bytes | Path, outside: _Matrices) -> tuple[bytes, _Matrices]:
    """The same function, with the matrix of each integer product in uint8."""
    model = ModelProto.FromString(graph.read_bytes() if isinstance(graph, Path) else graph)
    signed = {tensor.name: tensor for tensor in model.graph.initializer if tensor.data_type == INT8}
    products = [node for node in model.graph.node if node.op_type == "MatMulInteger" and node.input[1] in signed]
    outside = dict(outside)
    for name in {node.input[1] for node in products}:
        tensor = signed[name]
        tensor.data_type = UINT8
        if name in outside:
            outside[name] = _unsigned(outside[name])
        else:
            tensor.raw_data = _unsigned(np.frombuffer(tensor.raw_data, np.int8)).tobytes()
    for node in products:
        node.input.extend([""] * (3 - len(node.input)) + [_ZERO_POINT_NAME])
    if products:
        model.graph.initializer.add(name=_ZERO_POINT_NAME, data_type=UINT8, raw_data=bytes([_ZERO_POINT]))
    return model.SerializeToString(), outside


def _unsigned(weights: NDArray[np.int8]) -> NDArray[np.uint8]:
    return weights.view(np.uint8) ^ np.uint8(_ZERO_POINT)


@cache
def _needs_unsigned_weights() -> bool:
    """Try a known product as it is stored, and then with unsigned weights. Refuse to go on if both are wrong."""
    # Each column is all of one value, so that neighbouring products add up to the most that they can.
    matrix = np.tile(np.array([127, -127, 64, -1], np.int8), (_PROBE_WIDTH, _PROBE_WIDTH // 4))
    graph, outside = _probe(matrix), {"outside": matrix}
    if _multiplies_right(_open(graph, outside), matrix):
        return False
    if _multiplies_right(_open(*_with_unsigned_weights(graph, outside)), matrix):
        return True
    raise ModelError(
        f"onnxruntime {onnxruntime.__version__} gets a known product wrong on this processor, so a neural model would "
        "give nonsense: install another version of onnxruntime, or choose another engine"
    )


def _multiplies_right(session: onnxruntime.InferenceSession, matrix: NDArray[np.int8]) -> bool:
    """One row has a kernel of its own."""
    return all(
        np.allclose(product, states @ matrix, rtol=1e-4)
        for states in (np.ones((rows, len(matrix)), np.float32) for rows in (1, 7))
        for product in session.run(None, {"states": states})
    )


def _probe(matrix: NDArray[np.int8]) -> bytes:
    """Two products as `GraphWriter.product` writes them: with the matrix inside the graph, and outside it."""
    model = ModelProto(ir_version=IR_VERSION, opset_import=[{"version": OPSET}])
    graph, floats = model.graph, {"tensor_type": {"elem_type": FLOAT}}
    graph.name, width = "probe", matrix.shape[1]
    graph.input.add(name="states", type=floats)
    graph.initializer.add(name="inside", data_type=INT8, dims=matrix.shape, raw_data=matrix.tobytes())
    graph.initializer.add(name="outside", data_type=INT8, dims=matrix.shape, data_location=EXTERNAL)
    graph.node.add(op_type="DynamicQuantizeLinear", input=["states"], output=["quantised", "scale", "zero"])
    to_float = {"name": "to", "type": INT_ATTRIBUTE, "i": FLOAT}
    for name in ("inside", "outside"):
        sums, cast, ones, scales, product = (f"{name}.{step}" for step in ("sums", "cast", "ones", "scales", "product"))
        graph.initializer.add(name=ones, data_type=FLOAT, dims=[width], raw_data=np.ones(width, "<f4").tobytes())
        graph.node.add(op_type="MatMulInteger", input=["quantised", name, "zero"], output=[sums])
        graph.node.add(op_type="Cast", input=[sums], output=[cast], attribute=[to_float])
        graph.node.add(op_type="Mul", input=["scale", ones], output=[scales])
        graph.node.add(op_type="Mul", input=[cast, scales], output=[product])
        graph.output.add(name=product, type=floats)
    return bytes(model.SerializeToString())
