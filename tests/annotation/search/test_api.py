import pytest

from annotation.search import finding
from annotation.search.models import IndexEntry, Posting

CONTROL = "(x / want-01 :ARG0 (y / *) :ARG1 (z / * :ARG0 y))"
QUERIES = [
    ({}, "boy zoe tea"),
    ({"q": "WANTS"}, "boy zoe"),
    ({"q": "zoë w"}, "zoe"),
    ({"q": "%"}, "tea"),
    ({"concept": "Want-01"}, "boy zoe"),
    ({"concept": "want"}, ""),
    ({"concept": "g*-02|tea"}, "boy tea"),
    ({"concept": "t_a*"}, ""),
    ({"concept": "2"}, ""),
    ({"role": "arg0"}, "boy zoe"),
    ({"role": ":ARG1-of"}, "boy zoe"),
    ({"role": ":op*", "concept": "boy"}, "zoe"),
    ({"warning": "numbering-gap,cycle"}, "tea"),
    ({"warning": "any", "q": "tea"}, "tea"),
    ({"warning": "cycle"}, ""),
    ({"state": "done"}, ""),
    ({"pattern": CONTROL}, "boy"),
    ({"pattern": "(x / want-* :ARG0 *)"}, "boy zoe"),
    ({"pattern": "(x / * :* zoë)"}, "zoe"),
    ({"pattern": "(x / boy :ARG1-of|mod *)"}, "zoe"),
    ({"pattern": "(x / * :ARG0 *)", "q": "go"}, "boy"),
]


def lit(result):
    return [result["text"][mark["start"] : mark["end"]] for mark in result["marks"]]


def test_each_filter_and_several_together(found, viewer, search):
    assert [(query, " ".join(search(viewer, **query))) for query, _ in QUERIES] == QUERIES


def test_what_is_lit(found, owner, search):
    result = search(owner, pattern="(x / go-02 :ARG0 y)")["boy"]
    (hit,) = result["hits"]
    assert (lit(result), hit["nodes"], hit["tokens"]) == (["boy", "go"], ["b", "g"], [1, 4])
    assert hit["edges"] == [{"source": "g", "role": ":ARG0", "target": "b"}]
    assert hit["excerpts"] == ["go-02 :ARG0 boy"]
    result = search(owner, q="y WANT")["boy"]
    assert (lit(result), result["hits"][0]["nodes"]) == (["boy wants"], ["w", "b"])
    (hit,) = search(owner, warning="numbering-gap")["tea"]["hits"]
    assert (hit["nodes"], hit["warnings"][0]["message"]) == (["a"], "a / and has :op3 but no :op2")


def test_peoples_work_takes_the_place_of_the_suggestion(found, owner, member, save, search):
    save(member, found["tea"], penman="(c / coffee)", alignments=[])
    save(owner, found["tea"], penman="(c / coffee :mod (h / hot))", alignments=[], state="draft")
    assert not search(owner, concept="milk")
    hits = search(owner, concept="coffee")["tea"]["hits"]
    assert [(hit["annotator"], hit["state"]) for hit in hits] == [("member", "done"), ("owner", "draft")]
    assert list(search(owner, annotator="owner", state="draft", concept="hot")) == ["tea"]
    assert not search(owner, annotator="member", concept="hot")
    assert list(search(owner, state="suggested")) == ["boy", "zoe"]

    save(owner, found["tea"], penman="(c / cocoa)", alignments=[])
    assert (list(search(owner, concept="cocoa")), list(search(owner, role="mod"))) == (["tea"], [])
    assert owner.get("/api/search/terms/?kind=concept&q=Co").json() == ["cocoa", "coffee"]
    assert owner.get("/api/search/terms/?kind=role&q=a").json() == [":ARG0", ":ARG1"]
    assert owner.get("/api/search/terms/?kind=annotator").json() == ["member", "owner"]


def test_a_sentence_without_a_graph_is_found_by_its_text(found, import_text, owner, search):
    import_text("???")
    (result,) = search(owner, q="??", state="unparsed,done").values()
    assert (result["hits"], lit(result)) == ([], ["??"])
    assert not search(owner, q="??", concept="*")


def test_a_stranger_finds_nothing(found, corpus, stranger, search):
    assert not any(search(stranger, **query) for query, _ in QUERIES)
    assert stranger.get("/api/search/terms/?kind=concept").json() == []
    for route in ("api/search/", "api/search/terms/", "api/search/index/", "api/search/renames/", "search/"):
        assert stranger.get(f"/{route}?kind=role&corpus={corpus.pk}").status_code == 404
    assert stranger.get(f"/api/search/?start={found['boy'].pk}").status_code == 404


def test_blind_work_stays_hidden(overlap, found, member, owner, search, save):
    telling = [{"concept": "lad"}, {"pattern": "(x / lad)"}, {"annotator": "colleague"}, {"state": "done"}]
    for query in [*telling, {"role": "foo"}, {"warning": "unknown-role"}]:
        assert (list(search(member, **query)), list(search(owner, **query))) == ([], ["boy"])
    assert [hit["state"] for hit in search(member, concept="go-02")["boy"]["hits"]] == ["suggested"]
    assert member.get("/api/search/terms/?kind=concept&q=la").json() == []
    assert member.get("/api/search/terms/?kind=annotator").json() == []
    save(member, found["boy"], state="draft")
    assert [hit["annotator"] for hit in search(member)["boy"]["hits"]] == ["member"]
    save(member, found["boy"])
    assert all(search(member, **query) for query in telling)


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ({"pattern": "(x / *\n :ARG0)"}, {"code": "bad_input", "line": 2, "column": 7}),
        ({"concept": "a|"}, {"code": "invalid"}),
        ({"state": "ready"}, {"code": "invalid"}),
        ({"corpus": "9" * 30}, {"code": "invalid"}),
    ],
)
def test_a_bad_query_is_refused(owner, query, expected):
    response = owner.get("/api/search/", query)
    assert (response.status_code, expected.items() <= response.json().items()) == (400, True)


def test_a_patterns_work_is_bounded(found, owner, monkeypatch):
    monkeypatch.setattr(finding, "MOST_CHARACTERS", 1)
    seen, start = [], {}
    for _ in found:
        answer = owner.get("/api/search/", {"pattern": "(x / *)", **start}).json()
        seen.append([result["identifier"] for result in answer["results"]])
        start = {"start": answer["resume"]}
    assert (seen, start) == ([["boy"], ["zoe"], ["tea"]], {"start": None})
    monkeypatch.setattr(finding, "MOST_STEPS", 2)
    assert "too many ways" in owner.get("/api/search/", {"pattern": "(x / * :* *)"}).json()["message"]


def test_new_frames_outdate_the_index_until_it_is_refreshed(found, owner, finish, search, monkeypatch):
    assert owner.get("/api/search/index/").json() == {"outdated": 0}
    monkeypatch.setattr("amrcore.frames.load_frames", lambda: {"want-01": {":ARG0": "wanter"}})
    assert owner.get("/api/search/index/").json() == {"outdated": 3}
    assert not search(owner, warning="unknown-argument")
    assert finish(owner, "/api/search/index/", {})["state"] == "done"
    assert list(search(owner, warning="unknown-argument")) == ["boy", "zoe"]
    assert owner.get("/api/search/index/").json() == {"outdated": 0}


def test_the_index_goes_with_its_corpus(found, owner, corpus):
    assert owner.delete(f"/api/corpora/{corpus.pk}/").status_code == 204
    assert (Posting.objects.count(), IndexEntry.objects.count()) == (0, 0)
