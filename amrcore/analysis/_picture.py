"""A prediction and its gold graph as one picture. As in a diff, − marks what is missing and + what is extra."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from amrcore._drawing import Drawing, lay_out, printable
from amrcore.analysis._findings import CHANGED, EXTRA, MISSING, RIGHT
from amrcore.analysis._overlay import MergedEdge, MergedNode, Overlay, overlay
from amrcore.analysis._parsing import edge_cause, node_cause, top_cause
from amrcore.graph import invert_role
from amrcore.record import Record
from amrcore.score import match_graphs

_INKS = {MISSING: "#b02a2a", EXTRA: "#3652c4", CHANGED: "#8f4f00"}
_WASHES = {RIGHT: "#f6f7f9", MISSING: "#fcebe9", EXTRA: "#dde5ff", CHANGED: "#fdf1de"}
_DASHES = {MISSING: "5,3", EXTRA: "1.5,2.5"}
_SIGNS = {"−": MISSING, "+": EXTRA}


@dataclass(frozen=True)
class _Part:
    """A node or an edge: its labels as tables name them, and as they are drawn."""

    status: str
    named: tuple[str, str]
    drawn: tuple[str, str]
    cause: str

    @property
    def lines(self) -> list[str]:
        if self.status == RIGHT:
            return [self.drawn[0]]
        return [f"{sign}\xa0{label}" for sign, label in zip(_SIGNS, self.drawn, strict=True) if label]

    @property
    def look(self) -> dict[str, str]:
        ink = _INKS.get(self.status)
        return {"color": ink, "fontcolor": ink, "penwidth": "1.7"} if ink else {}


def draw_errors(predicted: Record | None, gold: Record) -> str:
    """Give an ``<svg>`` of both graphs merged, which is safe to put in a page. ``None`` stands for a failed parse.

    Each ``g.node`` and ``g.edge`` has ``data-gold``, ``data-predicted`` and a ``data-status``: ``right``, ``missing``
    (dashed), ``extra`` (dotted) or ``changed`` (both labels). Its ``data-cause`` is the ``lost_`` fact that it
    counts as, if any. Roots that differ are pointed out by edges from "top".
    """
    merged = overlay(predicted, gold, match_graphs(predicted.graph if predicted else None, gold.graph).mapping)
    names = {node: f"n{index}" for index, node in enumerate(merged.nodes)}
    parts = {name: _node_part(node) for node, name in names.items()}
    links = [
        (names[e.target], names[e.source]) if e.inverted else (names[e.source], names[e.target]) for e in merged.edges
    ]
    drawing = Drawing(names[merged.gold_top])
    for node, name in names.items():
        style = "filled" if node.constant else "rounded,filled"
        look = {"style": style, "fillcolor": _WASHES[node.status], **parts[name].look}
        drawing.node(name, parts[name].lines, id=name, **look)
    edges = [(*link, _edge_part(edge)) for link, edge in zip(links, merged.edges, strict=True)]
    if tops := _top_edges(merged):
        size = {"fontsize": "10", "width": "0", "height": "0", "margin": "0.06,0.03"}
        drawing.node("top", ["top"], shape="plaintext", style="", **size)
        edges += [("top", names[node], part) for node, part in tops]
    for index, (parent, child, part) in enumerate(edges):
        parts[f"e{index}"] = part
        label = [f"\xa0{line}\xa0" for line in part.lines]
        drawing.edge(parent, child, label, id=f"e{index}", weight="1" if part.status == EXTRA else "3", **part.look)

    svg = lay_out(drawing, _description(list(parts.values())))
    for group in svg.iter("g"):
        if (name := group.attrib.pop("id", "")) in parts:
            _mark(group, parts[name])
    return ElementTree.tostring(svg, encoding="unicode")


def _node_part(node: MergedNode) -> _Part:
    labels = (node.gold.label if node.gold else "", node.predicted.label if node.predicted else "")
    return _Part(node.status, labels, labels, node_cause(node))


def _edge_part(edge: MergedEdge) -> _Part:
    gold, predicted = (invert_role(role) if role and edge.inverted else role for role in (edge.gold, edge.predicted))
    return _Part(edge.status, (edge.gold, edge.predicted), (gold, predicted), edge_cause(edge))


def _top_edges(merged: Overlay) -> list[tuple[MergedNode, _Part]]:
    if merged.predicted_top is None or merged.predicted_top is merged.gold_top:
        return []
    return [
        (merged.gold_top, _Part(MISSING, ("top", ""), ("top", ""), top_cause(merged.gold_top))),
        (merged.predicted_top, _Part(EXTRA, ("", "top"), ("", "top"), top_cause(merged.predicted_top))),
    ]


def _description(parts: Sequence[_Part]) -> str:
    counts = (f"{sum(part.status == status for part in parts)} {status}" for status in (RIGHT, MISSING, EXTRA, CHANGED))
    return f"The prediction over the gold graph. Nodes and edges: {', '.join(counts)}"


def _mark(group: Element, part: _Part) -> None:
    group.attrib |= {"data-status": part.status, "data-gold": printable(part.named[0])}
    group.attrib |= {"data-cause": part.cause, "data-predicted": printable(part.named[1])}
    side = None
    for child in group:
        if child.tag != "text":
            outline = "line" if child.tag == "path" else "arrow"
            child.set("class", "shape" if group.get("class") == "node" else outline)
            if part.status in _DASHES and child.get("class") != "arrow":
                child.set("stroke-dasharray", _DASHES[part.status])
        elif part.status != RIGHT and (side := _SIGNS.get((child.text or "").lstrip()[:1], side)):
            child.attrib |= {"class": side, "fill": _INKS[side]}
