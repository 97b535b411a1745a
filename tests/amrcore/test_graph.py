import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrcore.errors import InputError
from amrcore.formats import read_graph
from amrcore.graph import Edge, Graph, GraphBuilder, Node, invert_role, quote, unquote

CAT, DOG, TWO = Node("c", "cat"), Node("d", "dog"), Node("c:quant", "2", constant=True)


@pytest.mark.parametrize(
    ("top", "nodes", "edges", "message"),
    [
        ("c", (CAT, CAT), (), "c is declared twice"),
        ("x", (CAT,), (), "The top, x"),
        ("c:quant", (CAT, TWO), (Edge("c", ":quant", TWO.id),), "not a concept node"),
        ("c", (CAT,), (Edge("c", ":mod", "x"),), "x is not defined"),
        ("c", (CAT, DOG), (), "d cannot be reached"),
        ("c", (CAT, TWO), (Edge(TWO.id, ":mod", "c"),), "cannot have the role"),
        ("c", (CAT, TWO), (Edge("c", ":mod", TWO.id),), "the id c:mod"),
    ],
)
def test_invalid_graph_is_refused(top, nodes, edges, message):
    with pytest.raises(InputError, match=message):
        Graph(top, nodes, edges)


def test_builder_names_variables_and_constants():
    builder = GraphBuilder(reserved=["c"])
    assert [builder.add_concept(concept) for concept in ("cat", "Cow", "école")] == ["c2", "c3", "x"]
    assert [builder.add_constant("c2", ":mod", label) for label in "12"] == ["c2:mod", "c2:mod:2"]
    with pytest.raises(InputError, match="at least one node"):
        GraphBuilder().build()


def test_edges_of_a_node():
    graph = read_graph("(c / cat :ARG0-of (w / wash-01 :ARG1 c) :mod c)")
    assert graph.outgoing("c") == (Edge("c", ":mod", "c"),)
    assert [edge.role for edge in graph.incoming("c")] == [":ARG0", ":ARG1", ":mod"]
    assert graph.neighbours("w") == ("c",)


@pytest.mark.parametrize("role", [":ARG0", ":ARG0-of", ":consist-of", ":consist-of-of", ":prep-out-of"])
def test_inverting_twice_changes_nothing(role):
    assert invert_role(role) != role
    assert invert_role(invert_role(role)) == role


@given(st.text('a "\\'))
def test_quoting_is_undone(text):
    assert unquote(quote(text)) == text
