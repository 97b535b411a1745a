"""The three stages of Thomson et al. (2014, section 3): prune singletons, predict edges, choose a top."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from amrcore.model_folder import read_json, write_json
from amrcore.word_graph import Arc
from parsing.sdp._analysis import HEAD, Analysis
from parsing.sdp._features import edge_features
from parsing.sdp._linear import MAX_LABELS, quantize, score, softmax
from parsing.sdp._settings import Settings

STAGES = ("singletons", "edges", "tops")
NO_EDGE = 0
"""LogisticEdge's first label. SvmEdge leaves that column unused."""


@dataclass(frozen=True)
class Model:
    """``labels`` follow `NO_EDGE`. ``two_way`` says that two words may each have an arc to the other."""

    settings: Settings
    framework: str
    labels: tuple[str, ...]
    deterministic: frozenset[str]
    two_way: bool
    weights: Mapping[str, NDArray[np.float32]]

    @classmethod
    def read(cls, folder: Path, settings: Settings) -> Model:
        """Read the files of a model folder."""
        stored = read_json(folder / "labels.json")
        with np.load(folder / "weights.npz") as arrays:
            weights = {stage: (arrays[stage] * arrays[f"{stage}_unit"]).astype(np.float32) for stage in STAGES}
        # The compiled loops do not check their indexes.
        if len(stored["labels"]) >= MAX_LABELS or any(w.ndim != 1 or len(w) <= MAX_LABELS for w in weights.values()):
            raise ValueError("its weights do not fit its labels")
        labels, deterministic = tuple(map(str, stored["labels"])), frozenset(stored["deterministic"])
        return cls(settings, str(stored["framework"]), labels, deterministic, bool(stored["two_way"]), weights)

    def write(self, folder: Path) -> None:
        """Write the files of a model folder."""
        stored = {"framework": self.framework, "labels": self.labels, "two_way": self.two_way}
        write_json(folder / "labels.json", {**stored, "deterministic": sorted(self.deterministic)})
        arrays: dict[str, Any] = {}
        for stage in STAGES:
            arrays[stage], arrays[f"{stage}_unit"] = quantize(self.weights[stage])
        np.savez_compressed(folder / "weights.npz", allow_pickle=False, **arrays)

    @property
    def is_svm(self) -> bool:
        """Whether the edge model is SvmEdge, and not LogisticEdge."""
        return self.settings.edges == "svm"

    def parse(self, analysis: Analysis) -> tuple[list[Arc], list[float] | None, int]:
        """The arcs, their probabilities if the model has any, and the top."""
        pairs = self.candidates(analysis, self.unpruned(analysis))
        scores = score(self.weights["edges"], self.features(analysis, pairs), len(self.labels) + 1)
        if self.is_svm:
            rows, labels = np.nonzero(decode_svm(scores, pairs[:, 0], self.deterministic_columns()))
            probabilities = None
        else:
            rows, labels, likelihoods = decode_logistic(scores, pairs, self.two_way)
            probabilities = likelihoods.tolist()
        arcs = [Arc(i, j, self.labels[label - 1]) for (i, j), label in zip(pairs[rows].tolist(), labels, strict=True)]
        return arcs, probabilities, self._top(analysis, arcs)

    def unpruned(self, analysis: Analysis) -> NDArray[np.bool_]:
        """Section 3.1: the words that are not almost surely singletons."""
        probabilities = softmax(score(self.weights["singletons"], analysis.singleton_features(), 2))
        return probabilities[:, 1] < self.settings.singleton_threshold

    def candidates(self, analysis: Analysis, unpruned: NDArray[np.bool_]) -> NDArray[np.int64]:
        """The parents and children to consider, by parent. LogisticEdge takes those near in the text or the tree."""
        tokens, heads = np.arange(len(unpruned)), analysis.table[:, HEAD]
        distances = np.abs(tokens[:, None] - tokens)
        allowed = unpruned[:, None] & unpruned & (distances > 0)
        if not self.is_svm:
            above = (tokens[:, None] == heads) | (tokens[:, None] == np.where(heads < 0, -1, heads[heads]))
            allowed &= (distances <= self.settings.max_distance) | above | above.T | (heads[:, None] == heads)
        return np.ascontiguousarray(np.argwhere(allowed))

    def features(self, analysis: Analysis, pairs: NDArray[np.int64]) -> NDArray[np.int64]:
        """The edge model's features of each pair."""
        return edge_features(analysis.table, pairs, self.is_svm, self.settings.label_paths)

    def deterministic_columns(self) -> NDArray[np.bool_]:
        """Which columns of the scores are labels that leave a word at most once."""
        return np.array([False, *(label in self.deterministic for label in self.labels)])

    def _top(self, analysis: Analysis, arcs: list[Arc]) -> int:
        """Section 3.3: the likeliest predicate, or the likeliest word where there is no arc."""
        scores = score(self.weights["tops"], analysis.top_features(), 2)
        predicates = sorted({arc.source for arc in arcs}) or range(len(scores))
        return max(predicates, key=lambda token: scores[token, 1] - scores[token, 0])


def decode_logistic(scores: NDArray[np.float32], pairs: NDArray[np.int64], two_way: bool) -> tuple[NDArray, ...]:
    """Section 3.2.1: the row, label and probability of each pair whose likeliest label is an edge.

    Of edges in both directions only the likelier stays, unless the training graphs have such pairs.
    """
    labels = scores.argmax(axis=1)
    rows = np.flatnonzero(labels != NO_EDGE)
    probabilities = softmax(scores[rows]).max(axis=1)
    kept = np.arange(len(rows))
    if not two_way:
        likeliest = {frozenset(pairs[rows[edge]].tolist()): edge for edge in np.argsort(probabilities, kind="stable")}
        kept = np.array(sorted(likeliest.values()), dtype=np.int64)
    return rows[kept], labels[rows[kept]], probabilities[kept]


def decode_svm(scores: NDArray[np.float32], parents: NDArray[np.int64], deterministic: NDArray[np.bool_]) -> NDArray:
    """Section 3.2.2: every edge of positive weight, but of a parent's with one deterministic label only the best."""
    chosen = scores > 0
    chosen[:, NO_EDGE] = False
    rows, labels = np.divmod(np.flatnonzero(chosen & deterministic), scores.shape[1])
    order = np.lexsort((-scores[rows, labels], labels, parents[rows]))
    rows, labels = rows[order], labels[order]
    is_beaten = (parents[rows[1:]] == parents[rows[:-1]]) & (labels[1:] == labels[:-1])
    chosen[rows[1:][is_beaten], labels[1:][is_beaten]] = False
    return chosen
