"""MIRA with hope and fear candidates (Chiang et al. 2009), over n-best lists (Cherry and Foster 2012).

A candidate's gain is what it does for the metric of a background corpus: the decayed sum of the statistics of the
model's own recent choices. So a metric that is not a sum over sentences, such as BLEU or F1, can be tuned for.
Each feature's steps are divided by its variance within the lists, so that indicators learn beside log probabilities.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping

import numpy as np
from numpy.typing import NDArray

from amrcore.learn._mert import NbestPool, _score_of_winners

_DECAY = 0.99
_LEAST_SPREAD = 0.02  # as a share of the mean: it keeps the rarest features' weights from leaping


def mira(
    pool: NbestPool,
    weights: Mapping[str, float],
    metric: Callable[[NDArray[np.float64]], NDArray[np.float64]],
    *,
    fixed: Collection[str] = (),
    margin: float = 1.0,
    largest_step: float = 0.01,
    epochs: int = 10,
    seed: int = 0,
    heartbeat: Callable[[], None] = lambda: None,
) -> tuple[dict[str, float], float]:
    """Find weights under which the pool's winners score well, and give them with that score.

    ``metric`` is as for `mert`. Each update is the smallest, up to ``largest_step`` times the features' difference,
    that puts the hope above the fear by ``margin`` times the difference in gain; a gain of 1 is a whole unit of the
    metric on one average input. The weights are averaged over the updates, and the best epoch's are kept, or the
    given ones if none is better. Those named in ``fixed`` do not move. ``heartbeat`` is called before each epoch.
    """
    if not len(pool):
        raise ValueError("MIRA needs at least one candidate")
    names = pool.feature_names
    features, statistics = pool._arrays()
    current = np.array([weights.get(name, 0.0) for name in names], dtype=float)
    is_free = np.array([name not in fixed for name in names])
    spread = features.var(axis=1).mean(axis=0)
    rates = is_free / (spread + _LEAST_SPREAD * spread.mean() + 1e-12)
    best, best_score = current.copy(), _score_of_winners(features @ current, statistics, metric)
    inputs_in_background = 1 / (1 - _DECAY)
    winners = statistics[np.arange(len(features)), (features @ current).argmax(axis=1)]
    background = winners.mean(axis=0) * inputs_in_background
    total = np.zeros_like(current)
    random = np.random.default_rng(seed)
    for epoch in range(1, epochs + 1):
        heartbeat()
        for item in random.permutation(len(features)):
            scores = features[item] @ current
            gains = margin * inputs_in_background * metric(background + statistics[item])
            hope, fear = (scores + gains).argmax(), (scores - gains).argmax()
            loss = gains[hope] - gains[fear] - (scores[hope] - scores[fear])
            difference = features[item, hope] - features[item, fear]
            direction = rates * difference
            if loss > 0 and direction.any():
                current += min(largest_step, loss / (direction @ difference)) * direction
            background = _DECAY * background + statistics[item, scores.argmax()]
            total += current
        average = np.where(is_free, total / (epoch * len(features)), current)
        if (score := _score_of_winners(features @ average, statistics, metric)) > best_score:
            best, best_score = average, score
    return {**weights, **dict(zip(names, best.tolist(), strict=True))}, best_score
