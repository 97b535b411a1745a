from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrcore.learn import NbestPool, mert


def precision(totals):
    return totals[:, 0] / totals[:, 1]


def pool_of(lists, names):
    pool = NbestPool(names)
    for item, candidates in enumerate(lists):
        for features, statistics in candidates:
            pool.add(item, dict(zip(names, features, strict=True)), statistics)
    return pool


def score_at(lists, weights):
    winners = [max(candidates, key=lambda candidate: np.dot(candidate[0], weights))[1] for candidates in lists]
    return precision(np.sum(winners, axis=0, keepdims=True))[0]


small = st.integers(-3, 3)
candidate = st.tuples(st.tuples(small, small), st.tuples(st.integers(0, 5), st.integers(5, 9)))


@given(st.lists(st.lists(candidate, min_size=1, max_size=6), min_size=1, max_size=5))
def test_the_line_search_finds_what_brute_force_finds(lists):
    crossings = {
        (a[0] - b[0]) / (b[1] - a[1])
        for candidates in lists
        for (a, _), (b, _) in combinations(candidates, 2)
        if a[1] != b[1]
    }
    between = [(left + right) / 2 for left, right in pairwise(sorted({-99, *crossings, 99}))]
    weights, score = mert(pool_of(lists, "xy"), {"x": 1, "y": 0.0137}, precision, bounds={"x": (1, 1)}, restarts=0)
    assert score == pytest.approx(max(score_at(lists, (1, y)) for y in between))
    assert score == pytest.approx(score_at(lists, (weights["x"], weights["y"])))


def hidden_weight_lists():
    lists = []
    for features in np.random.default_rng(0).normal(size=(30, 8, 3)).round(3):
        right = (features @ [1.0, -2.0, 0.5]).argmax()
        lists.append([((*row, 1.0), (int(index == right), 1)) for index, row in enumerate(features)])
    return lists


def test_hidden_weights_are_recovered_the_same_way_each_time():
    pool, start = pool_of(hidden_weight_lists(), "abcd"), {"a": -1.0, "d": 0.25, "other": 7.0}
    weights, score = mert(pool, start, precision, restarts=5, seed=3)
    assert score >= 0.9
    assert (weights["d"], weights["other"]) == (0.25, 7.0)
    assert mert(pool, start, precision, restarts=5, seed=3) == (weights, score)


def test_weights_stay_within_their_bounds():
    weights, _ = mert(pool_of(hidden_weight_lists(), "abcd"), {"a": 1.0}, precision, bounds={"b": (0.5, 2.0)})
    assert 0.5 <= weights["b"] <= 2.0


def test_lists_are_merged_without_repeats():
    assert len(pool_of([[((1, 2), (1, 1)), ((1, 2), (1, 1)), ((1, 3), (1, 1))], [((1, 2), (1, 1))]], "xy")) == 3


def test_an_empty_pool_is_refused():
    with pytest.raises(ValueError, match="at least one"):
        mert(NbestPool("x"), {}, precision)
