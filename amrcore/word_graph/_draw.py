"""A word graph as arcs over its words, in SVG with the classes and data attributes of `amrcore.draw`."""

from __future__ import annotations

import unicodedata
from dataclasses import dataclass
from xml.etree.ElementTree import Element, SubElement, tostring

from amrcore.graph import Edge
from amrcore.record import Record
from amrcore.word_graph._labels import label_of_role
from amrcore.word_graph._records import TOP_ROLE, from_record, place_nodes

_INK, _MUTED, _LINE = "#1f2933", "#5a6673", "#8693a1"
_WORD_SIZE, _SMALL_SIZE = 13, 10.5
_BOX_HEIGHT, _LEVEL_HEIGHT, _FOOT_SPACING, _GAP, _MARGIN, _BEND = 24, 21, 7, 8, 6, 7
_LONGEST_TEXT = 40


@dataclass
class _Line:
    """An arc, or with no ``source`` the arrow at a top."""

    edge: Edge
    source: int | None
    target: int
    level: int = 0

    @property
    def ends(self) -> list[int]:
        return sorted((self.target, self.target if self.source is None else self.source))


def draw_arcs(record: Record) -> str:
    """Give an ``<svg>`` element, which is also a whole SVG file, for a record that carries a word graph."""
    graph, places = from_record(record), place_nodes(record)
    nodes = {token: node for node, token in reversed(places.items())}
    lines = _stacked_lines(record, places, len(graph.words))
    feet = _feet(lines, len(graph.words))
    forms = [_shown(word) for word in graph.sentence.words]
    captions = [_shown(f"{nodes.get(token, '')} {word.tag}".strip()) for token, word in enumerate(graph.words)]
    widths = [
        max(_width(form, _WORD_SIZE) + 14, _width(caption, _SMALL_SIZE), _FOOT_SPACING * (len(own) + 1))
        for form, caption, own in zip(forms, captions, feet, strict=True)
    ]
    centres = _centres(widths, lines, feet)
    base = _MARGIN + 10 + _LEVEL_HEIGHT * max((line.level for line in lines), default=0)
    width = max((centre + own / 2 for centre, own in zip(centres, widths, strict=True)), default=0) + 2 * _MARGIN
    height = base + _BOX_HEIGHT + 16 + _MARGIN

    svg = Element("svg", xmlns="http://www.w3.org/2000/svg", viewBox=f"0 0 {width:.0f} {height}", role="img")
    svg.attrib |= {"width": f"{width:.0f}", "height": str(height), "class": "word-graph", "text-anchor": "middle"}
    svg.attrib |= {"font-family": "Helvetica,Arial,sans-serif", "aria-label": _shown(f"Arcs over {' '.join(forms)}")}
    # The highest come first, so that no line is drawn over a label.
    for index, line in sorted(enumerate(lines), key=lambda entry: -entry[1].level):
        start = None if line.source is None else centres[line.source] + feet[line.source][index, False]
        _draw_line(svg, line, start, centres[line.target] + feet[line.target][index, True], base)
    for token, (form, caption, centre, own) in enumerate(zip(forms, captions, centres, widths, strict=True)):
        group = SubElement(svg, "g")
        if token in nodes:
            group.attrib |= {"class": "node top" if token in graph.tops else "node", "data-node": nodes[token]}
        else:
            group.set("class", "bare-word")
        _draw_word(group, form, caption, centre, own, base)
    return tostring(svg, encoding="unicode")


def _stacked_lines(record: Record, places: dict[str, int], count: int) -> list[_Line]:
    """Each arc stands one level above the highest shorter one that it overlaps."""
    edges = [edge for edge in dict.fromkeys(record.graph.edges) if edge.target in places]
    lines = [_Line(edge, places[edge.source], places[edge.target]) for edge in edges if edge.source in places]
    heights = [0] * (2 * count)  # over each word, and over the gap after it
    for line in sorted(lines, key=lambda line: line.ends[1] - line.ends[0]):
        left, right = (2 * end for end in line.ends)
        covered = slice(left + 1, right) if left < right else slice(left, left + 1)
        line.level = 1 + max(heights[covered])
        heights[covered] = [line.level] * len(heights[covered])
    for edge in edges:
        if edge.source == record.graph.top and edge.role == TOP_ROLE:
            token = places[edge.target]
            lines.append(_Line(edge, None, token, 1 + max(heights[max(2 * token - 1, 0) : 2 * token + 2])))
    return lines


