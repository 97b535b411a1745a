import numpy as np
import pytest

from parsing.eager._network import Kind, Learner, Network
from parsing.eager._word_vectors import word_vectors

A, B = Kind("a", 3), Kind("b", 2)
ROWS = np.array([[0, 0, 2], [0, 1, 2], [1, 0, 2], [1, 1, 2]], np.uint16)
EXCLUSIVE_OR = np.eye(2, dtype=np.float32)[[0, 1, 1, 0]]


@pytest.fixture
def network():
    return Network.untrained([A, B, A], {"a": 3, "b": 2}, 8, 2, np.random.default_rng(0))


@pytest.mark.parametrize("name", ["first", "second_bias", "output"])
def test_gradients_match_finite_differences(network, name):
    learner, random = Learner(network, dropout=0), np.random.default_rng(0)
    _, gradients, _ = learner.gradients(ROWS, EXCLUSIVE_OR, random)
    direction = random.normal(size=gradients[name].shape)
    start, losses = network.weights[name], []
    for step in (1e-3, -1e-3):
        network.weights[name] = start + step * direction
        losses.append(learner.gradients(ROWS, EXCLUSIVE_OR, random)[0])
    assert (losses[0] - losses[1]) / 2e-3 == pytest.approx((gradients[name] * direction).sum(), rel=0.02)


def test_it_learns_what_no_linear_model_can_and_moves_the_embeddings(network):
    learner, random, before = Learner(network, dropout=0), np.random.default_rng(0), network.weights["b"].copy()
    for _ in range(100):
        learner.learn(ROWS, EXCLUSIVE_OR, 0.01, random)
    assert network.probabilities(ROWS) == pytest.approx(EXCLUSIVE_OR, abs=0.05)
    assert (network.weights["b"] != before).all()


def test_a_grown_network_takes_a_new_id_for_the_unknown_one(network):
    grown = network.grown({"a": 4, "b": 2}, 2, unknown=0)
    assert grown.classify([3, 1, 2]) == pytest.approx(network.classify([0, 1, 2]))


def test_words_with_like_neighbours_get_like_vectors():
    animals, drinks = ["cat", "dog", "owl"], ["tea", "milk", "wine"]
    text = [f"the {animal} drinks some {drink} ." for animal in animals for drink in drinks] * 5
    vectors = word_vectors(["the", "drinks", "some", ".", *animals, *drinks, "unseen"], text, 4, lambda: None)
    assert vectors["cat"] @ vectors["dog"] > vectors["cat"] @ vectors["tea"] + 0.5
    assert "unseen" not in vectors
