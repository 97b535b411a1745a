"""From a drawing to SVG: by Graphviz where it can be loaded, and otherwise by our own plainer layout."""

from __future__ import annotations

import functools
import logging
import subprocess
import sys
import threading
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from amrcore._drawing._drawing import Drawing, printable
from amrcore._drawing._svg import draw_in_layers
from amrcore.errors import InputError

_logger = logging.getLogger(__name__)
_MAX_CROSSED_LEVELS = 1500
_MOST_EDGES_HERE, _MOST_REFERENCES_HERE = 120, 15  # beyond which a layout takes longer than starting a process
_DOT_PROGRAM = """
import os, sys, pygraphviz
if hasattr(os, "nice"):
    os.nice(5)
graph = pygraphviz.AGraph(string=sys.stdin.buffer.read().decode())
sys.stdout.buffer.write(graph.draw(format="svg", prog="dot"))
"""

_layout_lock = threading.Lock()  # Graphviz keeps its state in globals


def lay_out(drawing: Drawing, name: str) -> Element:
    """Give an ``<svg>`` without namespaces, styles or titles, which has a ``g.node`` or ``g.edge`` for each part."""
    _check_drawable(drawing)
    svg = _draw_with_graphviz(drawing) if _pygraphviz() else draw_in_layers(drawing)
    svg.attrib |= {"xmlns": "http://www.w3.org/2000/svg", "class": "amr-graph", "role": "img"}
    svg.set("aria-label", printable(name))
    return svg


@functools.cache
def _pygraphviz() -> Any:
    try:
        import pygraphviz
    except ImportError as error:
        _logger.info("Graphviz cannot be loaded (%s), so graphs get a plainer layout", error)
        return None
    return pygraphviz


def _draw_with_graphviz(drawing: Drawing) -> Element:
    edges = len(drawing.arrows)
    is_small = edges <= _MOST_EDGES_HERE and edges - len(drawing.boxes) < _MOST_REFERENCES_HERE
    svg = ElementTree.fromstring((_run_dot_here if is_small else _run_dot_apart)(drawing.to_dot()))
    for element in svg.iter():
        element.tag = element.tag.rpartition("}")[2]
        element.attrib = {key: value for key, value in element.items() if key != "style" and "}" not in key}
    for group in list(svg.iter("g")):
        for title in group.findall("title"):
            group.remove(title)
    return svg


def _run_dot_here(dot: str) -> bytes:
    with _layout_lock:
        graph = _pygraphviz().AGraph(string=dot)
        try:
            return bytes(graph.draw(format="svg", prog="dot"))
        finally:
            graph.close()


def _run_dot_apart(dot: str) -> bytes:
    """Graphviz holds the interpreter's lock while it works, which would stop every other thread of a server."""
    try:
        command = [sys.executable, "-P", "-c", _DOT_PROGRAM]
        done = subprocess.run(command, input=dot.encode(), capture_output=True, check=False)
    except OSError:
        return _run_dot_here(dot)
    if done.returncode < 0:
        raise InputError("Graphviz broke down on this graph: split it")
    # As where Python is embedded in another program, and a new one cannot find its packages.
    return done.stdout if done.returncode == 0 else _run_dot_here(dot)


def _check_drawable(drawing: Drawing) -> None:
    """Layout cannot be interrupted, and its time grows steeply with the levels that edges pass through."""
    level = drawing.levels()
    passed = sum(max(abs(level[arrow.child] - level[arrow.parent]) - 1, 0) for arrow in drawing.arrows)
    if passed + len(drawing.arrows) - len(level) > _MAX_CROSSED_LEVELS:
        raise InputError("The graph has too many re-entrant edges to draw: split it")
