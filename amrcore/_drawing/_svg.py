"""A drawing as SVG without Graphviz, in the elements that Graphviz writes. Lengths are in points.

Nodes take the even rows. An edge has a slot in each row that it passes, and its label stands beside the last.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate, pairwise
from xml.etree.ElementTree import Element, SubElement

from amrcore._drawing._drawing import EDGE_LOOK, NODE_LOOK, Arrow, Box, Drawing
from amrcore._drawing._layers import Slot, arrange

_Point = tuple[float, float]

_MARGIN, _ROW_GAP, _CORNER, _LEAST_SIDE = 6.0, 11.0, 7.0, 23.0
_SIDE_PADDING, _TOP_PADDING, _LEADING = 8.0, 4.0, 1.2
_HEAD_LENGTH, _HEAD_WIDTH = 5.5, 2.0
_LOOP_WIDTH, _PORT_GAP = 18.0, 8.0
_LEAST_SLOPE, _WIDEST_GAP = 0.12, 40.0
_STRAIGHTNESS = 4.0  # how much more a long edge minds a bend between its ends
# Helvetica's widths in ems, roughly. No font can be asked, since there may be none.
_WIDTHS = {
    **dict.fromkeys("ijl'|", 0.27),
    **dict.fromkeys(' \xa0!"(),-./:;I[\\]frt', 0.35),
    **dict.fromkeys("mwMW@%…", 0.9),
}


def draw_in_layers(drawing: Drawing) -> Element:
    """Give the ``<svg>``."""
    level = drawing.levels()
    nodes = {name: _node_slot(box, 2 * level[name]) for name, box in drawing.boxes.items()}
    routes = [_route(arrow, nodes[arrow.parent], nodes[arrow.child]) for arrow in drawing.arrows]
    loops = {}
    for index, arrow in enumerate(drawing.arrows):
        if arrow.parent == arrow.child:
            slot = nodes[arrow.parent]
            loops[index] = slot.right + _LOOP_WIDTH
            slot.right = loops[index] + _size(arrow.lines, EDGE_LOOK)[0]
    rows = arrange([*nodes.values(), *(slot for route in routes for slot in route[1:-1])])
    heights = [max(slot.height for slot in row) for row in rows]
    tops = [0.0, *accumulate(height + _gap_below(row) for row, height in zip(rows, heights, strict=True))]
    bands = [(top, top + height) for top, height in zip(tops, heights, strict=False)]

    width = round(max(row[-1].x + row[-1].right for row in rows) + 2 * _MARGIN)
    height = round(bands[-1][1] + 2 * _MARGIN)
    svg = Element("svg", width=f"{width}pt", height=f"{height}pt", viewBox=f"0 0 {width} {height}")
    graph = SubElement(svg, "g", {"class": "graph", "transform": f"translate({_MARGIN} {_MARGIN})"})
    for name, box in drawing.boxes.items():
        slot = nodes[name]
        _write_node(graph, box, (slot.x, sum(bands[slot.row]) / 2), slot.left, slot.height / 2)
    for index, (arrow, route) in enumerate(zip(drawing.arrows, routes, strict=True)):
        look = EDGE_LOOK | arrow.look
        group = _group(graph, "edge", look)
        if index in loops:
            slot = route[0]
            corner = _write_loop(group, look, slot.x + slot.left, slot.x + loops[index], sum(bands[slot.row]) / 2)
        else:
            corner = _write_line(group, look, route, bands)
        _write_text(group, arrow.lines, look, (corner[0] + _size(arrow.lines, look)[0] / 2, corner[1]))
    return svg


def _gap_below(row: Sequence[Slot]) -> float:
    """Edges that run far sideways need room to be told apart."""
    sideways = max((abs(lower.x - slot.x) for slot in row for lower in slot.below), default=0)
    return min(max(_ROW_GAP, _LEAST_SLOPE * sideways), _WIDEST_GAP)


def _size(lines: Sequence[str], look: Mapping[str, str]) -> tuple[float, float]:
    size = float(look["fontsize"])
    return size * max((sum(map(_ems, line)) for line in lines), default=0), size * _LEADING * len(lines)


def _ems(character: str) -> float:
    if unicodedata.east_asian_width(character) in "WF":
        return 1.1
    return _WIDTHS.get(character, 0.72 if character.isupper() else 0.6)


def _node_slot(box: Box, row: int) -> Slot:
    width, height = _size(box.lines, NODE_LOOK | box.look)
    half_width = max(width + 2 * _SIDE_PADDING, _LEAST_SIDE) / 2
    return Slot(row, half_width, half_width, max(height + 2 * _TOP_PADDING, _LEAST_SIDE), "ordering" in box.look)


def _route(arrow: Arrow, parent: Slot, child: Slot) -> list[Slot]:
    """The slots of an edge from its parent to its child, which it links. A loop has only its node."""
    if parent is child:
        return [parent]
    step = 1 if child.row > parent.row else -1
    between = [Slot(row) for row in range(parent.row + step, child.row, step)]
    between[-1].right, between[-1].height = _size(arrow.lines, EDGE_LOOK)
    route, weight = [parent, *between, child], float(arrow.look.get("weight", 1))
    for upper, lower in pairwise(route[::step]):
        upper.link(lower, weight if parent in (upper, lower) or child in (upper, lower) else weight * _STRAIGHTNESS)
    return route


def _group(graph: Element, kind: str, look: Mapping[str, str]) -> Element:
    return SubElement(graph, "g", {"id": look.get("id", ""), "class": kind})


def _stroke(look: Mapping[str, str]) -> dict[str, str]:
    return {"stroke": look["color"], "stroke-width": look.get("penwidth", "1")}


def _points(points: Iterable[_Point]) -> str:
    return " ".join(f"{x:.2f},{y:.2f}" for x, y in points)


def _write_node(graph: Element, box: Box, centre: _Point, half_width: float, half_height: float) -> None:
    look = NODE_LOOK | box.look
    group = _group(graph, "node", look)
    x, y = centre
    left, right, top, bottom = x - half_width, x + half_width, y - half_height, y + half_height
    paint = {"fill": look["fillcolor"], **_stroke(look)}
    if "rounded" in look["style"]:
        corners = [
            [(right - _CORNER, top), (right, top), (right, top + _CORNER)],
            [(right, bottom - _CORNER), (right, bottom), (right - _CORNER, bottom)],
            [(left + _CORNER, bottom), (left, bottom), (left, bottom - _CORNER)],
            [(left, top + _CORNER), (left, top), (left + _CORNER, top)],
        ]
        outline = "L".join(f"{_points(corner[:1])}Q{_points(corner[1:])}" for corner in corners)
        SubElement(group, "path", paint, d=f"M{outline}Z")
    elif look["shape"] == "box":
        SubElement(
            group, "polygon", paint, points=_points([(left, top), (right, top), (right, bottom), (left, bottom)])
        )
    _write_text(group, box.lines, look, centre)


def _write_line(group: Element, look: Mapping[str, str], route: Sequence[Slot], bands: Sequence[_Point]) -> _Point:
    """Go straight through each row, and curve between rows. Give the middle of the label's left side."""
    parent, *between, child = route
    step = 1 if child.row > parent.row else -1
    start, end = _port(parent, between[0]), _port(child, between[-1])
    tip = (sum(bands[child.row]) - step * child.height) / 2
    # Each run is an x, and the y at which the line enters and leaves it.
    runs = [(start, (sum(bands[parent.row]) + step * parent.height) / 2, bands[parent.row][::step][1])]
    runs += [(slot.x, bands[slot.row][::step][0], bands[slot.row][::step][1]) for slot in between]
    runs.append((end, bands[child.row][::step][0] - step * _HEAD_LENGTH, tip - step * _HEAD_LENGTH))
    path = f"M{_points([runs[0][:2]])}L{_points([runs[0][::2]])}"
    for (x, _, y), (next_x, next_y, last_y) in pairwise(runs):
        middle = (y + next_y) / 2
        path += f"C{_points([(x, middle), (next_x, middle), (next_x, next_y)])}L{_points([(next_x, last_y)])}"
    base = tip - step * _HEAD_LENGTH
    _write_arrow(group, look, path, [(end - _HEAD_WIDTH, base), (end, tip), (end + _HEAD_WIDTH, base)])
    return between[-1].x, sum(bands[between[-1].row]) / 2


