"""Cube pruning (Chiang 2007): filling one cell of the chart with the best items that its rules can make.

A cube is the rules with one source side, best first, and for each variable the items with its label, best first.
There are far more cubes than a beam has room for, so only those whose best corner looks best are opened.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from parsing.sbmt._ghkm import MOST_VARIABLES
from parsing.sbmt._hashing import Floats, Integers, inner
from parsing.sbmt._items import BLANK, ITEM, Records, Rules, Scorer, Scratch, complete

AXES = 1 + MOST_VARIABLES
POPS_AN_ITEM = 3
"""How many candidates may be looked at for each that a cell keeps: the others are recombined."""
NO_CUBE = -1

_CUBE = np.dtype([("first", "i8", AXES), ("last", "i8", AXES), ("extra", "f8")])
_POINT = np.dtype([("cube", "i8"), ("at", "i8", AXES), ("axis", "i8")])
_ENTRY = np.dtype([("priority", "f8"), ("value", "i8")])
BUCKET = np.dtype([("label", "i8"), ("first", "i8"), ("last", "i8"), ("best", "f8")])
"""A cell's items with one label, as a stretch of the chart's ``members``. Bucket 0 holds the blank item."""
_COUNTS = np.dtype([(name, "i8") for name in ("items", "buckets", "cubes", "candidates", "queued", "distinct")])


class Ranking(NamedTuple):
    """The rules by source side and then best first, and each one's score with the models' guess at it.

    ``outside`` makes items with different labels comparable: it is the label's weighted log probability.
    """

    order: Integers
    estimate: Floats
    outside: Floats


class Chart(NamedTuple):
    """Every array that decoding one sentence writes to. ``used`` has one record, of how full the others are."""

    items: Records
    members: Integers
    buckets: Records
    cubes: Records
    corners: Records
    candidates: Records
    points: Records
    queue: Records
    used: Records

    @classmethod
    def new(cls, seeds: Records, items: int, beam: int, corners: int, distinct: bool) -> Chart:
        """``seeds`` are the first items. With ``distinct``, items with different graphs are never recombined."""
        size, candidates = len(seeds) + items, len(seeds) + corners + POPS_AN_ITEM * beam * AXES
        chart = cls(
            np.empty(size, ITEM),
            np.zeros(size, np.int64),
            np.zeros(size, BUCKET),
            np.zeros(corners, _CUBE),
            np.zeros(corners, _ENTRY),
            np.zeros(candidates, ITEM),
            np.zeros(candidates, _POINT),
            np.zeros(candidates, _ENTRY),
            np.array([(len(seeds), 1, 0, 0, 0, distinct)], _COUNTS),
        )
        chart.items[: len(seeds)] = seeds
        chart.buckets[0] = (0, BLANK, BLANK + 1, 0.0)
        return chart


@inner
def _push(heap: Records, size: int, priority: float, value: int) -> None:
    while size and heap[(size - 1) >> 1].priority < priority:
        heap[size] = heap[(size - 1) >> 1]
        size = (size - 1) >> 1
    heap[size].priority, heap[size].value = priority, value


@inner
def _pop(heap: Records, size: int) -> int:
    value, place = heap[0].value, 0
    while 2 * place + 2 < size:
        child = 2 * place + 1
        if child + 2 < size and heap[child + 1].priority > heap[child].priority:
            child += 1
        if heap[child].priority <= heap[size - 1].priority:
            break
        heap[place] = heap[child]
        place = child
    heap[place] = heap[size - 1]
    return value


@inner
def offer(chart: Chart, promise: float, first: int, last: int, buckets: tuple[int, int, int], extra: float) -> None:
    """Keep a cube if it is among the most promising. ``extra`` is added to the score of its items."""
    used = chart.used[0]
    slot = used.cubes
    if slot == len(chart.cubes):
        if promise <= -chart.corners[0].priority:
            return
        slot = _pop(chart.corners, used.cubes)
        used.cubes -= 1
    _push(chart.corners, used.cubes, -promise, slot)
    used.cubes += 1
    cube = chart.cubes[slot]
    cube.first[0], cube.last[0], cube.extra = first, last, extra
    for axis in range(1, AXES):
        cube.first[axis], cube.last[axis] = (
            chart.buckets[buckets[axis - 1]].first,
            chart.buckets[buckets[axis - 1]].last,
        )


@inner
def enqueue(chart: Chart, ranking: Ranking) -> None:
    """Queue the next candidate, which the caller has written."""
    used = chart.used[0]
    item = chart.candidates[used.candidates]
    _push(chart.queue, used.queued, item.score + ranking.outside[item.label], used.candidates)
    used.queued += 1
    used.candidates += 1


@inner
def _visit(scorer: Scorer, rules: Rules, ranking: Ranking, chart: Chart, scratch: Scratch) -> None:
    """Make and queue the item at the next point, which the caller has written."""
    point, item = chart.points[chart.used[0].candidates], chart.candidates[chart.used[0].candidates]
    item.rule = ranking.order[point.at[0]]
    for axis in range(1, AXES):
        item.children[axis - 1] = chart.members[point.at[axis]]
    complete(scorer, rules, chart.items, item, scratch)
    item.score += chart.cubes[point.cube].extra
    enqueue(chart, ranking)


@inner
def prune(
    scorer: Scorer,
    rules: Rules,
    ranking: Ranking,
    chart: Chart,
    scratch: Scratch,
    cell: tuple[int, int, int],
    beam: int,
) -> None:
    """Add up to ``beam`` items from the offered cubes. ``cell`` is its start, its end and its first item."""
    used = chart.used[0]
    for slot in range(used.cubes):
        point = chart.points[used.candidates]
        point.cube, point.axis = slot, 0
        for axis in range(AXES):
            point.at[axis] = chart.cubes[slot].first[axis]
        _visit(scorer, rules, ranking, chart, scratch)
    settled = used.items
    for _ in range(POPS_AN_ITEM * beam):
        if not used.queued or used.items - settled == beam:
            break
        best = _pop(chart.queue, used.queued)
        used.queued -= 1
        item, point = chart.candidates[best], chart.points[best]
        item.start, item.end = cell[0], cell[1]
        _recombine(chart, best, cell[2], settled)
        if point.cube == NO_CUBE:
            continue
        # Moving only along the last axis moved, or a later one, reaches each point by one path.
        for axis in range(point.axis, AXES):
            if point.at[axis] + 1 < chart.cubes[point.cube].last[axis]:
                chart.points[used.candidates] = point
                chart.points[used.candidates].at[axis] += 1
                chart.points[used.candidates].axis = axis
                _visit(scorer, rules, ranking, chart, scratch)
    used.cubes = used.candidates = used.queued = 0


@inner
def _recombine(chart: Chart, candidate: int, first: int, settled: int) -> None:
    """Of two items with one state the better stays. One before ``settled`` may be a child, so it is not replaced."""
    used, item = chart.used[0], chart.candidates[candidate]
    for index in range(used.items - 1, first - 1, -1):
        other = chart.items[index]
        if other.state == item.state and (not used.distinct or other.graph == item.graph):
            if other.score >= item.score:
                return
            if index >= settled:
                chart.items[index] = item
                return
    chart.items[used.items] = item
    used.items += 1


@inner
def sort_into_buckets(chart: Chart, first: int) -> None:
    """Group the items from ``first`` on by label, best first."""
    used, items, members = chart.used[0], chart.items, chart.members
    for index in range(first, used.items):
        place, item = index, items[index]
        while place > first:
            other = items[members[place - 1]]
            if other.label < item.label or (other.label == item.label and other.score >= item.score):
                break
            members[place] = members[place - 1]
            place -= 1
        members[place] = index
    for place in range(first, used.items):
        item = items[members[place]]
        if place == first or item.label != chart.buckets[used.buckets - 1].label:
            bucket = chart.buckets[used.buckets]
            bucket.label, bucket.first, bucket.best = item.label, place, item.score
            used.buckets += 1
        chart.buckets[used.buckets - 1].last = place + 1
