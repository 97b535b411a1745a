import random

import pytest

from amrcore.errors import InputError
from amrcore.score import Counts, Score, bleu, chrf, interval, paired_test


def system(accuracy, sentences, seed):
    chance = random.Random(seed)
    matched = (sum(chance.random() < accuracy for _ in range(10)) for _ in range(sentences))
    return Score(tuple(Counts(count, 10, 10) for count in matched), "test")


def test_interval_has_the_width_that_theory_gives_and_repeats():
    score = system(0.7, 400, 1)
    low, high = interval(score)
    assert low < score.f1 < high
    assert high - low == pytest.approx(2 * 1.96 * (0.7 * 0.3 / 4000) ** 0.5, rel=0.1)
    assert interval(score) == (low, high)


def test_intervals_cover_the_truth_about_95_times_in_100():
    found = [interval(system(0.7, 40, seed)) for seed in range(100)]
    assert 88 <= sum(low <= 0.7 <= high for low, high in found) <= 99


def test_draws_with_nothing_to_score_are_left_out():
    assert interval(Score((Counts(1, 1, 1), *[Counts()] * 20), "test")) == (1, 1)
    assert interval(Score((Counts(),), "test")) == interval(Score((), "test")) == (0, 0)


def test_a_better_system_is_told_apart_in_either_order():
    worse, better = system(0.6, 100, 1), system(0.7, 100, 2)
    result = paired_test(worse, better)
    assert result.difference == pytest.approx(better.f1 - worse.f1)
    assert 0 < result.low < result.difference < result.high
    assert 0 < result.p_value < 0.01
    assert paired_test(better, worse) == pytest.approx((-result.difference, -result.high, -result.low, result.p_value))


def test_equal_systems_are_seldom_told_apart():
    results = [paired_test(system(0.7, 30, seed), system(0.7, 30, 1000 + seed)) for seed in range(100)]
    assert sum(result.significant for result in results) <= 10


def test_pairing_finds_a_small_steady_gain_that_the_intervals_hide():
    before = system(0.4, 60, 1)
    after = Score(tuple(Counts(c.matched + (n % 5 == 0), 10, 10) for n, c in enumerate(before.sentences)), "test")
    assert interval(after).low < before.f1
    assert paired_test(before, after).significant


@pytest.mark.parametrize(("sentences", "p_value"), [(0, 1), (1, 1), (3, 2 / 8), (5, 2 / 32), (6, 2 / 64)])
def test_a_few_sentences_give_the_exact_p_value(sentences, p_value):
    worse, better = (Score((Counts(matched, 4, 4),) * sentences, "test") for matched in (1, 4))
    assert paired_test(worse, better).p_value == p_value


def test_a_system_against_itself():
    assert paired_test(system(0.7, 50, 1), system(0.7, 50, 1)) == (0, 0, 0, 1)


@pytest.mark.parametrize("metric", [bleu, chrf])
def test_text_scores(metric):
    references = [f"the owl number {n} hunts mice at night" for n in range(12)]
    outputs = [" ".join(text.split()[: 3 + n % 4]) for n, text in enumerate(references)]
    cut, whole = metric(outputs, references), metric(references, references)
    assert interval(cut).low < cut.score < interval(cut).high
    result = paired_test(cut, whole)
    assert result.difference == pytest.approx(100 - cut.score)
    assert result.significant


def test_scores_that_are_not_paired_are_refused():
    with pytest.raises(InputError, match="one score has 3 and the other 4"):
        paired_test(system(0.5, 3, 1), system(0.5, 4, 1))
    with pytest.raises(InputError, match="of one kind"):
        paired_test(bleu(["a"], ["a"]), chrf(["a"], ["a"]))
