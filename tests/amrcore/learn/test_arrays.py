from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrcore.learn import AdaGrad, ArrayAdaGrad, LinearModel

GRADIENTS = st.lists(st.lists(st.tuples(st.integers(0, 4), st.integers(-3, 3)), max_size=6), max_size=8)


def step(optimiser, pairs):
    optimiser.step(np.array([index for index, _ in pairs], int), np.array([value for _, value in pairs], float))


@given(GRADIENTS)
def test_it_agrees_with_adagrad_on_named_features(gradients):
    named, numbered = AdaGrad(LinearModel(), rate=0.3), ArrayAdaGrad(np.zeros(5, np.float32), rate=0.3)
    for pairs in gradients:
        sums = Counter()
        for index, value in pairs:
            sums[str(index)] += value
        named.step(sums)
        step(numbered, pairs)
    for model, weights in ((named.model, numbered.weights), (named.averaged(), numbered.averaged())):
        assert weights.tolist() == pytest.approx([model.weights.get(str(n), 0) for n in range(5)], abs=1e-5)


@given(GRADIENTS, GRADIENTS)
def test_a_restored_optimiser_goes_on_alike(before, after):
    first, second = ArrayAdaGrad(np.arange(5, dtype=np.float32)), ArrayAdaGrad(np.ones(5, np.float32))
    for pairs in before:
        step(first, pairs)
    second.restore(first.state())
    for pairs in after:
        step(first, pairs)
        step(second, pairs)
    assert first.averaged().tolist() == second.averaged().tolist()


def test_rounding_left_by_values_that_cancel_moves_nothing():
    optimiser = ArrayAdaGrad(np.zeros(1, np.float32))
    step(optimiser, [(0, 0.1), (0, 0.2), (0, -0.3)])
    assert optimiser.weights[0] == 0
