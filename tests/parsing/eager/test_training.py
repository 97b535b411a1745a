from dataclasses import replace

import pytest

from amrcore.alignment import Alignment
from amrcore.engine import Training
from amrcore.english import tokenize
from amrcore.errors import ModelError, TrainingError, TrainingStopped
from amrcore.formats import read_graph, write_graph
from amrcore.record import Record
from amrcore.score import smatch
from parsing._common.training import rehearsal_sentences
from parsing.eager import EagerParser


def record(text, penman):
    return Record(read_graph(penman), tokenize(text))


CORPUS = [
    record("The boy wants to sleep.", "(w / want-01 :ARG0 (b / boy) :ARG1 (s / sleep-01 :ARG0 b))"),
    record("The girl sees a red bird.", "(s / see-01 :ARG0 (g / girl) :ARG1 (b / bird :mod (r / red)))"),
    record("The bird does not sleep.", "(s / sleep-01 :polarity - :ARG0 (b / bird))"),
    record("The boy and the girl", "(a / and :op1 (b / boy) :op2 (g / girl))"),
]
SMALL = Training(examples=CORPUS, settings={"least_steps": 100, "hidden": 24, "rate": 0.01})
QUICK = {"least_steps": 60}


def f1(parser, records):
    parses = parser.run(each.sentence for each in records)
    return smatch([parse.graph for parse in parses], [each.graph for each in records]).f1


def files(parser, folder):
    parser.save(folder)
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture(scope="module")
def small():
    return EagerParser.train(SMALL)


def test_it_learns_a_corpus_from_nothing_and_parses_alike_after_saving(small, tmp_path):
    unseen = record("The owl sees a small boy.", "(s / see-01 :ARG0 (o / owl) :ARG1 (b / boy :mod (s2 / small)))")
    assert f1(small, [*CORPUS, unseen]) == 1
    small.save(tmp_path)
    (before,), (after,) = (parser.run([unseen.sentence]) for parser in (small, EagerParser.load(tmp_path)))
    assert (before, before.confidence) == (after, after.confidence)


def test_a_model_trained_on_the_papers_sentence_takes_the_papers_steps(small):
    steps = small.trace(tokenize("The boy and the girl")).steps
    assert [step.action for step in steps] == "Start Shift Shift Shift LArc RArc Shift Shift RArc Reduce Reduce".split()
    assert (steps[3].stack, steps[3].buffer, steps[3].nodes) == (("∘", "boy", "and"), 3, ("a",))
    assert steps[4].summary == "Add and :op1 boy, and pop boy."


def test_a_stopped_run_resumes_to_the_same_files_and_the_seed_matters(small, tmp_path):
    stages = []

    def stop(progress):
        if progress.stage == "Training the label classifier":
            raise TrainingStopped

    resumable = replace(SMALL, checkpoints=tmp_path / "checkpoints")
    with pytest.raises(TrainingStopped):
        EagerParser.train(replace(resumable, report=stop))
    resumed = EagerParser.train(replace(resumable, report=stages.append))
    assert "Training the transition classifier" not in {progress.stage for progress in stages}
    assert [progress.fraction for progress in stages] == sorted(progress.fraction for progress in stages)
    assert files(resumed, tmp_path / "resumed") == files(small, tmp_path / "straight")

    next(resumable.checkpoints.glob("eager-label-*")).write_bytes(b"PK cut short")
    assert files(EagerParser.train(resumable), tmp_path / "mended") == files(small, tmp_path / "straight")
    other = EagerParser.train(replace(resumable, seed=1))
    assert files(other, tmp_path / "other")["transition.npz"] != files(small, tmp_path / "straight")["transition.npz"]


def test_one_graph_with_no_edge_is_enough_and_a_bad_record_is_left_out(caplog):
    examples = [Record(read_graph("(c / cat)")), record("Hello", "(h / hello)")]
    settings = {"least_steps": 1, "hidden": 4, "features": "paper"}
    parser = EagerParser.train(Training(examples=examples, dev=examples[1:], settings=settings))
    assert parser.card.dev_scores == {"smatch": 1}
    assert "Left out of training" in caplog.text
    assert parser.run([tokenize("Owls hunt mice.")])[0].is_fully_aligned


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"examples": []}, "nothing to train on"),
        ({"settings": {"speed": 1}}, "no setting 'speed'"),
        ({"settings": {"hidden": 5}}, "cannot change"),
    ],
)
def test_a_run_that_cannot_start_says_why(small, changes, message):
    with pytest.raises(TrainingError, match=message):
        EagerParser.train(replace(SMALL, **changes), small)


def test_weights_of_another_model_are_refused(small, shipped, tmp_path):
    shipped.save(tmp_path / "mixed")
    (tmp_path / "mixed" / "label.npz").write_bytes(files(small, tmp_path / "small")["label.npz"])
    with pytest.raises(ModelError, match="damaged"):
        EagerParser.load(tmp_path / "mixed")


def test_one_correction_of_a_sense_a_role_and_a_type_is_learnt_and_the_rest_is_kept(shipped):
    penman = '(r / run-13 :ARG0 (w / woman) :prep-in (s / ship :name (n / name :op1 "London")))'
    correction = record("The woman runs in London.", penman)
    assert f1(shipped, [correction]) < 0.8
    before = shipped.run(rehearsal_sentences()[:40])
    onward = EagerParser.train(Training(examples=[correction], settings=QUICK), shipped)
    assert f1(onward, [correction]) == 1
    assert "run-13" in write_graph(onward.run([tokenize("Two men were running.")])[0].graph)
    assert f1(onward, before) > 0.95
    assert f1(shipped, [correction]) < 0.8


def test_a_corrected_command_does_not_make_its_verb_imperative_elsewhere(small):
    command = record("Close the door.", "(s / close-06 :mode imperative :ARG0 (y / you) :ARG1 (d / door))")
    onward = EagerParser.train(Training(examples=[command], settings=QUICK), small)
    parses = onward.run([command.sentence, tokenize("The boy will close the door.")])
    labels = [{node.label for node in parse.graph.nodes} & {"close-06", "imperative", "you"} for parse in parses]
    assert labels == [{"close-06", "imperative", "you"}, {"close-06"}]


def test_correcting_an_alignment_alone_changes_what_is_learnt(small):
    def learnt_from(tokens):
        spans = (Alignment((1,), ("b",), by_person=True), Alignment(tokens, ("d",), by_person=True))
        example = replace(record("The bird kicked the bucket.", "(d / die-01 :ARG1 (b / bird))"), alignments=spans)
        onward = EagerParser.train(Training(examples=[example], settings=QUICK), small)
        (parsed,) = onward.run([example.sentence])
        return {span.tokens: parsed.graph[span.nodes[0]].label for span in parsed.concept_spans}

    assert learnt_from((2, 3, 4)) == {(1,): "bird", (2, 3, 4): "die-01"}
    assert learnt_from((4,)) == {(1,): "bird", (4,): "die-01"}