def _feet(lines: list[_Line], count: int) -> list[dict[tuple[int, bool], float]]:
    """For each word, how far from its centre each line starts or ends. Low arcs stand outermost, so none crosses."""
    arrivals: list[list[tuple[int, int, int, bool]]] = [[] for _ in range(count)]
    for index, line in enumerate(lines):
        side = 0 if line.source is None else 1 if line.source > line.target else -1
        arrivals[line.target].append((side, -side * line.level, index, True))
        if line.source is not None:
            arrivals[line.source].append((-side, side * line.level, index, False))
    return [
        {foot[2:]: (place - (len(own) - 1) / 2) * _FOOT_SPACING for place, foot in enumerate(sorted(own))}
        for own in arrivals
    ]


def _centres(widths: list[float], lines: list[_Line], feet: list[dict[tuple[int, bool], float]]) -> list[float]:
    """Words stand as close as their boxes and their arcs' labels allow."""
    ending_at: list[list[tuple[int, float]]] = [[] for _ in widths]
    for index, line in enumerate(lines):
        left, right = line.ends
        if left < right:
            inset = feet[left][index, left == line.target] - feet[right][index, right == line.target]
            ending_at[right].append((left, _width(_label(line), _SMALL_SIZE) + 8 + inset))
    centres: list[float] = []
    edge: float = _MARGIN
    for width, arcs in zip(widths, ending_at, strict=True):
        centres.append(max([edge + width / 2, *(centres[left] + room for left, room in arcs)]))
        edge = centres[-1] + width / 2 + _GAP
    return centres


def _draw_line(svg: Element, line: _Line, start: float | None, end: float, base: float) -> None:
    group = SubElement(svg, "g", {"class": "edge"})
    group.attrib |= {f"data-{name}": getattr(line.edge, name) for name in ("source", "role", "target")}
    top = base - _LEVEL_HEIGHT * line.level + 4
    if start is None:
        path, middle = f"M{end:.1f},{top} L{end:.1f},{base - 5}", end
    else:
        bend = max(-_BEND, min(_BEND, (end - start) / 2))
        path = (
            f"M{start:.1f},{base} L{start:.1f},{top + _BEND} Q{start:.1f},{top} {start + bend:.1f},{top} "
            f"L{end - bend:.1f},{top} Q{end:.1f},{top} {end:.1f},{top + _BEND} L{end:.1f},{base - 5}"
        )
        middle = (start + end) / 2
    SubElement(group, "path", {"class": "line", "d": path, "fill": "none", "stroke": _LINE})
    points = f"{end - 2.3:.1f},{base - 6} {end + 2.3:.1f},{base - 6} {end:.1f},{base - 1}"
    SubElement(group, "polygon", {"class": "arrow", "points": points, "fill": _LINE, "stroke": _LINE})
    _text(group, _label(line), middle, top - 3.5, _SMALL_SIZE, _MUTED)


def _draw_word(group: Element, form: str, caption: str, centre: float, width: float, base: float) -> None:
    left, right, bottom, corner = round(centre - width / 2), round(centre + width / 2), base + _BOX_HEIGHT, 5
    outline = (
        f"M{left + corner},{base} L{right - corner},{base} Q{right},{base} {right},{base + corner} "
        f"L{right},{bottom - corner} Q{right},{bottom} {right - corner},{bottom} L{left + corner},{bottom} "
        f"Q{left},{bottom} {left},{bottom - corner} L{left},{base + corner} Q{left},{base} {left + corner},{base} Z"
    )
    SubElement(group, "path", {"class": "shape", "d": outline, "fill": "#edf2f9", "stroke": "#93a7c4"})
    _text(group, form, centre, bottom - 7.5, _WORD_SIZE, _INK)
    _text(group, caption, centre, bottom + 13, _SMALL_SIZE, _MUTED).set("class", "variable")


def _text(group: Element, text: str, x: float, y: float, size: float, colour: str) -> Element:
    element = SubElement(group, "text", {"x": f"{x:.1f}", "y": f"{y:.1f}", "font-size": str(size), "fill": colour})
    element.text = text
    return element


def _label(line: _Line) -> str:
    return _shown(label_of_role(line.edge.role))


def _shown(text: str) -> str:
    text = text if len(text) <= _LONGEST_TEXT else f"{text[: _LONGEST_TEXT - 1]}…"
    return "".join("\ufffd" if unicodedata.category(each) in ("Cc", "Cs", "Cn") else each for each in text)


def _width(text: str, size: float) -> float:
    """An estimate, since the viewer chooses the font."""
    wide = sum(each in "mwMW@" or unicodedata.east_asian_width(each) in "WF" for each in text)
    return size * (0.54 * len(text) + 0.4 * wide + 0.15 * sum(map(str.isupper, text)))
