from collections import Counter

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrcore.english import tokenize
from amrcore.errors import InputError
from amrcore.formats import read_file, read_graph, write_graph
from amrcore.score import smatch

PIECES = """owl Noor Lima can tries to not hunt and or but because , ; . ? " ( ) / : ~ # \\ 3/4 10:30 $ 5 million
May 1999 - i a x n't who 🙂 ½ <b> </b> https://example.org/~kim/a(1) 's % _ :ARG0 b2 -01 中文 unhappily up"""


def check(record):
    graph, spans = record.graph, record.alignments
    assert set(read_graph(write_graph(graph)).edges) == set(graph.edges)
    assert nx.is_directed_acyclic_graph(nx.DiGraph([(edge.source, edge.target) for edge in graph.edges]))
    assert max(Counter(token for span in spans for token in span.tokens).values(), default=1) == 1
    assert record.is_fully_aligned or not record.sentence.tokens
    assert max(Counter((e.source, e.role) for e in graph.edges if e.role[:4] == ":ARG").values(), default=1) == 1


@pytest.mark.parametrize(
    ("text", "graph"),
    [
        (
            "The boy wants to visit New York City.",
            """(w / want-01 :ARG0 (b / boy) :ARG1 (v / visit-01 :ARG0 b
                :ARG1 (c / city :name (n / name :op1 "New" :op2 "York" :op3 "City"))))""",
        ),
        ("The girl did not sing.", "(s / sing-01 :polarity - :ARG0 (g / girl))"),
        ("Did you see the dog?", "(s / see-01 :polarity (a / amr-unknown) :ARG0 (y / you) :ARG1 (d / dog))"),
        (
            "She died on 3 January 2021.",
            "(x / die-01 :ARG1 (s / she) :time (d / date-entity :day 3 :month 1 :year 2021))",
        ),
        (
            "They bought 40 cows and 12 horses.",
            "(b / buy-01 :ARG0 (t / they) :ARG1 (a / and :op1 (c / cow :quant 40) :op2 (h / horse :quant 12)))",
        ),
    ],
)
def test_plain_sentences_are_parsed_right(parser, text, graph):
    (record,) = parser.run([tokenize(text)])
    assert smatch([record.graph], [read_graph(graph)]).f1 == 1, write_graph(record.graph)
    assert set(record.confidence.edges) == set(record.graph.edges)
    assert all(0.3 < probability < 1 for probability in record.confidence.nodes.values())


@given(st.lists(st.sampled_from(PIECES.split()), max_size=25).map(" ".join) | st.text(max_size=40))
def test_any_text_gives_a_valid_graph(parser, text):
    check(*parser.run([tokenize(text)]))


def test_a_batch_keeps_its_order_around_odd_inputs(parser):
    results = parser.run(map(tokenize, ["", "???", "the " * 501, "42", "The.", "Add 3/4 cup at 10:30."]))
    assert [record.graph.nodes[0].label for record in results[:2]] == ["amr-empty"] * 2
    assert isinstance(results[2], InputError)
    assert "501 tokens" in str(results[2])
    for record in results[3:]:
        check(record)
    assert "42" in {node.label for node in results[3].graph.nodes}
    assert '"10:30"' in {node.label for node in results[5].graph.nodes}


def test_the_shipped_model_still_scores_on_dev(parser, open_data):
    """This fails if a change to the features or the front end no longer fits the stored weights."""
    gold = list(read_file(open_data / "amr" / "dev" / "little-prince.amr"))
    parses = parser.run(record.sentence for record in gold)
    for record in parses:
        check(record)
    found = smatch([record.graph for record in parses], [record.graph for record in gold]).f1
    assert found == pytest.approx(parser.card.dev_scores["smatch/little-prince"], abs=0.01)
