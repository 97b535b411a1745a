import pytest

from amrcore.formats import read_graph
from amrcore.record import Confidence, Record
from amrcore.usefulness import usefulness

SHORT = "(s / sleep-01 :ARG0 (c / cat))"
LONG = "(w / want-01 :ARG0 (c / cat :mod (g / grey)) :ARG1 (s / sleep-01 :ARG0 c :location (b / bed)))"


def parse_of(text, probability):
    graph = read_graph(text)
    nodes = {node.id: probability for node in graph.nodes}
    return Record(graph, confidence=Confidence(nodes, dict.fromkeys(graph.edges, probability)))


def test_a_sure_parse_and_a_graph_with_no_confidences_teach_nothing():
    assert usefulness(parse_of(LONG, 1.0)) == usefulness(Record(read_graph(LONG))) == 0


def test_doubt_counts_for_more_than_length():
    ranked = [parse_of(LONG, 0.4), parse_of(SHORT, 0.4), parse_of(LONG, 0.9), parse_of(SHORT, 0.9)]
    assert sorted(ranked, key=usefulness, reverse=True) == ranked
    assert usefulness(ranked[0]) == pytest.approx(0.3)
