import pytest

from amrcore.english import tokenize
from amrcore.formats import read_graph, write_graph
from parsing._common.graphs import Item, Relation, write_record


@pytest.mark.parametrize(("count", "rehung"), [(201, 0), (202, 1), (450, 2)])
def test_a_chain_of_any_length_can_be_read_back(count, rehung):
    items = [Item("echo", False, number, number + 1, 1.0) for number in range(count)]
    chain = [Relation(number, ":part", number + 1, False, 1.0) for number in range(count - 1)]
    graph = read_graph(write_graph(write_record(tokenize("echo " * count), items, 0, chain).graph))
    assert len(graph.nodes) == count
    assert [edge.role for edge in graph.edges].count(":mod") == rehung
