"""Layered layout (Sugiyama, Tagawa and Toda 1981): the order of the things in each row, and then their places.

Rows are ordered by barycentres, as there. Places depart from its priority method: each row in turn takes the
least-squares fit to its neighbours that keeps its order and its gaps.
"""

from __future__ import annotations

from bisect import bisect_right, insort
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from statistics import fmean

_GAP = 10.0
_ORDERING_SWEEPS, _ALIGNING_SWEEPS, _SMOOTHING_SWEEPS = 4, 4, 3
_LEAF_WEIGHT = 0.5


@dataclass(eq=False)
class Slot:
    """Room in a row, for a node or for an edge that passes: ``left`` and ``right`` of ``x``.

    ``above`` and ``below`` have its links to the next rows, with their weights. If it is ``ordered``, the slots
    below it keep their order.
    """

    row: int
    left: float = 0.0
    right: float = 0.0
    height: float = 0.0
    ordered: bool = False
    x: float = 0.0
    above: dict[Slot, float] = field(default_factory=dict, repr=False)
    below: dict[Slot, float] = field(default_factory=dict, repr=False)

    def link(self, lower: Slot, weight: float) -> None:
        self.below[lower] = lower.above[self] = weight


def arrange(slots: Sequence[Slot]) -> list[list[Slot]]:
    """Give the rows, and set each slot's ``x`` so that none overlap and the leftmost begins at zero."""
    rows = _ordered(_depth_first(slots))
    for _ in range(_ALIGNING_SWEEPS):
        for row in rows:
            _fit(row, [slot.above for slot in row])
        for row in reversed(rows):
            _fit(row, [slot.below for slot in row])
    for _ in range(_SMOOTHING_SWEEPS):
        for row in (*rows, *reversed(rows)):
            _fit(row, [slot.above | slot.below for slot in row])
    leftmost = min(slot.x - slot.left for slot in slots)
    for slot in slots:
        slot.x -= leftmost
    return rows


def _depth_first(slots: Sequence[Slot]) -> list[list[Slot]]:
    """Rows in which a tree has no crossing."""
    rows: list[list[Slot]] = [[] for _ in range(max(slot.row for slot in slots) + 1)]
    waiting, seen = list(reversed(slots)), set()
    while waiting:
        if (slot := waiting.pop()) not in seen:
            seen.add(slot)
            rows[slot.row].append(slot)
            waiting.extend(reversed(slot.below))
    return rows


def _ordered(rows: list[list[Slot]]) -> list[list[Slot]]:
    """The order with the fewest crossings, of those that some sweeps down and up the rows find."""
    found = []
    for row in rows:
        _number(row)
    for _ in range(_ORDERING_SWEEPS):
        for parents, row in pairwise(rows):
            row.sort(key=lambda slot: fmean(upper.x for upper in slot.above or [slot]))
            _number(row)
            for parent in parents:
                if parent.ordered:
                    for place, child in zip(sorted(int(child.x) for child in parent.below), parent.below, strict=True):
                        row[place] = child
            _number(row)
        found.append((sum(map(_crossings_below, rows)), [row.copy() for row in rows]))
        if not found[-1][0]:
            break
        for row in reversed(rows):
            _sort_by_children(row)
    return min(found, key=lambda each: each[0])[1]


def _sort_by_children(row: list[Slot]) -> None:
    """A leaf stays where it is."""
    parents = iter(sorted((slot for slot in row if slot.below), key=lambda slot: fmean(s.x for s in slot.below)))
    row[:] = [next(parents) if slot.below else slot for slot in row]
    _number(row)


def _number(row: Sequence[Slot]) -> None:
    for place, slot in enumerate(row):
        slot.x = place


def _crossings_below(row: Sequence[Slot]) -> int:
    ends: list[float] = []
    crossings = 0
    for slot in row:
        for end in sorted(lower.x for lower in slot.below):
            crossings += len(ends) - bisect_right(ends, end)
            insort(ends, end)
    return crossings


def _fit(row: Sequence[Slot], links: Sequence[dict[Slot, float]]) -> None:
    """Move each slot to the mean of its links. Those that would overlap move together: pool adjacent violators."""
    offsets = [0.0, *accumulate(first.right + _GAP + second.left for first, second in pairwise(row))]
    pools: list[tuple[float, float, int]] = []
    for slot, offset, linked in zip(row, offsets, links, strict=True):
        linked = linked or {slot: _LEAF_WEIGHT}
        weight, size = sum(linked.values()), 1
        start = sum(other.x * pull for other, pull in linked.items()) / weight - offset
        while pools and pools[-1][0] > start:
            earlier, its_weight, its_size = pools.pop()
            start = (start * weight + earlier * its_weight) / (weight + its_weight)
            weight, size = weight + its_weight, size + its_size
        pools.append((start, weight, size))
    starts = (start for start, _, size in pools for _ in range(size))
    for slot, start, offset in zip(row, starts, offsets, strict=True):
        slot.x = start + offset
