WORK = {
    "text": "The boy wants 3 apples.",
    "penman": "(w / want-01 :time (b / boy :quant 3) :location (a / apple))",
    "alignments": [{"tokens": [token], "nodes": [node]} for token, node in enumerate(["b", "w", "b:quant", "a"], 1)],
    "marks": {"nodes": {"w": 0.5, "b:quant": 0.25}},
}
PLACE = {"source": "w", "role": ":location", "target": "a"}


def test_the_parser_offers_alternatives(owner, finish, real_parser):
    for subject, expected in [
        ({"node": "w"}, "want-01"),
        ({"span": [1], "penman": ""}, "boy"),
        ({"edge": PLACE}, ":ARG1"),
    ]:
        found = finish(owner, "/api/alternatives/", WORK | subject)["result"]["alternatives"]
        assert expected in [each["label"] for each in found]
        assert found == sorted(found, key=lambda each: -each["probability"])


def test_redoing_the_edges_keeps_those_that_a_person_kept_before_a_reload(owner, finish, sentences, real_parser):
    route = f"/api/sentences/{sentences[0].pk}/"
    base = owner.get(route).json()["revision"]
    edited = owner.post("/api/preview/", base["view"] | {"operations": [{"op": "command", "text": "o :path thing"}]})
    assert owner.post(f"{route}revisions/", edited.json() | {"base": base["id"], "state": "draft"}).status_code == 201
    reloaded = owner.get(route).json()["revision"]["view"]
    assert [(edge["confidence"], edge["by_person"]) for edge in reloaded["edges"]] == [(0.5, False), (None, True)]

    redone = finish(owner, "/api/redo-edges/", reloaded)["result"]["view"]
    assert [(edge["role"], edge["confidence"]) for edge in redone["edges"] if edge["by_person"]] == [(":path", None)]
    assert (redone["alignments"], redone["marks"]["nodes"]) == (reloaded["alignments"], {"o": 0.75, "h": 0.75})


def test_the_other_edges_are_decoded_again_and_a_moved_constant_keeps_its_marks(owner, finish, real_parser):
    result = finish(owner, "/api/redo-edges/", WORK | {"marks": WORK["marks"] | {"by_person": [PLACE]}})["result"]
    edges = {(edge["source"], edge["role"], edge["target"]) for edge in result["view"]["edges"]}
    assert {("w", ":ARG0", "b"), ("w", ":location", "a"), ("a", ":quant", "a:quant")} <= edges
    assert (result["removed"], result["added"]) == (2, len(edges) - 1)
    assert result["view"]["marks"]["nodes"] == {"w": 0.5, "a:quant": 0.25}


def test_a_parser_that_cannot_help_says_so(owner, finish):
    assert "only parses whole sentences" in finish(owner, "/api/redo-edges/", WORK)["error"]


def test_bad_questions_make_no_job(owner):
    for change, message in [
        ({}, "one of node, span and edge"),
        ({"node": "x"}, "no node x"),
        ({"span": [6]}, "no token 6"),
        ({"edge": PLACE | {"role": ":mod"}}, "no edge w :mod a"),
        ({"node": "w", "penman": "(w /"}, "Expected a concept"),
        ({"node": "w", "engine": "other"}, "no engine"),
    ]:
        response = owner.post("/api/alternatives/", WORK | change)
        assert (response.status_code, message in response.json()["message"]) == (400, True), change
    assert owner.get("/api/jobs/").json()["count"] == 0
