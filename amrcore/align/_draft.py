"""The alignment of one record while it is being made: disjoint spans that nodes open or join."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from amrcore._text.escapes import aligner_form
from amrcore._text.markup import markup_tokens
from amrcore.alignment import Alignment
from amrcore.graph import strip_sense, unquote
from amrcore.layout import walk
from amrcore.record import Record

_NEEDLESS_QUOTES = re.compile(r'^"([-+]|\d+|imperative|expressive|interrogative)"$')
_OP = re.compile(r":op(\d{1,6})")


@dataclass(eq=False, slots=True)
class Span:
    """Tokens ``start:end`` and their nodes. A person's span is ``locked``: nothing joins it."""

    start: int
    end: int
    nodes: list[str] = field(default_factory=list)
    locked: bool = False

    def gap(self, start: int, end: int) -> int:
        """How many steps lead from this span to another: 1 to a neighbour, 0 if they overlap."""
        return max(start - self.end + 1, self.start - end + 1, 0)


class Draft:
    """A record's words and graph, indexed for the rules, and the spans made so far."""

    def __init__(self, record: Record) -> None:
        self.record = record
        self.cased = record.require_sentence().words
        if not self.cased:
            raise record.error("The record's sentence is empty, so there is nothing to align its graph to")
        self.words = [aligner_form(word) for word in self.cased]
        self.markup = markup_tokens(self.cased)
        self.free = [index not in self.markup for index in range(len(self.words))]

        graph = record.graph
        self.label = {node.id: _NEEDLESS_QUOTES.sub(r"\1", node.label) for node in graph.nodes}
        self.stem = {node.id: stem_of(node.label, node.constant) for node in graph.nodes}
        self.constants = {node.id for node in graph.nodes if node.constant}
        self.outgoing: dict[str, list[tuple[str, str]]] = {node: [] for node in self.label}
        self.incoming: dict[str, list[tuple[str, str]]] = {node: [] for node in self.label}
        self.neighbours: dict[str, list[str]] = {node: [] for node in self.label}
        self.written_under: dict[str, str] = {}
        for branch in walk(graph):
            edge = branch.edge
            self.outgoing[edge.source].append((edge.role, edge.target))
            self.incoming[edge.target].append((edge.role, edge.source))
            self.neighbours[edge.source].append(edge.target)
            self.neighbours[edge.target].append(edge.source)
            if branch.declares:
                self.written_under[branch.child] = branch.parent
        self.nodes = [graph.top, *self.written_under]

        self.span_of: dict[str, Span] = {}
        self.span_at: dict[int, Span] = {}
        self._given = tuple(alignment for alignment in record.alignments if alignment.by_person)
        for alignment in self._given:
            span = Span(alignment.start, alignment.end, list(alignment.nodes), locked=True)
            self.span_of.update(dict.fromkeys(alignment.nodes, span))
            for index in alignment.tokens:
                self.free[index] = False

    def unaligned(self) -> Iterator[str]:
        """The nodes that are still unaligned when their turn comes, in written order."""
        return (node for node in self.nodes if node not in self.span_of)

    def children(self, node: str, *roles: str) -> list[str]:
        """The targets of a node's edges with these roles, in the order of the roles."""
        return [target for wanted in roles for role, target in self.outgoing[node] if role == wanted]

    def parents(self, node: str, *roles: str) -> list[str]:
        """The sources of the edges with these roles that lead to a node."""
        return [source for wanted in roles for role, source in self.incoming[node] if role == wanted]

    def ops(self, node: str) -> list[str]:
        """A node's ``:opN`` children in numerical order."""
        numbered = [(int(match[1]), child) for role, child in self.outgoing[node] if (match := _OP.fullmatch(role))]
        return [child for _, child in sorted(numbered)]

    def word_of(self, node: str) -> str:
        """The words of a node's span, or nothing if it has none."""
        span = self.span_of.get(node)
        return " ".join(self.words[span.start : span.end]) if span else ""

    def is_free(self, start: int, end: int) -> bool:
        """Tell whether a new span may cover these tokens."""
        return end <= len(self.free) and all(self.free[start:end])

    def open(self, start: int, end: int, nodes: Iterable[str]) -> None:
        """Make a span for those of the nodes that have none."""
        span = Span(start, end)
        for index in range(start, end):
            self.free[index] = False
            self.span_at[index] = span
        self.add(span, nodes)

    def add(self, span: Span, nodes: Iterable[str]) -> None:
        """Put on a span those of the nodes that have none."""
        for node in nodes:
            if node not in self.span_of:
                self.span_of[node] = span
                span.nodes.append(node)

    def join(self, node: str, hosts: Iterable[str]) -> bool:
        """Put a node on the span of the first host that has one to join, and tell whether any had."""
        for host in hosts:
            span = self.span_of.get(host)
            if span and not span.locked:
                self.add(span, [node])
                return True
        return False

    def finished(self) -> Record:
        """The record with the person's alignments and the new spans, in the order of the sentence."""
        spans = dict.fromkeys(self.span_at.values())
        made = [Alignment(tuple(range(span.start, span.end)), tuple(span.nodes)) for span in spans]
        return replace(self.record, alignments=tuple(sorted((*self._given, *made), key=lambda each: each.start)))


def stem_of(label: str, constant: bool) -> str:
    """A label as it might be spelt in a sentence: lower case, with no quotes or sense number."""
    return aligner_form(unquote(label) if constant or label.startswith('"') else strip_sense(label))
