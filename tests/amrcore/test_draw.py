import re
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations
from xml.etree import ElementTree

import pytest
from hypothesis import given

from amrcore._drawing import _layout
from amrcore.draw import to_dot, to_svg
from amrcore.errors import InputError
from amrcore.formats import read, read_graph
from amrcore.graph import GraphBuilder, quote
from tests.amrcore.strategies import graphs

SVG = "{http://www.w3.org/2000/svg}"
GRAPH = read_graph("(c / cat :quant 2 :ARG0-of (w / wash-01 :ARG1 c))")


@pytest.fixture(autouse=True, scope="module", params=["graphviz", "layers"])
def layout(request):
    with pytest.MonkeyPatch.context() as patch:
        if request.param == "layers":
            patch.setattr(_layout, "_pygraphviz", lambda: None)
        elif not _layout._pygraphviz():
            pytest.skip("Graphviz's system libraries are missing")
        yield


def groups(graph, kind):
    return [g for g in ElementTree.fromstring(to_svg(graph)).iter(f"{SVG}g") if kind in g.get("class").split()]


def shown(group):
    return "".join(part for text in group.iter(f"{SVG}text") for part in text.itertext()).strip()


def test_nodes_and_edges_are_marked():
    assert {g.get("data-node"): (g.get("class"), shown(g)) for g in groups(GRAPH, "node")} == {
        "c": ("node top", "c / cat"),
        "c:quant": ("node constant", "2"),
        "w": ("node", "w / wash-01"),
    }
    assert {g.get("data-role"): (g.get("class"), g.get("data-source"), shown(g)) for g in groups(GRAPH, "edge")} == {
        ":quant": ("edge", "c", ":quant"),
        ":ARG0": ("edge", "w", ":ARG0-of"),
        ":ARG1": ("edge reentrant", "w", ":ARG1"),
    }
    assert to_dot(GRAPH).startswith("digraph")


@pytest.mark.parametrize(
    "label", ["<b>x</b>", "<script>", "\\N\\n\\", "&amp;&#65;&", '"];a->b["', "a\0b\x1b", "🙂 é", "]]>"]
)
def test_text_stays_text(label):
    builder = GraphBuilder()
    builder.add_constant(builder.add_concept("thing"), ":value", label)
    (constant,) = groups(builder.build(), "constant")
    assert shown(constant) == label.replace("\0", "\ufffd").replace("\x1b", "\ufffd")


def test_long_text_is_cut_and_given_in_full_as_a_title():
    label = quote("word " * 5000)
    (constant,) = groups(read_graph(f"(t / thing :value {label})"), "constant")
    assert (shown(constant)[-1], constant.find(f"{SVG}title").text) == ("…", label)


@given(graphs())
def test_everything_is_drawn_and_safe_to_inline(graph):
    elements = list(ElementTree.fromstring(to_svg(graph)).iter())
    assert {e.tag.removeprefix(SVG) for e in elements} <= {"svg", "g", "path", "polygon", "text", "tspan", "title"}
    assert not {"id", "style"} & {name for element in elements for name in element.attrib}
    assert {e.get("data-node") for e in elements} - {None} == {node.id for node in graph.nodes}
    edges = [(e.get("data-source"), e.get("data-role"), e.get("data-target")) for e in elements if e.get("data-role")]
    assert sorted(edges) == sorted((edge.source, edge.role, edge.target) for edge in graph.edges)


def box(shape):
    numbers = [float(number) for number in re.findall(r"-?[\d.]+", shape.get("d") or shape.get("points"))]
    return min(numbers[::2]), min(numbers[1::2]), max(numbers[::2]), max(numbers[1::2])


def distance(first, second):
    return max(first[0] - second[2], second[0] - first[2], first[1] - second[3], second[1] - first[3])


@given(graphs())
def test_nodes_stand_apart_and_each_arrow_points_at_its_node(graph):
    parts = list(ElementTree.fromstring(to_svg(graph)).iter(f"{SVG}g"))
    boxes = {part.get("data-node"): box(part[0]) for part in parts if part.get("data-node")}
    assert all(distance(*pair) > 0 for pair in combinations(boxes.values(), 2))
    for edge in (part for part in parts if part.get("data-role")):
        head = box(edge.find(f"{SVG}polygon"))
        assert min(distance(head, boxes[edge.get(end)]) for end in ("data-source", "data-target")) < 4


def test_words_of_a_name_read_left_to_right():
    constants = groups(read_graph('(n / name :op1 "A" :op2 "B" :op3 "C")'), "constant")
    constants.sort(key=lambda group: float(group.find(f"{SVG}text").get("x")))
    assert [shown(group) for group in constants] == ['"A"', '"B"', '"C"']


def test_threads_get_the_same_picture():
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(to_svg, [GRAPH] * 16)) == {to_svg(GRAPH)}


def test_tangle_is_refused():
    with pytest.raises(InputError, match="too many re-entrant edges"):
        to_svg(read_graph("(a / and :op1 (b / bee)" + " :mod b" * 3000 + ")"))


def test_a_notebook_is_given_the_picture_and_the_sentence_as_text():
    (record,) = read("# ::snt <b>Owls</b> & mice\n(o / owl)")
    assert record.graph._repr_svg_() == to_svg(record.graph)
    assert record._repr_html_() == f"<p>&lt;b&gt;Owls&lt;/b&gt; &amp; mice</p>{to_svg(record.graph)}"


def test_a_large_graph_is_laid_out_in_another_process_to_the_same_picture(monkeypatch):
    from amrcore._drawing import _layout

    pytest.importorskip("pygraphviz")
    graph = read_graph("(a / and " + " ".join(f':op{n} (o{n} / öwl :wiki "<&>")' for n in range(1, 70)) + ")")
    with monkeypatch.context() as patch:
        patch.setattr(_layout, "_run_dot_here", None)
        apart = to_svg(graph)
    monkeypatch.setattr(_layout.sys, "executable", "no-such-python")
    assert to_svg(graph) == apart
