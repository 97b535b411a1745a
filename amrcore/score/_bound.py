"""An upper bound on Smatch's matches by Lagrangian relaxation, which finds better mappings on the way.

Each square's one match is shared between its two cells, and a cell collects its share whether or not the
other cell is chosen. That leaves an assignment problem, whose optimum bounds the true one however the
shares are cut. Subgradient steps then move each share away from a cell that collected it alone.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import numpy as np
from scipy.optimize import linear_sum_assignment

from amrcore.score._problem import UNMAPPED, Indexes, Problem
from amrcore.score._triples import Triples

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
    own_siblings = np.array(list(_siblings(problem.predicted)), dtype=np.intp).reshape(-1, 2).T[:, own]
    gold_siblings = np.array(list(_siblings(problem.gold)), dtype=np.intp).reshape(-1, 2).T[:, gold]
    size = max(problem.label_matches.shape)
    by_own, by_gold = 2 * (own * size + gold_ends), 2 * (gold * size + own_ends) + 1
    groups = 2 * np.where(own_siblings <= gold_siblings, by_own, by_gold) + np.arange(2)[:, None]
    return groups.ravel()


def _siblings(triples: Triples) -> Iterator[tuple[int, int]]:
    """For each relation, count those with its role at its source, and at its target."""
    leaving = Counter((source, role) for source, role, _ in triples.relations)
    arriving = Counter((target, role) for _, role, target in triples.relations)
    return ((leaving[source, role], arriving[target, role]) for source, role, target in triples.relations)
