"""Recalling edges: pairs of nodes in the lessons vote on the edge between a like pair.

A pair with the same two labels votes for its role, or for no edge. One that shares a single label votes on the role of
a likely edge, if the network gave it that role too. A pair changes only if the network erred on one that voted.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from amrcore.graph import Edge, Graph, invert_role
from parsing._common.graphs import Relation, unnumbered
from parsing.neural._analysis import WrittenArc
from parsing.neural._candidates import Floats
from parsing.neural._memory.contexts import Context
from parsing.neural._memory.lessons import Lesson
from parsing.neural._memory.readings import relation_of
from parsing.neural._pieces import NUMBER_KIND, Mention, Piece

_MOST_LESSONS = 30
_LIKELY = 0.2
# A vote is 1 for the same pair in the same sentence. These say how it falls with each kind of difference.
_STEEPNESS = 2.0
_OTHER_LABEL = 0.3
_OTHER_SIDE = 0.2
_PER_WORD = 0.25
_LEAST_VOTE = 0.01
_NETWORK_VOTE = 0.1

_Pair = tuple[int, int]
_Labels = tuple[str, str]


class _Table(NamedTuple):
    """A lesson's nodes, and for each ordered pair its role as written from the first: the right one, and the guess."""

    labels: list[str]
    numbers: Mapping[str, list[int]]
    starts: list[int]
    vectors: Floats
    right: dict[_Pair, str]
    guessed: dict[_Pair, str]
    disputed: frozenset[_Labels]


class _Vote(NamedTuple):
    role: str | None
    weight: float
    source: str
    is_correction: bool


class RoleMemory:
    """The lessons' say on the edges between one sentence's mentions."""

    def __init__(self, context: Context, mentions: Sequence[Mention], lessons: Mapping[str, Lesson]) -> None:
        self._mentions = mentions
        self._labels = [_label(mention.piece) for mention in mentions]
        self._vectors = context.phrases([(mention.start, mention.end) for mention in mentions])
        self._tables = _most_alike(set(self._labels), lessons)
        self._sources: dict[tuple[int, str, int], str] = {}

    def revise(self, candidates: Sequence[Relation]) -> list[Relation]:
        """Mix the network's probabilities with the votes."""
        by_pair: dict[_Pair, dict[str, Relation]] = defaultdict(dict)
        for edge in candidates:
            is_forward = edge.source < edge.target
            pair = (edge.source, edge.target) if is_forward else (edge.target, edge.source)
            by_pair[pair][edge.role if is_forward else invert_role(edge.role)] = edge
        likely: dict[str, list[_Pair]] = defaultdict(list)
        for pair, own in by_pair.items():
            if own[role := max(own, key=lambda role: own[role].probability)].probability > _LIKELY:
                likely[role].append(pair)
        for pair, votes in self._votes(likely).items():
            if any(vote.is_correction for vote in votes):
                self._mix(pair, by_pair[pair], votes)
        return [edge for own in by_pair.values() for edge in own.values()]

    def marks(self, graph: Graph, ids: Mapping[int, str]) -> dict[Edge, str]:
        """For each edge of the parse that the network alone found unlikely, the lesson that spoke most for it."""
        sources = {(ids.get(s), role, ids.get(t)): lesson for (s, role, t), lesson in self._sources.items()}
        keys = ((edge, (edge.source, unnumbered(edge.role), edge.target)) for edge in graph.edges)
        return {edge: sources[key] for edge, key in keys if key in sources}

    def _mix(self, pair: _Pair, edges: dict[str, Relation], votes: Sequence[_Vote]) -> None:
        total = sum(vote.weight for vote in votes) + _NETWORK_VOTE
        for role in dict.fromkeys((*edges, *(vote.role for vote in votes if vote.role))):
            edge = edges.get(role) or relation_of(pair[0], role, pair[1], 0.0)
            if self._mentions[edge.source].piece.constant:
                continue
            own = [vote for vote in votes if vote.role == role]
            if own and edge.probability < 0.5:
                strongest = max(own, key=lambda vote: (vote.is_correction, vote.weight))
                self._sources[edge.source, edge.role, edge.target] = strongest.source
            weight = sum(vote.weight for vote in own) + _NETWORK_VOTE * edge.probability
            edges[role] = replace(edge, probability=weight / total)

    def _votes(self, likely: Mapping[str, Sequence[_Pair]]) -> dict[_Pair, list[_Vote]]:
        labels = self._labels
        disputed = frozenset().union(*(table.disputed for table in self._tables.values()))
        pairs = [(i, j) for j in range(len(labels)) for i in range(j) if (labels[i], labels[j]) in disputed]
        starts = [mention.start for mention in self._mentions]
        votes: dict[_Pair, list[_Vote]] = defaultdict(list)
        for source, table in self._tables.items():
            nearness = np.exp(_STEEPNESS * (self._vectors @ table.vectors.T - 1)).tolist()
            for i, j, a, b, share in self._like_pairs(table, pairs, likely):
                ours, theirs = starts[j] - starts[i], table.starts[b] - table.starts[a]
                weight = share * nearness[i][a] * nearness[j][b] * (1 - _PER_WORD) ** abs(ours - theirs)
                weight *= 1 if ours * theirs > 0 or ours == theirs else _OTHER_SIDE
                if weight > _LEAST_VOTE:
                    right = table.right.get((a, b))
                    votes[i, j].append(_Vote(right, weight, source, right != table.guessed.get((a, b))))
        return votes

    def _like_pairs(
        self, table: _Table, pairs: Sequence[_Pair], likely: Mapping[str, Sequence[_Pair]]
    ) -> Iterator[tuple[int, int, int, int, float]]:
        labels, numbers = self._labels, table.numbers
        for i, j in pairs:
            if labels[i] in numbers and labels[j] in numbers:
                yield from ((i, j, a, b, 1.0) for a in numbers[labels[i]] for b in numbers[labels[j]] if a != b)
        for (a, b), guess in table.guessed.items():
            for i, j in likely.get(guess, ()) if (a, b) in table.right else ():
                if (labels[i] == table.labels[a]) != (labels[j] == table.labels[b]):
                    yield i, j, a, b, _OTHER_LABEL


