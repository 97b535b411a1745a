import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from amrcore.alignment import Alignment
from amrcore.english import tokenize
from amrcore.errors import InputError
from amrcore.formats import read_graph, write_graph
from amrcore.graph import Edge
from amrcore.record import Record
from amrcore.score import smatch

SENTENCE = tokenize("Omar did not buy the car.")
OMAR = '(p / person :name (n / name :op1 "Omar"))'
RIGHT = read_graph(f"(b / buy-01 :polarity - :ARG0 {OMAR} :ARG1 (c / truck))")
SPANS = [Alignment((0,), ("p", "n", "n:op1")), Alignment((2,), ("c:polarity",))]
SPANS += [Alignment((3,), ("b",)), Alignment((5,), ("c",))]
WRONG = Record(read_graph(f"(c / truck :polarity - :mod (b / buy-01) :poss {OMAR})"), SENTENCE, tuple(SPANS))


def test_given_spans_get_their_edges_and_their_focus(parser):
    from_texts = parser.parse_spans(SENTENCE, [(5, 6, "truck"), (0, 1, OMAR), (2, 3, "-"), (3, 4, "buy-01")])
    for record in (from_texts, parser.parse_given_concepts(WRONG)):
        assert smatch([record.graph], [RIGHT]).f1 == 1
        assert [span.tokens for span in record.alignments] == [(0,), (2,), (3,), (5,)]


@pytest.mark.parametrize(
    ("spans", "message"),
    [
        ([(6, 9, "car")], "no tokens 6 to 9"),
        ([(0, 2, "car"), (1, 3, "bus")], "Token 1 is in two spans"),
        ([(0, 1, "(c / car")], "tokens 0 to 1 cannot be read"),
        ([(0, 1, "two words")], "neither a label nor a graph"),
        ([(0, 1, "")], "neither a label nor a graph"),
    ],
)
def test_bad_spans_are_refused(parser, spans, message):
    with pytest.raises(InputError, match=message):
        parser.parse_spans(SENTENCE, spans)


def test_a_record_without_spans_is_refused(parser):
    with pytest.raises(InputError, match="align it first"):
        parser.parse_given_concepts(Record(RIGHT, SENTENCE))


def test_redone_edges_leave_the_variables_and_the_top(parser):
    redone = parser.redo_edges(WRONG)
    assert (set(redone.graph.edges), redone.graph.top) == (set(RIGHT.edges), "c")


@settings(max_examples=30)
@given(st.sets(st.sampled_from(WRONG.graph.edges)), st.lists(st.sampled_from(SPANS), unique=True))
def test_kept_edges_stay_whatever_is_aligned(parser, keep, spans):
    graph = parser.redo_edges(Record(WRONG.graph, SENTENCE, tuple(spans)), keep).graph
    assert keep <= set(read_graph(write_graph(graph)).edges)
    assert len(graph.nodes) == len(WRONG.graph.nodes)


def test_alternatives(parser):
    assert parser.concept_alternatives(WRONG, "c")[0].label == parser.span_alternatives(WRONG, 5, 6)[0].label == "car"
    assert parser.concept_alternatives(WRONG, "p")[0].label == "person"
    assert parser.concept_alternatives(WRONG, "n:op1") == []
    roles = parser.role_alternatives(WRONG, Edge("c", ":mod", "b"))
    assert roles[0].label == ":ARG1-of"
    assert 0.9 < sum(role.probability for role in roles) < 1.001
    assert {"person", "abbreviate-01"} <= set(parser.vocabulary().concepts)
    assert {":ARG0", ":op1", ":name"} <= set(parser.vocabulary().roles)
