"""The trained network on onnxruntime and numpy, one sentence at a time.

int8 scales are taken from each input, so sentences in one batch would change one another's results.
"""

from __future__ import annotations

import io
from dataclasses import dataclass
from pathlib import Path
from typing import IO, NamedTuple

import numpy as np

from amrcore._neural.sessions import open_session
from parsing.neural._candidates import Floats, Integers
from parsing.neural._inputs import DISTANCE_COUNT, Subwords
from parsing.neural._settings import ARC_GAIN, HISTORY_GAIN

FILE_NAMES = ("encoder.onnx", "relations.onnx", "heads.npz")


class WeightFiles(NamedTuple):
    """The contents of `FILE_NAMES`."""

    encoder: bytes
    relations: bytes
    heads: bytes

    @classmethod
    def read(cls, folder: Path) -> WeightFiles:
        """Read them from a model folder."""
        return cls(*((folder / name).read_bytes() for name in FILE_NAMES))

    def head_weights(self) -> dict[str, Floats]:
        """The small layers that run on numpy."""
        return _arrays(io.BytesIO(self.heads))


def _arrays(file: IO[bytes] | Path) -> dict[str, Floats]:
    with np.load(file, allow_pickle=False) as stored:
        return {name: stored[name].astype(np.float32) for name in stored.files}


@dataclass(frozen=True)
class PairScores:
    """The two scores of each (parent, child), and the vectors that roles are scored from."""

    choice: Floats
    alone: Floats
    parents: Floats
    children: Floats


class Runtime:
    """Mirrors the methods of `_training.network`."""

    def __init__(self, files: WeightFiles | Path) -> None:
        if isinstance(files, Path):
            encoder, relations, heads = (files / name for name in FILE_NAMES)
            self._encoder, self._relations = open_session(encoder), open_session(relations)
            self._weights = _arrays(heads)
        else:
            self._encoder, self._relations = open_session(files.encoder), open_session(files.relations)
            self._weights = files.head_weights()

    def encode(self, subwords: Subwords) -> Floats:
        """A vector for the sentence, then one for each word."""
        inputs = {name: getattr(subwords, name) for name in ("ids", "positions", "shapes", "pooling")}
        return np.asarray(self._encoder.run(None, inputs)[0])

    def tag_scores(self, words: Floats) -> Floats:
        """Each word's scores for being outside, at the beginning of, and inside a span."""
        return self._linear("concepts.tag", np.maximum(self._linear("concepts.tag_hidden", words), 0))

    def embed(self, ids: Integers, kinds: Integers) -> Floats:
        """The vectors of pieces."""
        return self._weights["concepts.pieces.weight"][ids] + self._weights["concepts.kinds.weight"][kinds]

    def span_states(self, spans: Floats) -> Floats:
        """The part of `queries` that is the same for all of a span's slots."""
        return self._linear("concepts.span", spans)

    def queries(self, span_states: Floats, history: Floats, slot: int) -> Floats:
        """The vectors that score each span's next piece."""
        hidden = span_states + self._linear("concepts.history", HISTORY_GAIN * history)
        return self._linear("concepts.query", np.maximum(hidden + self._weights["concepts.slots.weight"][slot], 0))

    def pair_scores(self, spans: Floats, pieces: Floats, slots: Integers, distances: Integers) -> PairScores:
        """Score every pair of nodes."""
        outputs = ["parent_arc", "child_arc", "parent_role", "child_role"]
        *ends, parents, children = self._relations.run(outputs, {"spans": spans, "pieces": pieces, "slots": slots})
        parent, child = (end.reshape(len(spans), 2, -1).transpose(1, 0, 2) for end in ends)
        content = parent[..., DISTANCE_COUNT:] @ child[..., DISTANCE_COUNT:].mT * ARC_GAIN
        nodes = np.arange(len(spans))
        choice, alone = content + parent[:, nodes[:, None], distances] + child[:, nodes[None, :], distances]
        return PairScores(choice, alone, parents, children)

    def role_scores(self, parents: Floats, children: Floats, distances: Integers) -> Floats:
        """Score the roles, as written under the parent, of a list of pairs."""
        half = parents.shape[1] // 2
        summed = parents[:, :half] + children[:, :half] + self._weights["relations.distances.weight"][distances]
        return self._linear(
            "relations.role", np.hstack([np.maximum(summed, 0), parents[:, half:] * children[:, half:]])
        )

    def _linear(self, name: str, states: Floats) -> Floats:
        return states @ self._weights[f"{name}.weight"].T + self._weights[f"{name}.bias"]


def softmax(scores: Floats, axis: int = -1) -> Floats:
    """Scores as probabilities. SciPy's would add a third of a second to the start."""
    powers = np.exp(scores - scores.max(axis=axis, keepdims=True))
    return np.asarray(powers / powers.sum(axis=axis, keepdims=True))
