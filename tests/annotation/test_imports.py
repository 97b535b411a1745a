import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from amrweb.jobs.dispatch import retire_worker
from amrweb.jobs.models import Job
from annotation.models import Revision
from tests.web.engines import WordParser

GRAPHS = """\
# ::id a ::date 2020
# ::snt Dogs try to run.
(t / try-01 :ARG1 (r / run-02 :ARG0 d) :ARG0 (d / dog))

# ::id b
# ::snt Broken.
(n / name :op1 ")

# ::id c
(n / no-sentence)

# ::id d
# ::tok Owls hunt .
# ::alignments 0-2|0
(h / hunt-01)
"""


def counts(job):
    return [job["result"][name] for name in ("added", "updated", "duplicates", "failed")]


def test_text_is_parsed_into_suggestions(import_text, corpus):
    job = import_text("Owls hunt.\n???\nMice hide.", split=False)
    assert counts(job) == [3, 0, 0, 0]
    assert [problem["line"] for problem in job["result"]["problems"]] == [2]
    assert list(corpus.sentences.values_list("position", "state", "error")) == [
        (1, "suggested", ""),
        (2, "unparsed", "There is no word to parse"),
        (3, "suggested", ""),
    ]
    assert {revision.version.label for revision in Revision.objects.all()} == {"words (shipped)"}


def test_bad_records_are_listed_and_the_rest_imported(import_text, corpus, owner):
    job = import_text(GRAPHS)
    assert counts(job) == [2, 0, 0, 2]
    assert [(each["line"], each["record"]) for each in job["result"]["problems"]] == [(7, "b"), (9, "c")]
    first, second = (owner.get(f"/api/sentences/{each.pk}/").json() for each in corpus.sentences.all())
    assert (first["state"], first["metadata"]) == ("suggested", {"id": "a", "date": "2020"})
    assert " ".join(first["revision"]["view"]["penman"].split()) == GRAPHS.splitlines()[2]
    assert len(first["revision"]["view"]["alignments"]) == 3
    assert [each["tokens"] for each in second["revision"]["view"]["alignments"]] == [[0, 1]]


@pytest.mark.parametrize("state", ["suggested", "done"])
@pytest.mark.parametrize("text", ["Yes. No. Yes.", GRAPHS], ids=["text", "graphs"])
def test_importing_twice_adds_nothing(import_text, text, state):
    added = import_text(text, state=state)["result"]["added"]
    assert counts(import_text(text, state=state))[:3] == [0, 0, added]
    assert Revision.objects.count() == added > 1


def test_graphs_count_as_done_only_if_the_uploader_says(import_text, corpus):
    import_text(GRAPHS)
    assert counts(import_text(GRAPHS, state="done"))[:3] == [0, 2, 0]
    import_text("Plain text is only ever parsed.", state="done")
    assert list(corpus.sentences.values_list("state", flat=True)) == ["done", "done", "suggested"]


def test_an_import_never_replaces_an_edit(import_text, owner, sentences, save):
    save(owner, sentences[0], penman="(m / mine)", alignments=[])
    job = import_text("# ::snt Owls hunt.\n(t / theirs)\n\n# ::snt Mice   hide.\n(h / hide-01)", state="done")
    assert counts(job) == [0, 1, 0, 1]
    mine, updated = (owner.get(f"/api/sentences/{each.pk}/").json()["revision"]["view"] for each in sentences[:2])
    assert mine["penman"] == "(m / mine)"
    assert (updated["penman"], updated["tokens"][1]["start"]) == ("(h / hide-01)", 5)


def test_an_uploaded_file_is_decoded_and_split_by_default(owner, corpus, finish):
    file = SimpleUploadedFile("../odd name.txt", "Zoë left. It rained.".encode("utf-16"))
    finish(owner, f"/api/corpora/{corpus.pk}/imports/", {"file": file}, format="multipart")
    assert [sentence.text for sentence in corpus.sentences.all()] == ["Zoë left.", "It rained."]


@pytest.mark.parametrize(("content", "message"), [(b"%PDF-1.7\n\x00\x01", "PDF"), (b" \n", "no sentence")])
def test_a_file_without_text_fails_with_its_cause(owner, corpus, finish, content, message):
    body = {"file": SimpleUploadedFile("a", content)}
    assert message in finish(owner, f"/api/corpora/{corpus.pk}/imports/", body, format="multipart")["error"]


def test_too_much_or_nothing_is_refused(owner, corpus, settings):
    settings.AMRWEB_MAX_UPLOAD_BYTES = 5
    assert owner.post(f"/api/corpora/{corpus.pk}/imports/", {"text": "Owls hunt."}).status_code == 413
    assert owner.post(f"/api/corpora/{corpus.pk}/imports/", {}).status_code == 400


@pytest.fixture
def interrupt(monkeypatch):
    """Act while the parser is on its second batch."""

    def interrupt(action):
        run, calls = WordParser.run, []

        def interrupted(parser, batch):
            calls.append(batch)
            if len(calls) == 2:
                action()
            return run(parser, batch)

        monkeypatch.setattr(WordParser, "run", interrupted)

    return interrupt


def test_an_interrupted_import_resumes_without_doubles(import_text, interrupt, work):
    interrupt(lambda: retire_worker("test", crashed=True))
    assert import_text("Owls hunt. " * 25)["state"] == "queued"
    work()
    assert Job.objects.get().result["added"] == Revision.objects.count() == 25


def test_what_a_cancelled_import_left_can_be_parsed_later(import_text, interrupt, owner, corpus, finish):
    interrupt(lambda: Job.objects.get().cancel())
    assert import_text("Owls hunt. " * 25)["state"] == "cancelled"
    assert finish(owner, f"/api/corpora/{corpus.pk}/suggestions/", {})["result"] == {"parsed": 15, "failed": 0}
