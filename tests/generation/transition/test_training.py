import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from amrcore.analysis import Fact, analyse_engine
from amrcore.engine import Generation, Training
from amrcore.errors import ModelError, TrainingError, TrainingStopped
from generation._common import language_model
from generation.transition import TransitionGenerator, _training
from generation.transition._estimation import Examples, estimate
from generation.transition._maxent import Maxent, hashed
from generation.transition._settings import WEIGHT_RANGES
from generation.transition._tuning import search_weights
from tests.generation.odd_graphs import aligned_at_random, graphs

ANIMALS = ("dog", "cat", "goat", "horse", "duck", "pig")
CHASE = "(c / chase-01 :ARG0 (a / {}) :ARG1 (b / {}))"
SLEEP = "(s / sleep-01 :ARG0 (d / dog))"


def train(examples, base=None, **arguments):
    return TransitionGenerator.train(Training(examples=examples, **arguments), base)


@pytest.fixture(scope="module")
def corpus(record):
    pairs = [(a, b) for a in ANIMALS for b in ANIMALS if a != b]
    return [record(f"The {a} chased the {b}.", CHASE.format(a, b), a=1, c=2, b=4) for a, b in pairs]


@pytest.fixture(scope="module")
def tiny(corpus):
    return train(corpus[:4])


def fit(rows, base=None):
    examples = Examples(base or Maxent())
    for features, outcome, weight in rows:
        examples.add(hashed(features), outcome, (), weight)
    return estimate(examples, epochs=30, least_count=0, least_weight=0, seed=0, heartbeat=lambda: None)


def test_a_model_learns_the_shares_of_its_outcomes():
    model = fit([(["x"], "a", 1)] * 150 + [(["x"], "b", 1)] * 50 + [(["y"], "b", 1)] * 50)
    assert np.exp(model.likely(hashed(["x"]))["a"]) == pytest.approx(0.75, abs=0.05)
    assert model.among(hashed(["unseen"]), ["a", "b"]) == pytest.approx({"a": np.log(0.5), "b": np.log(0.5)})
    assert Maxent.from_arrays(model.arrays()).likely(hashed(["x", "y"])) == model.likely(hashed(["x", "y"]))


def test_onward_training_moves_a_new_feature_and_spares_a_well_known_one():
    model = fit([(["x", "new"], "b", 1)], fit([(["x"], "a", 1)] * 2000 + [(["x"], "b", 1)] * 1000))
    usual, taught = (np.exp(model.likely(hashed(features))["b"]) for features in (["x"], ["x", "new"]))
    assert usual < 0.45 < taught


def test_the_search_for_weights_finds_a_peak_within_the_ranges():
    least, start, most = np.array(list(WEIGHT_RANGES.values())).T
    peak = least + 0.8 * (most - least)
    found = search_weights(lambda weights: -100 * np.abs(weights - peak).sum(), start, np.random.default_rng(0))
    assert found == pytest.approx(peak, abs=0.01)


def test_a_tiny_corpus_is_enough(tiny, say):
    assert say(tiny, CHASE.format("goat", "yak")) == "The goat chased the yak."


def test_a_saved_model_says_the_same(tiny, corpus, tmp_path):
    tiny.save(tmp_path / "model")
    loaded = TransitionGenerator.load(tmp_path / "model")
    batch = [example.graph for example in corpus[-3:]]
    assert (loaded.run(batch), loaded.card) == (tiny.run(batch), tiny.card)


@pytest.mark.parametrize("name", ["lexicon.json.gz", "models.npz", "language-model.arpa.gz", "weights.json"])
def test_a_truncated_model_is_refused(tiny, tmp_path, name):
    tiny.save(tmp_path / "model")
    (tmp_path / "model" / name).write_bytes((tmp_path / "model" / name).read_bytes()[:40])
    with pytest.raises(ModelError, match=name):
        TransitionGenerator.load(tmp_path / "model")


def test_graphs_without_sentences_are_no_corpus(corpus):
    with pytest.raises(TrainingError, match="no graph has a sentence"):
        train([replace(corpus[0], sentence=None)])


def test_tuning_undoes_bad_weights(corpus, record):
    base = train([*corpus[:4], record("The dog chases the cat.", CHASE.format("dog", "cat"), a=1, c=2, b=4)])
    base._system = replace(base._system, weights={**base._system.weights, "tense": -2.0})
    untuned, tuned = (
        train(corpus[:1], base, dev=corpus, settings={"tuning_rounds": rounds, "pruning_trials": 1})
        for rounds in (0, 3)
    )
    assert untuned.card.dev_scores["bleu"] < 50 < 90 < tuned.card.dev_scores["bleu"]


