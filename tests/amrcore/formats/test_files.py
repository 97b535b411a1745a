import codecs
import io
import zipfile

import pytest

from amrcore.errors import InputError
from amrcore.formats import decode_text, holds_graphs, read, read_file, read_sentences, write
from amrcore.record import Record

CLEAN = """\
# ::id a ::date today
# ::snt Zoë said “no”.
(s / say-01
    :ARG0 (p / person :name (n / name :op1 "Zoë")))

# ::id b
# ::snt Owls hunt.
(h / hunt-01
    :ARG0 (o / owl))
"""


@pytest.mark.parametrize(
    "data",
    [
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")),
        codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
        *(
            text.encode()
            for text in (
                CLEAN.replace("\n", "\r\n"),
                CLEAN.replace("\n", "\r"),
                CLEAN.replace("\n", "\n\n"),
                CLEAN.replace("    ", "\t"),
                CLEAN.replace("    ", "\xa0"),
                CLEAN.replace("    ", ""),
                CLEAN.replace("\n\n", "\n \t\n"),
                CLEAN.replace("\n\n", "\n"),
                CLEAN.replace("\n\n", "\n\ufeff"),
                CLEAN.replace("# ::", "#::"),
                CLEAN.replace(":ARG0", ":arg0"),
                CLEAN.replace(":ARG0 ", ":ARG0\n"),
                CLEAN.replace("\n    :ARG0", "\n  # check this (later\n  :ARG0"),
                CLEAN.rstrip(),
                CLEAN.replace("hunt.", "hunt.\0"),
                CLEAN.replace("owl", "\x1b[32mowl\x1b[0m"),
                "# Corpus (release 2) ::licence open\n\n" + CLEAN,
                "My corpus\n=========\n(c) 2026, CC BY 4.0\n" + CLEAN,
                f"```\n{CLEAN}```\n",
            )
        ),
    ],
)
def test_file_as_people_save_it(data):
    assert list(read(decode_text(data))) == list(read(CLEAN))


def test_metadata():
    first, second = read(CLEAN)
    assert (first.metadata, first.sentence.text, first.line) == ({"id": "a", "date": "today"}, "Zoë said “no”.", 1)
    assert (second.id, second.line) == ("b", 6)


def test_sentence_runs_to_the_end_of_its_line():
    (record,) = read("# ::snt Call std::sort or type :: twice ::now.\n(c / call-01)")
    assert (record.sentence.text, record.metadata) == ("Call std::sort or type :: twice ::now.", {})


def test_tokens_without_sentence():
    (record,) = read("# ::tok B @-@ Raf binds\n(b / bind-01)")
    assert record.sentence.words == ("B", "@-@", "Raf", "binds")


def test_missing_and_repeated_ids():
    assert [record.id for record in read("# ::id a\n(c / cat)\n# ::id a\n(d / dog)\n(e / eel)")] == ["a", "a", None]


def test_misspelt_sentence_key_names_the_record():
    (record,) = read("# ::id b1\n# ::sent Birds sing.\n(s / sing-01)")
    with pytest.raises(InputError, match="record b1: The record has no sentence"):
        record.require_sentence()


@pytest.mark.parametrize("gap", ["\n", "\n\n"])
@pytest.mark.parametrize("ids", [True, False])
@pytest.mark.parametrize(
    "bad",
    [
        '(n / name :op1 ")',
        "(a / and\n :op1 (b / bee)",
        "(a / and))",
        "(a / and)\n :op1 (b / bee))",
        "(a)",
        "(a and)",
    ],
)
def test_bad_record_gives_one_error_in_its_place(bad, ids, gap):
    texts = [f"# ::id {number}\n" * ids + graph for number, graph in enumerate(["(c / cat)", bad, "(d / dog)"])]
    first, error, last = read(gap.join(texts), source="pets.amr")
    assert (first.graph.top, last.graph.top) == ("c", "d")
    assert (error.source, error.record) == ("pets.amr", "1" if ids else None)
    assert first.line < error.line < last.line


@pytest.mark.parametrize(
    ("middle", "message"),
    [
        ("", "no graph"),
        ("Mice hide.\n", "plain text"),
        ("hide.\n(h / hide-01)\n", "plain text"),
        ("h / hide)\n", "starts with"),
    ],
)
def test_record_without_a_graph_keeps_its_place(middle, message):
    text = f"# ::snt A\n(a / ant)\n\n# ::snt Mice\n{middle}\n# ::id 3\n# ::snt C\n(c / cat)"
    _, error, last = read(text)
    assert message in error.message
    assert (last.id, last.sentence.text) == ("3", "C")


