"""Nodes and edges with their labels and their look, in Graphviz's attributes."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Sequence
from typing import NamedTuple

import graphviz
import networkx

_FONT = "Helvetica,Arial,sans-serif"
_INK, MUTED, _LINE = "#1f2933", "#5a6673", "#8693a1"
_GRAPH = {"bgcolor": "transparent", "nodesep": "0.22", "ranksep": "0.2", "pad": "0.08"}
_CONCEPT = {"shape": "box", "style": "rounded,filled", "fillcolor": "#edf2f9", "color": "#93a7c4", "fontcolor": _INK}
_NODE_SIZE = {"fontsize": "12", "height": "0.32", "width": "0.32", "margin": "0.1,0.04"}
NODE_LOOK = {"fontname": _FONT, **_CONCEPT, **_NODE_SIZE}
EDGE_LOOK = {"fontname": _FONT, "color": _LINE, "fontcolor": MUTED, "fontsize": "10", "arrowsize": "0.55"}
_HURRIED = {"splines": "line", "nslimit": "0.2", "nslimit1": "1", "mclimit": "0.05"}
_HURRY_ABOVE_EDGES, _HURRY_ABOVE_REFERENCES = 400, 30
_LINE_LENGTH, _MAX_LINES = 32, 6
_NOT_IN_XML = re.compile("[\0-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


class Box(NamedTuple):
    lines: list[str]
    look: dict[str, str]


class Arrow(NamedTuple):
    parent: str
    child: str
    lines: list[str]
    look: dict[str, str]


class Drawing:
    """A connected graph, drawn down the page from ``top``. Each text of a label begins a line."""

    def __init__(self, top: str) -> None:
        self.top = top
        self.boxes: dict[str, Box] = {}
        self.arrows: list[Arrow] = []

    def node(self, name: str, texts: Sequence[str], **look: str) -> None:
        self.boxes[name] = Box(_lines(texts), look)

    def edge(self, parent: str, child: str, texts: Sequence[str], **look: str) -> None:
        self.arrows.append(Arrow(parent, child, _lines(texts), look))

    def to_dot(self) -> str:
        edges = len(self.arrows)
        hurried = edges > _HURRY_ABOVE_EDGES or edges - len(self.boxes) + 1 > _HURRY_ABOVE_REFERENCES
        graph_look = _GRAPH | (_HURRIED if hurried else {})
        dot = graphviz.Digraph(graph_attr=graph_look, node_attr=NODE_LOOK, edge_attr=EDGE_LOOK)
        for name, box in self.boxes.items():
            dot.node(name, _dot_label(box.lines), **box.look)
        for arrow in self.arrows:
            dot.edge(arrow.parent, arrow.child, _dot_label(arrow.lines), **arrow.look)
        return str(dot.source)

    def levels(self) -> dict[str, int]:
        """Each node's longest path from a root. A parent is above its child, except round a cycle."""
        graph = networkx.DiGraph()
        graph.add_nodes_from([self.top, *self.boxes])
        graph.add_edges_from((arrow.parent, arrow.child) for arrow in self.arrows)
        level = dict.fromkeys(graph, 0)
        placed = set()
        for parent in reversed(list(networkx.dfs_postorder_nodes(graph))):
            placed.add(parent)
            for child in graph[parent]:
                if child not in placed:
                    level[child] = max(level[child], level[parent] + 1)
        return level


def printable(text: str) -> str:
    """Replace what XML cannot hold."""
    return _NOT_IN_XML.sub("\ufffd", text)


def _lines(texts: Sequence[str]) -> list[str]:
    return [line for text in texts for line in _wrapped(printable(text))]


def _wrapped(text: str) -> list[str]:
    lines = [text] if len(text) <= _LINE_LENGTH else textwrap.wrap(text, _LINE_LENGTH)
    return lines if len(lines) <= _MAX_LINES else [*lines[: _MAX_LINES - 1], "…"]


def _dot_label(lines: Sequence[str]) -> str:
    """Escape what Graphviz would take for an escape, an entity or HTML."""
    escaped = (line.replace("&", "&amp;").replace("\\", "\\\\").replace('"', "&quot;") for line in lines)
    return graphviz.nohtml("\\n".join(escaped))
