import random

import pytest

from amrcore.learn import AdaGrad, LinearModel, perceptron_gradient


def test_adagrad_divides_by_the_root_of_the_summed_squares():
    trainer = AdaGrad(LinearModel(), rate=2.0)
    trainer.step({"a": 3.0, "zero": 0.0})
    trainer.step({"a": 4.0, "b": -0.5})
    assert trainer.model.weights == pytest.approx({"a": -2 - 2 * 4 / 5, "b": 2.0})


def test_the_average_is_the_mean_of_the_models_after_each_step():
    rng = random.Random(0)
    trainer, history = AdaGrad(LinearModel({"a": 1.0})), []
    for _ in range(30):
        trainer.step({name: rng.uniform(-1, 1) for name in rng.sample("abcd", rng.randint(0, 3))})
        history.append(dict(trainer.model.weights))
    means = {name: sum(weights.get(name, 0) for weights in history) / 30 for name in "abcd"}
    assert trainer.averaged().weights == pytest.approx(means)


def test_the_perceptron_separates_separable_data():
    rng = random.Random(0)
    truth = LinearModel({"a": 2.0, "b": -1.0, "c": 0.5})
    problems = [[[(name, rng.randint(-3, 3)) for name in "abc"] for _ in range(4)] for _ in range(40)]
    problems = [outputs for outputs in problems if len({truth.score(output) for output in outputs}) == 4]
    trainer = AdaGrad(LinearModel())
    for outputs in problems * 60:
        trainer.step(perceptron_gradient(max(outputs, key=truth.score), max(outputs, key=trainer.model.score)))
    assert all(max(outputs, key=truth.score) == max(outputs, key=trainer.model.score) for outputs in problems)
