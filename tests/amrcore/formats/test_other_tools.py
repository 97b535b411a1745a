"""Files as other tools write them. The graphs are model-labelled."""

import io
import json

import penman
import penman.constant
import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrcore.edit import run_command
from amrcore.errors import InputError
from amrcore.formats import TextFile, holds_graphs, read, read_graph, read_sentences, write, write_graph
from amrcore.graph import unquote
from amrcore.record import Record
from amrcore.score import smatch
from tests.amrcore.strategies import graphs

GRAZE = "(g / graze-01~e.3 :ARG0 (g2 / goat~e.2))"


def aligned(record):
    words, graph = record.sentence.words, record.graph
    return {graph[node].label: words[span.start] for span in record.alignments for node in span.nodes}


def outline(text):
    return [
        (item.id, item.sentence.text, item.graph.top) if isinstance(item, Record) else (item.record, "error")
        for item in read(text)
    ]


@pytest.mark.parametrize(
    "comments",
    [
        '# ::snt Today, goats graze.\n# ::tokens ["Today", ",", "goats", "graze", "."]',
        "# ::snt Today, goats graze.\n# ::tokens ['Today', ',', 'goats', 'graze', '.']",
        "# ::snt Today, goats graze.\n# ::tokens Today , goats graze .",
        '# ::snt Today  goats graze.\n# ::tokens ["Today", " ", "goats", "graze", "."]',
        '# ::tokens ["Today", ",", "goats", "graze", "."]',
        '# ::tok Today , goats graze .\n# ::tokens ["Today,", "goats", "graze."]',
        "# ::snt Today, goats graze.\n# ::tok-de Heute grasen Ziegen .\n# ::tok-en Today , goats graze .",
        "# ::tok-de Heute grasen die Ziegen .\n# ::tok-en Today , goats graze .",
        "# ::snt The goats are grazing.\n# ::snt Today, goats graze.\n# ::tok Today , goats graze .",
    ],
)
def test_marks_count_the_tokens_that_the_record_lists(comments):
    (record,) = read(f"{comments}\n{GRAZE}")
    assert aligned(record) == {"goat": "goats", "graze-01": "graze"}
    assert record.sentence.text.startswith("Today")
    assert list(read("".join(write([record])))) == [record]


def test_a_broken_list_of_tokens_is_an_error_where_marks_count_it():
    comments = '# ::snt Today, the goats graze.\n# ::tokens ["Today", ",", "the\n'
    (error,) = read(comments + GRAZE)
    assert (error.line, "::tokens" in error.message) == (2, True)
    assert outline(comments + "(g / goat)") == [(None, "Today, the goats graze.", "g")]


@pytest.mark.parametrize("key", ["snt-de", "tok-de", "snt_deu", "snt-de-AT"])
def test_a_sentence_under_its_language(key):
    (record,) = read(f"# ::snt-id s7\n# ::{key} Ziegen grasen\n(g / goat)")
    assert (record.sentence.words, record.metadata[key]) == (("Ziegen", "grasen"), "Ziegen grasen")
    assert outline(f"# ::{key} Ziegen\n# ::snt Goats\n(g / goat)") == [(None, "Goats", "g")]
    assert [entry.sentence.text for entry in read_sentences(f"# ::{key} Eins\n# ::{key} Zwei")] == ["Eins", "Zwei"]


@pytest.mark.parametrize("comment", ["snt-id 12", "snt_lang de", "tok-pos NNS VBP", "snt-type news", "tokens 2"])
def test_a_fact_about_the_sentence_is_no_sentence(comment):
    assert next(read(f"# ::{comment}\n(g / goat)")).sentence is None


@pytest.mark.parametrize("title", ["", "A bank of graphs\n\n1. Copy it freely.\n2. Credit us (2026).\n\n"])
@pytest.mark.parametrize("gap", ["\n", "\n\n"])
def test_numbered_sentences_above_their_graphs(title, gap):
    parts = ["1. Goats (tame) . (f_1.1)", "(g / goat\n  :quant 2)", "2. Sheep do\nnot . (f_1.2)", "(s / sheep)"]
    text = title + gap.join([*parts, "3) Cows (mostly)", "(c / cow)"])
    expected = [("f_1.1", "Goats (tame) .", "g"), ("f_1.2", "Sheep do not .", "s"), (None, "Cows (mostly)", "c")]
    assert outline(text) == expected
    assert [entry.sentence.text for entry in read_sentences(text)] == [sentence for _, sentence, _ in expected]


