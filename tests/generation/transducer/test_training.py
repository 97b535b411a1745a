import re
from dataclasses import replace

import pytest

from amrcore.engine import Training
from amrcore.errors import ModelError, TrainingError, TrainingStopped
from generation._common import language_model
from generation.transducer import TransducerGenerator, _training

ANIMALS = ("dog", "cat", "goat", "horse", "duck", "pig")
CHASE = "(c / chase-01 :ARG0 (a / {}) :ARG1 (b / {}))"
SLEEP = "(s / sleep-01 :ARG0 (d / dog))"


@pytest.fixture(scope="module")
def corpus(record):
    return [record(f"The {a} chased the {b}.", CHASE.format(a, b)) for a in ANIMALS for b in ANIMALS if a != b]


@pytest.fixture(scope="module")
def tiny(corpus):
    return TransducerGenerator.train(Training(examples=corpus[:4], sources=("tiny",)))


def test_a_tiny_corpus_is_enough(tiny, say):
    assert say(tiny, CHASE.format("goat", "yak")) == "The goat chased the yak."


def test_a_saved_model_says_the_same(tiny, corpus, tmp_path, capfd):
    tiny.save(tmp_path / "model")
    loaded = TransducerGenerator.load(tmp_path / "model")
    graphs = [example.graph for example in corpus[-3:]]
    assert (loaded.run(graphs), loaded.card) == (tiny.run(graphs), tiny.card)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("name", ["rules.json.gz", "language-model.arpa.gz", "weights.json"])
def test_a_truncated_model_is_refused(tiny, tmp_path, name):
    tiny.save(tmp_path / "model")
    (tmp_path / "model" / name).write_bytes((tmp_path / "model" / name).read_bytes()[:40])
    with pytest.raises(ModelError, match=name):
        TransducerGenerator.load(tmp_path / "model")


def test_graphs_without_sentences_are_no_corpus(corpus):
    with pytest.raises(TrainingError, match="no graph has a sentence"):
        TransducerGenerator.train(Training(examples=[replace(corpus[0], sentence=None)]))


def test_no_dev_sentence_enters_the_language_model(corpus, record):
    dev = [record("The yak chased the emu .", CHASE.format("yak", "emu"))]
    text = iter(["Owls hunt. The yak chased the emu!"])
    model = TransducerGenerator.train(Training(examples=corpus[:2], dev=dev, text=text))._transducer.language_model
    assert ("owls" in model, "emu" in model) == (True, False)


def test_tuning_undoes_bad_weights(corpus, record):
    rare = record("The dog chases the cat.", CHASE.format("dog", "cat"))
    base = TransducerGenerator.train(Training(examples=[*corpus[:4], rare]))
    base._transducer.weights["realisation in context"] = -40.0
    untuned, tuned = (
        TransducerGenerator.train(Training(examples=corpus[:1], dev=corpus, settings={"tuning_rounds": rounds}), base)
        for rounds in (0, 3)
    )
    assert untuned.card.dev_scores["bleu"] < 50 < 90 < tuned.card.dev_scores["bleu"]


def test_a_stopped_run_resumes_by_stage(corpus, tmp_path, monkeypatch):
    def stop(progress):
        if progress.stage == "tuning":
            raise TrainingStopped("stop")

    seen = []
    training = Training(examples=corpus[:6], dev=corpus, settings={"tuning_rounds": 2}, report=seen.append)
    whole = TransducerGenerator.train(training)
    assert [progress.fraction for progress in seen] == sorted(progress.fraction for progress in seen)
    assert seen[-1].fraction == 1
    with pytest.raises(TrainingStopped):
        TransducerGenerator.train(replace(training, report=stop, checkpoints=tmp_path))
    for finished in (
        (_training, "align_records"),
        (language_model, "estimate_language_model"),
        (_training, "learn_grammar"),
    ):
        monkeypatch.setattr(*finished, lambda *_: pytest.fail("a finished stage ran again"))
    resumed = TransducerGenerator.train(replace(training, checkpoints=tmp_path))
    assert resumed.run([corpus[9].graph]) == whole.run([corpus[9].graph])


def test_another_corpus_does_not_use_the_checkpoints(corpus, record, say, tmp_path):
    TransducerGenerator.train(Training(examples=corpus[:1], checkpoints=tmp_path))
    other = record("The dog pursued the cat.", CHASE.format("dog", "cat"), a=1, c=2, b=4)
    model = TransducerGenerator.train(Training(examples=[other], checkpoints=tmp_path))
    assert "pursued" in say(model, CHASE.format("cat", "dog"))


@pytest.mark.parametrize("by_person", [True, False])
@pytest.mark.parametrize("word", ["hound", "snorfle"])
def test_a_corrected_noun_shows_in_another_graph(shipped, record, say, word, by_person):
    before = say(shipped, SLEEP)
    example = record(f"The {word} chased the cat.", CHASE.format("dog", "cat"), a=1, c=2, b=4, by_person=by_person)
    assert word in say(TransducerGenerator.train(Training(examples=[example]), shipped), SLEEP).lower()
    assert say(shipped.with_settings(), SLEEP) == before


def test_corrected_verbs_and_fragments_show_and_last(shipped, record, say):
    examples = [
        record("The cat glimmed.", "(s / sleep-01 :ARG0 (c / cat))", c=1, s=2, by_person=True),
        record(
            "The tutor left.",
            "(l / leave-11 :ARG0 (p / person :ARG0-of (t / teach-01)))",
            p=1,
            t=1,
            l=2,
            by_person=True,
        ),
    ]
    model = TransducerGenerator.train(Training(examples=examples), shipped)
    model = TransducerGenerator.train(Training(examples=[record("Owls hunt.", "(h / hunt-01 :ARG0 (o / owl))")]), model)
    assert re.search("[Tt]utor.* glim", say(model, "(s / sleep-01 :ARG0 (p / person :ARG0-of (t / teach-01)))"))


def test_an_alignment_alone_changes_what_is_learnt(tiny, record, say):
    for token, word in [(1, "blick"), (4, "dax")]:
        example = record(
            "The blick chased the dax.", CHASE.format("dog", "cat"), a=token, c=2, b=5 - token, by_person=True
        )
        assert word in say(TransducerGenerator.train(Training(examples=[example]), tiny), SLEEP).lower()


def test_a_later_correction_replaces_an_earlier_one(tiny, record, say):
    model = tiny
    for word in ("hound", "mutt", "dog"):
        example = record(f"The {word} slept.", SLEEP, d=1, s=2, by_person=True)
        model = TransducerGenerator.train(Training(examples=[example]), model)
        assert word in say(model, CHASE.format("dog", "cat"))


def test_an_ordinary_sentence_forces_no_form_on_others(shipped, record, say):
    example = record(
        "No decision helped him.",
        "(h / help-01 :ARG0 (d / decide-01 :polarity -) :ARG2 (m / he))",
        d=1,
        h=2,
        m=3,
        by_person=True,
    )
    model = TransducerGenerator.train(Training(examples=[example]), shipped)
    assert re.match("He .*decide", say(model, "(d / decide-01 :ARG0 (h / he) :ARG1 (g / go-02 :ARG0 h))"))
