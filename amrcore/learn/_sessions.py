"""Opens int8 graphs on onnxruntime."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import onnxruntime
from numpy.typing import NDArray


def open_session(
    graph: bytes | Path, outside: Mapping[str, NDArray[np.int8]] | None = None
) -> onnxruntime.InferenceSession:
    """A session on one thread. ``outside`` are the matrices that the graph names and does not hold.

    Give a path only for a file of our own, since a graph that is opened so may read the files beside it.
    """
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    # Without this, int8 products can overflow on x86 processors that lack VNNI.
    options.add_session_config_entry("session.x64quantprecision", "1")
    matrices = [np.ascontiguousarray(matrix) for matrix in (outside or {}).values()]
    values = [onnxruntime.OrtValue.ortvalue_from_numpy(matrix) for matrix in matrices]
    if outside:
        options.add_external_initializers(list(outside), values)
    session = onnxruntime.InferenceSession(graph, options, providers=["CPUExecutionProvider"])
    session.borrowed = matrices, values  # onnxruntime may point into them for as long as it lives
    return session
