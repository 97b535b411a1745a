"""Remote engines in the web app, beside the tiny ones."""

import os
from dataclasses import replace
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from amrweb import engines
from amrweb.versions.models import ModelVersion
from annotation.models import Corpus, Revision, Sentence
from annotation.team.models import Look
from tests.remote_servers import Reply, completion
from tests.web.engines import ENTRIES

FINISHED = {"Owls hunt voles.": "vole", "Rivers flood.": "river", "Owls sleep.": "nap"}


@pytest.fixture(autouse=True)
def assessing(site, monkeypatch):
    parser = replace(ENTRIES[0], location="tests.web.engines:AssessingParser")
    monkeypatch.setattr(engines, "ENGINES", (parser, *ENTRIES[1:]))


@pytest.fixture
def finished(import_text):
    import_text("\n\n".join(f"# ::snt {text}\n(x / {concept})" for text, concept in FINISHED.items()), state="done")


def shown(request):
    """A prompt's examples as the user's turns, the most similar first."""
    return [message["content"] for message in request["messages"][1:-1:2]][::-1]


def revision_of(client, text):
    return client.get(f"/api/sentences/{Sentence.objects.get(text=text).pk}/").json()["revision"]


def test_the_list_says_what_leaves_and_not_where_to(remote, owner, stranger, corpus):
    response = owner.get("/api/engines/")
    listed = {each["name"]: each for each in response.json() if each["task"] == "parse"}
    facts = ("remote", "trainable", "destination", "examples", "examples_from")
    assert [[listed[name][fact] for fact in facts] for name in ("words", "mine", "chat")] == [
        [False, True, "", 0, []],
        [True, False, "", 0, []],
        [True, False, "Owl Labs", 2, [{"id": corpus.pk, "name": "Birds"}]],
    ]
    assert listed["chat"]["version"]["label"] == "chat (remote)"
    assert "127.0.0.1" not in response.content.decode()
    assert not any(each["examples_from"] for each in stranger.get("/api/engines/").json())
    assert not remote.requests


def test_a_parse_is_mended_aligned_checked_and_scored(remote, owner, corpus, finish, save):
    remote.script = [{"outputs": ["(h / hunt-01 :ARG0 (o / owl) :nonsense 3"]}]
    job = finish(owner, "/api/parse/", {"text": "Owls hunt.", "engine": "mine"})
    view = job["result"]["sentences"][0]["view"]
    assert view["mended"] == "closed 1 bracket"
    assert [(span["nodes"], span["tokens"]) for span in view["alignments"]] == [(["h"], [1]), (["o"], [0])]
    assert [node["confidence"] for node in view["nodes"]] == [0.9, 0.9, 0.1]
    assert any(":nonsense" in finding["message"] for finding in view["findings"])

    owner.post(f"/api/corpora/{corpus.pk}/sentences/", {"job": job["id"], "index": 0})
    assert revision_of(owner, "Owls hunt.")["view"]["mended"] == "closed 1 bracket"
    assert save(owner, corpus.sentences.get()).json()["revision"]["view"]["mended"] == ""


def test_suggestions_keep_their_marks_in_an_archive(remote, owner, corpus, import_text, finish):
    remote.script = [{"outputs": ["```\n(o / owl)\n```", None]}]
    result = import_text("Owls hunt. Mice hide.", engine="mine")["result"]
    assert "has no result for this input" in result["problems"][0]["message"]
    assert [(each.state, each.usefulness > 0) for each in corpus.sentences.all()] == [
        ("suggested", True),
        ("unparsed", False),
    ]
    archive = owner.get(f"/api/corpora/{corpus.pk}/archive/").getvalue()
    copy = owner.post("/api/corpora/", {"name": "Copy"}).json()["id"]
    finish(owner, f"/api/corpora/{copy}/imports/", {"file": SimpleUploadedFile("a.zip", archive)}, format="multipart")
    restored = Revision.objects.get(annotation__sentence__corpus=copy)
    assert (restored.mended, restored.version.label) == ("removed a code fence", "mine (remote)")


def test_examples_are_the_corpus_s_finished_graphs(
    remote, finished, owner, member, stranger, corpus, finish, import_text
):
    import_text("Owls hunt mice at dusk.")  # only a suggestion
    asked = {"text": "Owls hunt mice.", "engine": "chat"}
    for client in (owner, member):
        finish(client, "/api/parse/", asked | {"corpus": corpus.pk})
        assert shown(remote.requests.pop()) == ["Owls hunt voles.", "Owls sleep."]
    assert stranger.post("/api/parse/", asked | {"corpus": corpus.pk}).status_code == 404
    finish(owner, "/api/parse/", asked)
    assert not set(shown(remote.requests.pop())) & set(FINISHED)
    finish(member, "/api/generate/", {"penman": "(r / river)", "engine": "chat", "corpus": corpus.pk})
    assert shown(remote.requests.pop())[0] == "(x / river)"

    assert not Look.objects.filter(user=member.user).exists()
    finish(member, "/api/parse/", {"text": "Rivers flood.", "engine": "chat", "corpus": corpus.pk})
    assert Look.objects.get(user=member.user).sentence.text == "Rivers flood."


