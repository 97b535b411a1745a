import json

import pytest


def test_json(amrweb, folder):
    (folder / "gold.amr").write_text("(r / room :mod 14)")
    report = json.loads(amrweb("score - gold.amr --json", "(r / room)").stdout)
    assert report["smatch"] == pytest.approx({"precision": 1, "recall": 2 / 3, "f1": 0.8})
    assert (report["graphs"], report["unproven"]) == (1, 0)
    assert "wiki:no" in report["signature"]


def test_wiki_counts_only_when_kept(amrweb, folder):
    (folder / "gold.amr").write_text('(c / city :wiki "Oslo")')
    assert "f1 1.0000" in amrweb("score - gold.amr", "(c / city)").stdout
    assert "f1 0.8000" in amrweb("score - gold.amr --keep-wiki", "(c / city)").stdout


def test_a_bad_prediction_costs_recall_and_a_bad_gold_graph_is_left_out(amrweb, folder):
    (folder / "mended.amr").write_bytes((folder / "mixed.amr").read_bytes().replace(b' :name "', b""))
    report = json.loads(amrweb("score mixed.amr mended.amr --json", exits=1).stdout)
    assert (report["graphs"], report["smatch"]["precision"], report["smatch"]["recall"]) == (3, 1, 13 / 17)
    report = json.loads(amrweb("score mended.amr mixed.amr --json", exits=1).stdout)
    assert (report["graphs"], report["smatch"]["f1"]) == (2, 1)


def test_files_of_different_lengths_give_both_counts_and_no_score(amrweb):
    result = amrweb("score good.amr mixed.amr", exits=1)
    assert "good.amr has 2 and mixed.amr has 3" in result.stderr
    assert result.stdout == ""


def test_shuffled_ids_are_warned_of(amrweb):
    result = amrweb("score - good.amr", "# ::id zoe\n(a / a)\n\n# ::id owls\n(b / b)")
    assert "zoe is scored against owls" in result.stderr


def test_open_data(amrweb, dev_head):
    report = json.loads(amrweb("score dev.amr dev.amr --json").stdout)
    assert (report["graphs"], report["smatch"]["f1"]) == (dev_head, 1)
