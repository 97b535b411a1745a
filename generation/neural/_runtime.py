"""The trained network on onnxruntime, one graph at a time, so that no graph changes another's int8 scales."""

from __future__ import annotations

import io
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from amrcore._neural.sessions import open_session
from generation.neural._linearising import Source
from generation.neural._positions import position_buckets
from generation.neural._settings import Dimensions

EMBEDDING, SCALES = "embedding", "embedding.scale"

Step = Callable[[Sequence[int], Sequence[int]], NDArray[np.float32]]
"""Given each hypothesis's last symbol and its parent's row at the last step, gives its next's log probabilities."""


class WeightFiles(NamedTuple):
    """The contents of ``encoder.onnx``, ``decoder.onnx`` and ``tables.npz``."""

    encoder: bytes
    decoder: bytes
    tables: bytes

    def read_tables(self) -> dict[str, NDArray[Any]]:
        """The embedding, and the vectors of features and of positions."""
        with np.load(io.BytesIO(self.tables), allow_pickle=False) as stored:
            return dict(stored)


class Runtime:
    def __init__(self, files: WeightFiles, size: Dimensions) -> None:
        self._size = size
        self._tables = files.read_tables()
        self._encoder = open_session(files.encoder)
        self._decoder = open_session(files.decoder, {EMBEDDING: self._tables[EMBEDDING].T})
        self._recalled = [output.name for output in self._encoder.get_outputs()]
        self._cached = [output.name.removeprefix("next_") for output in self._decoder.get_outputs()[1:]]

    def read(self, source: Source, longest: int, speakable: int) -> Step:
        """Encode a graph, and give the decoder for one search: ``longest`` steps over the first so many symbols."""
        states = self._embed(source.ids) + self._tables["features"][source.features]
        recalled = self._encoder.run(None, {"states": states, "bias": self._bias("encoder", len(states))})
        inputs = dict(zip(self._recalled, recalled, strict=True))
        inputs |= dict.fromkeys(self._cached, np.zeros((1, self._size.heads, 0, self._size.head_width), np.float32))
        inputs["speakable"] = np.array([speakable], np.int64)
        bias = self._bias("decoder", longest)

        def step(symbols: Sequence[int], parents: Sequence[int]) -> NDArray[np.float32]:
            place = inputs[self._cached[0]].shape[2]
            inputs.update(
                states=self._embed(symbols),
                parents=np.array(parents, np.int64),
                bias=np.ascontiguousarray(bias[:, place : place + 1, : place + 1]),
            )
            chances, *caches = self._decoder.run(None, inputs)
            inputs.update(zip(self._cached, caches, strict=True))
            return np.asarray(chances)

        return step

    def meaning(self, ids: Sequence[int]) -> NDArray[np.float32]:
        """A unit vector for some pieces."""
        vector = self._embed(ids).mean(axis=0)
        return np.asarray(vector / (np.linalg.norm(vector) or 1))

    def _embed(self, ids: Sequence[int]) -> NDArray[np.float32]:
        return np.asarray(self._tables[EMBEDDING][list(ids)] * self._tables[SCALES][list(ids)])

    def _bias(self, stack: str, length: int) -> NDArray[np.float32]:
        buckets = position_buckets(length, self._size, both_ways=stack == "encoder")
        return np.ascontiguousarray(self._tables[f"{stack}.positions"].T[:, buckets])
