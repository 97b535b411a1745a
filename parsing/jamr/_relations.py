"""Relation identification (Flanigan 2018, section 4.4): the best preserving, simple, connected, deterministic subgraph.

The special node ``root`` must have one FOCUS edge and can have no other, so that edge cannot change which others are
best: it is chosen by its own score, and needs no multiplier.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from amrcore.score import Counts
from parsing import mscg
from parsing._common.fragments import Decomposition, Placed
from parsing._common.graphs import DETERMINISTIC_ROLES, Relation, unnumbered, without_cycles
from parsing.jamr._arcs import useful_arcs
from parsing.jamr._features import Features, Floats, Scores, sureness
from parsing.jamr._relation_features import Nodes
from parsing.jamr._words import Words

MAX_STEPS = 500
_FOCUS = -1
_NO_RIVAL = -4.0

Edge = tuple[int, int, int]
"""A tail, a head, and a label's number. The focus edge has `_FOCUS` as its tail and its label."""


class Labels:
    """L_E. ``:op2`` is ``:op`` and ``:snt2`` is ``:snt`` (note 4)."""

    def __init__(self, roles: Sequence[str]) -> None:
        self.roles = tuple(roles)
        self.numbers = {role: number for number, role in enumerate(roles)}
        self.deterministic = np.array([role in DETERMINISTIC_ROLES for role in roles])


@dataclass(frozen=True, slots=True)
class DenseGraph:
    """D: the nodes, and the edges to be preserved. ``taken`` are the roles that nodes give to their own constants."""

    nodes: Nodes
    preserved: tuple[mscg.Arc, ...]
    taken: tuple[tuple[int, str], ...]

    @classmethod
    def of(cls, words: Words, spans: Sequence[Placed]) -> DenseGraph:
        nodes = Nodes.of(words, spans)
        numbers = {position: number for number, position in enumerate(nodes.positions)}
        preserved, taken = [], []
        for index, span in enumerate(spans):
            for source, role, target in span.fragment.edges:
                if (index, target) in numbers:
                    preserved.append(mscg.Arc(numbers[index, source], numbers[index, target], role, 0.0))
                elif role in DETERMINISTIC_ROLES:
                    taken.append((numbers[index, source], role))
        return cls(nodes, tuple(preserved), tuple(taken))


class ScoredGraph:
    """φ: the score of every edge, by tail, head and label, and of every node as the focus."""

    def __init__(self, graph: DenseGraph, labels: Labels, weights: Floats, *, extensions: bool) -> None:
        self.graph = graph
        self.labels = labels
        count = len(graph.nodes)
        self.edge_features, self.focus_features = graph.nodes.features(weights, extensions=extensions)
        self.edges: Scores = self.edge_features.dot_labels(weights, len(labels.roles)).reshape(count, count, -1)
        self.focus: Scores = self.focus_features.dot(weights)
        self.focus[list(graph.nodes.constants)] = -np.inf
        for node, role in graph.taken:
            if role in labels.numbers:
                self.edges[node, :, labels.numbers[role]] = -np.inf

    def best(self, scores: Scores, max_steps: int = MAX_STEPS) -> mscg.Subgraph:
        """Decode ``scores``, which are `edges` with or without costs. The preserved arcs are left out of the result."""
        nodes, preserved = self.graph.nodes, self.graph.preserved
        found = mscg.decode(
            len(nodes),
            useful_arcs(scores, self.labels.roles, self.labels.deterministic, nodes.constants, preserved),
            deterministic=DETERMINISTIC_ROLES,
            preserved=preserved,
            leaves=nodes.constants,
            max_steps=max_steps,
        )
        return mscg.Subgraph(found.arcs[len(preserved) :], found.converged)

    def identify(self) -> tuple[list[Relation], bool]:
        """The edges to add, and whether relaxation converged. Unlike the thesis, we then break directed cycles."""
        found = self.best(self.edges)
        best = self.edges.max(axis=2)
        best[list(self.graph.nodes.constants)] = -np.inf
        np.fill_diagonal(best, -np.inf)
        for arc in (*found.arcs, *self.graph.preserved):
            best[arc.source, arc.target] = -np.inf
        relations = []
        for tail, head, role, score in found.arcs:
            other_labels = np.delete(self.edges[tail, head], self.labels.numbers[role]).max(initial=-np.inf)
            rival = max(other_labels, best[head, tail], best[:, head].max(), _NO_RIVAL)
            relations.append(Relation(tail, role, head, False, sureness(score - rival / 2)))
        preserved = (Relation(arc.source, arc.label, arc.target, False, 1.0) for arc in self.graph.preserved)
        return without_cycles(relations, preserved), found.converged


