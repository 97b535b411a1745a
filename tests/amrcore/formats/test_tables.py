"""Tables in, and JSON lines out."""

import csv
import datetime
import io
import json
import random
import zipfile

import networkx
import openpyxl
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from amrcore.errors import ColumnError, InputError
from amrcore.formats import LineStream, TableOptions, TextFile, holds_graphs, is_table, read, read_sentences, write
from amrcore.record import Confidence, Record
from tests.amrcore.formats.samples import PENMAN, damaged
from tests.amrcore.strategies import wild_records

OWLS = [("Owls hunt, and mice hide.", {"id": "a", "source": "zoo"}), ("Zoë said “no”.", {"id": "b"})]


def text_file(content, name="", **options):
    data = content if isinstance(content, bytes) else content.encode()
    return TextFile(io.BytesIO(data), name=name, table=TableOptions(**options))


def rows(content, name="", split=False, **options):
    entries = read_sentences(text_file(content, name, **options), split=split)
    return [each if isinstance(each, InputError) else (each.sentence.text, each.metadata) for each in entries]


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, lines in sheets.items():
        sheet = book.create_sheet(title)
        for line in lines:
            sheet.append(line)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize("name", ["", "a.csv"])
@pytest.mark.parametrize(
    "content",
    [
        'id,text,source\na,"Owls hunt, and mice hide.",zoo\nb,Zoë said “no”.,\n',
        "ID;Sentence;source\r\na;Owls hunt, and mice hide.;zoo\r\n;;\r\nb;Zoë said “no”.\r\n".encode("cp1252"),
        "id\ttext\tsource\na\tOwls hunt, and mice hide.\tzoo\n\nb\tZoë said “no”.\t\n".encode("utf-16"),
        '\ufeffsep=|\n"id"|"text"|"source"\na|Owls hunt, and mice hide.|zoo\nb|Zoë said “no”.|',
        'Field notes,,\n,,\nsource,text,id,\nzoo,"Owls hunt, and mice hide.",a,\nsource,text,id\n,Zoë said “no”.,b,\n',
        'id, text, source\na, "Owls hunt, and mice hide." , zoo\n# checked\nb, Zoë said “no”., \n',
        '{"id": "a", "text": "Owls hunt, and mice hide.", "source": "zoo"}\n\n'
        '{"Sentence": "Zoë said “no”.", "ID": "b"}',
        '[{"id": "a", "text": "Owls hunt, and mice hide.", "metadata": {"source": "zoo"}},\n'
        '{"id": "b", "text": "Zo\\u00eb said “no”.", "source": null}]',
        workbook(
            Notes=[["Read me"]],
            Data=[["Title"], [], ["id", "Text", "source"], ["a", OWLS[0][0], "zoo"], ["b", OWLS[1][0]]],
        ),
    ],
    ids="comma semicolon utf-16 declared titled padded jsonl json xlsx".split(),
)
def test_a_table_reads_the_same_however_it_was_saved(content, name):
    assert rows(content, name) == OWLS


@pytest.mark.parametrize(
    "text", ["Words, text, and pictures.\nOwls, cats, and mice.", "Text\nOwls hunt.", "It has a\nword, sentence, text"]
)
@pytest.mark.parametrize("name", ["", "a.txt"])
def test_prose_is_no_table(text, name):
    assert [sentence for sentence, _ in rows(text, name)] == text.split("\n")


@pytest.mark.parametrize("header", ["", "Sentence\n"])
def test_a_table_of_one_column_needs_no_quotes_or_header(header):
    content = f'{header}Owls hunt, they say.\n"Mice hide, too."\n"No," she said.\n'
    assert rows(content, "a.csv") == [("Owls hunt, they say.", {}), ("Mice hide, too.", {}), ('"No," she said.', {})]