def test_role_without_a_value_does_not_take_the_next_graph():
    error, last = read("(a / and :op1\n\n(d / dog)")
    assert ("has no value" in error.message, last.graph.top) == (True, "d")


def test_bad_first_graph_is_not_taken_for_a_title():
    assert [type(item) for item in read("(c cat)\n\n(d / dog)")] == [InputError, Record]


def test_graphs_on_one_line_keep_their_columns():
    _, error, last = read("(c / cat) (d / dog :mod x) (e / eel)")
    assert (error.column, last.graph.top) == (25, "e")


def test_sentence_where_a_graph_belongs():
    (error,) = read("\nOwls hunt.\nMice hide.")
    assert (error.line, "parse it" in error.message) == (2, True)
    assert list(read("")) == list(read("# nothing yet\n")) == []


def word_file():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("word/document.xml", "<w/>")
    return content.getvalue()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (word_file(), "a Word document.*save it as plain text"),
        (b"%PDF-1.7\n", "a PDF.*copy its text"),
        (b"{\\rtf1 (c / cat)}", "rich text"),
        (b"\x1f\x8b\x08", "compressed"),
        (b"\0\0\0\x01abc\0", "binary"),
        ("é\né\n".encode() + b"caf\xe9", "line 3.*mixes encodings"),
    ],
    ids=["word", "pdf", "rtf", "gzip", "binary", "mixed"],
)
def test_file_that_is_not_text(data, message, tmp_path):
    with pytest.raises(InputError, match=message):
        decode_text(data)
    (tmp_path / "x").write_bytes(data)
    (error,) = read_file(tmp_path / "x")
    assert error.source == str(tmp_path / "x")


def test_missing_file(tmp_path):
    (error,) = read_file(tmp_path / "none.amr")
    assert "cannot be read" in error.message


def test_unknown_format():
    with pytest.raises(InputError, match="choose one of penman"):
        write([], "xml")


@pytest.mark.parametrize("text", [CLEAN, "(c / cat", "(c/cat)", "# ::id 1\n(c cat)", '{"nodes": []}'])
def test_holds_graphs(text):
    assert holds_graphs(text)


@pytest.mark.parametrize("text", ["", "(He left.)", "(and/or) is clumsy.", "{sic} he said", "# ::snt Hi."])
def test_holds_no_graphs(text):
    assert not holds_graphs(text)


@pytest.mark.parametrize("line", ["(a / b)", "(yes / no)", "  (his / her) "])
def test_alternatives_on_a_line_of_their_own_leave_english_english(line):
    assert not holds_graphs(f"Take the ratio.\n{line}\nIt is small.")
    assert holds_graphs(line)
    assert holds_graphs(f"A title\n{line}\n(c / cat)")


def sentences(text, **options):
    return [(entry.line, entry.sentence.text) for entry in read_sentences(text, **options)]


def test_sentence_a_line():
    assert sentences("Owls hunt.\r\n\r\n#1 is best\u2028here.") == [(1, "Owls hunt."), (3, "#1 is best\u2028here.")]


def test_running_text():
    found = sentences("Dr. Ito left. It\nrained. We hid.\n\nIt stopped.", split=True)
    assert [(line, text.split()[-1]) for line, text in found] == [
        (1, "left."),
        (1, "rained."),
        (2, "hid."),
        (4, "stopped."),
    ]


def test_sentences_of_an_amr_file():
    first, second, error = read_sentences("# ::id a\n# ::snt One.\n\n# ::snt Two.\n(t / )\n\n# ::id c\n(c / cat)")
    assert (first.metadata, second.sentence.text, error.record) == ({"id": "a"}, "Two.", "c")
    assert sentences("".join(write(read(CLEAN), "mrp"))) == [(1, "Zoë said “no”."), (2, "Owls hunt.")]


def test_open_data_keeps_its_graphs(open_data):
    records = list(read_file(open_data / "amr" / "dev" / "little-prince.amr"))
    assert len(records) == 145
    assert list(read("".join(write(records)))) == records
