"""A record taken apart for editing, and put together again with its constants' ids renewed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count

import networkx as nx

from amrcore.alignment import CONCEPT, Alignment
from amrcore.edit._labels import NUMBERED_ROLES, checked_role
from amrcore.edit._marks import Marks, marks_of
from amrcore.errors import InputError
from amrcore.graph import Edge, GraphBuilder, Node, invert_role, is_inverted
from amrcore.graph_kind import GraphKind
from amrcore.record import Record


@dataclass(frozen=True)
class Edited:
    """The record after an edit, with the id of the node and the edge that the edit made or changed, if any."""

    record: Record
    focus: str | None = None
    focus_edge: Edge | None = None


class Draft:
    """Nodes, edges and alignments that may be changed freely until `finish`."""

    def __init__(self, record: Record) -> None:
        marks = marks_of(record)
        self._record = record
        self._new_constants = count()
        self.top = record.graph.top
        self.nodes = {node.id: node for node in record.graph.nodes}
        self.edges = list(record.graph.edges)
        self.alignments = list(record.alignments)
        self.node_confidence = dict(marks.nodes)
        self.edge_confidence = dict(marks.edges)
        self.by_person = set(marks.by_person)

    def node(self, node_id: str) -> Node:
        if node_id not in self.nodes:
            raise InputError(f"The graph has no node {node_id}")
        return self.nodes[node_id]

    def concept(self, node_id: str) -> Node:
        node = self.node(node_id)
        if node.constant:
            raise InputError(f"{node.label} is a constant: choose a concept")
        return node

    def edge(self, edge: Edge) -> Edge:
        """The graph's own copy of an edge, which knows how it is written."""
        if edge not in self.edges:
            raise InputError(f"The graph has no edge {edge.source} {edge.role} {edge.target}")
        return self.edges[self.edges.index(edge)]

    def role(self, parent: str, typed: str) -> str:
        """A role as a person typed it under ``parent``, where ``:op`` stands for the next free one."""
        role = checked_role(typed, self._record.kind)
        if role not in NUMBERED_ROLES or self._record.kind is not GraphKind.AMR:
            return role
        taken = {edge.role for edge in self.edges if edge.source == parent}
        return next(numbered for number in count(1) if (numbered := f"{role}{number}") not in taken)

    def new_node(self, label: str, *, constant: bool = False) -> str:
        if constant:
            node_id = f"new constant {next(self._new_constants)}"  # no other id has a space
        else:
            node_id = GraphBuilder(reserved=self.nodes).add_concept(label)
        self.nodes[node_id] = Node(node_id, label, constant)
        return node_id

    def written_edge(self, parent: str, role: str, child: str, *, declares: bool = False) -> Edge:
        """The edge that PENMAN would write so."""
        if is_inverted(role) and not self.nodes[child].constant:
            return Edge(child, invert_role(role), parent, inverted=True, declares=declares)
        return Edge(parent, role, child, declares=declares)

    def twin_of(self, edge: Edge) -> Edge | None:
        """An edge of the graph that says the same."""
        target = self.nodes[edge.target]
        for other in self.edges:
            if (other.source, other.role) == (edge.source, edge.role):
                value = self.nodes[other.target]
                if value == target or (value.constant and target.constant and value.label == target.label):
                    return other
        return None

    def join(self, edge: Edge, at: int | None = None) -> Edge:
        """Add a person's edge, last unless a place is given."""
        if self.twin_of(edge):
            target = self.nodes[edge.target]
            value = target.label if target.constant else target.id
            raise InputError(f"The graph already has the edge {edge.source} {edge.role} {value}")
        self.edges.insert(len(self.edges) if at is None else at, edge)
        self.by_person.add(edge)
        return edge

    def swap(self, old: Edge, new: Edge) -> Edge:
        """Put a person's edge in the place of another, with its words."""
        if old == new:
            self.by_person.add(old)
            return old
        self.join(new, at=self.cut(old))
        self.pass_words(old, new)
        return new

    def cut(self, edge: Edge) -> int:
        """Remove an edge, and tell where it stood."""
        index = self.edges.index(edge)
        del self.edges[index]
        return index

    def pass_words(self, old: Edge, new: Edge) -> None:
        self.alignments = [
            replace(each, edges=tuple(dict.fromkeys(new if edge == old else edge for edge in each.edges)))
            for each in self.alignments
        ]

    def relabel(self, node_id: str, label: str) -> None:
        self.nodes[node_id] = replace(self.nodes[node_id], label=label)
        self.node_confidence.pop(node_id, None)
        self.alignments = claim_spans(self.alignments, [node_id])

    def align(self, nodes: Sequence[str], tokens: Sequence[int]) -> None:
        """Make a person's span, whose nodes and tokens leave their old ones. With no tokens, the nodes only leave."""
        kept = []
        for each in self.alignments:
            if each.kind == CONCEPT:
                left_tokens = tuple(token for token in each.tokens if token not in tokens)
                left_nodes = tuple(node for node in each.nodes if node not in nodes)
                if left_tokens and left_nodes:
                    kept.append(replace(each, tokens=left_tokens, nodes=left_nodes))
            else:
                kept.append(each)
        self.alignments = [*kept, Alignment(tuple(tokens), tuple(nodes), by_person=True)] if tokens else kept

    def joined_to_top(self) -> set[str]:
        links = nx.Graph()
        links.add_edges_from((edge.source, edge.target) for edge in self.edges)
        links.add_node(self.top)
        return set(nx.node_connected_component(links, self.top))

    def prune(self) -> None:
        """Remove whatever is no longer joined to the top."""
        kept = self.joined_to_top()
        self.nodes = {key: node for key, node in self.nodes.items() if key in kept}
        self.edges = [edge for edge in self.edges if edge.source in kept]

    def finish(
        self, focus: str | None = None, focus_edge: Edge | None = None, renamed: Mapping[str, str] | None = None
    ) -> Edited:
        builder = GraphBuilder()
        concepts = (node for node in self.nodes.values() if not node.constant)
        ids = {node.id: builder.add_concept(node.label, (renamed or {}).get(node.id, node.id)) for node in concepts}
        for edge in self.edges:
            source, target = ids[edge.source], self.nodes[edge.target]
            if target.constant:
                ids[edge.target] = builder.add_constant(source, edge.role, target.label)
            elif edge.inverted:
                builder.add_edge(ids[edge.target], invert_role(edge.role), source, declares=edge.declares)
            else:
                builder.add_edge(source, edge.role, ids[edge.target], declares=edge.declares)
        edges = {edge: replace(edge, source=ids[edge.source], target=ids[edge.target]) for edge in self.edges}
        marks = Marks(self.node_confidence, self.edge_confidence, frozenset(self.by_person))
        record = replace(
            self._record,
            graph=builder.build(ids[self.top]),
            alignments=follow(self.alignments, ids, edges.get),
            confidence=marks.follow(ids, edges.get) or None,
        )
        return Edited(record, ids[focus] if focus else None, edges[focus_edge] if focus_edge else None)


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
