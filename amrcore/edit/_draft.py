"""A record taken apart for editing, and put together again with its constants' ids renewed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace

from amrcore.alignment import CONCEPT, Alignment
from amrcore.errors import InputError
from amrcore.graph import Edge, GraphBuilder, Node, invert_role
from amrcore.record import Record


@dataclass(frozen=True)
class Edited:
    """The record after an edit, and the id of the node that the edit made or changed, if there is one."""

    record: Record
    focus: str | None = None


class Draft:
    """Nodes, edges and alignments that may be changed freely until `finish`."""

    def __init__(self, record: Record) -> None:
        self._record = record
        self.top = record.graph.top
        self.nodes = {node.id: node for node in record.graph.nodes}
        self.edges = list(record.graph.edges)
        self.alignments = list(record.alignments)

    def node(self, node_id: str) -> Node:
        if node_id not in self.nodes:
            raise InputError(f"The graph has no node {node_id}")
        return self.nodes[node_id]

    def concept(self, node_id: str) -> Node:
        node = self.node(node_id)
        if node.constant:
            raise InputError(f"{node.label} is a constant: choose a concept")
        return node

    def index_of(self, edge: Edge) -> int:
        if edge not in self.edges:
            raise InputError(f"The graph has no edge {edge.source} {edge.role} {edge.target}")
        return self.edges.index(edge)

    def finish(self, focus: str | None = None) -> Edited:
        builder = GraphBuilder()
        ids = {key: builder.add_concept(node.label, key) for key, node in self.nodes.items() if not node.constant}
        for edge in self.edges:
            target = self.nodes[edge.target]
            if target.constant:
                ids[edge.target] = builder.add_constant(edge.source, edge.role, target.label)
            elif edge.inverted:
                builder.add_edge(edge.target, invert_role(edge.role), edge.source, declares=edge.declares)
            else:
                builder.add_edge(edge.source, edge.role, edge.target, declares=edge.declares)
        edges = {edge: replace(edge, target=ids[edge.target]) for edge in self.edges}
        alignments = follow(self.alignments, ids, edges.get)
        record = replace(self._record, graph=builder.build(self.top), alignments=alignments, confidence=None)
        return Edited(record, ids[focus] if focus else None)


def follow(
    alignments: Iterable[Alignment], nodes: Mapping[str, str], edge_now: Callable[[Edge], Edge | None]
) -> tuple[Alignment, ...]:
    """Give the alignments in a graph's new names, without those that have nothing left to point at."""
    kept = []
    for alignment in alignments:
        new_nodes = tuple(nodes[node] for node in alignment.nodes if node in nodes)
        new_edges = tuple(found for edge in alignment.edges if (found := edge_now(edge)))
        if new_nodes if alignment.kind == CONCEPT else new_edges:
            kept.append(replace(alignment, nodes=new_nodes, edges=new_edges))
    return tuple(kept)


def claim_spans(alignments: Iterable[Alignment], nodes: Iterable[str]) -> list[Alignment]:
    """Mark the spans of these nodes as a person's.

    An aligner cannot know why a person gave these words this concept, and might move it elsewhere.
    """
    chosen = set(nodes)
    return [replace(span, by_person=True) if chosen.intersection(span.nodes) else span for span in alignments]
