import subprocess
import sys

import pytest

import amrweb
from amrcore.engine import Candidate, Generation
from amrcore.errors import InputError
from generation.transducer import TransducerGenerator

OWLS = "# ::id owls\n# ::snt Owls hunt.\n(h / hunt-01 :ARG0 (o / owl))"


def test_importing_the_package_imports_nothing_else_of_ours():
    script = "import sys, amrweb; print([name for name in sys.modules if name.startswith('amr')])"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "['amrweb']\n"


def test_parse_takes_one_sentence_or_many():
    one = amrweb.parse("The boy sleeps.")
    assert "boy" in [node.label for node in one.graph.nodes]
    first, bad, last = amrweb.parse(iter(["The boy sleeps.", None, "Owls hunt."]))
    assert (first.graph, type(bad), last.sentence.text) == (one.graph, InputError, "Owls hunt.")


def test_generate_raises_for_one_bad_graph_and_returns_the_error_among_many():
    with pytest.raises(InputError, match="never closed"):
        amrweb.generate("(o / owl")
    bad, good = amrweb.generate(["(o / owl", OWLS])
    assert isinstance(bad, InputError)
    assert good == amrweb.generate(OWLS)
    assert "owl" in good.lower()


def test_realise_gives_the_candidates_and_what_they_keep_in_the_tense_asked_for():
    result = amrweb.realise("(k / know-01 :ARG0 (s / she) :polarity -)", engine="transducer", tense="future")
    assert result.text == "She will not know."
    assert ("negation" in [fact.kind for fact in result.coverage.kept], result.coverage.missing) == (True, ())


def test_aligned_records_are_written_and_read_back(tmp_path):
    record = amrweb.align(OWLS)
    assert {span.nodes: span.tokens for span in record.concept_spans} == {("o",): (0,), ("h",): (1,)}
    assert amrweb.write(record, tmp_path / "a.amr") == (tmp_path / "a.amr").read_text()
    assert amrweb.read(tmp_path / "a.amr") == [record]
    assert "owl~e.0" in amrweb.write([record], format="isi")


def test_writing_an_error_raises_it_and_leaves_the_file_alone(tmp_path):
    (tmp_path / "a.amr").write_text(OWLS)
    with pytest.raises(InputError, match="no sentence"):
        amrweb.write(amrweb.align([OWLS, "(c / cat)"]), tmp_path / "a.amr")
    assert (tmp_path / "a.amr").read_text() == OWLS


def test_read_raises_the_first_error_with_its_place(tmp_path):
    (tmp_path / "a.amr").write_text("(c / cat)\n\n(l / leave-11 :ARG0 p2)")
    with pytest.raises(InputError, match=r"a\.amr, line 3"):
        amrweb.read(tmp_path / "a.amr")


def test_score_takes_a_pair_or_two_lists():
    assert amrweb.score("(c / cat)", "(d / dog)").f1 == 0.5
    assert amrweb.score(["(c / cat)", "(d / dog)"], ["(d / dog)", "(d / dog)"]).f1 == 0.75


def test_a_failed_parse_among_predictions_matches_nothing():
    result = amrweb.score([InputError("Too long"), "(d / dog)"], ["(c / cat)", "(d / dog)"])
    assert (result.precision, result.recall) == (1, 0.5)


def test_all_scores_with_an_interval_and_a_paired_test():
    gold = ["(r / run-02 :ARG0 (c / cat))"] * 3
    scores = amrweb.score_all(["(r / run-01 :ARG0 (c / cat))"] * 3, gold)
    assert (scores["smatch"].f1, scores["no_wsd"].f1, scores["concept_spans"].total.empty) == (0.75, 1, True)
    assert amrweb.interval(scores["smatch"]) == (0.75, 0.75)
    assert amrweb.paired_test(scores["smatch"], amrweb.score(gold, gold)) == (0.25, 0.25, 0.25, 0.25)


def test_a_sentence_with_another_meaning_is_passed_over_or_logged(monkeypatch, caplog):
    graph, texts = "(c / chase-01 :ARG0 (d / dog) :ARG1 (b / boy))", ["A boy chased a dog.", "A dog chased a boy."]
    monkeypatch.setattr(TransducerGenerator, "run_one", lambda *_: Generation(tuple(Candidate(t, 0) for t in texts)))
    assert amrweb.generate(graph, engine="transducer", check_meaning=False) == texts[0]
    assert (amrweb.generate(graph, engine="transducer"), caplog.text) == (texts.pop(), "")
    assert amrweb.generate([graph], engine="transducer") == texts
    assert "dog reads as :ARG1 of chase-01" in caplog.text