def _port(node: Slot, neighbour: Slot) -> float:
    """Where an edge meets a node: as near to its way as the node allows, and apart from the node's other edges."""
    others = sorted(node.below if neighbour.row > node.row else node.above, key=lambda slot: slot.x)
    reach = node.left - _CORNER
    gap = min(_PORT_GAP, 2 * reach / len(others))
    place = others.index(neighbour)
    least, most = node.x - reach + gap * place, node.x + reach - gap * (len(others) - 1 - place)
    return min(max(neighbour.x, least), most)


def _write_loop(group: Element, look: Mapping[str, str], side: float, far: float, y: float) -> _Point:
    """Out from the node's right side and back. Give the middle of the label's left side."""
    above, below, base = y - _TOP_PADDING, y + _TOP_PADDING, side + _HEAD_LENGTH
    out = _points([(far, above - _CORNER), (far, above), (far, y)])
    back = _points([(far, below), (far, below + _TOP_PADDING), (base, below)])
    head = [(base, below - _HEAD_WIDTH), (side, below), (base, below + _HEAD_WIDTH)]
    _write_arrow(group, look, f"M{_points([(side, above)])}C{out}C{back}", head)
    return far, y


def _write_arrow(group: Element, look: Mapping[str, str], path: str, head: Sequence[_Point]) -> None:
    dashes = {"stroke-dasharray": "5,2"} if look.get("style") == "dashed" else {}
    SubElement(group, "path", _stroke(look) | dashes, fill="none", d=path)
    SubElement(group, "polygon", _stroke(look), fill=look["color"], points=_points(head))


def _write_text(group: Element, lines: Sequence[str], look: Mapping[str, str], centre: _Point) -> None:
    size = float(look["fontsize"])
    font = {"text-anchor": "middle", "font-family": look["fontname"], "font-size": look["fontsize"]}
    for number, line in enumerate(lines):
        baseline = centre[1] + size * (_LEADING * (number - (len(lines) - 1) / 2) + 0.35)
        text = SubElement(group, "text", font, x=f"{centre[0]:.2f}", y=f"{baseline:.2f}", fill=look["fontcolor"])
        text.text = line
