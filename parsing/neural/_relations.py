"""Relation identification (Flanigan 2018, section 4.4): score the edges between pieces, and decode them.

An arc's score is the log-odds that it is in the graph with its label. Departures from the thesis: only
each node's likeliest parents are candidates, an edge that closes a directed cycle is dropped, and a reflexive
pronoun may add a second edge between two nodes.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from math import log

import numpy as np
from numpy.typing import NDArray

from amrcore.graph import invert_role, is_inverted
from amrcore.sentence import Sentence
from parsing import mscg
from parsing._common.graphs import DETERMINISTIC_ROLES, Relation, without_cycles
from parsing.neural._candidates import Floats, Integers
from parsing.neural._concepts import span_vectors
from parsing.neural._inputs import distance_buckets
from parsing.neural._lexicon import Lexicon
from parsing.neural._pieces import MAX_PIECES, STOP, Mention, Piece
from parsing.neural._rules.constraints import Constraints, one_sided_conjunctions, with_one_head
from parsing.neural._rules.reflexives import second_edges
from parsing.neural._runtime import Runtime, softmax

_PARENTS_TRIED = 4
_ROLES_TRIED = 4
_CHOICE_SHARE = 0.5
_MAX_STEPS = 30
_FALLBACK_ROLE = ":mod"
_TINY = 1e-12
_HOPELESS = 1e-6


@dataclass(frozen=True)
class _Pairs:
    """What is known of each mention, and of each (parent, child), before roles. An impossible pair has -1."""

    top: Floats
    likelihood: Floats
    distances: Integers
    parents: Floats
    children: Floats
    constant: NDArray[np.bool_]
    is_name: NDArray[np.bool_]


class RelationIdentifier:
    """The second stage."""

    def __init__(self, runtime: Runtime, lexicon: Lexicon, embed: Callable[[list[Piece]], Floats]) -> None:
        self._runtime = runtime
        self._roles = roles = lexicon.roles
        self._role_ids = {role: number for number, role in enumerate(roles)}
        self._constraints = Constraints(lexicon)
        self._embed = embed
        self._inverted = np.array([is_inverted(role) for role in roles])
        self._naming = np.array([role == ":name" for role in roles])

    def identify(
        self,
        sentence: Sentence,
        mentions: Sequence[Mention],
        words: Floats,
        preserved: Sequence[Relation] = (),
        *,
        constrained: bool = False,
        revise: Callable[[list[Relation]], list[Relation]] = list,
    ) -> tuple[int, list[Relation]]:
        """Give the top, and the edges to add to the preserved ones. A person's nodes are not ``constrained``.

        ``revise`` may change the candidate edges before they are decoded.
        """
        pairs = self._pairs(mentions, words, self._constraints.hosts(sentence, mentions) if constrained else {})
        top = int(np.where(pairs.constant, -1, pairs.top * ~pairs.is_name).argmax())
        weights = self._constraints.role_weights(sentence, mentions) if constrained else None
        candidates = self._labelled(pairs, *_likely_pairs(pairs.likelihood, pairs.constant), _ROLES_TRIED, weights)
        taken = {(number, role) for number, mention in enumerate(mentions) for role, _ in mention.piece.attributes}
        arcs = {_arc(edge): edge for edge in revise(candidates) if (edge.source, edge.role) not in taken}
        chosen = _decode(arcs, preserved, pairs.constant)
        if constrained and (members := self._list_members(sentence, mentions, pairs, chosen, preserved)):
            chosen = members + _decode(arcs, [*preserved, *members], pairs.constant)
        if constrained:
            chosen = with_one_head(len(mentions), chosen, preserved)
        return top, chosen + second_edges(sentence.words, mentions, [*preserved, *chosen], list(arcs.values()))

    def _list_members(
        self,
        sentence: Sentence,
        mentions: Sequence[Mention],
        pairs: _Pairs,
        chosen: Sequence[Relation],
        preserved: Sequence[Relation],
    ) -> list[Relation]:
        """For each *and* or *or* that has no member on one side, the likeliest there."""
        members: list[Relation] = []
        for conjunction, side in one_sided_conjunctions(sentence, mentions, chosen):
            edges = self._labelled(pairs, np.full(len(side), conjunction), np.array(side), len(self._roles))
            members += sorted(
                (edge for edge in edges if edge.role == ":op" and edge.source == conjunction),
                key=lambda edge: -edge.probability,
            )[:1]
        return without_cycles(members, preserved)

    def between(self, mentions: Sequence[Mention], words: Floats, source: int, target: int) -> list[Relation]:
        """Every edge that could join two mentions, in either direction."""
        pairs = self._pairs(mentions, words, {})
        parents = np.array([source] if pairs.constant[target] else [source, target])
        return self._labelled(pairs, parents, source + target - parents, len(self._roles))

    def probabilities(
        self, mentions: Sequence[Mention], words: Floats, edges: Sequence[tuple[int, str, int]]
    ) -> tuple[Floats, list[float]]:
        """Give each mention's probability of being the top, and that of each (source, role, target)."""
        pairs = self._pairs(mentions, words, {})
        joined = {pair for source, _, target in edges for pair in ((source, target), (target, source))}
        possible = [pair for pair in joined if pairs.likelihood[pair] >= 0]
        parents, children = np.array(possible, np.int64).reshape(-1, 2).T
        role_scores = self._runtime.role_scores(
            pairs.parents[parents], pairs.children[children], pairs.distances[parents, children]
        )
        written = dict(zip(possible, softmax(role_scores) * pairs.likelihood[parents, children, None], strict=True))

        def share(parent: int, role: str, child: int) -> float:
            is_known = (parent, child) in written and role in self._role_ids
            return float(written[parent, child][self._role_ids[role]]) if is_known else 0.0

        return pairs.top, [min(1.0, share(s, role, t) + share(t, invert_role(role), s)) for s, role, t in edges]

    def _pairs(self, mentions: Sequence[Mention], words: Floats, hosts: Mapping[int, Sequence[int]]) -> _Pairs:
        # Node 0 is the parent of the top. It stands on the sentence's own vector.
        spans = span_vectors(words, [(-1, 0), *((mention.start, mention.end) for mention in mentions)])
        pieces = self._embed([STOP, *(mention.piece for mention in mentions)])
        distances = distance_buckets(np.array([0, *(mention.place for mention in mentions)]))
        slots = np.array([MAX_PIECES, *(mention.slot for mention in mentions)], np.int64)
        scores = self._runtime.pair_scores(spans, pieces, slots, distances)
        constant = np.array([mention.piece.constant for mention in mentions])
        possible = np.append(True, ~constant)[:, None] & ~np.eye(len(slots), dtype=bool)
        for child, parents in hosts.items():
            possible[:, child + 1] = False
            possible[np.add(parents, 1), child + 1] = True
        choice = softmax(np.where(possible, scores.choice, -1e4).astype(np.float32), axis=0)
        alone = (1 + np.tanh(scores.alone / 2)) / 2
        either = np.maximum(alone, _CHOICE_SHARE * choice + (1 - _CHOICE_SHARE) * alone)
        likelihood = np.where(possible, either + _TINY, -1)
        return _Pairs(
            top=likelihood[0, 1:],
            likelihood=likelihood[1:, 1:],
            distances=distances[1:, 1:],
            parents=scores.parents[1:],
            children=scores.children[1:],
            constant=constant,
            is_name=np.array([m.piece.label == "name" and bool(m.piece.attributes) for m in mentions]),
        )

    def _labelled(
        self,
        pairs: _Pairs,
        parents: Integers,
        children: Integers,
        role_count: int,
        weights: tuple[Floats, Floats] | None = None,
    ) -> list[Relation]:
        """``a :ARG0 b`` and ``b :ARG0-of a`` are one edge, with the sum of their probabilities."""
        role_scores = self._runtime.role_scores(
            pairs.parents[parents], pairs.children[children], pairs.distances[parents, children]
        )
        barred = pairs.constant[children, None] & (self._inverted | self._naming)
        barred |= pairs.is_name[parents, None] & ~self._inverted
        probabilities = softmax(role_scores) * ~barred * pairs.likelihood[parents, children, None]
        if weights:
            probabilities *= weights[0][parents] * weights[1][children]
        best_roles = np.argsort(-probabilities, axis=1)[:, :role_count]
        best = np.take_along_axis(probabilities, best_roles, axis=1)
        if role_count < len(self._roles):
            best[:, 1:][best[:, 1:] < _HOPELESS] = 0
        written: dict[tuple[int, str, int], list[float]] = defaultdict(lambda: [0.0, 0.0])
        rows = zip(parents.tolist(), children.tolist(), best_roles.tolist(), best.tolist(), strict=True)
        for parent, child, roles, shares in rows:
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


def _decode(
    arcs: Mapping[mscg.Arc, Relation], preserved: Sequence[Relation], constant: NDArray[np.bool_]
) -> list[Relation]:
    subgraph = mscg.decode(
        len(constant),
        list(arcs),
        deterministic=DETERMINISTIC_ROLES,
        preserved=[_arc(edge) for edge in preserved],
        leaves=set(np.flatnonzero(constant).tolist()),
        max_steps=_MAX_STEPS,
    )
    return without_cycles([arcs[arc] for arc in subgraph.arcs[len(preserved) :]], preserved)


def _arc(edge: Relation) -> mscg.Arc:
    log_odds = log(edge.probability + _TINY) - log(max(1 - edge.probability, 1e-3))
    return mscg.Arc(edge.source, edge.target, edge.role, log_odds)


def _likely_pairs(likelihood: Floats, constant: NDArray[np.bool_]) -> tuple[Integers, Integers]:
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
    parents, children = np.nonzero(tried & (likelihood >= 0))
    return parents, children
