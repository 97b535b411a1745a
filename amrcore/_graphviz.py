"""What every picture of a graph needs from Graphviz: one look, safe labels, and layout in bounded time."""

from __future__ import annotations

import re
import textwrap
import threading
from collections.abc import Hashable, Sequence
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import graphviz
import networkx
import pygraphviz

from amrcore.errors import InputError

_FONT = "Helvetica,Arial,sans-serif"
_INK, MUTED, _LINE = "#1f2933", "#5a6673", "#8693a1"
_GRAPH = {"bgcolor": "transparent", "nodesep": "0.22", "ranksep": "0.2", "pad": "0.08"}
_CONCEPT = {"shape": "box", "style": "rounded,filled", "fillcolor": "#edf2f9", "color": "#93a7c4", "fontcolor": _INK}
_NODE_SIZE = {"fontsize": "12", "height": "0.32", "width": "0.32", "margin": "0.1,0.04"}
_EDGE = {"color": _LINE, "fontcolor": MUTED, "fontsize": "10", "arrowsize": "0.55"}
_HURRIED = {"splines": "line", "nslimit": "0.2", "nslimit1": "1", "mclimit": "0.05"}
_HURRY_ABOVE_EDGES, _HURRY_ABOVE_REFERENCES = 400, 30
_MAX_CROSSED_LEVELS = 1500
_LINE_LENGTH, _MAX_LINES = 32, 6
_NOT_IN_XML = re.compile("[\0-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")

_layout_lock = threading.Lock()  # Graphviz keeps its state in globals


def new_drawing(edges: int, nodes: int) -> graphviz.Digraph:
    """Start a drawing of a connected graph of this size."""
    hurried = edges > _HURRY_ABOVE_EDGES or edges - nodes + 1 > _HURRY_ABOVE_REFERENCES
    return graphviz.Digraph(
        graph_attr=_GRAPH | (_HURRIED if hurried else {}),
        node_attr={"fontname": _FONT, **_CONCEPT, **_NODE_SIZE},
        edge_attr={"fontname": _FONT, **_EDGE},
    )


def lay_out(dot: str, top: Hashable, links: Sequence[tuple[Hashable, Hashable]], name: str) -> Element:
    """Give an ``<svg>`` without namespaces, styles or titles. ``links`` are the drawing's edges, parent first."""
    _check_drawable(top, links)
    with _layout_lock:
        drawing = pygraphviz.AGraph(string=dot)
        try:
            svg = ElementTree.fromstring(drawing.draw(format="svg", prog="dot"))
        finally:
            drawing.close()
    for element in svg.iter():
        element.tag = element.tag.rpartition("}")[2]
        element.attrib = {key: value for key, value in element.items() if key != "style" and "}" not in key}
    for group in list(svg.iter("g")):
        for title in group.findall("title"):
            group.remove(title)
    svg.attrib |= {"xmlns": "http://www.w3.org/2000/svg", "class": "amr-graph", "role": "img"}
    svg.set("aria-label", printable(name))
    return svg


def printable(text: str) -> str:
    """Replace what XML cannot hold."""
    return _NOT_IN_XML.sub("\ufffd", text)


def dot_label(*texts: str) -> str:
    """Put each text on lines of its own, and escape what Graphviz would take for an escape, an entity or HTML."""
    lines = (line for text in texts for line in _wrapped(printable(text)))
    escaped = (line.replace("&", "&amp;").replace("\\", "\\\\").replace('"', "&quot;") for line in lines)
    return graphviz.nohtml("\\n".join(escaped))


def _wrapped(text: str) -> list[str]:
    lines = [text] if len(text) <= _LINE_LENGTH else textwrap.wrap(text, _LINE_LENGTH)
    return lines if len(lines) <= _MAX_LINES else [*lines[: _MAX_LINES - 1], "…"]


def _check_drawable(top: Hashable, links: Sequence[tuple[Hashable, Hashable]]) -> None:
    """Layout cannot be interrupted, and its time grows steeply with the levels that edges pass through."""
    graph = networkx.DiGraph()
    graph.add_node(top)
    graph.add_edges_from(links)
    # Reversed postorder has every parent before its child, except round a cycle.
    level = dict.fromkeys(graph, 0)
    placed = set()
    for parent in reversed(list(networkx.dfs_postorder_nodes(graph))):
        placed.add(parent)
        for child in graph[parent]:
            if child not in placed:
                level[child] = max(level[child], level[parent] + 1)
    passed = sum(max(abs(level[child] - level[parent]) - 1, 0) for parent, child in links)
    if passed + len(links) - len(graph) > _MAX_CROSSED_LEVELS:
        raise InputError("The graph has too many re-entrant edges to draw: split it")
