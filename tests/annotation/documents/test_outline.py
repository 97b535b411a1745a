"""Which document a sentence goes into, and editing, finding and exporting what is known of it."""

from importlib import import_module
from pathlib import Path

import pytest
from django.apps import apps
from django.core.files.base import ContentFile
from hypothesis import given
from hypothesis import strategies as st

from amrcore.formats import zip_files
from annotation.documents.outline import paragraph_lines
from annotation.models import Corpus

STORY = "Owls hunt. Mice\nhide.\n\nDawn comes. Owls sleep."


def records(*lines):
    return "\n\n".join(f"# {line}\n# ::snt Owl {number}\n(o / owl)" for number, line in enumerate(lines, 1))


def names(client, corpus, **query):
    return [each["name"] for each in client.get(f"/api/corpora/{corpus.pk}/documents/", query).json()["results"]]


def test_each_file_is_a_document_with_its_paragraphs(upload, outline):
    long_lines = f"Bats fly{' far' * 60}. They rest.\nDay breaks."
    upload({"story.txt": STORY, "v1.2.txt": long_lines})
    upload({"story.txt": "Another tale."})
    found = outline()
    assert found["story"] == ["Owls hunt.", "Mice hide.", "¶Dawn comes.", "Owls sleep."]
    assert (found["v1.2"][1:], found["story (2)"]) == (["They rest.", "¶Day breaks."], ["Another tale."])


