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


def test_fine_grained_scores_come_with_intervals_and_signatures(amrweb, folder):
    (folder / "gold.amr").write_text("# ::snt Old cats ran.\n(r / run-02 :ARG0 (c / cat :mod (o / old)))")
    parse = "(r / run-01 :ARG0 (c / cat :mod (o / old)))"
    report = json.loads(amrweb("score - gold.amr --json", parse).stdout)
    assert [report[name]["f1"] for name in ("no_wsd", "np_only", "negations", "concept_spans")] == [1, 1, None, None]
    assert report["details"]["concepts"]["interval"] == pytest.approx({"low": 2 / 3, "high": 2 / 3})
    assert report["details"]["np_only"]["signature"].endswith("aligner:shipped")

    lines = amrweb("score - gold.amr", parse).stdout.splitlines()
    assert lines[:2] == ["Smatch     precision 0.8333  recall 0.8333  f1 0.8333", "Graphs     1"]
    assert "  Negations       nothing to score" in lines
    assert "  No WSD          1.0000     1.0000  1.0000  1.0000 to 1.0000" in lines
    assert list(json.loads(amrweb("score - gold.amr --json --smatch-only", parse).stdout)["details"]) == ["smatch"]


def test_two_alignments_of_the_same_graphs_get_alignment_f1(amrweb, folder):
    (folder / "gold.amr").write_text("# ::tok old cats\n(c / cat~e.1 :mod (o / old~e.0))")
    report = json.loads(amrweb("score - gold.amr --json", "# ::tok old cats\n(c / cat~e.1 :mod (o / old))").stdout)
    assert report["alignments"] == pytest.approx({"precision": 1, "recall": 0.5, "f1": 2 / 3})


def test_a_baseline_is_compared_by_the_paired_test(amrweb, folder):
    (folder / "gold.amr").write_text("(c / cat)\n" * 6)
    (folder / "old.amr").write_text("(d / dog)\n" * 6)
    report = json.loads(amrweb("score gold.amr gold.amr --baseline old.amr --json").stdout)
    assert report["comparison"]["smatch"] == {
        "baseline": 0.5,
        "difference": 0.5,
        "low": 0.5,
        "high": 0.5,
        "p_value": 2 / 64,
    }
    assert (
        "1.0000    -0.5000     -0.5000 to -0.5000  0.0312"
        in amrweb("score old.amr gold.amr --baseline gold.amr").stdout
    )
    assert "good.amr has 2 and gold.amr has 6" in amrweb("score old.amr gold.amr --baseline good.amr", exits=1).stderr
    assert "standard input" in amrweb("score - gold.amr --baseline -", exits=2).stderr


def test_a_faulty_prediction_is_reported_and_scored_for_what_it_has(amrweb, folder):
    (folder / "gold.amr").write_text("(r / room :mod 14)")
    result = amrweb("score - gold.amr --json", "(r / room :mod", exits=1)
    assert json.loads(result.stdout)["smatch"] == pytest.approx({"precision": 1, "recall": 2 / 3, "f1": 0.8})
    assert "has no value" in result.stderr
    assert "scored for what they have: 1" in result.stderr
