"""A graph as a picture: DOT text, and SVG that is safe to put straight into a page.

The SVG has no ids, scripts or ``style`` attributes. Its colours are presentation attributes, which any CSS
rule overrides. Each node is a ``g.node`` (also ``.top`` or ``.constant``) with ``data-node``; it holds a ``.shape``,
and text whose ``.variable`` is set apart. Each edge is a ``g.edge`` (also ``.reentrant``) with the ``data-source``,
``data-role`` and ``data-target`` of its `Edge`; it holds a ``.line``, an ``.arrow`` and the role as PENMAN writes it.
"""

from __future__ import annotations

import re
import textwrap
import threading
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import graphviz
import networkx
import pygraphviz

from amrcore.errors import InputError
from amrcore.graph import Graph, Node
from amrcore.layout import Branch, walk

__all__ = ["to_dot", "to_svg"]

_FONT = "Helvetica,Arial,sans-serif"
_INK, _MUTED, _LINE = "#1f2933", "#5a6673", "#8693a1"
_GRAPH = {"bgcolor": "transparent", "nodesep": "0.22", "ranksep": "0.2", "pad": "0.08"}
_CONCEPT = {"shape": "box", "style": "rounded,filled", "fillcolor": "#edf2f9", "color": "#93a7c4", "fontcolor": _INK}
_CONSTANT = {"style": "filled", "fillcolor": "#fdf5e6", "color": "#d3b27a", "fontcolor": "#74430b"}
_NODE_SIZE = {"fontsize": "12", "height": "0.32", "width": "0.32", "margin": "0.1,0.04"}
_EDGE = {"color": _LINE, "fontcolor": _MUTED, "fontsize": "10", "arrowsize": "0.55"}
_HURRIED = {"splines": "line", "nslimit": "0.2", "nslimit1": "1", "mclimit": "0.05"}
_HURRY_ABOVE_EDGES, _HURRY_ABOVE_REFERENCES = 400, 30
_MAX_CROSSED_LEVELS = 1500
_LINE_LENGTH, _MAX_LINES = 32, 6
_NOT_IN_XML = re.compile("[\0-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")

_layout_lock = threading.Lock()  # Graphviz keeps its state in globals


def to_dot(graph: Graph) -> str:
    """Give DOT text. Edges run down the page as PENMAN nests them, and a re-entrant one is dashed."""
    branches = list(walk(graph))
    references = sum(not branch.declares for branch in branches)
    hurried = len(branches) > _HURRY_ABOVE_EDGES or references > _HURRY_ABOVE_REFERENCES
    listing = {branch.parent for branch in branches if branch.role in (":op2", ":snt2")}
    dot = graphviz.Digraph(
        graph_attr=_GRAPH | (_HURRIED if hurried else {}),
        node_attr={"fontname": _FONT, **_CONCEPT, **_NODE_SIZE},
        edge_attr={"fontname": _FONT, **_EDGE},
    )
    # Names are numbers, since DOT would read the colon of a constant's id as a port.
    names = {node_id: f"n{index}" for index, node_id in enumerate(_written_order(graph, branches))}
    for node_id, name in names.items():
        look = _CONSTANT if graph[node_id].constant else {"penwidth": "1.8"} if node_id == graph.top else {}
        if node_id in listing:  # the words of a name must read from left to right
            look = {**look, "ordering": "out"}
        dot.node(name, _dot_label(_node_text(graph[node_id])), id=name, **look)
    for index, branch in enumerate(branches):
        look = {"weight": "4"} if branch.declares else {"style": "dashed"}
        label = _dot_label(f"\xa0{branch.role}\xa0")
        dot.edge(names[branch.parent], names[branch.child], label, id=f"e{index}", **look)
    return str(dot.source)


