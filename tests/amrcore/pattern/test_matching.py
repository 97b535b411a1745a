from collections import Counter
from fnmatch import fnmatchcase
from itertools import permutations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from amrcore.formats import read_graph, write_graph
from amrcore.graph import Edge
from amrcore.pattern import Budget, TooMuchWork, find_matches, read_label, read_pattern
from tests.amrcore.strategies import graphs

CONTROL = "(x / want-01 :ARG0 (y / *) :ARG1 (z / * :ARG0 y))"
WASHING = "(w / wash-01 :ARG0 (c / cat) :ARG1 c)"


def found(pattern, graph):
    return [" ".join(match.nodes) for match in find_matches(read_pattern(pattern), read_graph(graph))]


@pytest.mark.parametrize(
    ("pattern", "graph", "expected"),
    [
        (CONTROL, "(w / want-01 :ARG0 (b / boy) :ARG1 (g / go-02 :ARG0 b))", ["w b g"]),
        (CONTROL, "(b / boy :ARG0-of (g / go-02 :ARG1-of (w / want-01 :ARG0 b)))", ["w b g"]),
        (CONTROL, "(w / want-01 :ARG0 (b / boy) :ARG1 (g / go-02 :ARG0 (b2 / boy)))", []),
        ("(x / * :ARG0-of (y / wash-*))", WASHING, ["c w"]),
        ("(x / * :ARG0 y :ARG1 y)", WASHING, ["w c"]),
        ("(x / * :ARG0 y :ARG1 z)", WASHING, []),
        ("(x / * :ARG0 * :ARG1 (* / cat))", WASHING, ["w c c"]),
        ("(x / * :ARG0 * :ARG0 *)", WASHING, []),
        ("(x / * :ARG0 pet :ARG1 (pet / cat))", WASHING, ["w c"]),
        ("(x / * :arg0 CAT|dog)", WASHING, ["w c"]),
        ("(x / * :ARG1|:time *)", WASHING, ["w c"]),
        ("(x / wash)", WASHING, []),
        ("(x / * :polarity -)", "(g / go-02 :polarity -)", ["g g:polarity"]),
        ("(x / * :polarity (y / *))", "(g / go-02 :polarity -)", []),
        ("(x / name :op* Li*)", '(n / name :op1 "Old" :op2 "Lima")', ["n n:op2"]),
        ('(x / name :op1 "*")', '(n / name :op1 "Old")', []),
        ('(x / * :quant "5")', "(c / cat :quant 5)", ["c c:quant"]),
        ("(x / * :quant-of 5)", "(c / cat :quant-of 5)", ["c c:quant-of"]),
        ("(x / * :consist-of y)", "(b / brick :consist-of-of (w / wall))", ["w b"]),
        ("(x / * :consist y)", "(w / wall :consist-of (b / brick))", []),
        ("(x / * :mod|domain-of y)", "(h / hot :domain (s / soup))", ["s h"]),
    ],
)
def test_what_fits(pattern, graph, expected):
    assert found(pattern, graph) == expected


def test_an_explosive_pattern_is_refused():
    star = f"(a / and {' '.join(f':op{number} (c{number} / cat)' for number in range(1, 30))})"
    with pytest.raises(TooMuchWork, match="too many ways"):
        found(f"(x / * {':* * ' * 12} :ARG0 *)", star)


def test_one_budget_bounds_many_graphs():
    pattern, graph, budget = read_pattern("(x / *)"), read_graph(WASHING), Budget(50)
    with pytest.raises(TooMuchWork):
        [list(find_matches(pattern, graph, budget)) for _ in range(50)]


@given(st.text("ab*", min_size=1, max_size=6), st.text("ab", max_size=6))
@settings(max_examples=100)
def test_wildcards_are_the_shells(wanted, label):
    assert read_label(wanted).fits(label) == fnmatchcase(label, wanted)


@given(graphs(max_nodes=5, constants=st.sampled_from(["-", "007", '"a b"'])))
def test_a_graph_is_a_pattern_that_finds_itself(graph):
    assert next(find_matches(read_pattern(write_graph(graph)), graph), None)


@st.composite
def patterns(draw):
    """A pattern's text, with its nodes as (name, label, in brackets) and its edges as (parent, role, child)."""
    nodes, edges = [], []

    def add(name, label, bracketed):
        nodes.append((name, label, bracketed))
        return len(nodes) - 1

    def bracket():
        name = draw(st.sampled_from([f"v{len(nodes)}", f"v{len(nodes)}", "*"]))
        label = draw(st.sampled_from(["*", "*", "cat", "*e*", "cat|dog"]))
        parent, text = add(name, label, True), f"({name} / {label}"
        while len(edges) < 3 and draw(st.integers(0, 3)):
            role = draw(st.sampled_from([":ARG0", ":ARG*", ":*", ":*-of", ":ARG0-of", ":ARG1|ARG0-of"]))
            named = [index for index, node in enumerate(nodes) if node[0] != "*"]
            kind = draw(st.sampled_from(["bracket", "label", "variable", "again" if named else "label"]))
            child = draw(st.sampled_from(named)) if kind == "again" else len(nodes)
            edges.append((parent, role, child))
            if kind == "label":
                add("*", draw(st.sampled_from(["*", "-", "cat"])), False)
            elif kind == "variable":
                add(f"v{child}", "*", False)
            text += f" {role} {bracket() if kind == 'bracket' else nodes[child][kind == 'label']}"
        return text + ")"

    return bracket(), nodes, edges


def brute_force(nodes, edges, graph):
    """Try every choice of nodes with every choice of edges."""

    def fits(wanted, label):
        return any(fnmatchcase(label, each) for each in wanted.split("|"))

    def joins(edge, parent, role, child):
        role, turned = role[1:], edge.role[1:].removesuffix("-of") + ("" if edge.role.endswith("-of") else "-of")
        ways = [(edge.source, edge.role[1:], edge.target), (edge.target, turned, edge.source)]
        return any(
            (start, end) == (parent, child) and name.endswith("-of") == each.endswith("-of") and fits(each, name)
            for start, name, end in ways
            for each in role.split("|")
        )

    choices = [
        [node.id for node in graph.nodes if fits(label, node.label) and not (bracketed and node.constant)]
        for _, label, bracketed in nodes
    ]
    for ids in product(*choices):
        named = [node_id for node_id, node in zip(ids, nodes, strict=True) if node[0] != "*"]
        if len(set(named)) == len(named):
            usable = [e for e in graph.edges if any(joins(e, ids[a], role, ids[b]) for a, role, b in edges)]
            for chosen in permutations(usable, len(edges)):
                if all(joins(e, ids[a], role, ids[b]) for e, (a, role, b) in zip(chosen, edges, strict=True)):
                    yield ids, tuple(Edge(e.source, e.role, e.target) for e in chosen)


@given(patterns(), graphs(3, ("cat", "dog", "see-01"), (":ARG0", ":ARG1", ":ARG0-of", ":mod"), st.just("-")))
@settings(max_examples=200)
def test_the_matches_are_those_of_brute_force(pattern, graph):
    text, nodes, edges = pattern
    matches = Counter((match.nodes, match.edges) for match in find_matches(read_pattern(text), graph))
    assert matches == Counter(brute_force(nodes, edges, graph))
