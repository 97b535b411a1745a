import pytest

from amrcore.formats import FORMATS, read
from annotation.api import exchange
from annotation.blinding import update_blinds
from annotation.models import Assignment


def export(client, corpus, query=""):
    response = client.get(f"/api/corpora/{corpus.pk}/export/{query}", HTTP_ACCEPT="text/plain")
    return b"".join(response.streaming_content).decode()


@pytest.mark.parametrize("name", [name for name in FORMATS if name != "leamr"])
def test_every_format_holds_every_sentence(viewer, corpus, sentences, name):
    assert name in viewer.get("/api/formats/").json()
    text = export(viewer, corpus, f"?format={name}")
    assert [record.graph[record.graph.top].label for record in read(text)] == ["owls", "mice", "owls"]


def test_losses_are_reported_in_parts(viewer, owner, corpus, sentences, save, import_text, monkeypatch):
    import_text("???")
    for sentence in sentences[1:]:
        save(owner, sentence, penman="(m / mouse)", alignments=[{"tokens": [0], "nodes": ["m"], "by_person": True}])
    route = f"/api/corpora/{corpus.pk}/export/losses/"
    assert viewer.get(route).json() == {"records": 3, "unparsed": 1, "checked": 3, "losses": [], "next": None}
    monkeypatch.setattr(exchange, "_CHECKED_AT_ONCE", 2)
    first = viewer.get(route, {"format": "isi"}).json()
    second = viewer.get(route, {"format": "isi", "after": first["next"]}).json()
    for part, sentence in ((first, sentences[1]), (second, sentences[2])):
        (loss,) = part["losses"]
        assert (loss["message"], loss["count"]) == ("which alignments a person made is not kept", 1)
        assert [example["id"] for example in loss["examples"]] == [sentence.pk]
    assert (first["checked"], second["checked"], second["next"]) == (2, 1, None)


def test_the_furthest_annotation_is_exported_with_its_alignments(member, owner, corpus, sentences, save):
    save(member, sentences[1], penman="(m / mouse)", alignments=[{"tokens": [0], "nodes": ["m"], "by_person": True}])
    save(owner, sentences[1], penman="(d / draft)", alignments=[], state="draft")
    (record,) = read(export(owner, corpus, "?state=done,reviewed"))
    assert (record.sentence.text, record.graph["m"].label, record.alignments[0].by_person) == (
        "Mice hide.",
        "mouse",
        True,
    )


def test_an_export_imports_as_duplicates(owner, corpus, sentences, import_text):
    assert import_text(export(owner, corpus))["result"]["duplicates"] == 3


def test_the_name_stays_text_in_the_header(owner, corpus):
    owner.patch(f"/api/corpora/{corpus.pk}/", {"name": '../a"\r\nX: <b>'})
    response = owner.get(f"/api/corpora/{corpus.pk}/export/")
    assert response["Content-Disposition"] == 'attachment; filename="a-x-b.amr.txt"'
    assert response["X-Content-Type-Options"] == "nosniff"


def test_an_unknown_format_is_refused(owner, corpus):
    assert "format" in owner.get(f"/api/corpora/{corpus.pk}/export/?format=docx").json()["fields"]


def test_a_blind_annotator_exports_the_suggestion(owner, member, corpus, sentences, save):
    Assignment.objects.bulk_create(Assignment(sentence=sentences[0], user=each.user) for each in (owner, member))
    update_blinds(corpus.sentences.all())
    save(owner, sentences[0], penman="(s / secret)", alignments=[{"tokens": [0], "nodes": ["s"], "by_person": True}])
    assert ("secret" in export(member, corpus), "secret" in export(owner, corpus)) == (False, True)
    assert member.get(f"/api/corpora/{corpus.pk}/export/losses/?format=isi").json()["losses"] == []


def test_parses_name_their_model_on_request_and_corrections_do_not(sentences, owner, corpus, save, finish):
    def export(pk, query=""):
        return owner.get(f"/api/corpora/{pk}/export/{query}").getvalue().decode()

    save(owner, sentences[0])
    named = export(corpus.pk, "?model_versions=true")
    assert (named.count("# ::amrweb-model words (shipped)\n"), "amrweb-model" in export(corpus.pk)) == (2, False)

    copy = owner.post("/api/corpora/", {"name": "Copy"}).json()["id"]
    finish(owner, f"/api/corpora/{copy}/imports/", {"text": named})
    save(owner, type(corpus).objects.get(pk=copy).sentences.last())
    assert export(copy).count("amrweb-model") == 1