def test_a_quotation_over_several_rows_of_a_raw_tsv_stays_in_them():
    assert [text for text, _ in rows('id\ttext\n1\t"Go.\n2\tNow."\n3\t"No\n4\tYes')] == ['"Go.', 'Now."', '"No', "Yes"]


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("n,utterance\n1,Hi.", {}, "No column is called “text” or “sentence”. The columns are “n”, “utterance”."),
        ("text,Sentence\nHi.,Ho.", {}, "“text” and “Sentence” may each be the text column"),
        ("text,text\nHi.,Ho.", {}, "“text” and “text” may each be"),
        ("id,ID,text\n1,2,Hi.", {}, "Name the column of ids"),
        ("user,channel,message\nann,email,Hi.\ncy,text,Ho.\ndi,email,Ha.", {}, "“user”, “channel”, “message”"),
        ("pos\tgreat phone\nneg\tbad battery", {"text_column": "2"}, "Say whether it is a header"),
        ("id,text\n1,Hi.", {"text_column": "body"}, "There is no column “body”. The columns are “id”, “text”."),
        ('{"body": "Hi."}\n{"body": "Ho."}', {}, "The columns are “body”."),
        ("7\tOwls hunt.\n8\tMice hide.", {}, "The columns are “column-1”, “column-2”."),
    ],
)
def test_an_unclear_column_is_one_error_that_lists_the_columns(content, options, message):
    [error] = rows(content, "a.csv", **options)
    assert isinstance(error, ColumnError)
    assert message in error.message


def test_columns_are_given_by_name_or_by_number():
    assert rows("n,Body,id,error\n1,Hi.,x,no", text_column="body", id_column="n") == [
        ("Hi.", {"id": "1", "id-column": "x", "error-column": "no"})
    ]
    assert rows("7\tOwls hunt.\n8\tMice hide.", text_column="2", id_column="1") == [
        ("Owls hunt.", {"id": "7"}),
        ("Mice hide.", {"id": "8"}),
    ]


def test_a_column_by_number_loses_no_row_and_adds_none():
    def texts(content, **options):
        return [text for text, _ in rows(content, "a.csv", text_column="2", **options)]

    assert texts("1,Hi.\n2,Ho.\n3,Ha.") == ["Hi.", "Ho.", "Ha."]
    assert texts("pos,great phone\nneg,text", header=False) == ["great phone", "text"]
    assert (
        texts("When,What did you think?\nMay,Good.", header=True) == texts("id,Say how.,2024\n7,Good.,x") == ["Good."]
    )


@pytest.mark.parametrize(
    "content",
    [
        '["Owls hunt."]',
        '"Owls hunt."',
        '{"tokens": ["Owls", "hunt."]}',
        '{"text": "Owls hunt.", "framework": "pytorch", "tokens": ["[CLS]", "owl", "##s"]}',
        '{"id": 1, "text": null}\n{"id": 2, "text": "Owls hunt."}',
    ],
)
def test_other_shapes_of_json(content):
    *_, entry = read_sentences(text_file(content, "a.json"))
    assert (entry.sentence.text, entry.sentence.words[0]) == ("Owls hunt.", "Owls")


def test_an_empty_cell_keeps_its_row_and_takes_no_other_rows_id():
    assert rows('text\nHi.\n""\nHo.', "a.csv")[1].line == 3
    assert [metadata["id"] for _, metadata in rows("id,text\n,Hi.\n1,Ho.")] == ["line-2", "1"]


def test_a_bad_row_keeps_its_place_its_line_and_its_columns():
    first, empty, wide, last = rows('id,text,by\n1,"Owls\nhunt.",kim\n2,,lee\n3,Well, no.,kim\n4,Hi.,kim')
    assert (first, last) == (("Owls\nhunt.", {"id": "1", "by": "kim"}), ("Hi.", {"id": "4", "by": "kim"}))
    assert (empty.line, empty.record, empty.metadata["by"]) == (4, "2", "lee")
    assert (wide.line, "The row has 4 cells, and the header 3" in wide.message) == (5, True)
    found = rows('{"text": "Hi."}\n{"text": \n[1]\n{"text": 7}\n{"body": "Ho."}\n{"text": "Ha.", "n": [1, true]}')
    assert [each.line for each in found[1:5]] == [2, 3, 4, 5]
    assert found[5] == ("Ha.", {"n": "[1, true]"})


