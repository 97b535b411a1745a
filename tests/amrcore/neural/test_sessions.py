"""A processor that saturates is played by onnxruntime itself, with each int8 matrix clipped as it is opened."""

import numpy as np
import onnxruntime
import pytest

from amrcore._neural.sessions import _needs_unsigned_weights, open_session
from amrcore.errors import ModelError

onnx = pytest.importorskip("onnx")
from amrcore._neural.onnx import FLOAT, GraphWriter, quantise  # noqa: E402

RANDOM = np.random.default_rng(0)
WEIGHTS = {name: RANDOM.uniform(-1, 1, (48, 48)).astype(np.float32) for name in ("layer", "table", "outside")}
INPUTS = {"rows": np.array([3, 0, 47])}


@pytest.fixture(autouse=True)
def unchecked():
    _needs_unsigned_weights.cache_clear()
    yield
    _needs_unsigned_weights.cache_clear()


def network():
    writer = GraphWriter({f"{name}.weight": weights for name, weights in WEIGHTS.items()})
    matrix, scales = quantise(WEIGHTS["outside"])
    states = writer.linear("layer", writer.quantised_rows("table", "rows"))
    states = writer.product(states, writer.outside("matrix", matrix.shape), writer.constant(scales[:, 0]))
    return writer.finish([("rows", onnx.TensorProto.INT64, ["count"])], {"states": states}), {"matrix": matrix.T}


def spoil(monkeypatch, *types):
    real = onnxruntime.InferenceSession

    def spoilt(graph, *arguments, **options):
        model = onnx.load_from_string(graph) if isinstance(graph, bytes) else onnx.load(graph, load_external_data=False)
        matrices = {node.input[1] for node in model.graph.node if node.op_type == "MatMulInteger"}
        for tensor in model.graph.initializer:
            if tensor.name in matrices and tensor.data_type in types and tensor.raw_data:
                tensor.raw_data = onnx.numpy_helper.to_array(tensor).clip(max=64).tobytes()
        return real(model.SerializeToString(), *arguments, **options)

    monkeypatch.setattr(onnxruntime, "InferenceSession", spoilt)


def test_products_are_right_on_this_processor():
    (states,) = open_session(*network()).run(None, INPUTS)
    expected = WEIGHTS["table"][INPUTS["rows"]] @ WEIGHTS["layer"].T @ WEIGHTS["outside"].T
    assert np.abs(states - expected).max() < 0.02 * np.abs(expected).max()


@pytest.mark.parametrize("from_file", [False, True])
def test_where_signed_weights_saturate_the_answers_are_the_same(monkeypatch, tmp_path, from_file):
    writer = GraphWriter({"layer.weight": WEIGHTS["layer"]})
    (tmp_path / "graph.onnx").write_bytes(writer.finish([("x", FLOAT, [48, 48])], {"y": writer.linear("layer", "x")}))
    arguments, inputs = ((tmp_path / "graph.onnx",), {"x": WEIGHTS["table"]}) if from_file else (network(), INPUTS)
    (expected,) = open_session(*arguments).run(None, inputs)
    _needs_unsigned_weights.cache_clear()
    spoil(monkeypatch, onnx.TensorProto.INT8)
    assert np.array_equal(open_session(*arguments).run(None, inputs)[0], expected)


def test_where_no_product_is_right_a_model_is_refused(monkeypatch):
    spoil(monkeypatch, onnx.TensorProto.INT8, onnx.TensorProto.UINT8)
    with pytest.raises(ModelError, match="gets a known product wrong"):
        open_session(*network())
