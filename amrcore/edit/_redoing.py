"""Let a parser decode the edges again around a person's work."""

from __future__ import annotations

from dataclasses import replace

from amrcore.abilities.assistance import Assistant
from amrcore.edit._carry import match_nodes
from amrcore.edit._marks import Marks, marks_of
from amrcore.graph import Edge
from amrcore.record import Record


def redo_edges(record: Record, assistant: Assistant) -> Record:
    """Keep the nodes, their spans, the top and a person's edges with their marks, and decode the other edges."""
    marks = marks_of(record)
    aligned = {edge for alignment in record.alignments if alignment.by_person for edge in alignment.edges}
    kept = [edge for edge in record.graph.edges if edge in marks.by_person or edge in aligned]
    redone = assistant.redo_edges(record, kept)
    # A constant that moves gets a new id, and so may the others under its old and its new parent.
    ids = match_nodes(record.graph, redone.graph)
    present = set(redone.graph.edges)
    by_person = frozenset(
        new for edge in kept if (new := Edge(edge.source, edge.role, ids.get(edge.target, edge.target))) in present
    )
    nodes = {ids[node]: value for node, value in marks.nodes.items() if node in ids}
    edges = {edge: value for edge, value in marks_of(redone).edges.items() if edge not in by_person}
    return replace(redone, confidence=Marks(nodes, edges, by_person))
