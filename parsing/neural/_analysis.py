"""An aligned graph as the parser's two stages see it: spans with their pieces, and arcs between pieces."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from amrcore.graph import Graph
from amrcore.layout import walk
from amrcore.record import Record
from amrcore.sentence import Sentence
from parsing._common.fragments import span_of_nodes
from parsing._common.graphs import unnumbered
from parsing._common.words import plain_label
from parsing.neural._pieces import Piece, Span, date_piece

_DATE_ROLES = frozenset({":day", ":month", ":year", ":decade", ":century", ":quarter", ":time"})


class WrittenArc(NamedTuple):
    """An edge as PENMAN writes it, between pieces counted through the sentence. ``:op2`` is ``:op``."""

    parent: int
    child: int
    role: str


@dataclass(frozen=True)
class Analysis:
    """``top`` is a piece's number, or None if it is not aligned, and ``node_ids`` has each piece's node.

    ``by_person`` has the starts of a person's spans.
    """

    sentence: Sentence
    spans: tuple[Span, ...]
    arcs: tuple[WrittenArc, ...]
    top: int | None
    node_ids: tuple[str, ...]
    by_person: frozenset[int]

    def with_pieces_sorted(self, key: Callable[[Span, Piece], Any]) -> Analysis:
        """Put each span's pieces in the order that the network will predict them in."""
        spans: list[Span] = []
        moved: dict[int, int] = {}
        for span in self.spans:
            keys = [key(span, piece) for piece in span.pieces]
            order = sorted(range(len(keys)), key=keys.__getitem__)
            first = len(moved)
            moved.update({first + old: first + new for new, old in enumerate(order)})
            spans.append(span._replace(pieces=tuple(span.pieces[old] for old in order)))
        arcs = tuple(WrittenArc(moved[arc.parent], moved[arc.child], arc.role) for arc in self.arcs)
        top = None if self.top is None else moved[self.top]
        node_ids = tuple(self.node_ids[old] for old in moved)
        return replace(self, spans=tuple(spans), arcs=arcs, top=top, node_ids=node_ids)


def analyse(record: Record) -> Analysis:
    """Cut an aligned record into spans and arcs. ``:wiki`` and unaligned nodes are left out."""
    graph = record.graph
    places = span_of_nodes(record)
    pieces, absorbed = _pieces(graph, places)
    members: dict[tuple[int, int], list[str]] = {}
    for node_id in pieces:
        if node_id in places and node_id not in absorbed:
            members.setdefault(places[node_id], []).append(node_id)
    ordered = sorted(members.items())
    numbers = {node_id: n for n, node_id in enumerate(node_id for _, group in ordered for node_id in group)}
    arcs = (
        WrittenArc(numbers[branch.parent], numbers[branch.child], unnumbered(branch.role))
        for branch in walk(graph)
        if branch.parent in numbers and branch.child in numbers and branch.parent != branch.child
    )
    spans = (Span(start, end, tuple(pieces[node_id] for node_id in group)) for (start, end), group in ordered)
    by_person = frozenset(span.start for span in record.concept_spans if span.by_person)
    return Analysis(
        record.require_sentence(), tuple(spans), tuple(arcs), numbers.get(graph.top), tuple(numbers), by_person
    )


def _pieces(graph: Graph, places: dict[str, tuple[int, int]]) -> tuple[dict[str, Piece], set[str]]:
    """Give each node's piece, and the constants that get none of their own."""
    pieces = {node.id: Piece(plain_label(node.label), node.constant) for node in graph.nodes}
    absorbed = {edge.target for edge in graph.edges if edge.role == ":wiki" and graph[edge.target].constant}
    for node in graph.nodes:
        if node.label not in ("name", "date-entity"):
            continue
        constants = [edge for edge in graph.outgoing(node.id) if graph[edge.target].constant]
        if node.label == "name":
            own = sorted((e for e in constants if unnumbered(e.role) != e.role), key=lambda e: (len(e.role), e.role))
            attributes = tuple((f":op{n}", graph[edge.target].label) for n, edge in enumerate(own, 1))
            pieces[node.id] = Piece("name", attributes=attributes)
        else:
            own = [e for e in constants if e.role in _DATE_ROLES and places.get(e.target) == places.get(node.id)]
            pieces[node.id] = date_piece({edge.role: pieces[edge.target].label for edge in own})
        absorbed.update(edge.target for edge in own)
    return pieces, absorbed
