"""Relation identification (Flanigan 2018, section 4.4): score the edges between pieces, and decode them.

An arc's score is the log-odds that it is in the graph with its label. Departures from the thesis: only
each node's likeliest parents are candidates, and an edge that closes a directed cycle is dropped.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from math import log

import numpy as np
from numpy.typing import NDArray

from amrcore.graph import invert_role, is_inverted
from parsing import mscg
from parsing.neural._candidates import Floats
from parsing.neural._concepts import Mention
from parsing.neural._inputs import distance_buckets
from parsing.neural._pieces import MAX_PIECES
from parsing.neural._runtime import Runtime, softmax

DETERMINISTIC_ROLES = frozenset(
    {*(f":ARG{n}" for n in range(10)), ":name", ":unit", ":value", ":day", ":month", ":year", ":weekday"}
)

_PARENTS_TRIED = 4
_ROLES_TRIED = 4
_CHOICE_SHARE = 0.5
# An edge raises the expected Smatch when its probability is over about half the score itself.
_EDGE_BONUS = 0.5
_MAX_STEPS = 30
_FALLBACK_ROLE = ":mod"
_TINY = 1e-12


@dataclass(frozen=True)
class Relation:
    """An edge between two mentions, by their numbers. ``inverted`` says that it reads best under its target."""

    source: int
    role: str
    target: int
    inverted: bool
    probability: float


class RelationIdentifier:
    """The second stage."""

    def __init__(self, runtime: Runtime, roles: Sequence[str]) -> None:
        self._runtime = runtime
        self._roles = roles
        self._inverted = np.array([is_inverted(role) for role in roles])
        self._naming = np.array([role == ":name" for role in roles])

    def identify(self, mentions: Sequence[Mention], spans: Floats, pieces: Floats) -> tuple[int, list[Relation]]:
        """Give the top and the edges. The vectors begin with those of the top's parent."""
        candidates, top = self._candidates(mentions, spans, pieces)
        arcs = {mscg.Arc(edge.source, edge.target, edge.role, _score(edge.probability)): edge for edge in candidates}
        leaves = {number for number, mention in enumerate(mentions) if mention.piece.constant}
        taken = {(number, role) for number, mention in enumerate(mentions) for role, _ in mention.piece.attributes}
        allowed = [arc for arc in arcs if (arc.source, arc.label) not in taken]
        subgraph = mscg.decode(
            len(mentions), allowed, deterministic=DETERMINISTIC_ROLES, leaves=leaves, max_steps=_MAX_STEPS
        )
        return top, _without_cycles([arcs[arc] for arc in subgraph.arcs])

    def _candidates(self, mentions: Sequence[Mention], spans: Floats, pieces: Floats) -> tuple[list[Relation], int]:
        distances = distance_buckets(np.array([0, *(mention.place for mention in mentions)]))
        slots = np.array([MAX_PIECES, *(mention.slot for mention in mentions)], np.int64)
        scores = self._runtime.pair_scores(spans, pieces, slots, distances)
        constant = np.array([mention.piece.constant for mention in mentions])
        is_name = np.array([mention.piece.label == "name" and bool(mention.piece.attributes) for mention in mentions])
        possible = np.r_[True, ~constant][:, None] & ~np.eye(len(slots), dtype=bool)
        choice = softmax(np.where(possible, scores.choice, -1e4).astype(np.float32), axis=0)
        alone = (1 + np.tanh(scores.alone / 2)) / 2
        likelihood = np.where(possible, np.maximum(alone, _CHOICE_SHARE * choice + (1 - _CHOICE_SHARE) * alone), -1)
        top = int(np.where(constant, -1, likelihood[0, 1:] * ~is_name).argmax())

        likelihood = likelihood[1:, 1:]
        parents, children = _likely_pairs(likelihood, constant)
        role_scores = self._runtime.role_scores(
            scores.parents[parents + 1], scores.children[children + 1], distances[parents + 1, children + 1]
        )
        barred = (constant[children, None] & (self._inverted | self._naming)) | (
            is_name[parents, None] & ~self._inverted
        )
        probabilities = softmax(role_scores) * ~barred * likelihood[parents, children, None]
        return self._merge_directions(parents.tolist(), children.tolist(), probabilities), top

    def _merge_directions(self, parents: list[int], children: list[int], probabilities: Floats) -> list[Relation]:
        """``a :ARG0 b`` and ``b :ARG0-of a`` are one edge, with the sum of their probabilities."""
        best_roles = np.argsort(-probabilities, axis=1)[:, :_ROLES_TRIED]
        best = np.take_along_axis(probabilities, best_roles, axis=1)
        written: dict[tuple[int, str, int], list[float]] = defaultdict(lambda: [0.0, 0.0])
        for parent, child, roles, shares in zip(parents, children, best_roles.tolist(), best.tolist(), strict=True):
            # With one role that may repeat, the determinism constraint can always be met.
            written[parent, _FALLBACK_ROLE, child][False] += _TINY
            for role, share in zip((self._roles[number] for number in roles), shares, strict=True):
                if share > 0:
                    inverted = is_inverted(role)
                    written[(child, invert_role(role), parent) if inverted else (parent, role, child)][inverted] += (
                        share
                    )
        return [
            Relation(*edge, inverted=backwards > forwards, probability=min(1.0, forwards + backwards))
            for edge, (forwards, backwards) in written.items()
        ]


def _score(probability: float) -> float:
    return log(probability + _TINY) - log(max(1 - probability, 1e-3)) + _EDGE_BONUS


def _likely_pairs(likelihood: Floats, constant: NDArray[np.bool_]) -> tuple[NDArray[np.intp], ...]:
    """Each child's likeliest parents, and a maximum spanning tree (Prim's) so that the graph can be connected."""
    nodes = np.arange(len(likelihood))
    tried = np.zeros(likelihood.shape, bool)
    tried[np.argsort(-likelihood, axis=0)[:_PARENTS_TRIED], nodes] = True
    tried &= (likelihood > 0.002) | (likelihood == likelihood.max(axis=0))
    either_way = np.maximum(likelihood, likelihood.T)
    latest = int(constant.argmin())
    waiting, nearest = ~constant & (nodes != latest), np.full(len(nodes), latest)
    while waiting.any():
        nearest[either_way[latest] > either_way[nearest, nodes]] = latest
        latest = int(np.where(waiting, either_way[nearest, nodes], -2).argmax())
        tried[latest, nearest[latest]] = tried[nearest[latest], latest] = True
        waiting[latest] = False
    return np.nonzero(tried & (likelihood >= 0))


def _without_cycles(edges: list[Relation]) -> list[Relation]:
    """An edge on a cycle is no bridge, so dropping it leaves the graph connected."""
    kept = []
    targets: dict[int, list[int]] = defaultdict(list)
    for edge in sorted(edges, key=lambda edge: -edge.probability):
        reached, waiting = {edge.target}, [edge.target]
        while waiting:
            fresh = [node for node in targets[waiting.pop()] if node not in reached]
            reached.update(fresh)
            waiting += fresh
        if edge.source not in reached:
            kept.append(edge)
            targets[edge.source].append(edge.target)
    return kept