def test_a_fault_among_numbered_sentences_stays_in_its_place():
    text = "1. A (f.1)\n\n2. B (f.2)\n\n(b / bee :mod\n\n3. C (f.3)\n\n(c / cow)\n\n4. D (f.4)"
    assert outline(text) == [("f.1", "error"), ("f.2", "error"), ("f.3", "C", "c"), ("f.4", "error")]
    assert ["plain text" in error.message for error in read("1. Goats graze.\n2. Sheep do not.")] == [True]


@pytest.mark.parametrize(
    ("comments", "expected"),
    [
        ("id a|snt A|snt B|snt C", [("a", "A", "g")]),
        ("snt A|snt B|id a", [("a", "A", "g")]),
        ("id a|snt A|tok A|snt B|tok B", [("a", "A", "g")]),
        ("id a|snt A|id a|snt A", [("a", "A", "g")]),
        ("id a|snt A|id b|snt B|snt C", [("a", "error"), ("b", "B", "g")]),
        ("snt A|id a|snt B|id b", [("a", "error"), ("b", "B", "g")]),
    ],
)
def test_several_sentences_above_one_graph(comments, expected):
    text = "".join(f"# ::{comment}\n" for comment in comments.split("|")) + "(g / goat)\n"
    assert outline(text + text) == expected * 2


def test_the_other_sentences_of_a_graph_are_kept():
    comments = "# ::snt Goats graze.\n# ::snt Sheep rest.\n"
    (record,) = read(comments + "(g / goat)")
    assert (record.metadata, list(read("".join(write([record]))))) == ({"snt-2": "Sheep rest."}, [record])
    (both,) = read(comments + "(m / multi-sentence :snt1 (g / goat) :snt2 (s / sheep))")
    assert (both.sentence.text, both.metadata) == ("Goats graze. Sheep rest.", {})
    listed = "".join(f"# ::snt S{number}\n" for number in range(50))
    assert [entry.sentence.text for entry in read_sentences(listed)] == [f"S{number}" for number in range(50)]


def reified(graph):
    """MRP in which every constant is a node."""
    number = {node.id: index for index, node in enumerate(graph.nodes)}
    nodes = [{"id": number[node.id], "label": unquote(node.label)} for node in graph.nodes]
    edges = [{"source": number[e.source], "target": number[e.target], "label": e.role[1:].lower()} for e in graph.edges]
    return {"framework": "amr", "tops": [number[graph.top]], "nodes": nodes, "edges": edges}


@pytest.mark.parametrize(
    "text",
    [
        "(g / graze-01 :polarity - :polite + :mode imperative :ARG0 (g2 / goat :quant 2.5))",
        '(c / city :wiki "Oslo" :name (n / name :op1 "New" :op2 "7"))',
        '(a / and :op1 (d / date-entity :time "4:30" :year 1990) :op2 (s / string-entity :value "baa"))',
        "(g / graze-01 :polarity (a / amr-unknown) :quant (m / many) :mode (a2 / amr-unknown))",
    ],
)
def test_mrp_whose_constants_are_nodes(text):
    graph = read_graph(text)
    (record,) = read(json.dumps(reified(graph)))
    assert set(record.graph.nodes) == set(graph.nodes)
    assert smatch([record.graph], [graph], keep_wiki=True).f1 == 1


def test_a_leaf_of_two_words_is_still_a_concept():
    graph = read_graph('(g / graze-01 :ARG0 (x / "billy goat"))')
    (record,) = read(json.dumps(reified(graph)))
    assert smatch([record.graph], [graph]).f1 == 1


def test_a_constant_node_may_be_shared_and_keeps_its_anchor():
    fields = reified(read_graph("(e / eat-01 :polarity - :time (r / rest-01))"))
    fields["nodes"][1]["anchors"] = [{"from": 0, "to": 5}]
    fields["edges"].append({"source": 1, "target": 2, "label": "polarity-of"})
    (record,) = read(json.dumps({**fields, "input": "Never eat or rest"}))
    assert [(span.tokens, set(span.nodes)) for span in record.alignments] == [((0,), {"e:polarity", "r:polarity"})]


@given(graphs(concepts=("name", "-", "20", "goat"), roles=(":op1", ":mode", ":ARG0-of")))
def test_a_concept_spelt_like_a_constant_comes_back_from_mrp(graph):
    (record,) = read("".join(write([Record(graph)], "mrp")))
    assert smatch([record.graph], [graph]).f1 == 1


def exported_mrp(labels, edges):
    """With the header and the numbered edges that version 0.1.0 wrote."""
    header = {"id": "1", "flavor": 2, "framework": "amr", "version": 1.1, "time": "2025-01-31", "tops": [0]}
    nodes = [{"id": number, "label": label} for number, label in enumerate(labels.split())]
    edges = [{"id": n, "source": s, "target": t, "label": role} for n, (s, role, t) in enumerate(edges)]
    (record,) = read(json.dumps({**header, "nodes": nodes, "edges": edges}))
    return " ".join(write_graph(record.graph).split())


