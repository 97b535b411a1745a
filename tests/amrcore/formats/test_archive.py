import io
import json
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from amrcore.errors import InputError
from amrcore.formats import _archive, read_leamr, unzip_leamr, write_leamr, zip_files
from tests.amrcore.strategies import spanned_records

GRAPH, JSON = ("a.txt", "(c / cat)"), ("a.json", "{}")


def zipped(*files):
    return b"".join(zip_files(files))


@given(st.lists(spanned_records(), min_size=1, max_size=2))
@settings(max_examples=25)
def test_a_release_round_trips_with_repeated_and_missing_ids(records):
    records = [*records, replace(records[0], metadata={})]
    files = unzip_leamr(io.BytesIO(zipped(*write_leamr(records))))
    assert all(len(json.loads("".join(text.chunks()))) == len(records) for text in files.alignments.values())
    back = list(read_leamr(files.graphs, files.alignments))
    assert [(each.sentence, each.alignments) for each in back] == [(each.sentence, each.alignments) for each in records]


def test_what_else_lies_in_the_archive_is_passed_over():
    data = zipped(("README", "Our data."), ("__MACOSX/._a.json", b"\0\5\26\7"), GRAPH, JSON)
    files = unzip_leamr(io.BytesIO(data))
    assert (list(files.graphs.chunks()), list(files.alignments)) == (["(c / cat)"], ["a.json"])


@pytest.mark.parametrize("data", [b"(c / cat)", zipped(("word/document.xml", "<w/>"))], ids=["text", "word"])
def test_other_files_are_not_taken_for_leamr(data):
    assert unzip_leamr(io.BytesIO(data)) is None


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (zipped(JSON), "there are 0 here"),
        (zipped(GRAPH, ("b.txt", "(d / dog)"), JSON), "there are 2 here"),
        (zipped(GRAPH, JSON)[:-30], "damaged"),
        (zipped(GRAPH, ("b.json", "%PDF-1.7")), "b.json: This is a PDF"),
        (zipped(GRAPH, ("b.json", " " * 2000)), "unpacked"),
    ],
    ids=range(5),
)
def test_a_faulty_archive_is_refused(data, message, monkeypatch):
    monkeypatch.setattr(_archive, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match=message):
        unzip_leamr(io.BytesIO(data))
