"""Importing and exporting files that hold documents with their links."""

import io
import zipfile

import pytest

from amrcore.formats import read_documents
from annotation.models import Corpus


def umr(*sentences):
    """A file from each sentence's words, graph, alignment lines and relations."""
    return "".join(
        f"{'#' * 80}\n# meta-info :: sent_id = s{number}\n# :: snt{number}\nWords:   {words}\n\n"
        f"# sentence level graph:\n{graph}\n\n# alignment:\n{alignments}\n\n"
        f"# document level annotation:\n(s{number}s0 / sentence{relations})\n\n\n"
        for number, (words, graph, alignments, relations) in enumerate(sentences, 1)
    )


FIRST = (
    "Owls hunt",
    "(s1h / hunt-01\n\t:ARG0 (s1o / owl))",
    "s1h: 0-0\ns1o: 0-0",
    "\n :modal ((author :full-affirmative s1h))",
)
SECOND = ("They rest", "(s2r / rest-01 :ARG1 (s2t / thing))", "s2r: 2-2\ns2t: 1-1", " :coref ((s1o :same-entity s2t))")
STORY = umr(FIRST, SECOND, ("Hm", "", "", ""))


@pytest.fixture
def export(owner, corpus):
    return lambda name, of=corpus: owner.get(f"/api/corpora/{of.pk}/export/", {"format": name}).getvalue()


def unzipped(data):
    archive = zipfile.ZipFile(io.BytesIO(data))
    return {name: archive.read(name) for name in archive.namelist()}


def links(owner, corpus):
    found = owner.get(f"/api/documents/{corpus.documents.get().pk}/links/").json()["links"]
    return [(each["group"], each["target"]["label"]) for each in found]


def test_a_umr_file_comes_back_as_it_was_but_for_what_was_edited(upload, export, owner, corpus, save, restore):
    assert upload({"story.umr": STORY})["problems"] == []
    assert [each.state for each in corpus.sentences.all()] == ["suggested", "suggested", "unparsed"]
    assert export("umr").decode() == export("umr", restore()).decode() == STORY
    assert upload({"again.umr": STORY})["duplicates"] == 3
    save(owner, corpus.sentences.get(position=2), penman="(s2r / rest-01 :ARG1 (s2t / bird))")
    edited = "(s2r / rest-01\n    :ARG1 (s2t / bird))"
    assert export("umr").decode() == STORY.replace(SECOND[1], edited)


def test_two_files_that_share_a_sentence_and_its_id_both_keep_it(upload, export):
    files = {"a.umr": STORY, "b.umr": umr(FIRST)}
    upload(files)
    assert {name: text.decode() for name, text in unzipped(export("umr")).items()} == files


def test_a_fault_is_named_by_its_line_and_the_rest_is_kept(upload, export):
    faulty = STORY.replace("s1o :same", "s1x :same")
    result = upload({"story.umr": faulty})
    (problem,) = result["problems"]
    assert ("s1x" in faulty.splitlines()[problem["line"] - 1], result["added"]) == (True, 3)
    assert export("umr").decode() == faulty


def test_newer_links_replace_imported_ones_until_that_is_undone(upload, owner, corpus, finish):
    upload({"story.umr": STORY})
    result = upload({"story.umr": STORY.replace(SECOND[3], "")})
    assert (links(owner, corpus), result["problems"][0]["message"][-8:]) == ([("modal", "hunt-01")], "links: 1")
    finish(owner, f"/api/imports/{result['import']}/undo/")
    assert links(owner, corpus) == [("modal", "hunt-01"), ("coreference", "thing")]


@pytest.mark.parametrize("name", ["docamr", "msamr"])
def test_chains_go_out_and_come_back_in_the_other_formats(upload, export, owner, name):
    upload({"story.umr": umr(FIRST, SECOND)})
    files = {"story.txt": export(name)} if name == "docamr" else dict(reversed(unzipped(export(name)).items()))
    copy = Corpus.objects.get(pk=owner.post("/api/corpora/", {"name": "Copy"}).json()["id"])
    assert upload(files, into=copy)["problems"] == []
    (document,) = read_documents(export("umr", copy).decode())
    assert [[node.sentence for node in chain] for chain in document.chains] == [[0, 1]]


def test_a_navajo_file_is_unchanged_but_for_one_edited_graph(upload, export, owner, corpus, save, open_data):
    text = (open_data / "umr/release/navajo/navajo_umr-0001.umr").read_text()
    upload({"navajo_umr-0001.umr": text})
    assert export("umr").decode() == text
    sentence = corpus.sentences.get(position=2)
    save(owner, sentence, penman=sentence.current.penman[:-1] + " :polarity -)")
    before, after = text.split("\n\n"), export("umr").decode().split("\n\n")
    (changed,) = (new for old, new in zip(before, after, strict=True) if old != new)
    assert changed.startswith("# sentence level graph:\n(s2")
    assert changed.endswith(":polarity -)")


@pytest.mark.slow
@pytest.mark.django_db(transaction=True)  # PostgreSQL plans by what is committed, and would take the tables for empty
def test_every_open_umr_file_comes_back_as_it_was(upload, export, open_data):
    files = {path.name: path.read_bytes() for path in sorted((open_data / "umr/release").glob("*/*.umr"))}
    upload(files)
    exported = unzipped(export("umr"))
    assert [name for name, data in files.items() if exported.get(name) != data.replace(b"\r\n", b"\n")] == []
