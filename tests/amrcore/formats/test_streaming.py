"""A file that is read in pieces gives what its whole text gives, and one oversized entry stays in its place."""

import io
import json
import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrcore.errors import InputError
from amrcore.formats import TextFile, _long_json, _streaming, _text, decode_text, read, read_leamr, read_sentences
from amrcore.formats._limits import MAX_RECORD_CHARACTERS, MAX_SENTENCE_CHARACTERS
from amrcore.record import Record
from tests.amrcore.formats.samples import FILES, LEAMR


def with_pieces_of(size, patch):
    patch.setattr(_text, "PIECE", size)
    patch.setattr(_streaming, "PIECE", size)
    patch.setattr(TextFile.chunks, "__defaults__", (size,))


class Pipe(io.BytesIO):
    def seekable(self):
        return False


@given(
    st.lists(st.sampled_from(["\r", "\n", "\r\n", "é", "🙂", "owl", " "]), max_size=30).map("".join),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32"]),
    st.integers(3, 9),
)
def test_where_the_pieces_end_changes_nothing(text, encoding, size):
    with pytest.MonkeyPatch.context() as patch:
        with_pieces_of(size, patch)
        lines = [line for _, line in _streaming.numbered_lines(TextFile(Pipe(text.encode(encoding))))]
    assert lines == _text.normalize_lines(text).split("\n")


def test_damage_far_into_a_file_has_its_line():
    with pytest.raises(InputError, match="line 50001: The file is damaged"):
        decode_text("é\r\n".encode() * 50_000 + b"caf\xe9 au lait")


@pytest.mark.parametrize("name", FILES)
def test_each_format_is_read_in_pieces(name, monkeypatch):
    whole = [(record, record.line) for record in read(FILES[name])]
    with_pieces_of(40, monkeypatch)
    file = TextFile(io.BytesIO(FILES[name].encode()))
    assert len(whole) == 2
    assert [((a, a.line), (b, b.line)) for a, b in zip(read(file), read(file), strict=True)] == [(w, w) for w in whole]


def test_running_text_is_split_across_pieces(monkeypatch):
    text = "Dr. Ito left. It\nrained for a long\nwhile. We hid.\n\nIt stopped. “Why?” she asked.\n" * 5
    whole = list(read_sentences(text, split=True))
    for size in (20, 33, 64):
        with_pieces_of(size, monkeypatch)
        assert list(read_sentences(text, split=True)) == whole
    assert (len(whole), whole[-1].line) == (25, 25)


def test_a_json_list_is_read_a_graph_at_a_time(monkeypatch):
    monkeypatch.setattr(_long_json, "MAX_RECORD_CHARACTERS", 1000)
    with_pieces_of(100, monkeypatch)
    graph = FILES["mrp"].splitlines()[0]
    *records, error = read("[" + f"{graph},\n" * 20 + '  {"id": }]')
    assert [record.line for record in records] == list(range(1, 21))
    assert (error.line, error.column, error.message) == (21, 10, "This is not valid JSON: Expecting value")


def test_an_id_that_a_leamr_file_lists_twice_is_refused():
    (error,) = read_leamr(FILES["penman"], {"a.json": LEAMR.replace('"b":', '"a":')})
    assert str(error) == "a.json, record a: The file lists this id twice"


MRP, SDP = FILES["mrp"].splitlines()[0], FILES["sdp2014"].split("\n\n")[0]
HUGE, LONG = "x" * (MAX_RECORD_CHARACTERS + 1), "owls " * (MAX_SENTENCE_CHARACTERS // 5 + 1)
OVERSIZED = {
    "line": ("(c / cat)", f"(h / {HUGE})", "record"),
    "line of spaces": ("(c / cat)", f"{' ' * len(HUGE)}(h / hidden)", "record"),
    "comment": ("(c / cat)", f"# ::snt {HUGE}\n(h / huge)", "record"),
    "lines": ("(c / cat)", "(h / huge\n" + f":mod {HUGE[:50_000]}\n" * 41 + ")", "record"),
    "sentence": ("(c / cat)", f"# ::snt {LONG}\n(o / owl)", "sentence"),
    "mrp": (MRP, json.dumps({"id": HUGE}), "record"),
    "mrp sentence": (MRP, MRP.replace("Zoë said", LONG), "sentence"),
    "table": (SDP, f"#2\n1\t{HUGE}\tx\tNN\t-\t-", "record"),
}


@pytest.mark.parametrize("name", OVERSIZED)
def test_an_oversized_record_is_refused_in_its_place(name):
    good, bad, what = OVERSIZED[name]
    first, error, last = read(f"{good}\n\n{bad}\n\n{good}\n")
    assert (type(first), last) == (Record, first)
    assert (error.line, f"The {what} has more than" in error.message) == (good.count("\n") + 3, True)


@pytest.mark.parametrize("split", [False, True])
def test_an_endless_sentence_is_one_error(split):
    first, error, last = read_sentences(f"Owls hunt.\n\n{LONG * 4}\n\nMice hide.", split=split)
    assert (first.sentence.text, last.sentence.text, last.line) == ("Owls hunt.", "Mice hide.", 5)
    assert (error.line, error.message) == (3, "The sentence has more than 50,000 characters: split it")


def test_a_file_is_never_held_whole(tmp_path):
    path = tmp_path / "large.amr"
    path.write_text(f"# ::note {'x' * 50_000}\n(c / cat)\n\n" * 400)
    tracemalloc.start()
    try:
        with path.open("rb") as file:
            assert sum(isinstance(item, Record) for item in read(TextFile(file))) == 400
        assert tracemalloc.get_traced_memory()[1] < path.stat().st_size / 4
    finally:
        tracemalloc.stop()