def to_svg(graph: Graph) -> str:
    """Give an ``<svg>`` element, which is also a whole SVG file. Any thread may call this."""
    branches = list(walk(graph))
    _check_drawable(graph, branches)
    svg = ElementTree.fromstring(_lay_out(to_dot(graph)))
    for element in svg.iter():
        element.tag = element.tag.rpartition("}")[2]
        element.attrib = {name: value for name, value in element.items() if name != "style" and "}" not in name}
    svg.attrib |= {"xmlns": "http://www.w3.org/2000/svg", "class": "amr-graph", "role": "img"}
    svg.set("aria-label", _printable(f"AMR graph of {graph[graph.top].label}"))
    node_ids = _written_order(graph, branches)
    for group in list(svg.iter("g")):
        name = group.attrib.pop("id", "")
        for title in group.findall("title"):
            group.remove(title)
        if group.get("class") == "node":
            _mark_node(group, graph[node_ids[int(name[1:])]], graph)
        elif group.get("class") == "edge":
            _mark_edge(group, branches[int(name[1:])])
    return ElementTree.tostring(svg, encoding="unicode")


def _written_order(graph: Graph, branches: list[Branch]) -> list[str]:
    return [graph.top, *(branch.child for branch in branches if branch.declares)]


def _check_drawable(graph: Graph, branches: list[Branch]) -> None:
    """Layout cannot be interrupted, and its time grows steeply with the levels that edges pass through."""
    children: dict[str, list[str]] = {node.id: [] for node in graph.nodes}
    for branch in branches:
        children[branch.parent].append(branch.child)
    # Reversed postorder has every parent before its child, except round a cycle.
    level = dict.fromkeys(children, 0)
    placed = set()
    for parent in reversed(list(networkx.dfs_postorder_nodes(networkx.DiGraph(children), graph.top))):
        placed.add(parent)
        for child in children[parent]:
            if child not in placed:
                level[child] = max(level[child], level[parent] + 1)
    passed = sum(max(abs(level[branch.child] - level[branch.parent]) - 1, 0) for branch in branches)
    if passed + len(branches) - len(graph.nodes) > _MAX_CROSSED_LEVELS:
        raise InputError("The graph has too many re-entrant edges to draw: split it")


def _lay_out(dot: str) -> bytes:
    with _layout_lock:
        drawing = pygraphviz.AGraph(string=dot)
        try:
            return bytes(drawing.draw(format="svg", prog="dot"))
        finally:
            drawing.close()


def _node_text(node: Node) -> str:
    return node.label if node.constant else f"{node.id} / {node.label}"


def _printable(text: str) -> str:
    return _NOT_IN_XML.sub("\ufffd", text)


def _dot_label(text: str) -> str:
    """Wrap long text, and escape what Graphviz would take for an escape, an entity or HTML."""
    text = _printable(text)
    lines = [text] if len(text) <= _LINE_LENGTH else textwrap.wrap(text, _LINE_LENGTH)
    if len(lines) > _MAX_LINES:
        lines = [*lines[: _MAX_LINES - 1], "…"]
    escaped = (line.replace("&", "&amp;").replace("\\", "\\\\").replace('"', "&quot;") for line in lines)
    return graphviz.nohtml("\\n".join(escaped))


def _mark_node(group: Element, node: Node, graph: Graph) -> None:
    group.set("class", "node constant" if node.constant else "node top" if node.id == graph.top else "node")
    group.set("data-node", _printable(node.id))
    group[0].set("class", "shape")
    lines = group.findall("text")
    variable = f"{node.id} / "
    if not node.constant and lines and (text := lines[0].text or "").startswith(variable):
        lines[0].text = None
        span = ElementTree.SubElement(lines[0], "tspan", {"class": "variable", "fill": _MUTED})
        span.text, span.tail = variable, text.removeprefix(variable)
    if len(lines) > 1:
        ElementTree.SubElement(group, "title").text = _printable(_node_text(node))


def _mark_edge(group: Element, branch: Branch) -> None:
    group.set("class", "edge" if branch.declares else "edge reentrant")
    for name in ("source", "role", "target"):
        group.set(f"data-{name}", _printable(getattr(branch.edge, name)))
    for part in group:
        if part.tag != "text":
            part.set("class", "line" if part.tag == "path" else "arrow")
