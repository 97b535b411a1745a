"""Lagrangian relaxation of Smatch's search: an upper bound, and good mappings on the way.

Each square's one match is shared between its two cells, and a cell collects its share whether or not the
other cell is chosen. That leaves an assignment problem, whose optimum bounds the true one however the
shares are cut. Subgradient steps then move each share away from a cell that collected it alone.
"""

from __future__ import annotations

import numpy as np

from amrcore._matching.problem import Flags, Floats, Indexes, Problem, Squares

_MOMENTUM = 0.5
_INERTIA = 0.75
_GRAIN = 2.0**16


class Relaxation:
    """The squares as *shares*, two for each, sorted into groups of which a cell may collect only one.

    ``cells`` lists the cells that may be chosen, in order, and they are then numbered by their place in it.
    None stands for all of them.

    Attributes:
        labels: What each cell matches by itself.
        cell: Each share's cell.
        partner_cell: The cell that has the other share of its square.
    """

    def __init__(self, problem: Problem, squares: Squares, cells: Indexes | None = None) -> None:
        own, gold = problem.ends
        own_ends = np.concatenate([squares.own, squares.own + len(own.way) // 2])
        gold_ends = np.concatenate([squares.gold, (squares.gold + len(gold.way) // 2) % max(len(gold.way), 1)])
        at = own.variable[own_ends] * problem.width + gold.variable[gold_ends]
        # A relation matches at most once. Grouping by the graph that has fewer such relations there says the most.
        span = len(own.way) + len(gold.way)
        own_siblings, gold_siblings = (_repeats(ends.variable * span + ends.way) for ends in (own, gold))
        is_own = own_siblings[own_ends] <= gold_siblings[gold_ends]
        groups = at * span + np.where(is_own, own_ends, gold_ends + len(own.way))
        order = groups.argsort(kind="stable")
        is_first = _is_new(groups[order])
        place = np.empty_like(order)
        place[order] = np.arange(len(order))

        self.labels = problem.label_matches.ravel() if cells is None else problem.label_matches.ravel()[cells]
        self.cell = at[order] if cells is None else cells.searchsorted(at[order])
        self._partner = place[order - len(squares.own)]
        self.partner_cell = self.cell[self._partner]
        self._starts, self._group = is_first.nonzero()[0], is_first.cumsum() - 1
        self._group_cell = self.cell[self._starts]

    def even_shares(self) -> Floats:
        return np.full(len(self.cell), 0.5)

    def worth(self, shares: Floats) -> tuple[Floats, Floats]:
        """What each cell is worth under these shares, and the largest share of each group."""
        largest = np.maximum.reduceat(shares, self._starts) if len(shares) else shares
        return self.labels + np.bincount(self._group_cell, largest, len(self.labels)), largest

    def worth_beside(self, mean: Floats) -> Floats:
        """What each cell would match if the others were chosen as often as ``mean`` says."""
        return self.labels + np.bincount(self.cell, mean[self.partner_cell], len(self.labels))

    def matched(self, chosen: Flags) -> Indexes:
        """Both shares of each square whose two cells are chosen."""
        live = chosen[self.cell].nonzero()[0]
        return live[chosen[self.partner_cell[live]]]

    def collected(self, shares: Floats, largest: Floats, chosen: Flags) -> Indexes:
        """The shares that the chosen cells collect."""
        live = chosen[self.cell].nonzero()[0]
        live = live[shares[live] == largest[self._group[live]]]
        return live[_is_new(self._group[live])]

    def step(
        self, shares: Floats, direction: Floats, collected: Indexes, excess: float, free: Flags | None = None
    ) -> bool:
        """Take Polyak's step for a bound that is ``excess`` too high, in place. False if no ``free`` share can move."""
        direction *= _MOMENTUM
        direction[collected] += 1
        direction[self._partner[collected]] -= 1
        can_move = shares != (direction < 0)  # not below 0, nor above 1
        direction *= can_move if free is None else can_move & free
        if (length := float(np.add.reduce(direction * direction)) / 2) < 1 / _GRAIN:
            return False
        # Whole multiples of a power of two keep every sum exact, so the bound needs no allowance for rounding.
        shares -= np.rint(direction * (excess / length * _GRAIN)) / _GRAIN
        np.minimum(np.maximum(shares, 0, out=shares), 1, out=shares)
        return True


def moved_mean(mean: Floats, chosen: Flags) -> Floats:
    """How often each cell has been chosen of late, after one more choice."""
    return _INERTIA * mean + (1 - _INERTIA) * chosen


def _repeats(keys: Indexes) -> Indexes:
    """How often each key occurs."""
    ordered = np.sort(keys)
    return ordered.searchsorted(keys, "right") - ordered.searchsorted(keys)


def _is_new(keys: Indexes) -> Flags:
    """Where a sorted array differs from its last item."""
    is_new = np.empty(len(keys), dtype=bool)
    is_new[:1] = True
    np.not_equal(keys[1:], keys[:-1], out=is_new[1:])
    return is_new
