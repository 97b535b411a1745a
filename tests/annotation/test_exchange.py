"""Files through an upload and out again."""

import io
import json
from itertools import islice

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from amrcore.formats import FORMATS, read, read_leamr, unzip_leamr, write, write_graph
from annotation.models import Corpus

AMR = """\
# ::id dogs
# ::snt Dogs can't try to run.
# ::tok Dogs ca n't try to run .
# ::date 2020
# ::alignments 0-1|0.1 2-3|0.2 3-4|0 5-6|0.0
(t / try-01 :ARG1 (r / run-02 :ARG0 d) :ARG0 (d / dog) :polarity -)

# ::id owls
# ::snt Owls hunt
# ::alignments 0-2|0
(h / hunt-01)
"""
SUBGRAPHS = json.dumps({"dogs": [{"type": "subgraph", "tokens": [0], "nodes": ["1.2"]}]})
RELATIONS = json.dumps({"dogs": [{"type": "relation", "tokens": [4], "edges": [["1", None, "1.1"]]}]})


def file(content, name="data"):
    return SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)


@pytest.fixture
def upload(owner, finish):
    def upload(corpus, content, **fields):
        body = {"file": file(content), **fields}
        return finish(owner, f"/api/corpora/{corpus.pk}/imports/", body, format="multipart")

    return upload


@pytest.fixture
def download(owner):
    return lambda corpus, name: b"".join(owner.get(f"/api/corpora/{corpus.pk}/export/?format={name}").streaming_content)


@pytest.fixture
def new_corpus(owner):
    return lambda: Corpus.objects.get(pk=owner.post("/api/corpora/", {"name": "Copy"}).json()["id"])


def stored(corpus):
    return [sentence.current.record() for sentence in corpus.sentences.all()]


def essence(record):
    return write_graph(record.graph), record.sentence, dict(record.metadata), set(record.alignments)


def counts(job):
    return [job["result"][name] for name in ("added", "updated", "duplicates", "failed")]


@pytest.mark.parametrize("name", FORMATS)
def test_out_and_in_again(corpus, new_corpus, upload, download, name):
    upload(corpus, AMR)
    copy, exported = new_corpus(), download(corpus, name)
    assert (counts(upload(copy, exported)), counts(upload(copy, exported))) == ([2, 0, 0, 0], [0, 0, 2, 0])
    for original, record in zip(read(AMR), stored(copy), strict=True):
        if name == "mrp":
            assert (record.id, record.sentence.text) == (original.id, original.sentence.text)
            assert set(record.graph.edges) == set(original.graph.edges)
        else:
            assert essence(record) == essence(original)


@pytest.mark.parametrize("name", ["leamr", "mrp"])
def test_ids_that_an_export_made_up_make_no_second_sentence(corpus, sentences, upload, download, name):
    assert counts(upload(corpus, download(corpus, name)))[0] == 0
    assert corpus.sentences.count() == 3


def test_leamr_files_beside_their_graphs(corpus, upload, download):
    files = [file(SUBGRAPHS, "a.json"), file(RELATIONS, "a.json"), file('{"cats": []}', "no suffix")]
    job = upload(corpus, AMR, alignments=files, gold=True, listed_only=True)
    assert (counts(job), job["result"]["problems"][0]["record"]) == ([1, 0, 0, 1], "cats")
    (record,) = stored(corpus)
    assert [(each.kind, each.tokens, each.by_person) for each in record.alignments] == [
        ("concept", (0,), True),
        ("relation", (4,), True),
    ]
    release = unzip_leamr(io.BytesIO(download(corpus, "leamr")))
    assert list(read_leamr(release.graphs, release.alignments)) == [record]


def test_gold_alignments_update_a_programs(corpus, upload):
    upload(corpus, AMR)
    assert counts(upload(corpus, AMR, alignments=[file(SUBGRAPHS)], gold=True)) == [0, 1, 1, 0]


def test_a_files_edge_alignments_stay_when_its_nodes_are_aligned(corpus, upload):
    upload(corpus, AMR, alignments=[file(RELATIONS)])
    assert {each.kind for each in stored(corpus)[0].alignments} == {"concept", "relation"}


def test_faulty_leamr_files_are_named(corpus, upload):
    assert upload(corpus, AMR, alignments=[file('{\n"a": [', "half.json")])["error"].startswith("half.json, line 2")
    assert "give its AMR file" in upload(corpus, SUBGRAPHS)["result"]["problems"][0]["message"]
    assert "exactly one AMR file" in upload(corpus, "Owls hunt.", alignments=[file(SUBGRAPHS)])["error"]
    assert not corpus.sentences.exists()


def test_a_bad_mrp_line_is_listed_and_the_rest_imported(corpus, upload):
    first, second = write(read(AMR), "mrp")
    job = upload(corpus, f'{first}{{"id": "cut", "nodes": [\n{second}')
    assert (counts(job), job["result"]["problems"][0]["line"]) == ([2, 0, 0, 1], 2)


def test_the_head_of_every_open_file(open_data, new_corpus, upload, download):
    paths = [*open_data.glob("amr/*/*.amr"), *open_data.glob("alignments/*.amr"), *open_data.glob("mrp/*.amr.mrp")]
    for path in paths:
        with path.open(encoding="utf-8") as opened:
            start = opened.read(20_000)
        _, _, third = islice(read(start), 3)
        head, corpus = "\n".join(start.split("\n")[: third.line - 1]), new_corpus()
        assert (counts(upload(corpus, head)), path) == ([2, 0, 0, 0], path)
        for original, record in zip(read(head), read(download(corpus, "penman").decode()), strict=True):
            assert essence(record)[:3] == essence(original)[:3]
            assert set(original.alignments) <= set(record.alignments)


def test_the_open_leamr_files(open_data, corpus, upload):
    graphs = "\n".join(path.read_text(encoding="utf-8") for path in open_data.glob("amr/*/little-prince.amr"))
    texts = {path.name: path.read_text(encoding="utf-8") for path in sorted(open_data.glob("alignments/*.json"))}
    job = upload(corpus, graphs, alignments=[file(text, name) for name, text in texts.items()], listed_only=True)
    assert counts(job) == [50, 0, 0, 0]
    assert stored(corpus) == list(read_leamr(graphs, texts, listed_only=True))
