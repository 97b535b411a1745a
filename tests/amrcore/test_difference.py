from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given

from amrcore.alignment import Alignment
from amrcore.difference import compare
from amrcore.english import tokenize
from amrcore.formats import read_graph
from amrcore.record import Record
from amrcore.score import Counts, alignment_f1
from tests.amrcore.strategies import spanned_records, wild_records


def differences(first, second):
    found = compare(Record(read_graph(first)), Record(read_graph(second)))
    nodes = [(pair.first, pair.second) for pair in found.nodes if pair.status != "same"]
    edges = [
        (pair.first and pair.first.role, pair.second and pair.second.role)
        for pair in found.edges
        if pair.status != "same"
    ]
    return nodes, edges, found.same_top


@pytest.mark.parametrize(
    ("first", "second", "nodes", "edges"),
    [
        ("(s / see-01 :ARG0 (c / cat) :ARG1 (d / dog))", "(x / see-01 :ARG1 (c / dog) :ARG0 (d / cat))", [], []),
        ("(s / soup :mod (h / hot))", "(s / soup :domain-of (h / hot))", [], []),
        ("(s / see-01 :ARG0 (c / cat))", "(s / see-01 :ARG0 (d / dog))", [("c", "d")], []),
        ("(s / see-01 :ARG0 (c / cat))", "(s / see-01 :ARG1 (c / cat))", [], [(":ARG0", ":ARG1")]),
        ("(s / see-01 :ARG0 (c / cat))", "(s / see-01 :ARG0-of (c / cat))", [], [(":ARG0", ":ARG0")]),
        ("(s / see-01 :polarity -)", "(s / see-01)", [("s:polarity", None)], [(":polarity", None)]),
        ("(r / room :quant 2)", "(r / room :mod 2)", [], [(":quant", ":mod")]),
        ('(n / name :op1 "Oslo")', '(m / name :op1 "oslo")', [("n:op1", "m:op1")], []),
        ('(c / city :wiki "Oslo")', "(c / city :wiki -)", [("c:wiki", "c:wiki")], []),
        ("(w / wash-01 :ARG0 (c / cat))", "(w / wash-01 :ARG0 (c / cat) :ARG1 c)", [], [(None, ":ARG1")]),
    ],
)
def test_what_differs(first, second, nodes, edges):
    assert differences(first, second) == (nodes, edges, True)


def test_another_top_is_the_only_difference():
    assert differences("(s / see-01 :ARG0 (c / cat))", "(c / cat :ARG0-of (s / see-01))") == ([], [], False)


def record(penman, tokens, **spans):
    alignments = tuple(Alignment(indexes, (node,)) for node, indexes in spans.items())
    return Record(read_graph(penman), tokenize("ice cream melts fast", tokens), alignments)


def test_spans_agree_across_variables_and_tokens_and_count_only_for_shared_nodes():
    first = record("(m / melt-01 :ARG1 (i / ice-cream))", None, i=(0, 1), m=(2,))
    second = record(
        "(x / melt-01 :ARG1 (y / ice-cream) :manner (f / fast))",
        ["ice cream", "melts", "fast"],
        y=(0,),
        x=(1, 2),
        f=(2,),
    )
    found = compare(first, second)
    assert [pair.status for pair in found.alignments] == ["same", "changed", "only"]
    assert (found.spans, found.smatch) == (Counts(1, 2, 2), Counts(4, 4, 6))


@given(spanned_records())
def test_on_one_graph_spans_count_as_in_alignment_f1(first):
    second = replace(first, alignments=first.alignments[1:])
    assert compare(first, second).spans == alignment_f1([first], [second]).total


@given(wild_records(), wild_records())
def test_every_part_is_in_exactly_one_pair(first, second):
    found = compare(first, second)
    for side, whole in (("first", first), ("second", second)):
        parts = ([node.id for node in whole.graph.nodes], whole.graph.edges, whole.alignments)
        for pairs, expected in zip((found.nodes, found.edges, found.alignments), parts, strict=True):
            assert Counter(getattr(pair, side) for pair in pairs if getattr(pair, side)) == Counter(expected)
    alone = compare(first, first)
    assert {pair.status for pair in (*alone.nodes, *alone.edges, *alone.alignments)} == {"same"}


def test_the_same_words_on_another_node_are_a_change():
    first, second = (record("(m / melt-01 :ARG1 (i / ice-cream))", None, **{node: (2,)}) for node in "mi")
    assert [pair.status for pair in compare(first, second).alignments] == ["changed"]
