"""Minimum error rate training (Och 2003; Flanigan 2018, section 3.2.2).

Along a line through the weights, each candidate's score is a straight line, so the winner of each list
changes at only a few points. Trying one point between each two finds the line's exact best.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

_Floats = NDArray[np.float64]
_Metric = Callable[[_Floats], _Floats]

_EPSILON = 1e-9
_STEP_PAST_THE_LAST_CHANGE = 0.1


class NbestPool:
    """Each input's candidates, merged over the rounds of decoding.

    A candidate is its features and its statistics: numbers that are summed over the corpus to give the
    metric, such as BLEU's n-gram matches or Smatch's triple counts.
    """

    def __init__(self, feature_names: Sequence[str]) -> None:
        self.feature_names = tuple(feature_names)
        self._lists: dict[int, dict[tuple[tuple[float, ...], tuple[float, ...]], None]] = {}

    def __len__(self) -> int:
        return sum(map(len, self._lists.values()))

    def add(self, item: int, features: Mapping[str, float], statistics: Sequence[float]) -> None:
        """Add a candidate for input number ``item``, unless it is there already."""
        vector = tuple(round(features.get(name, 0.0), 6) for name in self.feature_names)
        self._lists.setdefault(item, {})[vector, tuple(statistics)] = None

    def _arrays(self) -> tuple[_Floats, _Floats]:
        """Features and statistics by input and candidate. A short list is filled up with its first candidate."""
        longest = max(map(len, self._lists.values()))
        features, statistics = [], []
        for candidates in self._lists.values():
            rows = np.arange(longest)
            rows[len(candidates) :] = 0
            features.append(np.array([vector for vector, _ in candidates], dtype=float)[rows])
            statistics.append(np.array([counts for _, counts in candidates], dtype=float)[rows])
        return np.stack(features), np.stack(statistics)


def mert(
    pool: NbestPool,
    weights: Mapping[str, float],
    metric: Callable[[NDArray[np.float64]], NDArray[np.float64]],
    *,
    bounds: Mapping[str, tuple[float, float]] | None = None,
    restarts: int = 3,
    min_gain: float = 1e-6,
    seed: int = 0,
    heartbeat: Callable[[], None] = lambda: None,
) -> tuple[dict[str, float], float]:
    """Find weights under which the pool's winners score best, and give them with that score.

    ``metric`` maps rows of summed statistics to one score a row; higher is better. The search starts from
    ``weights``, and again from ``restarts`` random points around them. It takes no step that gains less than
    ``min_gain``, and keeps each weight within its ``bounds``, lowest and highest, which may be equal.
    ``heartbeat`` is called before each line search, and may raise to stop the work.
    """
    if not len(pool):
        raise ValueError("MERT needs at least one candidate")
    names = pool.feature_names
    features, statistics = pool._arrays()
    low, high = np.array([(bounds or {}).get(name, (-np.inf, np.inf)) for name in names], dtype=float).T
    given = np.array([weights.get(name, 0.0) for name in names], dtype=float).clip(low, high)
    # A feature that never tells two candidates apart keeps the weight that it came with.
    free = np.flatnonzero((np.ptp(features, axis=1).max(axis=0) > _EPSILON) & (low < high))
    random = np.random.default_rng(seed)

    best, best_score = given, -np.inf
    for restart in range(restarts + 1):
        point = given.copy()
        if restart:
            point[free] += random.normal(size=len(free)) * (np.abs(given[free]).mean() or 1.0) / 2 if len(free) else 0
            point = point.clip(low, high)
        scores = features @ point
        score = _score_of_winners(scores, statistics, metric)
        improved = True
        while improved:
            improved = False
            for axis in random.permutation(free):
                heartbeat()
                slopes = np.ascontiguousarray(features[:, :, axis])
                limits = (low[axis] - point[axis], high[axis] - point[axis])
                step = _line_search(scores, slopes, statistics, metric, limits)
                moved = scores + step * slopes
                reached = _score_of_winners(moved, statistics, metric)
                if reached > score + min_gain:
                    point[axis] += step
                    scores, score, improved = moved, reached, True
        if score > best_score + min_gain:
            best, best_score = point, score
    return {**weights, **dict(zip(names, best.tolist(), strict=True))}, float(best_score)


def _score_of_winners(scores: _Floats, statistics: _Floats, metric: _Metric) -> float:
    winners = statistics[np.arange(len(scores)), scores.argmax(axis=1)]
    return float(metric(winners.sum(axis=0, keepdims=True))[0])


def _line_search(
    scores: _Floats, slopes: _Floats, statistics: _Floats, metric: _Metric, limits: tuple[float, float]
) -> float:
    """The best step within the limits: the middle of the best interval, and of equally good ones the nearest."""
    first, points, changes = _upper_envelopes(scores, slopes, statistics)
    if not len(points):
        return 0.0
    order = points.argsort(kind="stable")
    points = points[order]
    totals = np.vstack([first, first + changes[order].cumsum(axis=0)])
    starts = np.maximum(np.append(-np.inf, points), limits[0])
    ends = np.minimum(np.append(points, np.inf), limits[1])
    usable = ends - starts > _EPSILON
    if not usable.any():
        return 0.0
    starts, ends, values = starts[usable], ends[usable], metric(totals[usable])
    starts = np.where(np.isinf(starts), ends - 2 * _STEP_PAST_THE_LAST_CHANGE, starts)
    ends = np.where(np.isinf(ends), starts + 2 * _STEP_PAST_THE_LAST_CHANGE, ends)
    steps = ((starts + ends) / 2)[values >= values.max() - _EPSILON]
    return float(steps[np.abs(steps).argmin()])


def _upper_envelopes(scores: _Floats, slopes: _Floats, statistics: _Floats) -> tuple[_Floats, _Floats, _Floats]:
    """Walk all lists' envelopes at once, from the far left.

    Gives the first winners' summed statistics, the points where a winner changes, and what each change adds.
    """
    items = np.arange(len(scores))
    flattest = slopes <= slopes.min(axis=1, keepdims=True) + _EPSILON
    winners = np.where(flattest, scores, -np.inf).argmax(axis=1)
    first = statistics[items, winners].sum(axis=0)
    points, changes = [], []
    while len(items):
        rows = np.arange(len(items))
        steeper = slopes - slopes[rows, winners][:, None]
        crossings = np.full(scores.shape, np.inf)
        np.divide(scores[rows, winners][:, None] - scores, steeper, out=crossings, where=steeper > _EPSILON)
        following = crossings.argmin(axis=1)
        point = crossings[rows, following]
        going = np.isfinite(point)
        items, scores, slopes = items[going], scores[going], slopes[going]
        points.append(point[going])
        changes.append(statistics[items, following[going]] - statistics[items, winners[going]])
        winners = following[going]
    return first, np.concatenate(points), np.concatenate(changes)
