import pytest

from amrcore.english import tokenize
from amrcore.errors import AmrError
from amrcore.formats import read_graph
from generation.faithful import Faithful
from tests.generation.odd_graphs import huge_graph

SLEEPING_CAT = "(s / sleep-01 :ARG0 (c / cat))"


def test_candidates_differ_and_the_best_is_first(generator):
    (result,) = generator.run([read_graph(SLEEPING_CAT)])
    texts, scores = zip(*((candidate.text, candidate.score) for candidate in result.candidates), strict=True)
    assert set(texts[:2]) == {"The cat slept.", "The cat will sleep."}
    assert len(set(texts)) == len(texts)
    assert list(scores) == sorted(scores, reverse=True)


def test_the_tense_is_learnt_from_the_sentences(generator, say, monkeypatch):
    monkeypatch.setattr("generation.neural._model.retense", lambda text, tense: "rewritten")
    assert say(generator.in_tense("past"), SLEEPING_CAT) == "The cat slept."
    assert say(generator.in_tense("future"), SLEEPING_CAT) == "The cat will sleep."


def test_a_sentence_that_disobeys_the_tense_is_rewritten(generator, monkeypatch):
    monkeypatch.setattr("generation.neural._model.retense", lambda text, tense: f"in the {tense}")
    (result,) = generator.in_tense("future").run([read_graph("(s / see-01 :ARG0 (d / dog) :ARG1 (o / owl))")])
    texts = [candidate.text for candidate in result.candidates]
    assert "in the future" in texts
    assert "The dog saw the owl." not in texts


def test_a_name_that_t5_cannot_spell_is_copied(generator, say):
    assert (
        say(generator, '(s / sleep-01 :ARG0 (p / person :name (n / name :op1 "Łódź" :op2 "北")))') == "Łódź 北 slept."
    )


def test_what_the_network_would_drop_is_forced(generator):
    graph = read_graph("(s / see-01 :ARG0 (d / dog :quant 1.25) :ARG1 (o / owl :mod (w / wüg)))")
    (result,) = Faithful(generator).run([graph])
    assert result.coverage.faults == 0
    assert any({"1.25", "wüg"} <= set(tokenize(candidate.text).words) for candidate in result.candidates)


def test_a_deep_graph_is_said_whole(generator, monkeypatch):
    monkeypatch.setattr("generation.neural._splitting.DEEPEST", 2)
    (result,) = Faithful(generator).run([huge_graph("cat", ":ARG1", deep=True, size=5)])
    assert all(f"x{number}x" in result.text for number in range(1, 6))


def test_wrong_requests_are_refused(generator):
    with pytest.raises(AmrError, match="no tense"):
        generator.in_tense("pluperfect")
    with pytest.raises(AmrError, match="beam"):
        generator.with_settings(beam=0)
