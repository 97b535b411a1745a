from dataclasses import replace

import pytest

from tests.web.engines import ENTRIES


def test_each_graph_gets_its_candidates_or_its_error(owner, finish):
    job = finish(owner, "/api/generate/", {"penman": "(h / hunt-01 :ARG0 (o / owl))\n(a / amr-empty)"})
    first, second = job["result"]["graphs"]
    assert first["text"] == "hunt owl"
    assert first["candidates"] == [{"text": "hunt owl", "score": -1}, {"text": "owl hunt", "score": -2}]
    assert (second["text"], second["error"]) == (None, "There is nothing to say")


def test_the_list_is_cut_to_n_best(owner, finish):
    job = finish(owner, "/api/generate/", {"penman": "(h / hunt-01 :ARG0 (o / owl))", "n_best": 1})
    assert len(job["result"]["graphs"][0]["candidates"]) == 1


def test_a_syntax_error_has_its_place_in_the_pasted_text(owner):
    response = owner.post("/api/generate/", {"penman": '\n(c / cat)\n\n(n / name :op1 ")'})
    error = response.json()
    assert (response.status_code, error["code"], error["line"], error["column"]) == (400, "bad_input", 4, 16)


def test_a_sentence_is_not_a_graph(owner):
    assert owner.post("/api/generate/", {"penman": "Owls hunt."}).json()["code"] == "bad_input"


def test_what_a_sentence_lacks_is_told(owner, finish):
    (graph,) = finish(owner, "/api/generate/", {"penman": "(h / hunt-01 :polarity -)"})["result"]["graphs"]
    assert graph["missing"] == [{"kind": "negation", "text": "hunt-01", "nodes": ["h:polarity"]}]


def test_an_explanation_has_the_aligners_links_and_each_candidates_round_trip(owner, finish):
    request = {"penman": "(o / owl :mod (b / barn))", "explain": True, "round_trip": True}
    (graph,) = finish(owner, "/api/generate/", request)["result"]["graphs"]
    assert [(each["text"], each["round_trip"]) for each in graph["candidates"]] == [("owl barn", 1), ("barn owl", 0.5)]
    assert (graph["aligned_by"], graph["transitions"]) == ("aligner", [])
    assert [(link["tokens"], link["nodes"]) for link in graph["view"]["alignments"]] == [([0], ["o"]), ([1], ["b"])]


def test_a_tense_is_obeyed_and_an_unknown_one_refused(owner, finish):
    job = finish(owner, "/api/generate/", {"penman": "(s / she :mod (l / sleeps))", "tense": "past"})
    assert job["result"]["graphs"][0]["text"] == "she slept"
    assert owner.post("/api/generate/", {"penman": "(o / owl)", "tense": "aorist"}).status_code == 400


@pytest.mark.parametrize(
    ("changes", "asked", "doubts"),
    [({}, {}, []), ({}, {"check_meaning": False}, None), ({"scheme": "umr"}, {}, None), ({"language": "nv"}, {}, None)],
)
def test_the_meaning_is_checked_for_english_amr(owner, finish, corpus, monkeypatch, changes, asked, doubts):
    parse, *others = ENTRIES
    monkeypatch.setattr(
        "amrweb.engines.ENGINES", (replace(parse, location="tests.web.engines:AssessingParser"), *others)
    )
    type(corpus).objects.update(**changes, name=corpus.name)
    request = {"penman": "(h / hunt-01 :ARG0 (o / owl))", "engine": "words", "corpus": corpus.pk, **asked}
    assert finish(owner, "/api/generate/", request)["result"]["graphs"][0]["doubts"] == doubts


def test_a_list_of_graphs_keeps_its_ids_and_a_bad_one_stops_no_other(owner, finish):
    graphs = [{"id": "a", "penman": "(o / owl :"}, {"id": 2, "penman": "(c / cat)"}, "(c / cat) (o / owl)"]
    found = finish(owner, "/api/generate/", {"graphs": graphs})["result"]["graphs"]
    assert [(each["id"], each["text"], bool(each["error"])) for each in found] == [
        ("a", None, True),
        (2, "cat", False),
        (None, None, True),
    ]
