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
