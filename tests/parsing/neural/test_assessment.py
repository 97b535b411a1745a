import math
from dataclasses import replace

import pytest

from amrcore.align import CombinedAligner
from amrcore.english import tokenize
from amrcore.errors import InputError
from amrcore.formats import read_graph
from amrcore.graph import Edge
from amrcore.record import Record

CHASING = "(c / chase-01 :ARG0 (d / dog) :ARG1 (c2 / cat))"


@pytest.fixture(scope="module")
def assess(parser):
    aligner = CombinedAligner.load()
    return lambda text, graph: parser.assess(aligner.run([Record(read_graph(graph), tokenize(text))])[0])


def test_its_own_parse_gets_about_the_confidences_that_it_came_with(parser):
    (parse,) = parser.run([tokenize("Ann Lee did not sell her two houses in Paris on 5 May 2020.")])
    assessed = parser.assess(replace(parse, confidence=None)).confidence
    assert assessed.nodes == pytest.approx(parse.confidence.nodes, abs=0.1)
    assert assessed.edges == pytest.approx(parse.confidence.edges, abs=0.1)


def test_swapped_arguments_are_doubted_and_the_concepts_are_not(assess):
    right, swapped = assess("The dog chased the cat.", CHASING), assess("The cat chased the dog.", CHASING)
    assert right.confidence.edges[Edge("c", ":ARG0", "d")] > 0.8
    assert swapped.confidence.edges[Edge("c", ":ARG0", "d")] < 0.3
    assert swapped.confidence.nodes["d"] > 0.5
    assert swapped.log_probability < right.log_probability


def test_a_wrong_sense_is_the_least_sure_node(assess):
    nodes = assess("She runs a shop.", "(r / run-02 :ARG0 (s / she) :ARG1 (s2 / shop))").confidence.nodes
    assert min(nodes, key=nodes.get) == "r"


def test_a_word_with_no_node_is_unexplained(assess):
    unexplained = assess("The angry dog chased the cat.", CHASING).unexplained
    assert [token for token, share in unexplained.items() if share > 0.5] == [1]


@pytest.mark.parametrize(
    "graph",
    [
        "(z / zzz)",
        "(a / a :mod a)",
        '(p / person :wiki - :name (n / name :op1 "A" :op2 "A") :no-such-role (q / quux-77 :quant 5 :quant 5))',
        "(d / date-entity :year 2020 :month 5 :mod (n / name))",
    ],
)
def test_every_part_of_any_unaligned_graph_gets_a_probability(parser, graph):
    record = Record(read_graph(graph), tokenize("Something else entirely."))
    assessment = parser.assess(record)
    assert set(assessment.confidence.nodes) == {node.id for node in record.graph.nodes}
    assert set(assessment.confidence.edges) == set(record.graph.edges)
    assert all(0 <= p <= 1 for p in (*assessment.confidence.nodes.values(), *assessment.confidence.edges.values()))
    assert math.isfinite(assessment.log_probability)


def test_a_record_with_no_sentence_is_refused(parser):
    with pytest.raises(InputError, match="no sentence"):
        parser.assess(Record(read_graph(CHASING)))
