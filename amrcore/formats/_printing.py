"""A graph as indented PENMAN text, with the place of each node in that text."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass

from amrcore.formats._syntax import Mark, needs_quotes
from amrcore.graph import Edge, Graph, Node, quote, unquote
from amrcore.layout import walk

_INDENT = "    "
_STRING = re.compile(r'"(?:[^"\\\r\n]|\\[^\r\n])*+"')


@dataclass(frozen=True, slots=True)
class Mention:
    """A node at ``start:end`` of a graph's text, in code points.

    One that ``declares`` covers ``c / cat``, or a constant; any other covers a bare variable.
    """

    node: str
    start: int
    end: int
    declares: bool


def write_graph(graph: Graph) -> str:
    """Write a graph in PENMAN, a role a line. A node's leading constants stay on its line."""
    return write_marked_graph(graph, ())


def write_marked_graph(graph: Graph, marks: Iterable[Mark]) -> str:
    """Write a graph with inline alignments."""
    return "".join(_Printer(graph, marks).pieces)


def locate_nodes(graph: Graph) -> list[Mention]:
    """Give where each node and each reference stands in `write_graph`'s text, in order."""
    return _Printer(graph, ()).mentions


class _Printer:
    def __init__(self, graph: Graph, marks: Iterable[Mark]) -> None:
        self.pieces: list[str] = []
        self.mentions: list[Mention] = []
        self._graph = graph
        self._marks: dict[tuple[str | Edge, bool], str] = {
            (mark.target, mark.on_reference): mark.text for mark in marks
        }
        self._length = 0
        self._print()

    def _print(self) -> None:
        unclosed = [self._graph.top]
        self._declare(self._graph.top)
        on_node_line = True
        for branch in walk(self._graph):
            while unclosed[-1] != branch.parent:
                unclosed.pop()
                self._add(")")
                on_node_line = False
            child = self._graph[branch.child]
            on_node_line = on_node_line and child.constant
            self._add(" " if on_node_line else "\n" + _INDENT * len(unclosed))
            self._add(f"{branch.role}{self._marks.get((branch.edge, False), '')} ")
            if child.constant:
                self._mention(child.id, self._label(child), declares=True)
                self._add(self._marks.get((child.id, False), ""))
            elif branch.declares:
                self._declare(child.id)
                unclosed.append(child.id)
                on_node_line = True
            else:
                self._mention(child.id, child.id, declares=False)
                self._add(self._marks.get((branch.edge, True), ""))
        self._add(")" * len(unclosed))

    def _declare(self, variable: str) -> None:
        self._add("(")
        self._mention(variable, f"{variable} / {self._label(self._graph[variable])}", declares=True)
        self._add(self._marks.get((variable, False), ""))

    def _label(self, node: Node) -> str:
        """Quote a label that would not read back as itself, such as 3/4 or a constant spelt like a variable."""
        label = node.label
        if needs_quotes(label, constant=node.constant) or (node.constant and label in self._graph):
            return label if _STRING.fullmatch(label) else quote(unquote(label))
        return label

    def _mention(self, node_id: str, text: str, *, declares: bool) -> None:
        self.mentions.append(Mention(node_id, self._length, self._length + len(text), declares))
        self._add(text)

    def _add(self, text: str) -> None:
        self.pieces.append(text)
        self._length += len(text)