def test_a_workbooks_cells_read_as_they_are_shown_and_its_rows_keep_their_numbers():
    sheet = [["id", "text", "on"], [1.0, "Owls\nhunt.", datetime.date(2024, 3, 1), True], [2, None], [3, 1999]]
    first, empty, last = rows(workbook(A=sheet))
    assert first == ("Owls\nhunt.", {"id": "1", "on": "2024-03-01", "column-4": "TRUE"})
    assert (empty.line, last) == (3, ("1999", {"id": "3"}))


def test_of_several_sheets_one_must_be_named():
    book = workbook(Train=[["text"], ["Hi, you."]], Dev=[["text"], ["Ho."]])
    with pytest.raises(ColumnError, match="The sheets are “Train”, “Dev”"):
        rows(book)
    assert rows(book, sheet="train") == [("Hi, you.", {})]


def test_a_damaged_workbook_is_named():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("xl/workbook.xml", "<")
    with pytest.raises(InputError, match="Excel workbook is damaged"):
        rows(file.getvalue())


def test_split_rows_number_their_sentences():
    assert rows("id,text\na,Owls hunt. Mice hide.", split=True) == [
        ("Owls hunt.", {"id": "a.1"}),
        ("Mice hide.", {"id": "a.2"}),
    ]


def test_a_table_may_hold_graphs():
    text = text_file('id,sentence,AMR,by\na,Owls hunt.,"(h / hunt-01\n :ARG0 (o / owl))",kim\nb,Hi.,(h / hi :,kim\n')
    good, bad = read(text)
    assert holds_graphs(text)
    assert (good.sentence.text, good.metadata, len(good.graph.nodes)) == ("Owls hunt.", {"id": "a", "by": "kim"}, 2)
    assert (bad.line, bad.record) == (4, "b")
    assert "parse it to get its graphs" in next(read("id,text\n1,Hi.")).message


_CELLS = st.text(st.sampled_from('ab ,;"\t\n|é#'), max_size=8).map(lambda cell: f"x{cell}y")


@given(st.lists(st.tuples(_CELLS, _CELLS), min_size=1, max_size=5), st.sampled_from(",;\t|"), st.booleans())
def test_what_the_csv_module_writes_is_read(cells, delimiter, quote_all):
    assume(delimiter != "\t" or not any("\t" in cell and "\n" in cell for row in cells for cell in row))  # ambiguous
    file, quoting = io.StringIO(), csv.QUOTE_ALL if quote_all else csv.QUOTE_MINIMAL
    csv.writer(file, delimiter=delimiter, quoting=quoting).writerows([("note", "text"), *cells])
    assert rows(file.getvalue()) == [(text, {"note": note}) for note, text in cells]


@given(wild_records())
def test_json_lines_dicts_and_networkx_lose_nothing(record):
    [again] = read("".join(write([record], "jsonl")))
    assert again == Record.from_dict(record.to_dict()) == Record.from_networkx(record.to_networkx()) == record
    assert str(again) == str(Record.from_networkx(record.to_networkx())) == str(record)


def test_confidences_come_back_for_the_parts_that_are_unchanged():
    [record] = read("(h / hunt-01 :ARG0 (o / owl))")
    sure = Confidence({"h": 0.5, "o": 0.25}, {record.graph.edges[0]: 0.125})
    fields = Record(record.graph, confidence=sure).to_dict()
    assert Record.from_dict(json.loads(json.dumps(fields))).confidence == sure
    edited = Record.from_dict(fields | {"penman": "(h / hunt-01 :ARG1 (o / mouse))"})
    assert (edited.graph["o"].label, edited.confidence) == ("mouse", Confidence({"h": 0.5}, {}))


