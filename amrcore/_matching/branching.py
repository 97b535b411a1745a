"""Branch and bound over the relaxation: where its bound stays too high, one cell is either fixed or ruled out."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from amrcore._matching.problem import UNMAPPED, Flags, Floats, Indexes, Problem
from amrcore._matching.relaxation import Relaxation, moved_mean
from amrcore._matching.work import Work

_FIRST_STEPS, _LATER_STEPS = 30, 10
_PATIENCE = 5
_STEPS_BETWEEN_CLIMBS, _CLIMBING_STEPS = 8, 6


class _Branch(NamedTuple):
    """The mappings that have every ``fixed`` cell and only ``allowed`` ones. None matches more than ``bound``.

    Only the ``free`` shares may move. None stands for all cells, and all shares.
    """

    bound: int
    shares: Floats
    allowed: Flags | None = None
    fixed: tuple[int, ...] = ()
    free: Flags | None = None


def step_cost(problem: Problem) -> float:
    """The work of one step on all of a problem's cells and squares."""
    cells = problem.height * problem.width
    return 45 + 0.035 * problem.square_count + cells * (0.02 + 0.0001 * min(problem.height, problem.width))


def branch_and_bound(problem: Problem, mapping: Indexes, bound: int, work: Work) -> tuple[Indexes, int]:
    """Give the best mapping seen and the lowest bound, stopping when they meet or the work runs out."""
    setup = 130 + 3 * (problem.height + problem.width) + 0.2 * problem.square_count
    if work.left < setup + step_cost(problem):
        return mapping, bound
    work.spend(setup)
    tree = _Tree(problem, mapping, work)
    waiting = [_Branch(bound, tree.relaxation.even_shares())]
    while waiting and work.left >= step_cost(problem):
        if (branch := waiting.pop()).bound > tree.best:
            waiting += tree.explore(branch)
    return tree.mapping, max([tree.best, *(branch.bound for branch in waiting)])


class _Tree:
    """The search so far: the best ``mapping``, which matches ``best`` triples."""

    def __init__(self, problem: Problem, mapping: Indexes, work: Work) -> None:
        self.relaxation = Relaxation(problem, problem.squares())
        self.mapping, self.best = mapping, problem.matches(mapping)
        self._problem, self._work, self._step_cost = problem, work, step_cost(problem)

    def explore(self, branch: _Branch) -> list[_Branch]:
        """Lower a branch's bound, and give what is left of it to explore."""
        relaxation, (bound, shares, allowed, fixed, free) = self.relaxation, branch
        direction, mean, blame = np.zeros(len(shares)), *np.zeros((2, len(relaxation.labels)))
        rate, lowest, stalled = 1.0, np.inf, 0
        for step in range(1, 1 + (_FIRST_STEPS if allowed is None else _LATER_STEPS)):
            if not self._work.take(self._step_cost):
                return [branch._replace(bound=bound)]
            worth, largest = relaxation.worth(shares)
            if allowed is not None:
                worth *= allowed  # to choose a cell that is worth nothing is to leave its variables unmapped
                worth[list(fixed)] += 1  # so that no tie leaves one out
            chosen = self._choose(worth)
            if allowed is not None:
                chosen &= allowed
            relaxed = float(np.add.reduce(worth[chosen])) - len(fixed)
            bound, mean = min(bound, int(relaxed)), moved_mean(mean, chosen)
            if step % _STEPS_BETWEEN_CLIMBS == 0:
                self._climb(mean, bound)
            if bound <= self.best:
                return []
            collected = relaxation.collected(shares, largest, chosen)
            alone = collected[~chosen[relaxation.partner_cell[collected]]]
            blame[relaxation.cell[alone]] += shares[alone]
            lowest, stalled = (relaxed, 0) if relaxed < lowest else (lowest, stalled + 1)
            if stalled == _PATIENCE:
                rate, stalled = rate / 2, 0
            if not relaxation.step(shares, direction, collected, rate * (relaxed - self.best), free):
                break
        return self._split(branch._replace(bound=bound), int(blame.argmax()))

    def _choose(self, worth: Floats) -> Flags:
        """The cells of the mapping that is worth most. It is kept if it truly matches more than any so far."""
        rows, columns = linear_sum_assignment(worth.reshape(-1, self._problem.width), maximize=True)
        cells = rows * self._problem.width + columns
        chosen = np.zeros(len(worth), dtype=bool)
        chosen[cells] = True
        matches = len(self.relaxation.matched(chosen)) // 2 + int(np.add.reduce(self.relaxation.labels[cells]))
        if matches > self.best:
            self.mapping, self.best = np.full(self._problem.height, UNMAPPED, dtype=np.intp), matches
            self.mapping[rows] = columns
        return chosen

    def _climb(self, mean: Floats, bound: int) -> None:
        """Frank-Wolfe steps from the mean of the relaxed mappings, each of which is good only in parts."""
        for _ in range(_CLIMBING_STEPS):
            if self.best >= bound or not self._work.take(0.7 * self._step_cost):
                return
            mean = moved_mean(mean, self._choose(self.relaxation.worth_beside(mean)))

    def _split(self, branch: _Branch, cell: int) -> list[_Branch]:
        """The mappings without a cell, and those with it, which are explored first."""
        self._work.spend(self._step_cost)
        without = np.ones(len(self.relaxation.labels), dtype=bool) if branch.allowed is None else branch.allowed.copy()
        grid = without.reshape(-1, self._problem.width).copy()
        row, column = divmod(cell, self._problem.width)
        grid[row] = grid[:, column] = False
        grid[row, column], without[cell] = True, False
        with_it = self._narrowed(branch, grid.ravel(), (*branch.fixed, cell))
        return [self._narrowed(branch, without, branch.fixed), with_it]

    def _narrowed(self, branch: _Branch, allowed: Flags, fixed: tuple[int, ...]) -> _Branch:
        """A square's whole match goes to its less likely cell: one that is ruled out, or else one that is not fixed."""
        likelihood = allowed.astype(np.int8)
        likelihood[list(fixed)] = 2
        own, other = likelihood[self.relaxation.cell], likelihood[self.relaxation.partner_cell]
        shares = np.where(own == other, branch.shares, own < other)
        return _Branch(branch.bound, shares, allowed, fixed, (own == 1) & (other == 1))
