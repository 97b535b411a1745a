from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrcore import edit
from amrcore.alignment import RELATION, Alignment
from amrcore.english import tokenize
from amrcore.errors import InputError
from amrcore.formats import read_graph, write_graph
from amrcore.graph import Edge
from amrcore.record import Record

TIME = Edge("s", ":time", "l")
RECORD = Record(
    read_graph(
        '(w / want-01 :ARG0 (p / person :name (n / name :op1 "Mara")) :ARG1 (s / sleep-01 :ARG0 p :time (l / late)))'
    ),
    tokenize("Mara wants to sleep late ."),
    (
        Alignment((0,), ("p", "n", "n:op1")),
        Alignment((1,), ("w",)),
        Alignment((2, 3), ("s",)),
        Alignment((4,), ("l",)),
        Alignment((4,), edges=(TIME,), kind=RELATION),
    ),
)


def text(edited):
    return " ".join(write_graph(edited.record.graph).split())


def spans(edited):
    return {(span.tokens, span.nodes, span.by_person) for span in edited.record.concept_spans}


def test_a_new_concept_keeps_its_node_and_makes_the_span_a_persons():
    edited = edit.set_label(RECORD, "s", " nap-01 ")
    assert "(s / nap-01 :ARG0 p" in text(edited)
    assert [span for span in spans(edited) if span[2]] == [((2, 3), ("s",), True)]


@pytest.mark.parametrize(
    ("typed", "label"),
    [("Mara Li", '"Mara Li"'), ('"Li"', '"Li"'), ("1.50", "1.50"), ("-", "-"), ("10:30", '"10:30"'), ("p", '"p"')],
)
def test_a_constant_is_quoted_where_it_must_be(typed, label):
    assert edit.set_label(RECORD, "n:op1", typed).record.graph["n:op1"].label == label


def test_a_new_node_takes_its_words_from_their_old_span():
    edited = edit.add_node(RECORD, "s", "arg1-of", "see-01", tokens=[2])
    assert edited.focus == "s2"
    assert text(edited).endswith(":ARG1-of (s2 / see-01)))")
    assert {((3,), ("s",), False), ((2,), ("s2",), True)} <= spans(edited)


def test_a_new_constant_is_recognised():
    edited = edit.add_node(RECORD, "w", ":polarity", "-", tokens=[5])
    assert edited.record.graph[edited.focus].constant
    assert ((5,), ("w:polarity",), True) in spans(edited)


def test_deleting_a_node_keeps_what_is_joined_elsewhere():
    edited = edit.delete_node(RECORD, "s")
    assert text(edited) == '(w / want-01 :ARG0 (p / person :name (n / name :op1 "Mara")))'
    assert [alignment.tokens for alignment in edited.record.alignments] == [(0,), (1,)]


def test_deleting_a_constant_renames_the_next_and_its_alignment():
    graph = read_graph("(r / room :mod 1 :mod 2)")
    record = Record(graph, tokenize("1 2"), (Alignment((0,), ("r:mod",)), Alignment((1,), ("r:mod:2",))))
    assert spans(edit.delete_node(record, "r:mod")) == {((1,), ("r:mod",), False)}


def test_a_deleted_top_hands_over_to_its_only_neighbour():
    assert text(edit.delete_node(Record(read_graph("(p / possible-01 :polarity - :ARG1 (g / go-02))")), "p")) == (
        "(g / go-02)"
    )


def test_a_new_role_keeps_the_edges_alignment_and_may_turn_it_round():
    edited = edit.set_role(RECORD, TIME, ":ARG1-of")
    assert ":ARG1-of (l / late)" in text(edited)
    assert edited.record.alignments[-1].edges == (Edge("l", ":ARG1", "s"),)


def test_edges_and_the_top():
    moved = edit.delete_edge(edit.add_edge(RECORD, "w", ":time", "l").record, TIME)
    assert text(moved).endswith(":ARG0 p) :time (l / late))")
    assert text(edit.set_top(RECORD, "l")).startswith("(l / late :time-of (s / sleep-01")


@pytest.mark.parametrize(
    ("operation", "arguments", "message"),
    [
        (edit.set_label, ("s", "take a nap"), "cannot be a concept"),
        (edit.set_label, ("x", "nap"), "no node x"),
        (edit.add_node, ("n:op1", ":mod", "big"), "is a constant"),
        (edit.add_node, ("s", ":a b", "big"), "cannot be a role"),
        (edit.add_node, ("s", ":ARG0-of-of", "big"), "cannot be a role"),
        (edit.delete_node, ("w",), "another node the top"),
        (edit.add_edge, ("p", ":ARG0-of", "s"), "already has"),
        (edit.delete_edge, (TIME,), "Only this edge joins late"),
        (edit.set_role, (Edge("s", ":ARG9", "l"), ":time"), "no edge"),
    ],
)
def test_refusals_name_their_cause(operation, arguments, message):
    with pytest.raises(InputError, match=message):
        operation(RECORD, *arguments)


@given(st.data())
def test_any_edits_leave_a_graph_that_reads_back_with_the_same_ids(data):
    record = RECORD
    labels = st.sampled_from(["cat", "-", "7", '"a b"', "p", "imperative"]) | st.text(max_size=4)
    roles = st.sampled_from([":ARG0", ":ARG1-of", ":mod", ":consist-of", ":consist-of-of", ":op1", ":mode"])
    for _ in range(8):
        nodes = st.sampled_from([node.id for node in record.graph.nodes])
        edges = st.sampled_from(record.graph.edges or [TIME])
        choices = [
            (edit.set_label, nodes, labels),
            (edit.add_node, nodes, roles, labels),
            (edit.delete_node, nodes),
            (edit.add_edge, nodes, roles, nodes),
            (edit.set_role, edges, roles),
            (edit.delete_edge, edges),
            (edit.set_top, nodes),
        ]
        operation, *arguments = data.draw(st.sampled_from(choices))
        with suppress(InputError):
            record = operation(record, *map(data.draw, arguments)).record
        again = read_graph(write_graph(record.graph))
        assert (again.top, set(again.nodes), set(again.edges)) == (
            record.graph.top,
            set(record.graph.nodes),
            set(record.graph.edges),
        )
