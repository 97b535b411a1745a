"""An upper bound on Smatch's matches by Lagrangian relaxation, which finds better mappings on the way.

Each square's one match is shared between its two cells, and a cell collects its share whether or not the
other cell is chosen. That leaves an assignment problem, whose optimum bounds the true one however the
shares are cut. Subgradient steps then move each share away from a cell that collected it alone.
"""

from __future__ import annotations

import numpy as np
from scipy.optimize import linear_sum_assignment

from amrcore._matching.problem import UNMAPPED, Indexes, Problem
from amrcore._matching.triples import Triples

_ROUNDING = 1e-6
_MOMENTUM = 0.6
_PATIENCE = 8


def tighten(problem: Problem, mapping: Indexes, bound: int, steps: int) -> tuple[Indexes, int]:
    """Give the best mapping seen and the lowest bound, stopping as soon as they meet."""
    best = problem.matches(mapping)
    cells, groups = problem.cells.ravel(), _groups(problem)
    order = np.argsort(groups, kind="stable")
    starts = np.flatnonzero(np.diff(groups[order], prepend=-1))
    group_of = np.searchsorted(starts, np.arange(len(order)), side="right") - 1
    group_cells = cells[order[starts]]
    share, direction = np.full(problem.square_count, 0.5), np.zeros(problem.square_count)
    rate, lowest, stalled = 1.0, np.inf, 0
    for _ in range(steps):
        shares = np.concatenate([share, 1 - share])[order]
        collected = np.maximum.reduceat(shares, starts) if len(starts) else shares
        by_cell = np.bincount(group_cells, collected, problem.label_matches.size)
        worth = problem.label_matches + by_cell.reshape(problem.label_matches.shape)
        rows, columns = linear_sum_assignment(worth, maximize=True)
        relaxed = worth[rows, columns].sum()
        candidate = np.full(len(mapping), UNMAPPED, dtype=np.intp)
        candidate[rows] = columns
        if (matches := problem.matches(candidate)) > best:
            mapping, best = candidate, matches
        bound = min(bound, int(relaxed + _ROUNDING))
        if best >= bound:
            break

        chosen = np.zeros(worth.size, dtype=bool)
        chosen[rows * worth.shape[1] + columns] = True
        takers = np.flatnonzero(chosen[group_cells][group_of] & (shares == collected[group_of]))
        taken = np.zeros(len(order))
        taken[order[takers[np.diff(group_of[takers], prepend=-1) > 0]]] = 1
        direction = taken[: len(share)] - taken[len(share) :] + _MOMENTUM * direction
        direction[((share == 0) & (direction > 0)) | ((share == 1) & (direction < 0))] = 0
        length = np.square(direction).sum()
        if length == 0:
            break
        lowest, stalled = (relaxed, 0) if relaxed < lowest else (lowest, stalled + 1)
        if stalled == _PATIENCE:
            rate, stalled = rate / 2, 0
        share = np.clip(share - rate * (relaxed - best) / length * direction, 0, 1)
    return mapping, bound


def _groups(problem: Problem) -> Indexes:
    """Number the shares so that a cell may collect only one of each number: a relation matches at most once.

    The shares are grouped by the relation of whichever graph has fewer with that role at that cell.
    """
    (own, gold), (own_ends, gold_ends) = problem.squares, problem.ends
    own_siblings = _siblings(problem.predicted, own, own_ends, problem.directed)
    gold_siblings = _siblings(problem.gold, gold, gold_ends, problem.directed)
    relations = np.where(own_siblings <= gold_siblings, 2 * own, 2 * gold + 1)
    return (relations * problem.label_matches.size + problem.cells).ravel()


def _siblings(triples: Triples, relations: Indexes, ends: Indexes, directed: bool) -> Indexes:
    """For each end of each square, count the relations there that could take the place of the square's."""
    numbers: dict[str, int] = {}
    rows = [(source, target, numbers.setdefault(role, len(numbers))) for source, role, target in triples.relations]
    table = np.array(rows, dtype=np.intp).reshape(-1, 3).T
    sides = np.array([[0], [1 if directed else 0]])
    counts = np.zeros((2, len(triples.variables), len(numbers)), dtype=np.intp)
    np.add.at(counts, (sides, table[:2], table[2]), 1)
    return counts[sides, ends, table[2, relations]]
