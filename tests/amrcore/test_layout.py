from collections import Counter
from dataclasses import replace

from hypothesis import given

from amrcore.formats import read_graph, write_graph
from amrcore.layout import walk
from tests.amrcore.strategies import graphs


def test_declaration_stays_where_it_was_written():
    graph = read_graph("(t / try-01 :ARG1 (r / run-02 :ARG0 d) :ARG0 (d / dog))")
    assert [(b.parent, b.child, b.declares) for b in walk(graph)] == [
        ("t", "r", True),
        ("r", "d", False),
        ("t", "d", True),
    ]


def test_new_top_turns_only_the_path_to_it():
    graph = read_graph("(s / see-01 :ARG0 (c / cat :mod (b / big)) :ARG1 (d / dog))")
    assert [branch.role for branch in walk(replace(graph, top="c"))] == [":ARG0-of", ":ARG1", ":mod"]


@given(graphs())
def test_every_top_gives_the_same_graph(graph):
    for start in (graph, read_graph(write_graph(graph))):
        for top in (node.id for node in graph.nodes if not node.constant):
            rerooted = replace(start, top=top)
            declared = [top]
            for branch in walk(rerooted):
                assert branch.parent in declared
                declared += [branch.child] * branch.declares
            assert sorted(declared) == sorted(node.id for node in graph.nodes)
            again = read_graph(write_graph(rerooted))
            assert (again.top, set(again.nodes), Counter(again.edges)) == (top, set(graph.nodes), Counter(graph.edges))
