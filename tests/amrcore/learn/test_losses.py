import pytest

from amrcore.learn import LOSSES, EarlyStopping

# The gold output is out of reach. Two outputs tie for the least cost, and the model prefers the second.
SCORES = {"near": -9.0, "near and likelier": -8.0, "fair": 4.5, "likeliest": 5.0, "awful": 4.0}
COSTS = {"near": 1, "near and likelier": 1, "fair": 2, "likeliest": 3, "awful": 9}


@pytest.mark.parametrize(
    ("loss", "hope", "fear"),
    [
        ("perceptron", "gold", "likeliest"),
        ("svm", "gold", "awful"),
        ("ramp", "fair", "awful"),
        ("infinite-ramp", "near and likelier", "awful"),
    ],
)
def test_each_loss_has_its_own_hope_and_fear(loss, hope, fear):
    def decode(weight):
        return max(SCORES, key=lambda output: SCORES[output] + weight * COSTS[output])

    assert LOSSES[loss].hope_and_fear(decode, "gold") == (hope, fear)


def test_a_better_epoch_renews_the_patience():
    stopping = EarlyStopping(patience=2)
    assert not stopping.should_stop
    seen = [(stopping.is_best(score), stopping.should_stop) for score in (0.5, 0.4, 0.6, 0.1, 0.6)]
    assert seen == [(True, False), (False, False), (True, False), (False, False), (False, True)]
