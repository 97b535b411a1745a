from dataclasses import replace

import pytest

from amrcore.alignment import Alignment
from amrcore.engine import Training
from amrcore.english import tokenize
from amrcore.errors import ModelError, TrainingError, TrainingStopped
from amrcore.formats import read_graph
from amrcore.learn import LOSSES
from amrcore.record import Record
from amrcore.score import smatch
from parsing.jamr import JamrParser

SMALL = {"table_bits": 18, "least_steps": 40}


def record(text, graph, *alignments):
    return Record(read_graph(graph), tokenize(text), alignments)


CORPUS = [
    record("The owl hunts mice.", "(h / hunt-01 :ARG0 (o / owl) :ARG1 (m / mouse))"),
    record("The goat does not climb.", "(c / climb-01 :polarity - :ARG0 (g / goat))"),
    record(
        "Noor tries to sleep.",
        '(t / try-01 :ARG0 (p / person :name (n / name :op1 "Noor")) :ARG1 (s / sleep-01 :ARG0 p))',
    ),
    record(
        "We saw three foxes and a hen.",
        "(s / see-01 :ARG0 (w / we) :ARG1 (a / and :op1 (f / fox :quant 3) :op2 (h / hen)))",
    ),
]


def score(parser, records):
    return smatch([own.graph for own in parser.run(r.sentence for r in records)], [r.graph for r in records]).f1


def files(parser, folder):
    parser.save(folder)
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def labels(parser, text):
    return {node.label for node in parser.run([tokenize(text)])[0].graph.nodes}


@pytest.fixture(scope="module")
def small():
    return JamrParser.train(Training(examples=CORPUS, settings=SMALL))


@pytest.mark.parametrize("loss", LOSSES)
def test_each_loss_learns_a_corpus_with_no_dev_and_no_word_lists(loss):
    parser = JamrParser.train(Training(examples=CORPUS, settings={**SMALL, "loss": loss}))
    assert score(parser, CORPUS) >= (0.9 if loss == "ramp" else 1)  # the ramp is flat where a mistake is confident
    assert parser.run([CORPUS[0].sentence])[0].confidence is None


def test_a_saved_model_parses_alike_and_passes_new_words_through(small, tmp_path):
    small.save(tmp_path / "model")
    sentences = [tokenize("The lynx chases hares."), *(own.sentence for own in CORPUS)]
    assert JamrParser.load(tmp_path / "model").run(sentences) == small.run(sentences)
    assert labels(small, "The lynx chases hares.") == {"lynx", "chase-01", "hare"}


def test_a_truncated_model_is_refused(small, tmp_path):
    whole = files(small, tmp_path / "model")["concepts.npz"]
    (tmp_path / "model" / "concepts.npz").write_bytes(whole[: len(whole) // 2])
    with pytest.raises(ModelError, match="damaged"):
        JamrParser.load(tmp_path / "model")


@pytest.mark.parametrize("stage", ["Learning concepts", "Learning relations"])
def test_a_stopped_run_resumes_to_the_same_bytes(stage, tmp_path, monkeypatch):
    monkeypatch.setattr("amrcore._training._stages._SECONDS_BETWEEN_REPORTS", 0)
    reports = []
    training = Training(examples=CORPUS[:3], silver=CORPUS[3:], dev=CORPUS[2:], settings=SMALL, report=reports.append)
    whole = JamrParser.train(training)
    fractions = [progress.fraction for progress in reports]
    assert (fractions, fractions[-1]) == (sorted(fractions), 1)
    measured = [progress.measures for progress in reports if progress.stage == stage and "dev F1" in progress.measures]
    assert measured[0]["loss"] > measured[-1]["loss"] >= 0
    where = [progress for progress in reports if progress.stage == stage][8]

    def stop(progress):
        if progress == where:
            raise TrainingStopped

    training = replace(training, checkpoints=tmp_path / "checkpoints")
    with pytest.raises(TrainingStopped):
        JamrParser.train(replace(training, report=stop))
    reports.clear()
    resumed = JamrParser.train(training)
    assert next(progress for progress in reports if progress.stage == stage) == where
    assert files(resumed, tmp_path / "resumed") == files(whole, tmp_path / "whole")


def test_a_checkpoint_of_other_data_or_a_damaged_one_is_not_used(small, tmp_path):
    training = Training(examples=CORPUS, settings=SMALL, checkpoints=tmp_path / "checkpoints")
    JamrParser.train(replace(training, examples=CORPUS[:1]))
    expected = files(small, tmp_path / "expected")
    assert files(JamrParser.train(training), tmp_path / "after other data") == expected
    for path in training.checkpoints.iterdir():
        path.write_bytes(path.read_bytes()[:900])
    assert files(JamrParser.train(training), tmp_path / "after damage") == expected
    assert (
        files(JamrParser.train(replace(training, seed=1)), tmp_path / "seed")["relations.npz"]
        != expected["relations.npz"]
    )


def test_one_correction_is_learnt_and_carries_over_and_the_base_stays(parser):
    correction = record("She runs a shop.", "(m / manage-01 :ARG0 (s / she) :prep-for (h / shop))")
    onward = JamrParser.train(Training(examples=[correction]), parser)
    assert score(onward, [correction]) == 1
    assert "manage-01" in labels(onward, "He runs a small shop.") - labels(parser, "He runs a small shop.")
    sentences = [own.sentence for own in CORPUS]
    assert [own.graph for own in onward.run(sentences)] == [own.graph for own in parser.run(sentences)]
    assert onward.run(sentences)[0].confidence is not None


def test_a_persons_span_is_taken_as_given(small):
    spans = Alignment((0, 1), ("o",), by_person=True), Alignment((2,), ("s",), by_person=True)
    onward = JamrParser.train(
        Training(
            examples=[record("Barn owls sleep.", "(s / sleep-01 :ARG0 (o / owl))", *spans)], settings={"rehearsal": 0}
        ),
        small,
    )
    assert [span.tokens for span in onward.run([tokenize("Barn owls sleep.")])[0].alignments] == [(0, 1), (2,)]


def test_a_bad_record_is_logged_and_the_rest_are_learnt(caplog):
    examples = [Record(CORPUS[0].graph), record("Rain.", "(r / rain-01)")]
    parser = JamrParser.train(Training(examples=examples, dev=examples[:1], settings=SMALL))
    assert labels(parser, "Rain.") == {"rain-01"}
    assert "no sentence" in caplog.text


@pytest.mark.parametrize(
    ("changes", "message"),
    [({"loss": "hinge"}, "perceptron, svm"), ({"rounds": 3}, "no setting"), ({"extensions": False}, "cannot change")],
)
def test_bad_settings_are_refused(small, changes, message):
    with pytest.raises(TrainingError, match=message):
        JamrParser.train(Training(examples=CORPUS, settings=changes), small)