def test_a_stopped_run_resumes_by_stage(corpus, tmp_path, monkeypatch):
    def stop(progress):
        if progress.stage == "tuning":
            raise TrainingStopped("stop")

    seen = []
    chosen = {"tuning_rounds": 1, "pruning_trials": 0}
    whole = train(corpus[:6], dev=corpus, settings=chosen, report=seen.append)
    assert [progress.fraction for progress in seen] == sorted(progress.fraction for progress in seen)
    assert seen[-1].fraction == 1
    with pytest.raises(TrainingStopped):
        train(corpus[:6], dev=corpus, settings=chosen, report=stop, checkpoints=tmp_path)
    monkeypatch.setattr(language_model, "estimate_language_model", None)
    for finished in ("align_records", "analyse", "learn_tables", "learn_models"):
        monkeypatch.setattr(_training, finished, None)
    resumed = train(corpus[:6], dev=corpus, settings=chosen, checkpoints=tmp_path)
    assert resumed.run([corpus[9].graph]) == whole.run([corpus[9].graph])


def test_an_alignment_alone_changes_what_is_learnt(tiny, record, say):
    for token, word in [(1, "blick"), (4, "dax")]:
        spans = {"a": token, "c": 2, "b": 5 - token}
        example = record("The blick chased the dax.", CHASE.format("dog", "cat"), by_person=True, **spans)
        assert word in say(train([example], tiny), SLEEP).lower()


def test_a_later_correction_replaces_an_earlier_one(tiny, record, say):
    model = tiny
    for word in ("hound", "mutt", "dog"):
        model = train([record(f"The {word} slept.", SLEEP, d=1, s=2, by_person=True)], model)
        assert word in say(model, CHASE.format("dog", "cat"))
    assert "dog" in say(tiny, SLEEP)


def test_the_shipped_model_learns_words_and_merges_and_forces_no_grammar(shipped, record, say):
    teacher = "(p / person :ARG0-of (t / teach-01))"
    examples = [
        record("The snorfle chased the cat.", CHASE.format("dog", "cat"), a=1, c=2, b=4),
        record("The cat glimmed.", "(s / sleep-01 :ARG0 (c / cat))", c=1, s=2, by_person=True),
        record("The tutor left.", f"(l / leave-11 :ARG0 {teacher})", p=1, t=1, l=2, by_person=True),
        record(
            "No decision helped him.",
            "(h / help-01 :ARG0 (d / decide-01 :polarity -) :ARG2 (m / he))",
            **{"d": 1, "h": 2, "m": 3, "by_person": True},
        ),
    ]
    model = train(examples, shipped)
    assert re.search("[Tt]utor.* glim", say(model, f"(s / sleep-01 :ARG0 {teacher})"))
    assert "snorfle" in say(model, "(s / see-01 :ARG0 (i / i) :ARG1 (d / dog))")
    assert re.match("He .*decide", say(model, "(d / decide-01 :ARG0 (h / he) :ARG1 (g / go-02 :ARG0 h))"))
    assert "snorfle" not in say(shipped, SLEEP)


@settings(max_examples=15)
@given(st.lists(graphs(), min_size=1, max_size=4), st.randoms(use_true_random=False))
def test_any_graphs_with_any_alignments_can_be_trained_on(batch, rng):
    examples = aligned_at_random(batch, rng)
    model = train(examples, train(examples))
    assert all(isinstance(result, Generation) for result in model.run(batch))


def test_the_analysis_counts_a_models_choices_against_the_oracles(tiny, record):
    same = record("The pig chased the duck.", CHASE.format("pig", "duck"), a=1, c=2, b=4)
    other = record("A pig chases the duck.", CHASE.format("pig", "duck"), a=1, c=2, b=4)
    facts = Counter(fact[:2] for findings in analyse_engine(tiny, [same, other]) for fact in findings.facts)
    tallies = {name: (facts["right_choice", name], facts["wrong_choice", name]) for name in ("tense", "denom")}
    assert tallies == {"tense": (1, 1), "denom": (3, 1)}
    assert facts["right_choice", "restructure"] == facts["wrong_choice", "restructure"] == 0


def test_the_confusion_matrix_has_the_gold_transition_first(record):
    penman = "(l / leave-11 :ARG0 (p / person :ARG0-of (t / teach-01)))"
    model = train([record("The teacher left.", penman, p=1, t=1, l=2)])
    apart = record("The person who teaches left.", penman, p=1, t=3, l=4)
    (findings,) = analyse_engine(model, [apart])
    assert [fact for fact in findings.facts if "transition" in fact.kind] == [Fact("wrong_transition", "KEEP", "MERGE")]
