import json

from amrcore.engine import Candidate, Generation
from generation.transducer import TransducerGenerator


def test_one_line_for_each_graph_even_a_bad_one(amrweb):
    result = amrweb("generate mixed.amr", exits=1)
    owls, broken, zoe = result.stdout.splitlines()
    assert "owl" in owls.lower()
    assert broken == ""
    assert "Zoë" in zoe
    assert "record broken" in result.stderr


def test_n_best_rows_name_their_graph_and_rank(amrweb):
    best = amrweb("generate mixed.amr", exits=1).stdout.splitlines()
    rows = [line.split("\t") for line in amrweb("generate mixed.amr --n-best 2", exits=1).stdout.splitlines()]
    assert [row[:2] for row in rows] == [["1", "1"], ["1", "2"], ["2", ""], ["3", "1"], ["3", "2"]]
    assert [row[3] for row in rows if row[1] != "2"] == best
    assert float(rows[0][2]) >= float(rows[1][2])


def test_open_data(amrweb, dev_head):
    lines = amrweb("generate dev.amr").stdout.splitlines()
    assert len(lines) == dev_head
    assert all(lines)


def test_json_has_a_line_for_each_graph_with_its_round_trip_in_the_tense_asked_for(amrweb):
    result = amrweb("generate mixed.amr --json --round-trip --tense future --engine transition", exits=1)
    owls, broken, _ = map(json.loads, result.stdout.splitlines())
    (best,) = owls["candidates"]
    assert ("will" in best["text"], best["missing"], 0 < best["round_trip"] <= 1) == (True, [], True)
    assert "REALIZE" in [step["action"] for step in best["transitions"]]
    assert (broken["graph"], broken["candidates"], bool(broken["error"])) == (2, [], True)


def test_a_lost_name_and_an_added_negation_are_warnings(amrweb, monkeypatch):
    monkeypatch.setattr(TransducerGenerator, "run_one", lambda *_: Generation((Candidate("Not so.", 0),)))
    warnings = amrweb("generate mixed.amr --engine transducer", exits=1).stderr
    assert "lacks the name Zoë" in warnings
    assert "adds the negation 'not'" in warnings


def test_another_meaning_is_a_warning_unless_the_check_is_off(amrweb, monkeypatch, tmp_path):
    monkeypatch.setattr(TransducerGenerator, "run_one", lambda *_: Generation((Candidate("A boy chased a dog.", 0),)))
    (path := tmp_path / "chase.amr").write_text("(c / chase-01 :ARG0 (d / dog) :ARG1 (b / boy))")
    result = amrweb(f"generate {path} --engine transducer --json")
    assert "may mean something else: dog reads as :ARG1 of chase-01, not :ARG0" in result.stderr
    assert json.loads(result.stdout)["candidates"][0]["doubts"][0]["nodes"] == ["c", "d"]
    assert "Warning" not in amrweb(f"generate {path} --engine transducer --no-check-meaning").stderr