def test_blind_work_and_other_corpora_are_never_examples(remote, finished, owner, corpus, finish, import_text):
    other = Corpus.objects.get(pk=owner.post("/api/corpora/", {"name": "Other"}).json()["id"])
    finish(owner, f"/api/corpora/{other.pk}/imports/", {"text": "# ::snt Owls hunt bats.\n(b / bat)", "state": "done"})
    corpus.sentences.filter(text="Owls hunt voles.").update(blind=True)
    finish(owner, "/api/parse/", {"text": "Owls hunt mice.", "engine": "chat", "corpus": corpus.pk})
    import_text("Owls hunt rats.", engine="chat")
    assert [shown(request) for request in remote.requests] == [["Owls sleep.", "Rivers flood."]] * 2


@pytest.mark.parametrize("task", ["parse", "generate"])
def test_an_evaluation_never_shows_the_answer(remote, finished, owner, corpus, work, task):
    versions = owner.get("/api/evaluations/versions/").json()
    version = next(each["id"] for each in versions if (each["task"], each["engine"]) == (task, "chat"))
    started = owner.post("/api/evaluations/", {"corpus": corpus.pk, "version": version}).json()
    work()
    evaluation = owner.get(f"/api/evaluations/{started['id']}/").json()
    assert (evaluation["job"]["state"], len(evaluation["notes"]), len(remote.requests)) == ("done", 2, 3)
    everything = set(FINISHED) if task == "parse" else {f"(x / {concept})" for concept in FINISHED.values()}
    for request in remote.requests:
        assert set(shown(request)) == everything - {request["messages"][-1]["content"]}


def test_compare_shows_a_failure_beside_the_others_or_keeps_the_text_here(remote, owner, finish):
    remote.script = [Reply(status=429), completion("(o / owl)")]
    parsers = finish(owner, "/api/compare/", {"text": "Owls hunt."})["result"]["parsers"]
    assert [(each["engine"], each["error"]) for each in parsers] == [
        ("words", None),
        ("mine", "The mine engine's server has had too many requests (HTTP 429)"),
        ("chat", None),
    ]
    parsers = finish(owner, "/api/compare/", {"text": "Owls hunt.", "remote": False})["result"]["parsers"]
    assert ([each["engine"] for each in parsers], len(remote.requests)) == (["words"], 2)


def test_retraining_says_why_not(remote, finished, administrator):
    for route, method, more in (("runs", "post", {}), ("schedule", "put", {"after": 1})):
        asked = {"engines": [{"task": "parse", "engine": "mine"}], **more}
        response = getattr(administrator, method)(f"/api/training/{route}/", asked)
        assert response.status_code == 409
        assert "The mine parser cannot be retrained: another server runs it" in response.content.decode()


def test_an_engine_that_was_removed_leaves_its_work_readable(remote, owner, corpus, import_text, finish, monkeypatch):
    import_text("Owls hunt.", engine="mine")
    queued = owner.post("/api/parse/", {"text": "Owls.", "engine": "mine"})["Location"]
    monkeypatch.delenv("AMRWEB_ENGINES")
    assert revision_of(owner, "Owls hunt.")["version"]["label"] == "mine (remote)"
    assert finish(owner, f"/api/corpora/{corpus.pk}/suggestions/", {"refresh": True})["state"] == "done"
    assert "There is no engine 'mine'" in owner.get(queued).json()["error"]
    assert ModelVersion.objects.get(engine="mine").remote


@pytest.mark.parametrize("count", [2, 51])
def test_imported_suggestions_get_doubts(owner, corpus, import_text, work, count):
    import_text("# ::snt Done.\n(d / done)", state="done")
    graphs = [f"# ::snt Owl {number}.\n(x / {'bat' if number else 'owl'})" for number in range(count)]
    import_text("\n\n".join(graphs))
    assert corpus.jobs.filter(kind="score-imports").exists() == (count > 50)
    work()
    confidences = [revision_of(owner, text)["view"]["nodes"][0]["confidence"] for text in ("Done.", "Owl 0.", "Owl 1.")]
    assert confidences == [None, 0.9, 0.1]
    listed = owner.get(f"/api/corpora/{corpus.pk}/sentences/?order=usefulness").json()["results"]
    assert listed[0]["text"] == "Owl 1."
    assert Revision.objects.count() == count + 1


def test_another_language_gets_no_english_help_and_nothing_leaves_unasked(remote, owner, corpus, import_text):
    with Path(os.environ["AMRWEB_ENGINES"]).open("a") as file:
        file.write(f'\n[parse.any]\nurl = "{remote.url}"\nlanguages = ["*"]\n')
    Corpus.objects.update(language="de")
    import_text("Eulen jagen.")
    assert not remote.requests
    import_text("Eulen schlafen.", engine="any")
    view = revision_of(owner, "Eulen schlafen.")["view"]
    assert (view["nodes"][0]["label"], view["nodes"][0]["confidence"], view["alignments"]) == ("eulen", None, [])


def test_a_page_s_inputs_go_in_one_batch(remote, owner, finish):
    remote.script = [{"outputs": [None, "(m / mouse)"]}]
    parsed = finish(owner, "/api/parse/", {"text": "Owls hunt. Mice hide.", "engine": "mine"})["result"]["sentences"]
    assert [(each["text"], bool(each["view"])) for each in parsed] == [("Owls hunt.", False), ("Mice hide.", True)]
    said = finish(owner, "/api/generate/", {"penman": "(o / owl)\n\n(b / bat)", "engine": "mine"})["result"]["graphs"]
    assert ([each["text"] for each in said], len(remote.requests)) == (["owl", "bat"], 2)