@pytest.mark.parametrize(("encoding", "ending"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", " \t\r")])
def test_paragraphs_are_found_however_the_text_was_saved(upload, outline, encoding, ending):
    upload({"Fábula.TXT": f"\n\n{STORY}\n\n".replace("\n", ending).encode(encoding)})
    assert outline() == {"Fábula": ["Owls hunt.", "Mice hide.", "¶Dawn comes.", "Owls sleep."]}


@given(st.text("a \n", max_size=30), st.integers(1, 5))
def test_paragraphs_do_not_depend_on_where_the_text_is_cut(text, size):
    chunks = [text[start : start + size] for start in range(0, len(text), size)]
    assert paragraph_lines(chunks, longest_wrapped=None) == paragraph_lines([text], longest_wrapped=None)


def test_a_zip_gives_its_files_in_order_and_a_bad_one_stops_no_other(upload, outline):
    files = {
        "book/ch10.txt": "Ten.",
        "book/ch2.txt": "Two.",
        "book/x/a.png": b"\x89PNG\r\n\x1a\n\0\0",
        "book/.DS_Store": "?",
    }
    result = upload({"book.zip": b"".join(zip_files(files.items())), "notes.txt": "Three."})
    assert list(outline().items()) == [("ch2", ["Two."]), ("ch10", ["Ten."]), ("notes", ["Three."])]
    assert [problem["file"] for problem in result["problems"]] == ["x/a.png"]


def test_a_zip_that_unpacks_to_too_much_is_refused(owner, corpus, settings):
    settings.AMRWEB_MAX_UPLOAD_BYTES = 1000
    archive = ContentFile(b"".join(zip_files([("a.txt", "Owls. " * 500)])), "a.zip")
    answer = owner.post(f"/api/corpora/{corpus.pk}/imports/", {"file": archive}, format="multipart")
    assert (answer.status_code, "unpacked" in answer.json()["message"]) == (400, True)


def test_doc_lines_and_ids_group_an_amr_file(upload, outline):
    upload({"all.amr.txt": records("::id a.1", "::id b.1", "::id a.2", "::id a.3 ::doc c", "::id 7")})
    assert outline() == {"a": ["Owl 1", "Owl 3"], "b": ["Owl 2"], "c": ["Owl 4"], "all": ["Owl 5"]}


def test_what_is_pasted_is_a_document_only_if_it_is_running_text(import_text, outline):
    import_text("One alone.")
    import_text(records("::note x", "::note y"))
    import_text("Owls hunt by night in the old wood. Mice hide.")
    assert list(outline()) == [None, "Owls hunt by night in the…"]


def test_a_second_import_adds_no_document_and_undoing_removes_it(upload, outline, finish, owner, corpus):
    first = upload({"story.txt": STORY})
    upload({"again.txt": STORY})
    longer = upload({"longer.txt": STORY + " The end."}, match_text=True)
    assert [len(each) for each in outline().values()] == [5]
    for result in (longer, first):
        finish(owner, f"/api/imports/{result['import']}/undo/")
    assert not corpus.documents.exists()


def test_the_migration_groups_what_was_there_and_changes_no_export(upload, import_text, outline, owner, corpus):
    upload({"story.txt": "Owls hunt. Mice hide."})
    upload({"story.txt": "Bats fly."})
    upload({"a.txt": "Day breaks.", "b.amr.txt": records("::id 7", "::id story.1", "::doc c")})
    import_text("One alone.")
    before = owner.get(f"/api/corpora/{corpus.pk}/export/").getvalue()
    corpus.documents.all().delete()
    (name,) = (each.stem for each in Path("annotation/migrations").glob("*_fill_documents.py"))
    import_module(f"annotation.migrations.{name}").fill(apps, None)
    assert outline() == {
        "story (2)": ["Owls hunt.", "Mice hide."],
        "story (3)": ["Bats fly."],
        "a, b": ["Day breaks.", "Owl 1"],
        "story": ["Owl 2"],
        "c": ["Owl 3"],
        None: ["One alone."],
    }
    assert owner.get(f"/api/corpora/{corpus.pk}/export/").getvalue() == before


def test_metadata_is_edited_found_exported_and_imported_again(upload, outline, owner, member, corpus, restore):
    upload({"story.txt": STORY, "other.txt": "Bats fly."})
    second = corpus.sentences.get(position=2)
    route = f"/api/documents/{second.document_id}/"
    owner.patch(route, {"metadata": {"genre": "Fable", "draft": "x"}})
    assert member.patch(route, {"name": "Owls", "metadata": {"draft": None}}).json()["metadata"] == {"genre": "Fable"}
    member.patch(f"/api/sentences/{second.pk}/context/", {"metadata": {"speaker": "Žofie"}, "starts_paragraph": True})

    for wanted in ("owl", "fable", "genre=fable", "žofie", "speaker=Žofie", "speaker="):
        assert names(owner, corpus, q=wanted) == ["Owls"], wanted
    assert names(owner, corpus, q="speaker=Žof") == names(owner, corpus, q="genre=Žofie") == []
    listed = owner.get(f"/api/corpora/{corpus.pk}/sentences/", {"metadata": "speaker=žofie"}).json()["results"]
    assert [each["id"] for each in listed] == [second.pk]
    assert owner.get(f"/api/corpora/{corpus.pk}/export/", {"metadata": "fable"}).getvalue().count(b"::snt") == 4
    for query, count in (({"metadata": "doc=Owls"}, 4), ({"metadata": "speaker=Žofie", "role": ":mod"}, 1)):
        assert owner.get("/api/search/", query).json()["count"] == count

    copy = Corpus.objects.get(pk=owner.post("/api/corpora/", {"name": "Again"}).json()["id"])
    upload({"all.txt": owner.get(f"/api/corpora/{corpus.pk}/export/?documents=true").getvalue()}, into=copy)
    for each in (copy, restore()):
        assert outline(each) == outline()
        assert each.documents.get(name="Owls").metadata == [["genre", "Fable"]]
        assert dict(each.sentences.get(position=2).metadata)["speaker"] == "Žofie"


@pytest.mark.parametrize("key", ["two words", "snt", "a::b", "doc:x", ""])
def test_a_key_that_no_file_could_hold_is_refused(sentences, owner, key):
    answer = owner.patch(f"/api/sentences/{sentences[0].pk}/context/", {"metadata": {key: "x"}})
    assert (answer.status_code, "cannot be a key" in answer.json()["message"]) == (400, True)


def test_sentences_are_regrouped_and_documents_renamed_and_deleted(upload, outline, owner, corpus):
    upload({"all.txt": records("::doc a", "::doc a", "::doc a", "::doc b")})
    route, first = f"/api/corpora/{corpus.pk}/documents/", corpus.documents.get(name="a").pk
    made = owner.post(route, {"name": "c", "first": 3, "document": first}).json()
    assert (made["counts"]["total"], made["previous"]) == (1, first)
    assert owner.patch(f"/api/documents/{first}/", {"name": "b"}).status_code == 409
    owner.post(route, {"name": "c", "first": 4})
    assert (names(owner, corpus), corpus.documents.count()) == (["a", "c"], 2)
    assert dict(corpus.sentences.get(position=4).metadata) == {"doc": "c"}
    owner.delete(f"/api/documents/{first}/")
    assert outline() == {"c": ["Owl 3", "Owl 4"]}


def test_documents_are_assigned_whole_and_show_their_progress(upload, owner, member, colleague, corpus, save):
    upload({"a.txt": STORY, "b.txt": "Bats fly. Day breaks.", "c.txt": "Cats nap."})
    wish = {"annotators": ["member", "colleague"], "by": "document"}
    plan = owner.post(f"/api/corpora/{corpus.pk}/assignments/", wish).json()
    assert (plan["documents"], plan["shares"]) == (3, {"member": 4, "colleague": 3})
    assert names(colleague, corpus, assigned=True) == ["b", "c"]
    save(member, corpus.sentences.first())
    first = member.get(f"/api/corpora/{corpus.pk}/documents/").json()["results"][0]
    assert (first["counts"]["done"], first["assigned"], first["assignees"]) == (1, 3, ["member"])
    assert owner.post(f"/api/corpora/{corpus.pk}/assignments/", wish).json()["documents"] == 0
