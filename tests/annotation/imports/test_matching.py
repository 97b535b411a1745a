"""Which of a file's sentences are the corpus's own."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from annotation.models import Corpus
from tests.annotation.imports.corpora import amr, concepts, counts

FIRST = "Ann has a cough. No known drug allergies. She rests."
SECOND = "Bo has a rash. No known drug allergies."


def test_two_texts_both_keep_what_they_share_and_only_the_same_one_is_a_duplicate(upload, corpus):
    upload(FIRST)
    assert counts(upload(SECOND)) == {"added": 2, "repeated": 1}
    assert counts(upload(SECOND.replace(". ", ".\r\n").encode("utf-16"))) == {"duplicates": 2}
    assert [each.text for each in corpus.sentences.all()].count("No known drug allergies.") == 2


def test_a_longer_copy_of_a_text_can_add_only_what_is_new(upload):
    upload(FIRST)
    assert counts(upload(f"{FIRST} She is better.", match_text=True)) == {"added": 1, "duplicates": 3}


def test_two_files_of_graphs_both_keep_what_they_share_and_each_corrects_its_own(upload, corpus):
    upload(amr("One.=one", "Yes.=yes", "Two.=two"))
    assert counts(upload(amr("Yes.=right", "Three.=three", "Four.=four"))) == {"added": 3, "repeated": 1}
    assert counts(upload(amr("Yes.=agree", "Three.=three"))) == {"updated": 1, "duplicates": 1}
    assert counts(upload(amr("Yes.=yeah", "Two.=two"))) == {"updated": 1, "duplicates": 1}
    assert concepts(corpus) == ["one", "yeah", "two", "agree", "three", "four"]


def test_an_export_brings_back_a_deleted_twin_and_leaves_the_other(upload, export, corpus):
    upload(amr("Yes.=yes", "Yes.=right"))
    exported = export()
    corpus.sentences.first().delete()
    upload(amr("Other.=other"))
    assert counts(upload(exported)) == {"added": 1, "duplicates": 1}
    assert concepts(corpus) == ["right", "other", "yes"]


def test_every_file_part_is_imported_and_a_bad_one_is_named(upload, corpus):
    result = upload(FIRST, b"%PDF-1.7\n\0", SECOND, amr("Yes.=yes") + "# ::snt Oh.\n(b / ", FIRST)
    assert counts(result) == {"added": 6, "duplicates": 3, "failed": 2}
    assert [each["file"] for each in result["problems"]] == ["file2", "file4"]
    assert corpus.sentences.filter(state="suggested").count() == 6


@pytest.mark.parametrize("content", [b"%PDF-1.7\n\0", b" \n", b"(n / no-sentence)"])
def test_a_refused_import_makes_no_corpus(owner, content):
    body = {"name": "New", "file": SimpleUploadedFile("a", content)}
    assert owner.post("/api/imports/", body, format="multipart").json()["code"] == "bad_input"
    assert not Corpus.objects.exists()


def test_a_new_corpus_that_is_sent_twice_is_made_once_with_the_later_name(owner, stranger, work):
    first, second = (owner.post("/api/imports/", {"name": name, "key": "k", "text": FIRST}).json() for name in "AB")
    assert owner.post("/api/corpora/", {"name": "B", "key": "k"}).json()["id"] == first["corpus"]
    work()
    assert (first["id"], Corpus.objects.get().name, Corpus.objects.get().sentences.count()) == (second["id"], "B", 3)
    assert stranger.post("/api/corpora/", {"name": "C", "key": "k"}).json()["id"] != first["corpus"]


@pytest.fixture
def add_all(owner, corpus, finish):
    def add_all(text):
        job = finish(owner, "/api/parse/", {"text": text})
        bodies = [{"job": job["id"], "index": index} for index in range(len(job["result"]["sentences"]))]
        answers = [owner.post(f"/api/corpora/{corpus.pk}/sentences/", body) for body in bodies]
        return [(each.status_code, each.json()["position"], each.json()["has_parse"]) for each in answers]

    return add_all


def test_add_all_stores_each_sentence_of_a_parse_once(add_all):
    text = "Did you go? Yes. Did she go? Yes."
    assert add_all(text) == [(201, position, True) for position in (1, 2, 3, 4)]
    assert add_all(text) == [(200, position, True) for position in (1, 2, 3, 4)]
    assert add_all("Did he stay? Yes.") == [(201, 5, True), (201, 6, True)]


def test_adding_a_parse_says_when_another_graph_stays(add_all, upload, corpus):
    upload(amr("Owls hunt.=gold", "Mice hide.=gold"))
    assert (add_all("Owls hunt."), concepts(corpus)) == ([(200, 1, False)], ["gold", "gold"])


@pytest.mark.parametrize("name", ["mrp", "leamr", "conllu", "sdp"])
def test_a_number_that_an_export_gives_is_not_taken_for_the_id_of_a_twin(name, upload, export):
    upload(f"# ::id 2\n{amr('Yes.=yes')}")
    upload(amr("Yes.=right"), state="done")
    assert counts(upload(export(name))) == {"duplicates": 2}


@pytest.mark.parametrize("name", ["mrp", "leamr", "sdp"])
def test_an_export_of_done_work_does_not_finish_a_twin_whose_id_is_its_number(name, upload, export):
    upload(f"# ::id 1\n{amr('Yes.=yes')}")
    upload(amr("Yes.=right"), state="done")
    assert counts(upload(export(name, state="done"), state="done")) == {"duplicates": 1}
