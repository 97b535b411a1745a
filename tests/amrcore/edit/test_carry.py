import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrcore.alignment import RELATION, Alignment
from amrcore.edit import carry_over
from amrcore.formats import read_graph
from amrcore.graph import Edge
from amrcore.record import Record


def carried(before, after):
    """Align node i to token i, and tell which nodes the tokens have after the edit."""
    graph = read_graph(before)
    record = Record(graph, None, tuple(Alignment((index,), (node.id,)) for index, node in enumerate(graph.nodes)))
    spans = carry_over(record, read_graph(after)).alignments
    return {graph.nodes[span.start].id: span.nodes[0] + "!" * span.by_person for span in spans}


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        ("(s / see :ARG0 (c / cat))", "(x / see :ARG0 (y / cat))", {"s": "x", "c": "y"}),
        ("(s / see :ARG0 (c / cat))", "(c / see :ARG0 (s / cat))", {"s": "c", "c": "s"}),
        ("(s / see :ARG0 (c / cat))", "(s / see :ARG1 (c / lion))", {"s": "s", "c": "c!"}),
        ("(s / see :ARG0 (c / cat))", "(s / see :ARG0 (l / lion))", {"s": "s", "c": "l!"}),
        ("(s / see :ARG0 (c / cat))", "(w / watch :ARG0 (c / cat))", {"s": "w!", "c": "c"}),
        ("(s / see :ARG0 (c / cat))", "(s / see)", {"s": "s"}),
        ("(s / see :ARG0 (c / cat))", "(s / see :time (n / now))", {"s": "s"}),
        ("(s / see :ARG0 (c / cat))", "(s / sing :ARG0 (c / choir))", {}),
        ("(c / cat)", "(l / lion)", {"c": "l!"}),
        ("(r / room :quant 12)", "(r / room :mod 12)", {"r": "r", "r:quant": "r:mod"}),
        ("(r / room :mod 12)", "(r / room :mod 14)", {"r": "r", "r:mod": "r:mod!"}),
        ("(r / room :mod 1 :mod 2)", "(r / room :mod 2)", {"r": "r", "r:mod:2": "r:mod"}),
        ('(n / name :op1 "York")', '(n / name :op1 "New" :op2 "York")', {"n": "n", "n:op1": "n:op2"}),
        (
            "(w / want :polarity - :ARG1 (g / go))",
            "(w / want :ARG1 (g / go :polarity -))",
            {"w": "w", "g": "g", "w:polarity": "g:polarity"},
        ),
        (
            "(s / see :ARG0 (c / cat) :ARG1 (c2 / cat))",
            "(s / see :ARG1 (c / cat) :ARG0 (c2 / cat))",
            {"s": "s", "c": "c", "c2": "c2"},
        ),
        (
            "(s / see :ARG0 (c / cat) :ARG1 (c2 / cat))",
            "(s / see :ARG1 (y / cat) :ARG0 (x / cat))",
            {"s": "s", "c": "x", "c2": "y"},
        ),
    ],
)
def test_alignments_follow_their_nodes(before, after, expected):
    assert carried(before, after) == expected


def test_an_edges_alignment_follows_a_new_role_but_not_another_edge():
    alignment = Alignment((0,), edges=(Edge("w", ":ARG1", "c"),), kind=RELATION)
    record = Record(read_graph("(w / wash :ARG0 (c / cat) :ARG1 c)"), None, (alignment,))
    relabelled = carry_over(record, read_graph("(w / wash :ARG0 (x / cat) :ARG2 x)"))
    assert relabelled.alignments[0].edges == (Edge("w", ":ARG2", "x"),)
    assert carry_over(record, read_graph("(w / wash :ARG0 (c / cat))")).alignments == ()


@given(st.permutations(range(5)))
def test_renaming_every_variable_loses_nothing(order):
    before = "(v0 / and :op1 (v1 / cat :quant 2 :mod (v2 / big)) :op2 (v3 / cat :quant 2 :mod (v4 / big) :poss v1))"

    def rename(text):
        return re.sub(r"v(\d)", lambda found: f"x{order[int(found[1])]}", text)

    assert carried(before, rename(before)) == {node.id: rename(node.id) for node in read_graph(before).nodes}
