import shutil
from dataclasses import replace

import pytest

from amrcore.engine import Training
from amrcore.english import tokenize
from amrcore.errors import ModelError, TrainingError, TrainingStopped
from amrcore.formats import read, read_graph
from amrcore.score import smatch
from parsing.sbmt import SbmtParser, _training


def score(parser, text, graph):
    return smatch([parser.run([tokenize(text)])[0].graph], [read_graph(graph)]).f1


def concepts(parser, text):
    return {node.label for node in parser.run([tokenize(text)])[0].graph.nodes}


def files(parser, folder):
    parser.save(folder)
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_rules_combine_into_a_sentence_that_was_never_seen(small):
    graph = "(w / want-01 :ARG0 (a / worker) :ARG1 (s / see-01 :ARG0 a :ARG1 (o / owl :mod (s2 / small))))"
    assert score(small, "The worker wants to see a small owl .", graph) == 1


def test_a_saved_model_parses_alike_with_no_wordnet(small, corpus, tmp_path, monkeypatch):
    small.save(tmp_path / "model")
    monkeypatch.setenv("WNSEARCHDIR", str(tmp_path))
    loaded, sentences = SbmtParser.load(tmp_path / "model"), [tokenize("An owl sees 2 small computers")]
    assert loaded.run(sentences) == small.run(sentences)
    assert files(loaded, tmp_path / "again") == files(small, tmp_path / "model")


def test_training_without_wordnet_works_and_says_so(corpus, tmp_path, monkeypatch, caplog):
    monkeypatch.setenv("WNSEARCHDIR", str(tmp_path))
    parser = SbmtParser.train(Training(examples=corpus[:9]))
    assert "WordNet was not found" in caplog.text
    assert score(parser, "The dog sees the cat .", "(s / see-01 :ARG0 (d / dog) :ARG1 (c / cat))") == 1


def test_one_graph_is_enough_and_bad_ones_are_left_out(caplog):
    huge = "(a / and " + " ".join(f":op{n} {n}" for n in range(1, 300)) + ")"
    records = read(f"# ::snt Rain\n(r / rain-01)\n\n(n / nothing)\n\n# ::snt Things\n{huge}")
    assert concepts(SbmtParser.train(Training(examples=list(records))), "Rain") == {"rain-01"}
    assert caplog.text.count("Left out of training") == 2


@pytest.mark.parametrize(
    "settings",
    [
        {"restructuring": "flat", "relabelling": False, "reordering": False, "amr_model": False},
        {"restructuring": "concept", "categories": False, "special_rules": False, "alignments": ["rules"]},
    ],
)
def test_the_ablated_systems_learn_too(corpus, settings):
    parser = SbmtParser.train(Training(examples=corpus, dev=corpus[:6], settings=settings))
    assert parser.card.dev_scores["smatch"] > 0.9


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"beams": 3}, "no setting 'beams'"),
        ({"beam": 0}, "from 2 to 200"),
        ({"alignments": []}, "one aligner or two"),
        ({"reordering": False}, "cannot be changed in a trained model"),
    ],
)
def test_bad_settings_are_refused(small, corpus, settings, message):
    with pytest.raises(TrainingError, match=message):
        SbmtParser.train(Training(examples=corpus, settings=settings), small)


@pytest.mark.parametrize("objective", ["triples", "bleu"])
def test_tuning_mends_bad_weights(small, corpus, objective):
    spoilt = SbmtParser(small.card, small._decoder.reweighted({**small._decoder.model.weights, "dropped words": 14.0}))
    reports, settings = [], {"tuning_rounds": 2, "objective": objective, "beam": 8}
    training = Training(examples=corpus[:1], dev=corpus[1:33], settings=settings, report=reports.append)
    SbmtParser.train(training, spoilt)
    curve = [report.measures[f"dev {objective}"] for report in reports if f"dev {objective}" in report.measures]
    assert max(curve) > curve[0] + 0.02


def test_a_stopped_run_resumes_and_gives_the_same_model(corpus, tmp_path, monkeypatch):
    reports = []
    training = Training(
        examples=corpus[:9], dev=corpus[9:], settings={"tuning_rounds": 1, "beam": 5}, seed=3, report=reports.append
    )
    straight = SbmtParser.train(training)
    fractions = [report.fraction for report in reports]
    assert fractions == sorted(fractions)
    assert fractions[-1] == 1

    def stop(progress):
        if progress.measures:
            raise TrainingStopped("Stopped")

    training = replace(training, checkpoints=tmp_path / "checkpoints")
    with pytest.raises(TrainingStopped):
        SbmtParser.train(replace(training, report=stop))
    assert {path.name.rpartition("-")[0] for path in training.checkpoints.iterdir()} == {"sbmt-model", "sbmt-round-0"}
    with monkeypatch.context() as patch:
        patch.delattr(_training, "_estimate")
        assert files(SbmtParser.train(training), tmp_path / "resumed") == files(straight, tmp_path / "straight")

    next(training.checkpoints.glob("sbmt-model-*")).write_bytes(b"cut short")
    assert files(SbmtParser.train(training), tmp_path / "mended") == files(straight, tmp_path / "straight")


def test_one_correction_carries_over_with_no_wordnet(small, corpus, aligned, tmp_path, monkeypatch, caplog):
    monkeypatch.setenv("WNSEARCHDIR", str(tmp_path))
    before = files(small, tmp_path / "before")
    correction = aligned("The dog sees the cat .", "(n / see-09 :ARG0 (d / dog) :ARG1 (c / cat))")
    onward = SbmtParser.train(Training(examples=[correction]), small)
    assert "see-09" in concepts(onward, "The soldier sees a small worker .")
    others = [record.sentence for record in corpus if "sees" not in record.sentence.words]
    assert onward.run(others) == small.run(others)
    assert files(small, tmp_path / "after") == before
    assert onward._decoder.model.categories("owl") == "animal"
    assert "WordNet" not in caplog.text


def test_a_corrected_input_of_two_sentences_is_not_cut(small, aligned):
    text = "The dog sees . The cat chases ."
    graph = "(a / and :op1 (s / see-01 :ARG0 (d / dog)) :op2 (c / chase-01 :ARG0 (c2 / cat)))"
    assert "multi-sentence" in concepts(small, text)
    assert score(SbmtParser.train(Training(examples=[aligned(text, graph)]), small), text, graph) == 1


def test_the_latest_correction_of_a_sentence_holds(small, aligned):
    text, parser = "The dog chases the cat .", small
    for graph in ("(c / chase-01 :ARG1 (d / dog) :ARG0 (c2 / cat))", "(c / chase-01 :ARG0 (d / dog))"):
        parser = SbmtParser.train(Training(examples=[aligned(text, graph)]), parser)
        assert score(parser, text, graph) == 1


@pytest.mark.parametrize("name", ["grammar.npz", "counts.npz"])
def test_a_file_of_another_model_is_refused(small, corpus, tmp_path, name):
    small.save(tmp_path / "other")
    SbmtParser.train(Training(examples=corpus[:1])).save(tmp_path / "model")
    shutil.copy(tmp_path / "other" / name, tmp_path / "model" / name)
    with pytest.raises(ModelError, match="damaged or incomplete"):
        SbmtParser.load(tmp_path / "model")
