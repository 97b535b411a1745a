"""A large graph's mapping, improved round by round on fresh shortlists. It proves nothing.

Each relaxed mapping of a document is better in some sentences and worse in others, so the best one as a whole
is poor. Instead each is *fused* with the best so far: every connected part of their difference comes from the better.
"""

from __future__ import annotations

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from amrcore._matching.problem import UNMAPPED, Flags, Floats, Indexes, Problem
from amrcore._matching.relaxation import Relaxation, moved_mean
from amrcore._matching.shortlists import Shortlists, choose_within, squares_within
from amrcore._matching.work import Work

_STEPS, _CLIMBING_STEPS = 16, 12
_FIRST_TRUST = 0.25
_PATIENCE = 3
_LEAST_GAIN = 0.0005  # of the gold triples


def refine(problem: Problem, mapping: Indexes, bound: int, work: Work) -> Indexes:
    """Give a mapping that is no worse, once it meets ``bound``, rounds stop gaining, or the work runs out."""
    shortlists, history = Shortlists(problem), [problem.matches(mapping)]
    cells, listed = problem.height * problem.width, problem.height * shortlists.length
    drawing = 1500 + 0.03 * cells + 0.05 * len(problem.predicted.relations) * shortlists.length**2
    while history[-1] < bound:
        is_first = len(history) == 1
        cost = drawing + is_first * (4000 + 0.04 * cells + 8 * (problem.height + problem.width))
        if work.left < cost + _STEPS * _step_cost(listed, listed):
            break
        work.spend(cost)
        lists = shortlists.draw(mapping, _FIRST_TRUST if is_first else 1.0)
        mapping = _Round(problem, lists, mapping, work).run()
        history.append(problem.matches(mapping))
        if len(history) > _PATIENCE and history[-1] - history[-1 - _PATIENCE] <= _LEAST_GAIN * len(problem.gold):
            break
    return mapping


def _step_cost(cells: int, shares: int) -> float:
    return 700 + 0.2 * cells + 0.03 * shares


class _Round:
    """The search on one set of shortlists. A cell is numbered by its place in them."""

    def __init__(self, problem: Problem, lists: Indexes, mapping: Indexes, work: Work) -> None:
        cells = (np.arange(problem.height)[:, None] * problem.width + lists).ravel()
        self._relaxation = Relaxation(problem, squares_within(problem, lists), cells)
        self._lists, self._width, self._work = lists, problem.width, work
        self._best, self._matches = (lists == mapping[:, None]).ravel(), problem.matches(mapping)
        self._step_cost = _step_cost(len(cells), len(self._relaxation.cell))
        work.spend(0.2 * len(self._relaxation.cell))

    def run(self) -> Indexes:
        """Take subgradient steps, then Frank-Wolfe steps from the mean of their mappings."""
        relaxation, shares = self._relaxation, self._relaxation.even_shares()
        direction, mean = np.zeros(len(shares)), np.zeros(len(relaxation.labels))
        for _ in range(_STEPS):
            if not self._work.take(self._step_cost):
                break
            worth, largest = relaxation.worth(shares)
            chosen = self._choose(worth)
            if (excess := worth[chosen].sum() - self._matches) < 1:  # these lists hold nothing better
                return self._mapping()
            mean = moved_mean(mean, chosen)
            relaxation.step(shares, direction, relaxation.collected(shares, largest, chosen), excess)
        for _ in range(_CLIMBING_STEPS):
            if self._work.take(self._step_cost):
                mean = moved_mean(mean, self._choose(relaxation.worth_beside(mean)))
        return self._mapping()

    def _mapping(self) -> Indexes:
        return np.where(self._best.reshape(self._lists.shape), self._lists, UNMAPPED).max(axis=1)

    def _choose(self, worth: Floats) -> Flags:
        chosen = choose_within(self._lists, worth, self._width)
        self._fuse(chosen)
        return chosen

    def _fuse(self, other: Flags) -> None:
        """Two variables are in one part if they want the same gold one, or if either mapping matches their relation."""
        (height, length), relaxation = self._lists.shape, self._relaxation
        old, new = self._useful(self._best), self._useful(other)
        differs = (old != new).reshape(height, length).any(axis=1)
        gain, links = np.zeros(height), []
        for sign, chosen in ((-1, old), (1, new)):
            cells, matched = chosen.nonzero()[0], relaxation.matched(chosen)
            rows, neighbours = relaxation.cell[matched] // length, relaxation.partner_cell[matched] // length
            gain += sign * np.bincount(cells // length, relaxation.labels[cells], height)
            gain += sign * np.bincount(rows, np.where(differs[neighbours], 0.5, 1), height)
            inside = differs[rows] & differs[neighbours]
            links += [(rows[inside], neighbours[inside]), (cells // length, height + self._lists.ravel()[cells])]
        ends, size = np.concatenate(links, axis=1), height + self._width
        joined = csr_array((np.ones(ends.shape[1]), tuple(ends.astype(np.int32))), shape=(size, size))
        parts = connected_components(joined, directed=False)[1][:height]
        # An equal part is taken too, to move on from a plateau.
        is_taken = np.bincount(parts, gain * differs) >= 0
        self._best = np.where(is_taken[parts].repeat(length), new, old)
        self._matches = len(relaxation.matched(self._best)) // 2 + int(relaxation.labels[self._best].sum())

    def _useful(self, chosen: Flags) -> Flags:
        """Without the cells that match nothing, which would join parts for no reason."""
        useful = chosen & (self._relaxation.labels > 0)
        useful[self._relaxation.cell[self._relaxation.matched(chosen)]] = True
        return useful
