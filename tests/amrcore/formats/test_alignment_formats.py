import re
from dataclasses import replace

import penman
import pytest
from hypothesis import given

from amrcore.alignment import REENTRANCY, RELATION, Alignment
from amrcore.errors import InputError
from amrcore.formats import FORMATS, read, read_file, write, write_graph
from amrcore.graph import Edge
from amrcore.sentence import Sentence, Token
from tests.amrcore.strategies import spanned_records, wild_records

TOKENS = "# ::id s1\n# ::tok Ada hopes to swim far .\n"
GRAPH = '(h / hope-01 :ARG0 (p / person :name (n / name :op1 "Ada")) :ARG1 (s / swim-01 :ARG0 p :extent (f / far)))'
SPANS = (
    Alignment((0,), ("p", "n", "n:op1")),
    Alignment((1,), ("h",)),
    Alignment((3,), ("s",)),
    Alignment((4,), ("f",)),
)
JAMR = "0-1|0.0+0.0.0+0.0.0.0 1-2|0 3-4|0.1 4-5|0.1.0"


def one(text):
    (item,) = read(text)
    return item


def with_line(line):
    return one(f"{TOKENS}# ::alignments {line}\n{GRAPH}")


def written(record, name):
    losses = []
    return "".join(write([record], name, on_loss=losses.append)), [loss.message for loss in losses]


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("jamr", JAMR),
        ("penman", JAMR),
        ("isi", "0-1.1 0-1.1.1 0-1.1.1.1 1-1 3-1.2 4-1.2.2"),
        ("ibm-no-isi", "h~1 p~0 n~0 0~0 s~3 f~4"),
    ],
)
def test_alignments_line(name, line):
    record = with_line(line)
    assert record.alignments == SPANS
    assert f"# ::alignments {line}\n" in written(record, name)[0]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("1-1.3", "address 1.3 is not in the graph"),
        ("1-1.r", "address 1.r"),
        ("0-1|0.2", "address 0.2"),
        ("x~1", "node x"),
        ("9-1", "token 9"),
        ("2-2|0", "span 2-2"),
        ("0-999999|0", "span 0-999999"),
        ("soon", "not an alignment"),
    ],
)
def test_alignment_that_does_not_fit(line, message):
    error = with_line(line)
    assert isinstance(error, InputError)
    assert (message in error.message, error.record) == (True, "s1")


def test_jamr_node_lines():
    text, _ = written(with_line("1-2|0"), "jamr")
    for line in (
        "node\t0\thope-01\t1-2",
        "node\t0.1.0\tfar\t",
        "root\t0\thope-01",
        "edge\tswim-01\tARG0\tperson\t0.1\t0.0\t",
    ):
        assert f"# ::{line}\n" in text
    assert one(text.replace("# ::alignments 1-2|0\n", "")).alignments == SPANS[1:2]


def test_jamr_gold_line_wins_and_is_a_persons():
    record = with_line("3-4|0 ::annotator kim ::date today ::gold\n# ::alignments 1-2|0 4-5|0.1.0 ::annotator Aligner")
    assert record.alignments == (Alignment((3,), ("h",), by_person=True), SPANS[3])
    assert record.metadata == {"id": "s1"}
    assert one(written(record, "jamr")[0]) == record


def test_jamr_coreference():
    record = with_line("*2-3|0.0")
    assert record.alignments == (Alignment((2,), (), (Edge("s", ":ARG0", "p"),), REENTRANCY, "coref"),)
    assert one(written(record, "jamr")[0]) == record


def test_isi_edges_and_mentions():
    record = with_line("2-1.2.1 4-1.2.2.r")
    assert record.alignments == (
        Alignment((2,), edges=(Edge("s", ":ARG0", "p"),), kind=REENTRANCY),
        Alignment((4,), edges=(Edge("s", ":extent", "f"),), kind=RELATION),
    )
    text, losses = written(record, "isi")
    assert (":ARG0 p~e.2" in text, ":extent~e.4 (f" in text, "2-1.2.1 4-1.2.2.r" in text, losses) == (
        True,
        True,
        True,
        [],
    )
    assert one(text) == record


def test_tilde_in_a_string():
    record = one('(u / url-entity :value "https://example.org/~kim/a(1)"~e.3)')
    assert record.graph["u:value"].label == '"https://example.org/~kim/a(1)"'
    assert record.alignments == (Alignment((3,), ("u:value",)),)


