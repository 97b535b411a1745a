"""For large graphs: each predicted variable's few likeliest gold ones, and the search among those alone."""

from __future__ import annotations

import math
from collections.abc import Hashable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array, diags_array
from scipy.sparse.csgraph import min_weight_full_bipartite_matching

from amrcore._matching.problem import UNMAPPED, Ends, Flags, Floats, Indexes, Problem, Squares
from amrcore._matching.triples import INSTANCE

_Table = NDArray[np.float32]

_LONGEST = 24
_MOST_LOOK_UPS = 1_500_000
# What counts towards a place on a list, beside one for each triple that would match.
_SAME_WAY, _SAME_NEIGHBOUR, _SAME_SURROUNDINGS, _NOISE = 0.5, 0.35, 0.75, 0.5
_PRICE = 0.5  # the share of what a gold variable matches now that a rival must make up for
_RADIUS, _SPREAD, _HUB_DEGREE = 4, 0.3, 10
_GRAIN = 64


class Shortlists:
    """Draws up lists of ``length`` around a mapping. Each draw is different, and the same on every run."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._random = np.random.default_rng(0)
        affordable = math.isqrt(_MOST_LOOK_UPS // (len(problem.predicted.relations) + 1))
        self.length = min(_LONGEST, problem.width, max(affordable, 2))

    def draw(self, mapping: Indexes, trust: float) -> Indexes:
        """A sorted row of gold variables for each predicted one. ``trust``, up to 1, weighs the mapping's say."""
        problem = self._problem
        rows = np.flatnonzero(mapping != UNMAPPED)
        cells = rows, mapping[rows]
        score = self._shared_views(mapping, np.arange(problem.width))
        price = np.zeros(problem.width, dtype=np.float32)
        price[cells[1]] = _PRICE * (score[cells] + problem.label_matches[cells])
        score -= price
        score *= trust
        score += self._likeness
        score += _NOISE * self._random.random(score.shape, dtype=np.float32)
        score[cells] = np.inf
        # Processors order ties differently in argpartition, so only the value at the cut is taken from it.
        cut = np.partition(score, -self.length)[:, -self.length, None]
        above, at = score > cut, score == cut
        room = self.length - above.sum(axis=1, keepdims=True)
        return (above | (at & (at.cumsum(axis=1, dtype=np.int32) <= room))).nonzero()[1].reshape(-1, self.length)

    @cached_property
    def _likeness(self) -> _Table:
        """What two variables share: labels, ways, neighbours' concepts, and the rare labels further around."""
        problem = self._problem
        numbers: dict[Hashable, int] = {}
        entries, concepts = [], []
        for triples in (problem.predicted, problem.gold):
            found = [(row, label) for row, labels in enumerate(triples.labels) for label in sorted(labels)]
            entries.append(np.array([(row, numbers.setdefault(label, len(numbers))) for row, label in found]).T)
            concepts.append(np.array([numbers[label] for _, label in found if label[0] == INSTANCE]))
        rarity = np.bincount(np.concatenate([labels for _, labels in entries])) ** -0.5
        own, gold = (
            _surroundings(ends, csr_array((rarity[labels], (rows, labels)), shape=(size, len(numbers))))
            for ends, (rows, labels), size in zip(problem.ends, entries, (problem.height, problem.width), strict=True)
        )
        likeness = _SAME_SURROUNDINGS * (own @ gold.T).toarray()
        likeness += problem.label_matches
        likeness += _SAME_NEIGHBOUR * self._shared_views(*concepts)
        likeness += _SAME_WAY * self._shared_views(*map(np.zeros_like, concepts))
        return likeness

    def _shared_views(self, own_marks: Indexes, gold_marks: Indexes) -> _Table:
        """For each cell, count the pairs of a way and a neighbour's mark that both of its variables have."""
        span = max(own_marks.max(), gold_marks.max()) + 2
        sides = list(zip(self._problem.ends, (own_marks, gold_marks), strict=True))
        keys = [ends.way * span + marks[ends.neighbour] + 1 for ends, marks in sides]
        views = np.unique(np.concatenate(keys))
        own, gold = (
            csr_array(
                (np.ones(len(key), np.float32), (ends.variable, views.searchsorted(key))), (len(marks), len(views))
            ).sign()
            for (ends, marks), key in zip(sides, keys, strict=True)
        )
        shared: _Table = (own @ gold.T).toarray()
        return shared


def _surroundings(ends: Ends, labels: csr_array) -> csr_array:
    """Each variable's labels and, more faintly, those around it, as a unit vector. Nothing spreads through a hub."""
    size = labels.shape[0]
    is_plain = np.bincount(ends.variable, minlength=size) <= _HUB_DEGREE
    kept = is_plain[ends.variable] & is_plain[ends.neighbour]
    spread = csr_array((np.full(kept.sum(), _SPREAD), (ends.variable[kept], ends.neighbour[kept])), shape=(size, size))
    for _ in range(_RADIUS):
        labels = labels + spread @ labels
        if labels.nnz > 50 * size:  # all is near in a graph with many edges
            break
    return (diags_array(1 / labels.sum(axis=1)) @ labels).sqrt().astype(np.float32)


def squares_within(problem: Problem, lists: Indexes) -> Squares:
    """The squares whose cells are both on the lists."""
    own, gold = problem.ends
    sources = slice(len(own.way) // 2)
    keys = (gold.way * problem.width + gold.variable) * problem.width + gold.neighbour
    order = np.argsort(keys)
    ordered = np.append(keys[order], np.iinfo(np.intp).max)
    wanted = (own.way[sources, None] * problem.width + lists[own.variable[sources]]) * problem.width
    wanted = wanted[:, :, None] + lists[own.neighbour[sources]][:, None, :]
    places = ordered.searchsorted(wanted)
    is_found = ordered[places] == wanted
    return Squares(is_found.nonzero()[0], order[places[is_found]])


def choose_within(lists: Indexes, worth: Floats, width: int) -> Flags:
    """Which entries of the lists make the mapping that is worth most."""
    height, length = lists.shape
    # Each row has one more column, for no gold variable. Coarse weights spare the solver long bidding wars.
    weights = np.column_stack([np.rint(worth.reshape(lists.shape) * _GRAIN) + 1, np.ones(height)])
    columns = np.column_stack([lists, width + np.arange(height)]).astype(np.int32)
    starts = np.arange(height + 1, dtype=np.int32) * (length + 1)
    table = csr_array((weights.ravel(), columns.ravel(), starts), shape=(height, width + height))
    chosen: Flags = lists == min_weight_full_bipartite_matching(table, maximize=True)[1][:, None]
    return chosen.ravel()