def test_the_first_releases_mrp_keeps_a_concept_spelt_like_a_constant():
    edges = [(0, "ARG0", 1), (1, "quant", 2), (0, "time", 3)]
    expected = "(g / graze-01 :ARG0 (g2 / goat :quant (x / 20)) :time (d / dawn))"
    assert exported_mrp("graze-01 goat 20 dawn", edges) == expected


def test_that_header_alone_does_not_make_a_constant_a_concept():
    assert exported_mrp("graze-01 goat 20", [(1, "quant", 2), (0, "ARG0", 1)]).endswith("goat :quant 20))")
    assert exported_mrp("goat 20", [(0, "quant", 1)]) == "(g / goat :quant 20)"
    assert ":polarity -" in exported_mrp("graze-01 goat -", [(0, "ARG0", 1), (0, "polarity", 2)])


WORDS = [
    "’ayóo",
    "‘ōlelo",
    "ha’a’aah",
    "می\u200cروم",
    "क्\u200dष",
    "ខ្ញុំ\u200bទៅ",
    "ᠮᠣᠷᠢ\u202fᠶᠢᠨ",
    "山羊",
    "ко\xadза",
    "«",
    "C#",
]
ROLES = [":ARG0", ":ARG1-of", ":कर्ता", ":施事", ":_and_c"]


@st.composite
def penman_trees(draw, depth=0, names=None):
    names = [] if names is None else names
    concept = draw(st.sampled_from([*WORDS, '"two words"']))
    names.append(variable := unquote(concept)[0].replace("«", "x") + str(len(names) + 1))
    constants = st.sampled_from(WORDS) | st.text('aé"\\ 🙂(#', max_size=4).map(penman.constant.quote)
    values = constants | st.sampled_from(names[:]) | (penman_trees(depth + 1, names) if depth < 2 else st.nothing())
    return variable, [("/", concept), *draw(st.lists(st.tuples(st.sampled_from(ROLES), values), max_size=3))]


@given(penman_trees(), st.sampled_from([None, -1, 0, 2]), st.booleans())
def test_we_read_what_penman_writes_and_it_reads_ours_the_same(node, indent, compact):
    text = penman.format(penman.Tree(node), indent=indent, compact=compact)
    (record,) = read(text)
    assert holds_graphs(text)
    assert penman.parse("".join(write([record]))).node == node
    strings = [each.label for each in record.graph.nodes if each.label[0] == '"']
    assert [unquote(label) for label in strings] == [penman.constant.evaluate(label) for label in strings]


def test_a_concept_with_a_glottal_stop_can_be_typed():
    (record,) = read("(g / goat)")
    assert "/ ’ayóo)" in write_graph(run_command(record, "g :mod ’ayóo").record.graph)


@pytest.mark.parametrize("text", ["(n / name :op1 ‘Lima’)", "(n / name :op1 ‘San José’)", "(n / “big cat”)"])
def test_curly_quotes_around_a_string_are_still_named(text):
    with pytest.raises(InputError, match="curly quote"):
        read_graph(text)


def test_spaces_that_do_not_break_still_part_tokens():
    assert write_graph(read_graph("(g\xa0/\xa0goat\xa0:quant\xa02\xa0)")) == "(g / goat :quant 2)"


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ('<?xml version="1.0"?>\n<bank>\n<sntamr><amr>\n(g / goat)\n</amr></sntamr>\n</bank>', "XML file of graphs"),
        ('<!-- made by hand -->\n<doc>\n <identchain id="1"/>\n</doc>\n', "XML file of coreference"),
        ('<DOC n="1">\n<TEXT>\n<COREF ID="1">Goats</COREF> graze .\n</TEXT>\n</DOC>\n' * 2, "XML file of coreference"),
        ("<corpus><line>Goats graze.</line></corpus>", "an XML file,"),
        ("#begin document (a); part 000\na 0 0 Goats NNS (1)\n", "CoNLL-2012"),
    ],
)
def test_a_file_of_another_kind_gets_one_message(text, kind):
    assert [kind in error.message for error in (*read(text), *read_sentences(text, split=True))] == [True, True]
    with pytest.raises(InputError, match=kind):
        TextFile(io.BytesIO(text.encode("utf-16")))


@pytest.mark.parametrize("text", ["<i>Capra</i> grazes.", "<b><i>Goats</i></b>", "<h1><i>Goats</i></h1> graze.", "<3"])
def test_english_may_begin_with_markup(text):
    assert [entry.sentence.text for entry in read_sentences(text)] == [text]
