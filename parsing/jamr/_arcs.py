"""From the dense multigraph's scores to the few arcs that the decoder could choose.

This extends the pre-processing of Flanigan (2018), section 4.4.1, and never changes the best subgraph. Relaxation only
lowers the scores of deterministic labels, so an arc with any other label, a *free* one, is always there at its own
score. An arc is of no use if a free arc between the same nodes is as good; nor if it is not positive, and a path of
free arcs that are each better joins its ends.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import NDArray

from amrcore._numba import njit
from parsing.jamr._features import Scores
from parsing.mscg import Arc

_Flags = NDArray[np.bool_]


def useful_arcs(
    scores: Scores, labels: Sequence[str], deterministic: _Flags, leaves: Collection[int], preserved: Sequence[Arc]
) -> list[Arc]:
    """``scores`` are by tail, head and label. ``deterministic`` marks labels, and one at least is free."""
    count = len(scores)
    is_leaf, joined = np.zeros(count, bool), np.eye(count, dtype=bool)
    is_leaf[list(leaves)] = True
    for arc in preserved:
        joined[arc.source, arc.target] = joined[arc.target, arc.source] = True
    useful = np.zeros(scores.shape, bool)
    free, widest = np.full((2, count, count), -np.inf)
    _mark(scores, deterministic, is_leaf, joined, free, widest, useful)
    places = np.flatnonzero(useful)
    tails, heads, numbers = (own.tolist() for own in np.unravel_index(places, scores.shape))
    return list(map(Arc, tails, heads, (labels[number] for number in numbers), scores.ravel()[places].tolist()))


@njit(cache=True)
def _mark(
    scores: Scores, deterministic: _Flags, is_leaf: _Flags, joined: _Flags, free: Scores, widest: Scores, useful: _Flags
) -> None:
    count, label_count = len(scores), len(deterministic)
    for tail in range(count):
        for head in range(count):
            best = np.inf if joined[tail, head] else free[tail, head]
            for label in range(0 if is_leaf[tail] else label_count):
                if not deterministic[label] and scores[tail, head, label] > best:
                    best = scores[tail, head, label]
            free[tail, head] = free[head, tail] = widest[tail, head] = widest[head, tail] = best

    # The worst arc on the best free path between each two nodes. No path leads through a leaf.
    for middle in range(count):
        for tail in range(0 if is_leaf[middle] else count):
            for head in range(count):
                widest[tail, head] = max(widest[tail, head], min(widest[tail, middle], widest[middle, head]))

    for head in range(count):
        best_parent = -np.inf
        for tail in range(count):
            if not is_leaf[tail]:
                best_parent = max(best_parent, free[tail, head])
        for tail in range(count):
            if is_leaf[tail] or joined[tail, head]:
                continue
            floor = best_parent if is_leaf[head] else max(free[tail, head], min(widest[tail, head], 0.0))
            has_free = False
            for label in range(label_count):
                score = scores[tail, head, label]
                if deterministic[label]:
                    useful[tail, head, label] = score > floor
                elif score >= floor and not has_free:
                    useful[tail, head, label] = has_free = True
