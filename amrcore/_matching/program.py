"""Smatch as an integer linear program, for the pairs that the bound does not settle. HiGHS solves it."""

from __future__ import annotations

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array

from amrcore._matching.problem import UNMAPPED, Indexes, Problem

_ROUNDING = 1e-4


def solve(problem: Problem, mapping: Indexes, bound: int, branches: int) -> tuple[Indexes, int]:
    """Give the better of the solver's mapping and the one given, and the lower of the bounds."""
    height, width = problem.label_matches.shape
    cells = np.union1d(np.flatnonzero(problem.label_matches), problem.cells)
    squares = len(cells) + np.arange(problem.square_count)
    worth = np.concatenate([problem.label_matches.ravel()[cells], np.ones(len(squares))])

    # A variable is in at most one cell.
    each_cell = np.arange(len(cells))
    entries = [(cells // width, each_cell, 1), (height + cells % width, each_cell, 1)]
    count = height + width
    # The squares of one relation that share a cell add up to no more than that cell.
    for relations in problem.squares:
        keys, rows = np.unique((relations * height * width + problem.cells).ravel(), return_inverse=True)
        entries.append((count + rows, np.tile(squares, 2), 1))
        entries.append((count + np.arange(len(keys)), np.searchsorted(cells, keys % (height * width)), -1))
        count += len(keys)
    signs = np.concatenate([np.full(len(rows), sign) for rows, _, sign in entries])
    places = tuple(np.concatenate([entry[axis] for entry in entries]).astype(np.int32) for axis in (0, 1))
    limits = (np.arange(count) < height + width).astype(float)

    result = milp(
        -worth,
        constraints=LinearConstraint(coo_array((signs, places), shape=(count, len(worth))), ub=limits),
        integrality=np.ones(len(worth)),
        bounds=Bounds(0, 1),
        options={"node_limit": branches, "mip_rel_gap": 0, "presolve": False},
    )
    if result.x is None:
        return mapping, bound
    found = np.full(height, UNMAPPED, dtype=np.intp)
    rows, columns = np.divmod(cells[result.x[: len(cells)] > 0.5], width)
    found[rows] = columns
    return max(mapping, found, key=problem.matches), min(bound, int(_ROUNDING - result.mip_dual_bound))
