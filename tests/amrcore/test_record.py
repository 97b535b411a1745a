import pytest

from amrcore.alignment import RELATION, Alignment
from amrcore.english import tokenize
from amrcore.errors import InputError
from amrcore.formats import read_graph
from amrcore.graph import Edge
from amrcore.record import Record

GRAPH = read_graph("(n / nap-01 :ARG0 (c / cat))")


@pytest.mark.parametrize(
    ("alignment", "message"),
    [
        (Alignment((2,), ("n",)), "token 2, but the sentence has 2"),
        (Alignment((-1,), ("n",)), "token -1"),
        (Alignment((0,), ("x",)), "node x"),
        (Alignment((0,), edges=(Edge("c", ":ARG0", "n"),), kind=RELATION), "edge c :ARG0 n"),
    ],
)
def test_alignment_must_fit(alignment, message):
    with pytest.raises(InputError, match=f"line 4, record s1: .*{message}"):
        Record(GRAPH, tokenize("cats nap"), (alignment,), {"id": "s1"}, line=4)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"tokens": ()}, "one token"),
        ({"nodes": ()}, "one node"),
        ({"kind": RELATION}, "one edge"),
        ({"kind": "x"}, "kind"),
    ],
)
def test_alignment_must_be_whole(fields, message):
    with pytest.raises(InputError, match=message):
        Alignment(**{"tokens": (0,), "nodes": ("c",), **fields})


def test_concept_spans_leave_out_edges():
    span, relation = Alignment((0,), ("c",)), Alignment((1,), edges=GRAPH.edges, kind=RELATION)
    assert Record(GRAPH, alignments=(relation, span)).concept_spans == (span,)


def test_place_in_the_file_is_no_part_of_equality():
    assert Record(GRAPH, line=1) == Record(GRAPH, line=9)
