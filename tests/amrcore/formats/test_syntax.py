from dataclasses import replace

import penman
import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrcore.errors import InputError
from amrcore.formats import from_penman, locate_nodes, read_graph, to_penman, write_graph
from amrcore.graph import Edge, GraphBuilder
from tests.amrcore.strategies import graphs


def flat(graph):
    return " ".join(write_graph(graph).split())


@pytest.mark.parametrize(
    ("text", "line", "column", "message"),
    [
        ("(e / eat-01 : (g / goat))", 1, 13, "Empty role"),
        ('(n / name :op1 ")', 1, 16, "Unclosed string"),
        ("(a / and :op1 (b / bread)\n :op2 (b / butter))", 2, 8, "Variable b is declared twice"),
        ("(l / leave-11 :ARG0 p2)", 1, 21, "p2 is not defined"),
        ('(n / name :op1 “Lima” op2: "Sur")', 1, 16, "curly quote"),
        ('(n / name :op1 "Lima" op2: "Sur")', 1, 26, "write :op2"),
        ("(c / cat\n :mod (b / big)\n", 2, 16, r"Missing '\)': the node c"),
        ("(c / cat))", 1, 10, "closes nothing"),
        ("(c / cat) :mod (b / big))", 1, 11, "already closed"),
        ("(c / cat) (d / dog)", 1, 11, "second graph"),
        ("(c)", 1, 3, "Expected '/'"),
        ("(c / )", 1, 6, "Expected a concept"),
        ("()", 1, 2, "Expected a variable"),
        ("(c / cat :mod)", 1, 10, "has no value"),
        ("(c / cup :quant 3/4)", 1, 18, "in quotes"),
        ("(d / date-entity :time 10:30)", 1, 26, "double quotes"),
        ("(c / cat~x)", 1, 9, "alignment mark"),
        ("(c / c\u200bat)", 1, 7, "U\\+200B"),
        ("c / cat)", 1, 1, "starts with"),
        ("The cat sleeps.", 1, 1, "plain text"),
        ("“Stay,” she said.", 1, 1, "plain text"),
        ("", 1, 1, "no graph"),
    ],
)
def test_fault_is_named_and_placed(text, line, column, message):
    with pytest.raises(InputError, match=message) as caught:
        read_graph(text)
    assert (caught.value.line, caught.value.column) == (line, column)


@pytest.mark.parametrize(
    "text",
    [
        "(t / try-01 :ARG1 (r / run-02 :ARG0 d) :ARG0 (d / dog))",
        "(g / go-02 :mode imperative :quant 007 :quant 1.50)",
        "(w / wall :consist-of (b / brick))",
        "(b / brick :consist-of-of (w / wall))",
        "(a / ask-01 :ARG1 (b / beg-01 :ARG1 a))",
        "(s / see-01 :ARG0 (c / cat :ARG0-of s))",
        r'(u / url-entity :value "https://example.org/~kim/a(1)#b \"c\"")',
    ],
)
def test_text_is_kept_as_written(text):
    assert flat(read_graph(text)) == text
    assert flat(from_penman(to_penman(read_graph(text)))).count("/ ") == text.count("/ ")


def test_lower_case_argument_and_comments():
    graph = read_graph("# ::snt Hi (there\n(c / cat # a pet :)\n :arg0-of (s / sleep-01))")
    assert graph.edges == (Edge("s", ":ARG0", "c"),)


def test_concept_i_is_not_variable_i():
    graph = replace(read_graph("(i / invite-01 :ARG0 (i2 / i))"), top="i2")
    assert flat(graph) == "(i2 / i :ARG0-of (i / invite-01))"


def test_two_edges_between_one_pair_declare_each_node_once():
    graph = read_graph("(w / wash-01 :ARG0 (c / cat) :ARG1 c)")
    assert flat(graph) == "(w / wash-01 :ARG0 (c / cat) :ARG1 c)"
    assert flat(replace(graph, top="c")) == "(c / cat :ARG0-of (w / wash-01 :ARG1 c))"


@pytest.mark.parametrize("label", ["3/4", "10:30", "t", "p2", "two words", "#1", "~", "“a”", '"', ""])
def test_label_that_would_not_read_back_is_quoted(label):
    builder = GraphBuilder()
    builder.add_constant(builder.add_concept("thing"), ":value", label)
    assert read_graph(write_graph(builder.build()))["t:value"].label == '"' + label.replace('"', '\\"') + '"'


def chain(depth):
    return "".join(f"(n{level} / say-01 :ARG1 " for level in range(depth)) + "(e / end)" + ")" * depth


def test_limits():
    assert len(read_graph(write_graph(read_graph(chain(200)))).nodes) == 201
    with pytest.raises(InputError, match="more than 200 deep"):
        read_graph(chain(5000))
    assert len(read_graph("(a / and" + " :mod 1" * 1999 + ")").nodes) == 2000
    with pytest.raises(InputError, match="more than 2,000 nodes"):
        read_graph("(a / and" + " :mod 1" * 2000 + ")")
    with pytest.raises(InputError, match="more than 10,000 edges"):
        read_graph("(a / and" + " :mod a" * 20_000 + ")")


@given(graphs())
def test_round_trip(graph):
    text = write_graph(graph)
    again = read_graph(text)
    assert (again.top, set(again.nodes), set(again.edges)) == (graph.top, set(graph.nodes), set(graph.edges))
    assert write_graph(again) == text


@given(graphs())
def test_penman_library_reads_the_same_tree(graph):
    assert write_graph(from_penman(penman.parse(write_graph(graph)))) == write_graph(graph)


def test_penman_graph_has_amr_roles_and_keeps_layout():
    graph = read_graph("(w / wall :consist-of (b / brick :ARG1-of (l / lay-01 :ARG2 w)) :quant 2)")
    assert {("w", ":consist-of", "b"), ("l", ":ARG1", "b")} <= set(to_penman(graph).triples)
    assert write_graph(from_penman(to_penman(graph))) == write_graph(graph)


@given(graphs())
def test_mentions_point_at_their_text(graph):
    text, mentions = write_graph(graph), locate_nodes(graph)
    assert len(mentions) == len(graph.edges) + 1
    assert sorted(found.node for found in mentions if found.declares) == sorted(node.id for node in graph.nodes)
    for found in mentions:
        node = graph[found.node]
        expected = node.label if node.constant else f"{node.id} / {node.label}" if found.declares else node.id
        assert text[found.start : found.end] == expected


@given(graphs(), st.integers(0, 200), st.integers(0, 3), st.text('()/:"~ \n\\a1#', max_size=2))
def test_damaged_text_reads_or_gives_a_place(graph, place, cut, added):
    text = write_graph(graph)
    place %= len(text)
    try:
        written = write_graph(read_graph(text[:place] + added + text[place + cut :]))
    except InputError as error:
        position = error.line, error.column
        assert None not in position
    else:
        assert write_graph(read_graph(written)) == written
