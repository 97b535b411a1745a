import json

import pytest

from amrcore.formats import FORMATS, read


def export(client, corpus, query=""):
    response = client.get(f"/api/corpora/{corpus.pk}/export/{query}", HTTP_ACCEPT="text/plain")
    return b"".join(response.streaming_content).decode()


@pytest.mark.parametrize("name", FORMATS)
def test_every_format_holds_every_sentence(viewer, corpus, sentences, name):
    assert name in viewer.get("/api/formats/").json()
    text = export(viewer, corpus, f"?format={name}")
    if name == "leamr":
        assert len(json.loads(text)) == 3
    else:
        assert [record.graph[record.graph.top].label for record in read(text)] == ["owls", "mice", "owls"]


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