def test_a_networkx_graph_may_be_edited_or_built_from_nothing():
    graph = next(read(PENMAN)).to_networkx()
    assert graph.nodes["o"]["tokens"] == [5]
    graph.remove_nodes_from(["o", "o:quant"])
    assert [span.nodes for span in Record.from_networkx(graph).alignments] == [("n", "n:op1", "p"), ("s",)]
    graph = networkx.DiGraph([(2, 1, {"role": "ARG0"}), (1, 3, {"role": ":quant"})])
    networkx.set_node_attributes(graph, {1: {"label": "owl"}, 2: {"label": "hunt-01"}})
    graph.add_node(3, label="2", constant=True)
    assert str(Record.from_networkx(graph)) == "(h / hunt-01\n    :ARG0 (o / owl :quant 2))"
    graph.add_node(4, label="cat")
    with pytest.raises(InputError, match="not connected"):
        Record.from_networkx(graph)


@pytest.mark.parametrize("seed", range(3))
def test_damaged_tables_give_only_entries_and_input_errors(seed):
    draws, lines = random.Random(seed), "".join(write(read(PENMAN), "jsonl"))
    table = 'id,text,amr\n1,"Owls, they say, hunt.","(h / hunt-01\n :ARG0 (o / owl))"\n2,Hi.,(h / hi)\n'
    for text in (damaged(each, draws) for each in (lines, table) for _ in range(100)):
        assert all(isinstance(item, Record | InputError) for item in read(text))
        assert all(isinstance(item, InputError) or item.sentence for item in read_sentences(text))


@pytest.mark.parametrize("value", [None, 1, -1, 1.5, True, "", "o", [], [1], [[]], ["x"], {}, [{}], {"a": 1}])
def test_a_dict_with_any_wrong_value_is_read_or_refused(value):
    good = Record(*list(vars(next(read(PENMAN))).values())[:4], Confidence({"s": 0.5}, {})).to_dict()
    for fields in (good, good | {"penman": None}):
        changed = [fields | {key: value} for key in fields]
        for key in ("tokens", "nodes", "edges", "alignments"):
            changed += [fields | {key: [fields[key][0] | {inner: value}, *fields[key][1:]]} for inner in fields[key][0]]
        for item in read("\n".join(map(json.dumps, [good, *changed]))):
            assert isinstance(item, InputError) or is_table("".join(write([item], "jsonl")))


class Pipe(io.RawIOBase):
    """Gives a line at a time, and counts them."""

    def __init__(self, text):
        self.lines, self.given = text.encode().splitlines(keepends=True), 0

    def readable(self):
        return True

    def readinto(self, buffer):
        line = b"".join(self.lines[self.given : self.given + 1])
        self.given += bool(line)
        buffer[: len(line)] = line
        return len(line)


@pytest.mark.parametrize(
    ("name", "text", "ends"),
    [
        ("text", "Hi.\n\nHo.\n", [1, 2, 3]),
        ("jsonl", '{"text": "Hi."}\n{\n"Ho."\n', [1, 2, 3]),
        ("csv", 'id,text\n1,"Hi\nyou."\n2,Ho.\n', [3, 4]),
        ("penman", '# ::snt (\n(n / name\n :op1 "(")\n\n(o / owl\n\nNone\n(c / cat)\n', [3, 6, 7, 8]),
        (None, "Hi.\n\nHo.\n", [1, 3]),
        (None, '{"text": "Hi."}\n{"text": "Ho."}\n', [1, 2]),
    ],
)
def test_a_stream_reads_no_line_before_it_has_given_the_last_entry(name, text, ends):
    pipe = Pipe(text)
    stream = LineStream.open(io.BufferedReader(pipe), TableOptions(name))
    assert [(pipe.given, stream.is_ready()) for _ in stream.sentences()] == [(end, False) for end in ends]


@pytest.mark.parametrize("content", [PENMAN.encode(), b"id,text\n1,Hi.\n", "Hi.\n".encode("utf-16"), b"%PDF-1\n"])
def test_what_must_be_read_whole_is_left_unread(content):
    file = io.BufferedReader(io.BytesIO(content))
    assert LineStream.open(file, TableOptions()) is None
    assert file.read() == content
