"""A graph as a picture: DOT text, and SVG that is safe to put straight into a page.

The SVG has no ids, scripts or ``style`` attributes. Its colours are presentation attributes, which any CSS
rule overrides. Each node is a ``g.node`` (also ``.top`` or ``.constant``) with ``data-node``; it holds a ``.shape``,
and text whose ``.variable`` is set apart. Each edge is a ``g.edge`` (also ``.reentrant``) with the ``data-source``,
``data-role`` and ``data-target`` of its `Edge`; it holds a ``.line``, an ``.arrow`` and the role as PENMAN writes it.
"""

from __future__ import annotations

from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from amrcore._drawing import MUTED, Drawing, lay_out, printable
from amrcore.graph import Graph, Node
from amrcore.graph_kind import GraphKind
from amrcore.layout import Branch, walk
from amrcore.record import Record
from amrcore.word_graph import draw_arcs

__all__ = ["draw_record", "to_dot", "to_svg"]

_CONSTANT = {"style": "filled", "fillcolor": "#fdf5e6", "color": "#d3b27a", "fontcolor": "#74430b"}


def to_dot(graph: Graph) -> str:
    """Give DOT text. Edges run down the page as PENMAN nests them, and a re-entrant one is dashed."""
    return _drawing(graph, list(walk(graph))).to_dot()


def to_svg(graph: Graph) -> str:
    """Give an ``<svg>`` element, which is also a whole SVG file. Any thread may call this."""
    branches = list(walk(graph))
    svg = lay_out(_drawing(graph, branches), f"AMR graph of {graph[graph.top].label}")
    node_ids = _written_order(graph, branches)
    for group in list(svg.iter("g")):
        name = group.attrib.pop("id", "")
        if group.get("class") == "node":
            _mark_node(group, graph[node_ids[int(name[1:])]], graph)
        elif group.get("class") == "edge":
            _mark_edge(group, branches[int(name[1:])])
    return ElementTree.tostring(svg, encoding="unicode")


def draw_record(record: Record) -> str:
    """Give the ``<svg>`` element that suits a record's kind: `to_svg` of an AMR, or arcs over a word graph's words.

    >>> from amrcore.formats import read
    >>> draw_record(next(read("(o / owl)")))[:4]
    '<svg'
    """
    return draw_arcs(record) if record.kind is GraphKind.WORDS else to_svg(record.graph)


def _drawing(graph: Graph, branches: list[Branch]) -> Drawing:
    listing = {branch.parent for branch in branches if branch.role in (":op2", ":snt2")}
    # Names are numbers, since DOT would read the colon of a constant's id as a port.
    names = {node_id: f"n{index}" for index, node_id in enumerate(_written_order(graph, branches))}
    drawing = Drawing(names[graph.top])
    for node_id, name in names.items():
        look = _CONSTANT if graph[node_id].constant else {"penwidth": "1.8"} if node_id == graph.top else {}
        if node_id in listing:  # the words of a name must read from left to right
            look = {**look, "ordering": "out"}
        drawing.node(name, [_node_text(graph[node_id])], id=name, **look)
    for index, branch in enumerate(branches):
        look = {"weight": "4"} if branch.declares else {"style": "dashed"}
        drawing.edge(names[branch.parent], names[branch.child], [f"\xa0{branch.role}\xa0"], id=f"e{index}", **look)
    return drawing


def _written_order(graph: Graph, branches: list[Branch]) -> list[str]:
    return [graph.top, *(branch.child for branch in branches if branch.declares)]


def _node_text(node: Node) -> str:
    return node.label if node.constant else f"{node.id} / {node.label}"


def _mark_node(group: Element, node: Node, graph: Graph) -> None:
    group.set("class", "node constant" if node.constant else "node top" if node.id == graph.top else "node")
    group.set("data-node", printable(node.id))
    group[0].set("class", "shape")
    lines = group.findall("text")
    variable = f"{node.id} / "
    if not node.constant and lines and (text := lines[0].text or "").startswith(variable):
        lines[0].text = None
        span = ElementTree.SubElement(lines[0], "tspan", {"class": "variable", "fill": MUTED})
        span.text, span.tail = variable, text.removeprefix(variable)
    if len(lines) > 1:
        ElementTree.SubElement(group, "title").text = printable(_node_text(node))


def _mark_edge(group: Element, branch: Branch) -> None:
    group.set("class", "edge" if branch.declares else "edge reentrant")
    for name in ("source", "role", "target"):
        group.set(f"data-{name}", printable(getattr(branch.edge, name)))
    for part in group:
        if part.tag != "text":
            part.set("class", "line" if part.tag == "path" else "arrow")
