from django.db import connection


def test_the_list_is_paged_filtered_and_searched(member, corpus, sentences, save):
    save(member, sentences[2])

    def listed(query):
        return member.get(f"/api/corpora/{corpus.pk}/sentences/?{query}").json()

    page = listed("page=2&page_size=2")
    assert (page["count"], page["page"], page["pages"], page["results"][0]["position"]) == (3, 2, 2, 3)
    assert [each["text"] for each in listed("q=OWLS&state=suggested,draft")["results"]] == ["Owls hunt."]
    assert listed("q=%25")["count"] == 0
    assert listed("q=&state=")["count"] == 3
    assert listed("state=finished")["code"] == "invalid"


def test_previous_and_next_keep_to_the_filter(member, sentences):
    first, second, third = (sentence.pk for sentence in sentences)
    shown = member.get(f"/api/sentences/{second}/").json()
    assert (shown["previous"], shown["next"]) == (first, third)
    shown = member.get(f"/api/sentences/{first}/?q=owls").json()
    assert (shown["previous"], shown["next"]) == (None, third)


def test_a_parse_result_is_added_once_as_a_suggestion(member, owner, corpus, finish):
    job = finish(member, "/api/parse/", {"text": "Owls hunt. Mice hide."})
    route, body = f"/api/corpora/{corpus.pk}/sentences/", {"job": job["id"], "index": 1}
    added, again = member.post(route, body), member.post(route, body)
    assert (added.status_code, again.status_code, again.json()) == (201, 200, added.json())
    revision = added.json()["revision"]
    assert (revision["state"], revision["version"]) == ("suggested", job["result"]["version"])
    assert revision["view"] == job["result"]["sentences"][1]["view"]

    assert member.post(route, body | {"index": 2}).status_code == 400
    assert owner.post(route, body).status_code == 400


def test_deleting_a_sentence(owner, member, corpus, sentences, save):
    save(member, sentences[1])
    owner.delete(f"/api/sentences/{sentences[1].pk}/")
    connection.check_constraints()
    assert owner.get(f"/api/sentences/{sentences[0].pk}/").json()["next"] == sentences[2].pk


def test_the_filter_knows_the_case_of_every_script(owner, corpus, import_text):
    import_text("Émile left.\nE\u0301mile came (back).\nΟΔΌΣ is Greek.\nEmile stayed.", split=False)
    for words, found in {"émile": 2, "ÉMILE CAME (": 1, "οδόσ": 1, "é.": 0}.items():
        assert owner.get(f"/api/corpora/{corpus.pk}/sentences/", {"q": words}).json()["count"] == found
        assert owner.get("/api/search/", {"q": words}).json()["count"] == found


def test_english_with_a_line_that_looks_like_a_graph_is_parsed(corpus, import_text):
    assert import_text("Take the ratio.\n(a / b)\nIt is small.", split=False)["result"]["added"] == 3