@dataclass(frozen=True, slots=True)
class RelationExample:
    """A sentence's gold fragments, and the gold edges between them. These need not be simple or connected.

    One that is ``rehearsed`` is the base model's own parse.
    """

    graph: DenseGraph
    gold: frozenset[Edge]
    rehearsed: bool = False

    @classmethod
    def of(cls, words: Words, gold: Decomposition, labels: Labels) -> RelationExample | None:
        """None if no concept is aligned."""
        graph = DenseGraph.of(words, gold.spans)
        if len(graph.nodes) == len(graph.nodes.constants):
            return None
        numbers = {position: number for number, position in enumerate(graph.nodes.positions)}
        edges = {
            (numbers[link.source], numbers[link.target], labels.numbers[role])
            for link in gold.links
            if (role := unnumbered(link.role)) in labels.numbers
        }
        if gold.top is not None:
            edges.add((_FOCUS, numbers[gold.top], _FOCUS))
        return cls(graph, frozenset(edges))


class RelationSearch:
    """An example under some weights. An output is a set of edges. A wrong one costs 1, a missed one `recall_weight`."""

    def __init__(
        self,
        example: RelationExample,
        weights: Floats,
        *,
        labels: Labels,
        extensions: bool,
        recall_weight: float,
        max_steps: int,
    ) -> None:
        self._max_steps = max_steps
        self.gold = example.gold
        self._scored = ScoredGraph(example.graph, labels, weights, extensions=extensions)
        self._reward = 1 + recall_weight

    def decode(self, cost_weight: float) -> frozenset[Edge]:
        scores, focus = self._scored.edges + cost_weight, self._scored.focus.copy()
        for tail, head, label in self.gold:
            if tail == _FOCUS:
                focus[head] -= cost_weight * self._reward
            else:
                scores[tail, head, label] -= cost_weight * self._reward
        numbers = self._scored.labels.numbers
        edges = [
            (arc.source, arc.target, numbers[arc.label]) for arc in self._scored.best(scores, self._max_steps).arcs
        ]
        return frozenset([*edges, (_FOCUS, int(focus.argmax()), _FOCUS)] if self._has_focus else edges)

    def features(self, output: frozenset[Edge]) -> Features:
        edges = np.array(sorted(output), np.int64).reshape(-1, 3)
        tails, heads, labels = edges[edges[:, 0] != _FOCUS].T
        rows, focus = tails * len(self._scored.focus) + heads, edges[edges[:, 0] == _FOCUS, 1]
        slots, values = (own[rows] for own in self._scored.edge_features)
        focus_slots, focus_values = (own[focus] for own in self._scored.focus_features)
        return Features(
            np.concatenate((slots, slots + 1 + labels[:, None], focus_slots), axis=None),
            np.concatenate((values, values, focus_values), axis=None),
        )

    def cost(self, output: frozenset[Edge]) -> float:
        return len(output) - self._reward * len(output & self.gold)

    def counts(self, output: frozenset[Edge]) -> Counts:
        return Counts(len(output & self.gold), len(output), len(self.gold))

    @cached_property
    def _has_focus(self) -> bool:
        return any(tail == _FOCUS for tail, _, _ in self.gold)