def _most_alike(labels: set[str], lessons: Mapping[str, Lesson]) -> dict[str, _Table]:
    """The lessons that share the most labels, a rare one counting for more, and the later of two equals."""
    shared = {
        source: common for source, lesson in reversed(list(lessons.items())) if (common := labels & _labels_of(lesson))
    }
    counts = Counter(label for common in shared.values() for label in common)
    ranked = sorted(shared, key=lambda source: -sum(counts[label] ** -0.5 for label in sorted(shared[source])))
    return {source: _table(lessons[source]) for source in ranked[:_MOST_LESSONS]}


@lru_cache(maxsize=10_000)
def _labels_of(lesson: Lesson) -> frozenset[str]:
    return frozenset(_label(node.piece) for node in lesson.whole.nodes)


@lru_cache(maxsize=500)
def _table(lesson: Lesson) -> _Table:
    nodes = lesson.whole.nodes
    labels, numbers = [_label(node.piece) for node in nodes], defaultdict(list)
    for number, label in enumerate(labels):
        numbers[label].append(number)
    right, guessed = _both_ways(lesson.whole.arcs), _both_ways(lesson.guessed)
    disputed = frozenset((labels[a], labels[b]) for (a, b), _ in right.items() ^ guessed.items())
    vectors = lesson.context.phrases([(node.start, node.end) for node in nodes])
    return _Table(labels, dict(numbers), [node.start for node in nodes], vectors, right, guessed, disputed)


def _both_ways(arcs: Sequence[WrittenArc]) -> dict[_Pair, str]:
    return {(a.child, a.parent): invert_role(a.role) for a in arcs} | {(a.parent, a.child): a.role for a in arcs}


def _label(piece: Piece) -> str:
    return "0" if piece.kind == NUMBER_KIND else piece.label
