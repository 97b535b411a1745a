"""Confidences that mean what they say: of the parts given 0.8, about 80% are right.

Platt (1999) scaling, with one logistic model for nodes and one for edges. Besides a part's own probability it reads
its neighbours' and the whole parse's, since a parser that is lost in a sentence is wrong even where it feels sure.
A node is right if the gold graph has its label in its place under Smatch's mapping, and an edge if it has that edge.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from amrcore.graph import Graph
from amrcore.record import Confidence, Record

__all__ = ["Calibration", "Outcome", "calibration_error", "outcomes"]

_Floats = NDArray[np.float64]

_LEAST_NODES = 200
_SUREST = 1e-4
_PULL = 5.0
_NEWTON_STEPS = 50


class Outcome(NamedTuple):
    """A node's or an edge's confidence, and whether it was right."""

    confidence: float
    right: bool


@dataclass(frozen=True)
class Calibration:
    """The weights of the two models."""

    node_weights: tuple[float, ...]
    edge_weights: tuple[float, ...]

    @classmethod
    def fit(cls, parses: Sequence[Record], gold: Sequence[Graph]) -> Calibration | None:
        """Learn from parses of sentences that the parser was not trained on. None if they are too few."""
        pairs = [(parse, graph) for parse, graph in zip(parses, gold, strict=True) if parse.confidence]
        if sum(len(parse.graph.nodes) for parse, _ in pairs) < _LEAST_NODES:
            return None
        features = zip(*(_features(parse) for parse, _ in pairs), strict=True)
        judged = zip(*(outcomes(parse, graph) for parse, graph in pairs), strict=True)
        node_weights, edge_weights = (
            _fit_logistic(np.vstack(rows), np.array([outcome.right for own in results for outcome in own]))
            for rows, results in zip(features, judged, strict=True)
        )
        return cls(node_weights, edge_weights)

    def apply(self, parse: Record) -> Record:
        """The same parse with calibrated confidences."""
        if parse.confidence is None:
            return parse
        nodes, edges = _features(parse)
        node_ids = (node.id for node in parse.graph.nodes)
        confidence = Confidence(
            dict(zip(node_ids, _sigmoid(nodes @ self.node_weights).tolist(), strict=True)),
            dict(zip(parse.graph.edges, _sigmoid(edges @ self.edge_weights).tolist(), strict=True)),
        )
        return replace(parse, confidence=confidence)

    def to_json(self) -> dict[str, Any]:
        """The stored form."""
        return {"nodes": self.node_weights, "edges": self.edge_weights}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Calibration:
        """Read the stored form."""
        return cls(tuple(map(float, stored["nodes"])), tuple(map(float, stored["edges"])))


def outcomes(parse: Record, gold: Graph) -> tuple[list[Outcome], list[Outcome]]:
    """Judge a parse's nodes and its edges, each in the graph's order."""
    from amrcore.difference import SAME, compare  # SciPy is slow to import, and parsing needs none

    confidence = parse.confidence or Confidence({}, {})
    difference = compare(Record(parse.graph), Record(gold))
    right_edges = {pair.first for pair in difference.edges if pair.status == SAME}
    right_nodes = {
        pair.first
        for pair in difference.nodes
        if pair.first and pair.second and _folded(parse.graph, pair.first) == _folded(gold, pair.second)
    }
    return (
        [Outcome(confidence.nodes.get(node.id, 0.0), node.id in right_nodes) for node in parse.graph.nodes],
        [Outcome(confidence.edges.get(edge, 0.0), edge in right_edges) for edge in parse.graph.edges],
    )


def calibration_error(judged: Iterable[Outcome], bins: int = 10) -> float | None:
    """The expected calibration error: the mean gap between confidence and accuracy, over bins of equal width.

    >>> round(calibration_error([Outcome(0.9, True), Outcome(0.9, False)]), 2)
    0.4
    """
    gaps, count = [0.0] * bins, 0
    for confidence, right in judged:
        gaps[min(int(confidence * bins), bins - 1)] += confidence - right
        count += 1
    return sum(map(abs, gaps)) / count if count else None


def _folded(graph: Graph, node_id: str) -> str:
    return graph[node_id].label.strip('"').lower()


def _features(parse: Record) -> tuple[_Floats, _Floats]:
    """A row for each node and for each edge. The first column is the part's own log-odds."""
    graph, confidence = parse.graph, parse.confidence or Confidence({}, {})
    number = {node.id: index for index, node in enumerate(graph.nodes)}
    sources = np.array([number[edge.source] for edge in graph.edges], np.int64)
    targets = np.array([number[edge.target] for edge in graph.edges], np.int64)
    nodes = np.array([confidence.nodes.get(node.id, 0.0) for node in graph.nodes])
    edges = np.array([confidence.edges.get(edge, 0.0) for edge in graph.edges])
    constant = np.array([node.constant for node in graph.nodes], float)

    whole = _log_odds((nodes.sum() + edges.sum()) / (len(nodes) + len(edges)))
    best_edge = np.full(len(nodes), 0.0 if len(edges) else 1.0)
    np.maximum.at(best_edge, np.r_[sources, targets], np.r_[edges, edges])
    node_odds = _log_odds(nodes)
    node_columns = (node_odds, 1.0, whole, _log_odds(best_edge), constant)
    edge_columns = (_log_odds(edges), 1.0, whole, node_odds[sources], node_odds[targets], constant[targets])
    return np.column_stack(np.broadcast_arrays(*node_columns)), np.column_stack(np.broadcast_arrays(*edge_columns))


def _fit_logistic(features: _Floats, right: NDArray[np.bool_]) -> tuple[float, ...]:
    """Newton's method, with a pull toward the weights that change nothing."""
    unchanged = np.eye(features.shape[1])[0]
    weights = np.zeros_like(unchanged)
    for _ in range(_NEWTON_STEPS):
        predicted = _sigmoid(features @ weights)
        gradient = features.T @ (predicted - right) + _PULL * (weights - unchanged)
        curvature = (features.T * predicted * (1 - predicted)) @ features + _PULL * np.eye(len(weights))
        weights -= np.linalg.solve(curvature, gradient) / 2  # half steps do not overshoot
    return tuple(weights.round(4).tolist())


def _log_odds(probabilities: _Floats) -> _Floats:
    bounded = np.clip(probabilities, _SUREST, 1 - _SUREST)
    return np.asarray(np.log(bounded / (1 - bounded)))


def _sigmoid(scores: _Floats) -> _Floats:
    return np.asarray((1 + np.tanh(scores / 2)) / 2)
