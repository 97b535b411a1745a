import random

import numpy as np
import pytest

from generation.neural._linearising import Source, choose_marks
from generation.neural._positions import position_buckets
from generation.neural._runtime import Runtime
from generation.neural._settings import Dimensions

torch = pytest.importorskip("torch")

from generation.neural._loss import batch_loss, false_twin  # noqa: E402
from generation.neural._network import Network  # noqa: E402
from generation.neural._onnx import read_weights, write_weights  # noqa: E402
from generation.neural._pretrained import read_pretrained  # noqa: E402

SOURCE = Source([5, 9, 170, 30, 7, 1], [0, 2, 1, 0, 6, 0])


@pytest.fixture(scope="module")
def network(pretrained):
    size, _, weights = read_pretrained(str(pretrained), choose_marks([]))
    return Network(size, weights).eval().requires_grad_(False)


@pytest.fixture(scope="module")
def files(network):
    return write_weights({name: w.numpy() for name, w in network.state_dict().items()}, network.encoder._size)


def test_positions_fall_in_t5s_buckets():
    size = Dimensions(1, 1, 1, 1, 1, 1, buckets=32, farthest=128)
    distances = [0, 1, 7, 8, 12, 16, 32, 64, 199]
    assert position_buckets(200, size, both_ways=True)[0, distances].tolist() == [0, 17, 23, 24, 25, 26, 28, 30, 31]
    assert position_buckets(200, size, both_ways=False)[distances, 0].tolist() == [0, 1, 7, 8, 12, 16, 21, 26, 31]


def test_the_cached_int8_decoder_agrees_with_pytorch_on_a_padded_batch(network, files):
    targets, pieces = [[4, 8, 12, 1], [6, 20, 3, 1]], len(network.pieces)
    states = network([SOURCE, SOURCE, Source([4] * 9, [0] * 9)], [*targets, [5] * 7])[:8]
    expected = network.scores(states, torch.zeros(8)).log_softmax(1)[:, :pieces].reshape(2, 4, -1).numpy()
    step = Runtime(files, network.encoder._size).read(SOURCE, 4, pieces)
    # The two hypotheses change rows at the third step.
    found = [step([0], [0])[[0, 0]], step([4, 6], [0, 0]), step([20, 8], [1, 0])[::-1], step([12, 3], [1, 0])]
    assert np.abs(np.stack(found, 1) - expected).max() < 0.2
    assert np.abs(expected[0] - expected[1]).max() > 2


def test_weights_come_back_from_the_files(network, files):
    weights = read_weights(files, len(network.pieces), np.random.default_rng(0))
    assert weights.keys() == network.state_dict().keys()
    for name, weight in network.state_dict().items():
        assert np.abs(weights[name] - weight.numpy()).max() <= float(weight.abs().max()) / 126


def test_the_sampled_softmax_is_near_the_whole_one(network):
    torch.manual_seed(0)
    examples = [(SOURCE, [4, 80, 12, 1])]
    sampled = torch.stack([batch_loss(network, examples, 25) for _ in range(20)])
    assert sampled.std() > 0
    assert float(sampled.mean()) == pytest.approx(float(batch_loss(network, examples, 0)), abs=0.25)


def test_a_false_twin_costs_until_its_sentence_is_less_likely_by_the_margin(network):
    example = (SOURCE, [4, 80, 12, 1])
    alone = float(batch_loss(network, [example], 0))
    assert float(batch_loss(network, [example], 0, {0: example})) == pytest.approx(alone + 0.5 * 5 / 4, abs=1e-4)
    unlikely = (SOURCE, [4, 80, 12, *[80] * 20, 1])
    assert float(batch_loss(network, [example], 0, {0: unlikely})) == pytest.approx(alone, abs=1e-4)


def test_a_false_twin_has_the_sentence_and_another_graph(record):
    true = record("The dog saw the owl.", "(s / see-01 :ARG0 (d / dog) :ARG1 (o / owl))")
    twins = [false_twin(true, random.Random(seed)) for seed in range(20)]
    assert all(twin.sentence == true.sentence and set(twin.graph.edges) != set(true.graph.edges) for twin in twins)
    assert false_twin(record("Hi.", "(h / hi)"), random.Random(0)) is None
