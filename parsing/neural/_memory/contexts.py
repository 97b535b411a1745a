"""Vectors that tell like uses of a phrase from unlike ones.

The encoder's top layers have learnt to forget what AMR does not mark, such as the two kinds of *plant*. Its middle
layer has not, and its low layers know the topic of the other words. Onward training leaves both as they are.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from amrcore._facts.spelling import is_content
from amrcore._neural.onnx_format import FLOAT, ModelProto
from amrcore._neural.sessions import open_session
from parsing._common.training import rehearsal_sentences
from parsing.neural._candidates import Floats
from parsing.neural._inputs import SubwordReader

Bytes = NDArray[np.int8]

_SAMPLE_SENTENCES = 80
_STEPS_PER_DEVIATION = 24
_NEIGHBOURS = 3
# For the phrase and then for the other words: the weight, and the usual cosine of two uses in one sense.
_WEIGHTS = np.array([1.0, 0.75])
_USUAL_COSINES = np.array([0.62, 0.15])


@dataclass(frozen=True)
class Context:
    """A sentence's words, each standardised in the middle layer and in a low one. The shape is (2, words, width)."""

    words: Sequence[str]
    vectors: Bytes

    def use(self, start: int, end: int) -> Floats:
        """Two unit vectors for the tokens ``start:end``: their own, and that of the other content words."""
        others = [n for n in self._content if not start <= n < end] or list(range(start, end))
        return _unit(np.stack([self.vectors[0, start:end].mean(axis=0), self.vectors[1, others].mean(axis=0)]))

    def phrases(self, ranges: Sequence[tuple[int, int]]) -> Floats:
        """The first of `use`'s vectors, for each of several ranges of tokens."""
        return _unit(np.stack([self.vectors[0, start:end].sum(axis=0, dtype=np.float32) for start, end in ranges]))

    @cached_property
    def _content(self) -> list[int]:
        return [n for n, word in enumerate(self.words) if is_content(word.lower())]


class ContextEncoder:
    """The lower half of the encoder. It is opened on first use, since most parses need none."""

    def __init__(self, graph: Callable[[], bytes], layer_count: int, reader: SubwordReader) -> None:
        self._graph = graph
        self._layers = layer_count // 2, layer_count // 6
        self._reader = reader

    def encode(self, words: Sequence[str]) -> Context:
        """Encode a sentence."""
        mean, deviation = self._moments
        steps = (self._states(words) - mean) / deviation * _STEPS_PER_DEVIATION
        return Context(words, steps.round().clip(-127, 127).astype(np.int8))

    def _states(self, words: Sequence[str]) -> Floats:
        subwords = self._reader.read(words)
        session, outputs = self._session
        inputs = {name: getattr(subwords, name) for name in ("ids", "positions", "shapes", "pooling")}
        return np.asarray(subwords.pooling[1:] @ np.stack(session.run(outputs, inputs)))

    @cached_property
    def _moments(self) -> tuple[Floats, Floats]:
        """A few dimensions are large in every word, and would decide each cosine."""
        sample = np.hstack([self._states(sentence.words) for sentence in rehearsal_sentences()[:_SAMPLE_SENTENCES]])
        return sample.mean(axis=1, keepdims=True), sample.std(axis=1, keepdims=True) + 1e-6

    @cached_property
    def _session(self) -> tuple[Any, list[str]]:
        model = ModelProto.FromString(self._graph())
        graph = model.graph
        # The embeddings end in a norm, and so does each half of a layer.
        ends = [n for n, node in enumerate(graph.node) if node.op_type == "LayerNormalization"][::2]
        outputs = [graph.node[ends[layer]].output[0] for layer in self._layers]
        del graph.node[ends[self._layers[0]] + 1 :], graph.output[:]
        used = {name for node in graph.node for name in node.input}
        for number in reversed(range(len(graph.initializer))):
            if graph.initializer[number].name not in used:
                del graph.initializer[number]
        for name in dict.fromkeys(outputs):
            graph.output.add(name=name, type={"tensor_type": {"elem_type": FLOAT}})
        return open_session(model.SerializeToString()), outputs


def likeness(use: Floats, others: Floats) -> tuple[float, int]:
    """Compare a use with the centre of its nearest neighbours among others. Give that, and the nearest one's index.

    Neighbours that differ among themselves stand for a wider range of uses. One alone is taken to be typical.
    """
    cosines = np.einsum("nkd,kd->nk", others, use)
    nearest = np.argsort(-cosines @ _WEIGHTS, kind="stable")[:_NEIGHBOURS]
    count, among = len(nearest), _USUAL_COSINES
    if count > 1:
        among = (np.square(others[nearest].sum(axis=0)).sum(axis=-1) - count) / (count * (count - 1))
    length = np.sqrt((1 + (_NEIGHBOURS - 1) * np.maximum(among, 0)) / _NEIGHBOURS)
    return float(cosines[nearest].mean(axis=0) / length @ _WEIGHTS), int(nearest[0])


def _unit(vectors: NDArray[Any]) -> Floats:
    return np.asarray(vectors / (np.linalg.norm(vectors, axis=-1, keepdims=True) + 1e-9), np.float32)
