from collections import Counter

import pytest
from hypothesis import given, settings

from amrcore.formats import read_graph
from amrcore.layout import walk
from generation.neural._linearising import FEATURES, linearise
from generation.neural._sentences import written_form
from generation.neural._splitting import DEEPEST, LARGEST, split
from generation.neural._vocabulary import END, UNKNOWN
from tests.generation.odd_graphs import graphs, huge_graph


def shown(source, vocabulary):
    marks = {number: f" {mark}" for mark, number in vocabulary.marks.items()}
    marks |= {vocabulary.first_placeholder + n: f" <{text}>" for n, text in enumerate(source.copied)}
    symbols = [marks.get(number) or vocabulary.pieces[number][0] for number in source.ids[:-1]]
    text = "".join(symbol + FEATURES[feature] for symbol, feature in zip(symbols, source.features, strict=False))
    return text.replace("▁", " ").strip()


@pytest.mark.parametrize(
    ("penman", "expected"),
    [
        ("(w / want-01 :ARG0 (b / boy) :ARG1 (g / go-02 :ARG0 b))", "want :ARG0 boy#1 :ARG1( go :ARG0 boy*1"),
        (
            '(s / see-01 :ARG0 (p / person :wiki "Q1" :name (n / name :op2 "Ōe" :op1 "Zoë")) :ARG1 p)',
            "see :ARG0( person#1 :name <Zoë Ōe> )1 :ARG1 <Zoë Ōe>*1",
        ),
        ("(c / cat :quant 3 :polarity -)", "cat : quant three : polarity not"),
        ("(c / cat :quant 2500000)", "cat : quant <2.5 million>"),
        ("(c / cat :month 6)", "cat : month June"),
        ('(c / 猫 :ARG1 "</s>")', "<猫> :ARG1 <</s>>"),
    ],
)
def test_a_graph_is_written_compactly(vocabulary, penman, expected):
    assert shown(linearise(read_graph(penman), vocabulary), vocabulary) == expected


@pytest.mark.parametrize("text", ["IκBα saw (IκBα) IκBαs.", 'The anti-IκBα "IκBα" saw IκBα-owls.'])
def test_a_sentence_comes_back_through_its_placeholders(vocabulary, text):
    ids = vocabulary.encode_sentence(text, ["IκBα"])
    assert UNKNOWN not in ids
    assert vocabulary.decode(ids[:-1], ["IκBα"]) == text


def test_training_has_no_placeholder_for_what_the_sentence_does_not_say(vocabulary):
    graph = read_graph('(p / person :name (n / name :op1 "Robert"))')
    assert linearise(graph, vocabulary, sentence="Robert's cat").copied == ["Robert"]
    assert linearise(graph, vocabulary, sentence="Roberta's cat").copied == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('p53 binds <xref ref-type="fig" rid="F1">1</xref>A if p < 0.05', "p53 binds 1A if p < 0.05"),
        ("Sos @-@ 1 is n't bound .", "Sos-1 isn't bound."),
        ('It is late ! "', "It is late!"),
        ("what do i owe", "What do I owe"),
    ],
)
def test_sentences_are_learnt_as_english_is_written(text, expected):
    assert written_form(text) == expected


@pytest.mark.parametrize(("concept", "role", "deep"), [("go-02", ":ARG1", True), ("and", ":op{}", False)])
def test_a_huge_graph_is_split_in_order_and_loses_no_edge(concept, role, deep):
    graph = huge_graph(concept, role, deep)
    parts = split(graph)
    assert max(len(part.edges) for part in parts) == (DEEPEST if deep else LARGEST)
    assert [branch.edge for part in parts for branch in walk(part)] == list(graph.edges)


def test_a_stub_keeps_its_name_and_negation():
    owls = " ".join(f":mod (o{n} / owl)" for n in range(LARGEST - 5))
    person = '(p / person :name (n / name :op1 "Zoë"))'
    first, second = split(
        read_graph(
            f"(s / see-01 :ARG0 {person} :ARG1 (g / go-02 :polarity - :ARG0 p {owls}) :time (d / day :mod (e / every)))"
        )
    )
    assert sorted(node.label for node in first.nodes) == sorted(
        ["see-01", "person", "name", '"Zoë"', "go-02", "-", "day", "every"]
    )
    assert {"go-02", "-", '"Zoë"'} <= {node.label for node in second.nodes}


@settings(max_examples=30, derandomize=True, deadline=None, database=None)
@given(graph=graphs())
def test_any_graph_can_be_split_and_written(vocabulary, graph):
    with pytest.MonkeyPatch.context() as patch:
        for name, limit in {"LARGEST": 3, "DEEPEST": 2, "_SMALLEST_SENTENCE": 2}.items():
            patch.setattr(f"generation.neural._splitting.{name}", limit)
        parts = split(graph)
    assert Counter(edge.role for edge in graph.edges) <= Counter(edge.role for part in parts for edge in part.edges)
    assert {node.label for node in graph.nodes} <= {node.label for part in parts for node in part.nodes}
    for part in parts:
        ids = linearise(part, vocabulary).ids
        assert ids.index(END) == len(ids) - 1


@pytest.mark.parametrize(("concept", "count", "parts"), [("and", 6, 1), ("and", 75, 15), ("or", 15, 1)])
def test_a_long_list_of_clauses_is_said_a_few_at_a_time(concept, count, parts):
    clauses = " ".join(f":op{n} (s{n} / sleep-01 :ARG0 (c{n} / cat :quant {n}))" for n in range(1, count + 1))
    assert len(split(read_graph(f"(a / {concept} {clauses})"))) == parts