@pytest.mark.parametrize(
    ("mark", "tokens"), [("~2,5", (2, 3, 4)), ("~e.2,5", (2, 5)), ("~1,2,5", (1, 2, 5)), ("~2", (2,))]
)
def test_ibm_range_or_isi_list(mark, tokens):
    assert one(f"(c / cat{mark})").alignments[0].tokens == tokens


def test_without_tok_alignments_count_words_between_spaces():
    assert one("# ::snt Well, cats nap.\n(n / nap-01~e.2)").sentence.words[2] == "nap."


def test_ibm_node_lines_with_ids_of_their_own():
    lines = [
        *("node 7 and", "node 5 cat 0-1", "node 3 cat 3-4", "node 9 big 2-3", "root 7 and"),
        *("edge and mod cat 7 5 ", "edge and mod cat 7 3 ", "edge cat mod big 3 9 "),
    ]
    comments = "".join("# ::" + line.replace(" ", "\t") + "\n" for line in lines)
    record = one(comments + "(a / and :mod (c / cat :mod (b / big)) :mod (c2 / cat))")
    assert [(span.start, *span.nodes) for span in record.alignments] == [(0, "c2"), (2, "b"), (3, "c")]
    assert "node 9 (big)" in one(comments + "(a / and :mod (c / cat) :mod (c2 / cat))").message


@pytest.mark.parametrize("name", [name for name in FORMATS if name not in ("leamr", "mrp")])
@given(record=spanned_records())
def test_spans_survive_every_format(name, record):
    text, losses = written(record, name)
    again = one(text)
    assert (again.sentence, again.alignments, again.metadata) == (record.sentence, record.alignments, record.metadata)
    assert (write_graph(again.graph), losses) == (write_graph(record.graph), [])


@given(wild_records())
def test_penman_loses_nothing_and_other_tools_read_it(record):
    text, losses = written(record, "penman")
    again = one(text)
    assert (again.sentence, again.alignments, again.metadata) == (record.sentence, record.alignments, record.metadata)
    assert losses == []
    assert penman.parse(text).node == penman.parse(write_graph(record.graph)).node


@given(wild_records())
def test_every_format_loads_again(record):
    for name in set(FORMATS) - {"leamr"}:
        assert len(one(written(record, name)[0]).graph.edges) == len(record.graph.edges)


def test_token_with_a_space_keeps_its_number():
    sentence = Sentence("New York naps", (Token("New York", 0, 8), Token("naps", 9, 13)))
    record = replace(one("(n / nap-01~e.1)"), sentence=sentence)
    assert one(written(record, "penman")[0]) == record
    text, losses = written(record, "isi")
    assert (one(text).sentence.words, losses) == (("New_York", "naps"), ["its tokens are not kept exactly"])


def test_penman_follows_another_tools_change_to_the_alignments_line():
    mine = replace(SPANS[1], by_person=True)
    text, _ = written(replace(with_line(JAMR), alignments=(mine, SPANS[3])), "penman")
    assert one(text.replace("4-5|0.1.0", "3-4|0.1")).alignments == (mine, SPANS[2])


@pytest.mark.parametrize(
    ("name", "alignment", "loss"),
    [
        ("isi", replace(SPANS[1], by_person=True), "which alignments a person made is not kept"),
        ("jamr", Alignment((1, 3), ("h",)), "some of its concept spans are merged, cut or left out"),
        ("ibm", Alignment((2,), edges=(Edge("h", ":ARG1", "s"),), kind=RELATION), "its edge alignments are not kept"),
        ("mrp", SPANS[1], "its concept spans are not kept"),
    ],
)
def test_loss_is_reported(name, alignment, loss):
    assert written(replace(with_line(JAMR), alignments=(alignment,)), name)[1] == [loss]


def test_isi_release_says_the_same_inline_and_by_address(open_data):
    path = open_data / "alignments" / "bio-dev.isi.amr"
    text = "\n\n".join(path.read_text(encoding="utf-8").split("\n\n")[:80])
    inline = [item for item, _ in zip(read_file(path), range(79), strict=False)]
    by_address = list(read(re.sub(r"~e\.[\d,]+", "", text)))
    assert [set(map(unordered, r.alignments)) for r in by_address] == [
        set(map(unordered, r.alignments)) for r in inline
    ]


def unordered(alignment):
    return alignment.kind, alignment.tokens, alignment.nodes, frozenset(alignment.edges)
