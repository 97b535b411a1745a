from dataclasses import replace

import pytest
from hypothesis import assume, given, settings

from amrcore.alignment import RELATION, Alignment
from amrcore.errors import InputError
from amrcore.formats import read_graph, write_graph
from amrcore.graph import Edge
from amrcore.record import Confidence, Record
from annotation.search.replacement import Replacement
from tests.amrcore.strategies import wild_records


def renamed(penman, *names):
    return " ".join(write_graph(Replacement.checked(*names).apply(Record(read_graph(penman))).graph).split())


@pytest.mark.parametrize(
    ("penman", "names", "expected"),
    [
        ('(c / Cat :value "cat")', ("concept", "cat", "cat-01"), '(c / cat-01 :value "cat")'),
        ("(c / Cat :mod (d / cat))", ("concept", "Cat", "cat"), "(c / cat :mod (d / cat))"),
        ("(c / cat :ARG0-of (r / run))", ("role", "ARG0", "ARG1"), "(c / cat :ARG1-of (r / run))"),
        ("(c / cat :ARG0-of (r / run))", ("role", ":ARG0-of", ":mod"), "(c / cat :mod (r / run))"),
        ("(c / cat :poss (b / boy))", ("role", ":poss", ":part-of"), "(c / cat :part-of (b / boy))"),
        ("(w / wall :consist-of (b / brick))", ("role", "consist-of", "part"), "(w / wall :part (b / brick))"),
        ("(c / cat :quant-of 5)", ("role", "quant", "mod"), "(c / cat :mod-of 5)"),
    ],
)
def test_what_is_written(penman, names, expected):
    assert renamed(penman, *names) == expected


@pytest.mark.parametrize(
    ("names", "message"),
    [
        (("concept", "cat", "a b"), "cannot be a concept"),
        (("concept", "c*", "dog"), "exact concept"),
        (("concept", "cat", "cat"), "the same"),
        (("role", "ARG0", "a b"), "cannot be a role"),
        (("role", "ARG0", "ARG1"), "already has the edge"),
    ],
)
def test_what_is_refused(names, message):
    with pytest.raises(InputError, match=message):
        renamed("(w / wash-01 :ARG0 (c / cat) :ARG1 c)", *names)


def test_alignments_and_confidences_follow_constants():
    edge = Edge("r", ":quant", "r:quant")
    alignments = (
        Alignment((0,), ("r:quant",)),
        Alignment((1,), ("r:mod",)),
        Alignment((2,), edges=(edge,), kind=RELATION),
    )
    confidence = Confidence({"r:quant": 0.1, "r:mod": 0.2}, {edge: 0.3})
    record = Record(read_graph("(r / room :quant 1 :mod 2)"), None, alignments, confidence=confidence)
    record = Replacement.checked("role", "quant", "mod").apply(record)
    assert [record.graph[span.nodes[0]].label for span in record.concept_spans] == ["1", "2"]
    assert record.alignments[2].edges == (Edge("r", ":mod", "r:mod"),)
    assert record.confidence.nodes == {"r:mod": 0.1, "r:mod:2": 0.2}
    assert record.confidence.edges == {Edge("r", ":mod", "r:mod"): 0.3}


@given(wild_records())
@settings(max_examples=25)
def test_renaming_there_and_back_changes_nothing(record):
    record = replace(record, graph=read_graph(write_graph(record.graph)))
    ends = [(edge.source, edge.role, record.graph[edge.target].label) for edge in record.graph.edges]
    assume(ends and len(set(ends)) == len(ends) and all(len(set(a.edges)) == len(a.edges) for a in record.alignments))
    for kind, old in (("role", record.graph.edges[0].role), ("concept", "cat")):
        there = Replacement.checked(kind, old, "other")
        if there.places(record.graph):
            back = Replacement.checked(kind, "other", old).apply(there.apply(record))
            assert (write_graph(back.graph), back.alignments) == (write_graph(record.graph), record.alignments)
