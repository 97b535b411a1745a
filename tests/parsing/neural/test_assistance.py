import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from amrcore.alignment import RELATION, Alignment
from amrcore.english import tokenize
from amrcore.errors import InputError
from amrcore.formats import read_graph, write_graph
from amrcore.graph import Edge
from amrcore.record import Record

SPANS = (
    Alignment((0,), ("p", "n", "n:op1", "p:wiki"), by_person=True),
    Alignment((2,), ("a:polarity",)),
    Alignment((3,), ("x",), by_person=True),
    Alignment((5,), ("a",)),
)
MUDDLED = Record(
    read_graph('(x / eat-01 :ARG0 (a / pear :polarity -) :time (p / person :wiki - :name (n / name :op1 "Ann")))'),
    tokenize("Ann did not eat the apple."),
    SPANS,
)


def test_redoing_edges_keeps_nodes_and_spans_and_moves_a_constant_with_its_alignment(parser):
    redone = parser.redo_edges(MUDDLED)
    right = '(x / eat-01 :polarity - :ARG1 (a / pear) :ARG0 (p / person :wiki - :name (n / name :op1 "Ann")))'
    assert set(redone.graph.edges) == set(read_graph(right).edges)
    assert redone.graph["a"].label == "pear"
    assert redone.alignments == (SPANS[0], Alignment((2,), ("x:polarity",)), *SPANS[2:])


def test_a_kept_edge_stays_and_its_role_is_not_given_twice(parser):
    redone = parser.redo_edges(MUDDLED, keep=[Edge("x", ":ARG0", "a")])
    assert [edge.target for edge in redone.graph.outgoing("x") if edge.role == ":ARG0"] == ["a"]


def test_an_edge_that_a_person_aligned_is_kept(parser):
    aligned = Alignment((1,), edges=(Edge("x", ":time", "p"),), kind=RELATION, by_person=True)
    assert aligned in parser.redo_edges(Record(MUDDLED.graph, MUDDLED.sentence, (*SPANS, aligned))).alignments


@settings(max_examples=25)
@given(st.sets(st.sampled_from(MUDDLED.graph.edges)), st.sets(st.sampled_from(SPANS)))
def test_any_kept_edges_and_any_spans_give_a_whole_graph(parser, keep, spans):
    redone = parser.redo_edges(Record(MUDDLED.graph, MUDDLED.sentence, tuple(spans)), keep)
    assert keep <= set(read_graph(write_graph(redone.graph)).edges)
    assert sorted(node.label for node in redone.graph.nodes) == sorted(node.label for node in MUDDLED.graph.nodes)
    assert (redone.graph.top, len(redone.alignments)) == ("x", len(spans))


def test_alternatives_come_likeliest_first(parser):
    concepts = parser.concept_alternatives(MUDDLED, "a")
    assert concepts[0].label == parser.span_alternatives(MUDDLED, 5, 6)[0].label == "apple"
    assert concepts == sorted(concepts, key=lambda alternative: -alternative.probability)
    assert parser.concept_alternatives(MUDDLED, "p")[0].label == "person"
    assert parser.role_alternatives(MUDDLED, Edge("x", ":ARG0", "a"))[0].label == ":ARG1"
    assert parser.role_alternatives(MUDDLED, Edge("n", ":op1", "n:op1")) == []


def test_a_reversed_edge_is_offered_an_inverse_role(parser):
    spans = (Alignment((0,), ("c",)), Alignment((1,), ("s",)))
    record = Record(read_graph("(c / cat :mod (s / sleep-01))"), tokenize("Cats sleep."), spans)
    assert parser.role_alternatives(record, Edge("c", ":mod", "s"))[0].label == ":ARG0-of"


def test_what_is_not_in_the_record_is_refused(parser):
    with pytest.raises(InputError, match="no node z"):
        parser.concept_alternatives(MUDDLED, "z")
    with pytest.raises(InputError, match="no edge x :mod a"):
        parser.redo_edges(MUDDLED, [Edge("x", ":mod", "a")])
    with pytest.raises(InputError, match="no tokens 6 to 9"):
        parser.span_alternatives(MUDDLED, 6, 9)


def test_the_vocabulary_has_concepts_frames_and_roles(parser):
    vocabulary = parser.vocabulary()
    assert {"person", "want-01", "abbreviate-01"} <= set(vocabulary.concepts)
    assert {":ARG0", ":op1", ":location"} <= set(vocabulary.roles)
