import pytest

from amrweb.jobs.models import Job


def test_the_engines_name_their_active_version(owner):
    parser = owner.get("/api/engines/").json()[0]
    assert (parser["task"], parser["default"], parser["version"]["label"]) == ("parse", True, "words (shipped)")


def test_each_sentence_gets_its_result_or_its_error(owner, finish):
    job = finish(owner, "/api/parse/", {"text": "Hello.\n???\n\nBye.", "split": False})
    results = [(each["text"], bool(each["view"]), each["error"]) for each in job["result"]["sentences"]]
    assert results == [("Hello.", True, None), ("???", False, "There is no word to parse"), ("Bye.", True, None)]


def test_running_text_is_split(owner, finish):
    job = finish(owner, "/api/parse/", {"text": "Dr. Ito left. It rained."})
    assert [each["text"] for each in job["result"]["sentences"]] == ["Dr. Ito left.", "It rained."]


def test_the_view_links_words_text_and_picture(owner, finish):
    view = finish(owner, "/api/parse/", {"text": "🙂 Owls hunt"})["result"]["sentences"][0]["view"]
    assert view["tokens"][1] == {"text": "Owls", "start": 2, "end": 6}
    assert (view["alignments"][0]["tokens"], view["alignments"][0]["nodes"]) == ([1], ["o"])
    assert view["nodes"][0] == {"id": "o", "label": "owls", "constant": False, "confidence": 0.75}
    assert view["edges"][0]["confidence"] == 0.5
    assert [view["penman"][each["start"] : each["end"]] for each in view["mentions"]] == ["o / owls", "h / hunt"]
    assert 'data-node="h"' in view["svg"]


@pytest.mark.parametrize(
    ("route", "body", "message"),
    [
        ("", {"text": " \n"}, "no sentence"),
        ("", {"text": "Owls hunt. " * 201}, "import it as a corpus"),
        ("", {"text": "(c / cat)"}, "sentence"),
        ("", {"text": "Hi.", "engine": "other"}, "choose from words"),
        ("?wait=soon", {"text": "Hi."}, "wait"),
    ],
)
def test_a_bad_request_makes_no_job(owner, route, body, message):
    response = owner.post("/api/parse/" + route, body)
    assert response.status_code == 400
    assert message in response.json()["message"]
    assert not Job.objects.exists()


def test_a_list_of_texts_keeps_its_ids_and_may_leave_out_the_picture(owner, finish):
    texts = [{"id": 7, "text": "Owls hunt. Mice hide."}, {"id": "b", "text": None}, "(c / cat)"]
    found = finish(owner, "/api/parse/", {"texts": texts, "svg": False})["result"]["sentences"]
    assert [(each["id"], each["text"], each["error"]) for each in found] == [
        (7, "Owls hunt. Mice hide.", None),
        ("b", "", "The text is empty"),
        (None, "(c / cat)", None),
    ]
    assert (found[0]["view"]["svg"], found[0]["view"]["top"]) == ("", "o")


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ({}, "required"),
        ({"text": "Hi.", "texts": ["Ho."]}, "either"),
        ({"texts": []}, "no sentence"),
        ({"texts": [{"id": 1}]}, "required"),
        ({"text": "Hi.", "wiki": True}, "no :wiki links"),
    ],
)
def test_a_bad_list_is_refused(owner, body, message):
    response = owner.post("/api/parse/", body)
    assert (response.status_code, message in response.json()["message"]) == (400, True), response.json()
