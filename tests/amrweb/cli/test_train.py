import json

import pytest

from amrcore.align import CombinedAligner
from amrcore.formats import read


@pytest.fixture
def trainings(monkeypatch):
    """What the default aligner is given to train on."""
    seen, train = [], CombinedAligner.train
    monkeypatch.setattr(CombinedAligner, "train", lambda *given: seen.append(given) or train(*given))
    return seen


def test_a_trained_model_runs_and_trains_onward_with_its_own_engine(amrweb, folder):
    amrweb("train align good.amr --engine em --seed 7 -o model")
    assert all(record.concept_spans for record in read(amrweb("align good.amr --model model").stdout))
    (folder / "more.amr").write_text("# ::snt Cats\n(c / cat)")
    amrweb("train align more.amr --from model -o model")
    card = json.loads((folder / "model/model.json").read_text())
    assert (card["engine"], card["sources"]) == ("em", ["good.amr", "more.amr"])
    assert "not a neural one" in amrweb("parse good.amr --model model", exits=2).stderr


def test_the_engine_is_given_all_that_was_asked_for(amrweb, folder, trainings):
    (folder / "silver").mkdir()
    (folder / "silver/news.amr").write_text("# ::snt Cats\n(c / cat)\n\n# ::snt Dogs\n# ::corpus pets\n(d / dog)")
    (folder / "silver/.DS_Store").write_bytes(b"\0")
    (folder / "text").mkdir()
    (folder / "text/tales.txt").write_text("Owls hoot.\n\nMice squeak.\n")
    (folder / "text/licences.tsv").write_text("tales\tCC0\n")
    amrweb(
        f"train align good.amr --silver {folder}/silver --dev good.amr --text text"
        " --from shipped --seed 3 --checkpoints saved -o model"
    )
    [(training, base)] = trainings
    assert isinstance(base, CombinedAligner)
    assert [record.metadata["corpus"] for record in (*training.silver, *training.dev)] == [
        "news",
        "pets",
        "good",
        "good",
    ]
    assert training.sources == ("good.amr", "silver/news.amr", "text/tales.txt")
    assert list(training.text) == list(training.text) == ["Owls hoot.", "Mice squeak."]
    assert (training.seed, training.checkpoints.name) == (3, "saved")


def test_settings_reach_the_engine_as_json(amrweb, trainings):
    result = amrweb('train align good.amr --set colours=["a=b",1.5] -o model', exits=1)
    assert trainings[0][0].settings == {"colours": ["a=b", 1.5]}
    assert "no setting 'colours'" in result.stderr


def test_bad_records_are_left_out_and_the_model_is_still_saved(amrweb, folder, trainings):
    result = amrweb("train align mixed.amr - -o model", "# ::id bare\n(c / cat)", exits=1)
    assert [record.id for record in trainings[0][0].examples] == ["owls", "zoe"]
    assert "record broken" in result.stderr
    assert "record bare" in result.stderr
    assert (folder / "model/model.json").is_file()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("-o .", "not a model"),
        ("-o good.amr", "is a file"),
        ("-o good.amr/model", "good.amr is not a folder"),
        ("-o model --engine neural", "combined"),
        ("-o model --from nowhere", "nowhere"),
        ("-o model --set tune=False", "JSON"),
        ("-o model --set epochs", "KEY=VALUE"),
        ("-o model --checkpoints model/saved", "outside"),
        ("-o model --text .", "no *.txt files"),
    ],
)
def test_a_wrong_call_is_refused_before_training(amrweb, trainings, options, cause):
    assert cause in amrweb(f"train align good.amr {options}", exits=2).stderr
    assert trainings == []


def test_nothing_to_train_on(amrweb, folder):
    assert "nothing to train on" in amrweb("train align - -o model", "", exits=1).stderr
    assert not (folder / "model").exists()


@pytest.mark.slow
def test_a_generator_learns_a_word(amrweb):
    taught = "# ::snt The barn owl hunts.\n# ::tok The barn owl hunts .\n# ::alignments 1-3|0.0 3-4|0 ::gold\n"
    amrweb(
        "train generate - --from shipped --set gold_passes=1 --set rehearsed=0 -o model",
        taught + "(h / hunt-01 :ARG0 (t / tyto))",
    )
    assert "barn owl" in amrweb("generate - --model model", "(s / sleep-01 :ARG0 (t / tyto))").stdout.lower()
