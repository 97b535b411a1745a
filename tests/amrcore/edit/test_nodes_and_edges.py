import pytest

from amrcore import edit
from amrcore.alignment import RELATION, Alignment
from amrcore.english import tokenize
from amrcore.errors import InputError
from amrcore.formats import read_graph
from amrcore.graph import Edge
from amrcore.record import Record
from tests.amrcore.edit.samples import RECORD, TIME, aligned, edge_words, spans, text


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
        (edit.add_node, ("n", ":op1", "Mara"), 'already has the edge n :op1 "Mara"'),
        (edit.rename_variable, ("s", "w"), "already the variable of want-01"),
        (edit.rename_variable, ("s", "S 1"), "cannot be a variable"),
        (edit.reverse_edge, (Edge("n", ":op1", "n:op1"),), "cannot be reversed"),
        (edit.add_top, ("possible-01",), "has a top already"),
        (edit.set_name, ("p", [9]), "no token 9"),
        (edit.set_name, ("p",), "at least one word"),
        (edit.set_role, (Edge("s", ":ARG9", "l"), ":time"), "no edge"),
    ],
)
def test_refusals_name_their_cause(operation, arguments, message):
    with pytest.raises(InputError, match=message):
        operation(RECORD, *arguments)


def test_a_renamed_variable_takes_its_constants_and_alignments_along():
    edited = edit.rename_variable(RECORD, "n", "x1")
    assert ((0,), ("p", "x1", "x1:op1"), False) in spans(edited)
    assert edge_words(edit.rename_variable(RECORD, "l", "x")) == {(RELATION, (4,), (Edge("s", ":time", "x"),))}


def test_a_reversed_or_moved_edge_keeps_its_words():
    reversed_ = edit.reverse_edge(RECORD, TIME)
    assert ":time-of (l / late)" in text(reversed_)
    assert edge_words(reversed_) == {(RELATION, (4,), (Edge("l", ":time", "s"),))}
    moved = edit.move_edge(RECORD, TIME, source="w")
    assert text(moved).endswith(":ARG0 p) :time (l / late))")
    assert (
        edge_words(moved) == {(RELATION, (4,), (moved.focus_edge,))} == {(RELATION, (4,), (Edge("w", ":time", "l"),))}
    )


def test_a_moved_constant_keeps_its_word():
    record = aligned("(w / want-01 :polarity - :ARG1 (g / go-02))", "not go", **{"w:polarity": 0})
    moved = edit.move_edge(record, Edge("w", ":polarity", "w:polarity"), source="g")
    assert (text(moved), spans(moved)) == (
        "(w / want-01 :ARG1 (g / go-02 :polarity -))",
        {((0,), ("g:polarity",), False)},
    )


@pytest.mark.parametrize(
    ("end", "message"), [({"target": "p"}, "Only this edge joins late"), ({"source": "l"}, "itself")]
)
def test_an_edge_is_not_moved_if_the_graph_would_fall_apart(end, message):
    with pytest.raises(InputError, match=message):
        edit.move_edge(RECORD, TIME, **end)


def test_a_named_entity_is_one_step_and_one_span():
    record = aligned("(l / live-01)", "lives in New York", l=0)
    edited = edit.add_name(record, "city", [2, 3], parent="l", role=":location")
    assert text(edited) == '(l / live-01 :location (c / city :name (n / name :op1 "New" :op2 "York")))'
    assert ((2, 3), ("c", "n", "n:op1", "n:op2"), True) in spans(edited)
    assert text(edit.add_name(tokenize("Apollo 11"), "spaceship", [0, 1])).endswith(':op1 "Apollo" :op2 "11"))')


def test_a_new_name_replaces_the_old_on_its_words():
    edited = edit.set_name(RECORD, "p", words=["Mara Li"], label="cat")
    assert '(p / cat :name (n2 / name :op1 "Mara" :op2 "Li"))' in text(edited)
    assert ((0,), ("n2", "n2:op1", "n2:op2", "p"), True) in spans(edited)


def test_a_concept_with_its_own_word_keeps_it_when_named():
    edited = edit.set_name(aligned("(p / poet)", "the poet Rumi", p=1), "p", [2])
    assert spans(edited) == {((1,), ("p",), False), ((2,), ("n", "n:op1"), True)}
