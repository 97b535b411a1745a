import pytest

from amrcore.errors import ModelError
from amrcore.model_folder import ModelCard, read_json, replacing, write_json

CARD = ModelCard("parse", "toy", 1, ("a.amr",), {"epochs": 2}, 7, {"smatch": 0.5})


def test_card_round_trip_passes_over_later_fields(tmp_path):
    CARD.write(tmp_path)
    write_json(tmp_path / "model.json", {**read_json(tmp_path / "model.json"), "added_later": 1})
    assert ModelCard.read(tmp_path) == CARD


@pytest.mark.parametrize("content", [None, "", "[]", "3", '{"task": "parse"}', '{"format_version": "x"}'])
def test_bad_card(content, tmp_path):
    if content is not None:
        (tmp_path / "model.json").write_text(content)
    with pytest.raises(ModelError, match=r"model\.json"):
        ModelCard.read(tmp_path)


def test_gzipped_json(tmp_path):
    path = tmp_path / "table.json.gz"
    write_json(path, {"é": [1]})
    assert read_json(path) == {"é": [1]}
    path.write_bytes(path.read_bytes()[:-5])
    with pytest.raises(ModelError, match="cannot be read"):
        read_json(path)


def save(folder, weights, *, fail=False):
    with replacing(folder) as draft:
        (draft / "weights").write_text(weights)
        if fail:
            raise OSError("disk full")
        CARD.write(draft)


def test_model_is_replaced_only_by_a_whole_one_and_notes_are_kept(tmp_path):
    folder = tmp_path / "model"
    save(folder, "old")
    (folder / "notes").write_text("mine")
    with pytest.raises(OSError, match="disk full"):
        save(folder, "half", fail=True)
    assert (folder / "weights").read_text() == "old"
    save(folder, "new")
    assert [(folder / name).read_text() for name in ("weights", "notes")] == ["new", "mine"]
    assert list(tmp_path.iterdir()) == [folder]


@pytest.mark.parametrize("target", [".", "thesis.txt"])
def test_other_files_are_never_replaced(target, tmp_path):
    (tmp_path / "thesis.txt").write_text("mine")
    with pytest.raises(ModelError, match="not a model"):
        save(tmp_path / target, "new")
    assert (tmp_path / "thesis.txt").read_text() == "mine"
