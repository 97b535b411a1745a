import numpy as np
import pytest

from amrcore.learn import NbestPool, mira

NAMES = ("useful", "misleading", "tiny")


def precision(totals):
    return totals[:, 0] / totals[:, 1]


def pool_of(truth, scale=(1, 1, 1)):
    """Lists in which the candidate that ``truth`` weighs highest is the only right one."""
    random, pool = np.random.default_rng(0), NbestPool(NAMES)
    for item in range(60):
        features = random.normal(size=(6, 3))
        best = (features @ truth).argmax()
        for number, vector in enumerate(features * scale):
            pool.add(item, dict(zip(NAMES, vector, strict=True)), (number == best, 1))
    return pool


def test_finds_the_weights_that_pick_the_right_candidates():
    weights, score = mira(pool_of([1, -1, 0]), {"misleading": 1.0}, precision, largest_step=0.1)
    assert score > 0.9
    assert weights["useful"] > 0 > weights["misleading"]


def test_a_feature_with_small_values_is_learnt_too():
    weights, score = mira(pool_of([1, 0, 1], scale=(1, 1, 0.1)), {}, precision, largest_step=0.1)
    assert score > 0.85
    assert weights["tiny"] > 5 * weights["useful"]


def test_fixed_weights_and_those_of_other_features_stay():
    weights, _ = mira(pool_of([1, -1, 0]), {"misleading": 0.3, "other": 2.0}, precision, fixed=["misleading"])
    assert (weights["misleading"], weights["other"]) == (0.3, 2.0)
    assert weights["useful"] > 0


def test_weights_that_cannot_be_bettered_come_back():
    given = {"useful": 1.0, "misleading": -1.0, "tiny": 0.0}
    assert mira(pool_of([1, -1, 0]), given, precision) == (given, 1.0)


def test_a_seed_fixes_the_result():
    first, again, other = (mira(pool_of([1, -1, 0]), {}, precision, seed=seed) for seed in (1, 1, 2))
    assert first == again != other


def test_an_empty_pool_is_refused():
    with pytest.raises(ValueError, match="at least one candidate"):
        mira(NbestPool(NAMES), {}, precision)
