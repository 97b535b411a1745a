"""Replacing a concept or a role in one record."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from amrcore.edit import marks_of, set_label, set_role
from amrcore.errors import InputError
from amrcore.formats import read_graph
from amrcore.graph import Graph, invert_role, is_inverted
from amrcore.pattern import Label, Pattern, forward_role, plain_label
from amrcore.record import Record
from annotation.search.models import RenamedKind
from annotation.search.query import matched_parts


@dataclass(frozen=True)
class Replacement:
    """``old`` is found whatever its case, and with a ``pattern``, only within that pattern's matches."""

    kind: str
    old: str
    new: str
    pattern: Pattern | None = None

    @classmethod
    def checked(cls, kind: str, old: str, new: str, pattern: Pattern | None = None) -> Replacement:
        """Refuse names that no graph could have. Roles get their colon, and the old one loses its ``-of``."""
        if any(sign in old + new for sign in "*|"):
            raise InputError(f"A rename takes one exact {kind} for another, with no * or |")
        if kind == RenamedKind.CONCEPT:
            set_label(Record(read_graph("(c / concept)")), "c", new)
        else:
            old, new = f":{old.removeprefix(':')}", _spelt_role(new)
            if is_inverted(old):
                old, new = invert_role(old), invert_role(new)
        if old == new:
            raise InputError(f"The new {kind} is the same as the old one")
        return cls(kind, old, new, pattern)

    @property
    def label(self) -> Label:
        return Label(((plain_label(self.old),),))

    def places(self, graph: Graph) -> list[int]:
        """The indexes of the nodes, or of the edges, that would change."""
        within = matched_parts(self.pattern, graph) if self.pattern else None
        if self.kind == RenamedKind.CONCEPT:
            labels = [
                (index, node.label)
                for index, node in enumerate(graph.nodes)
                if not node.constant and (within is None or node.id in within.nodes)
            ]
        else:
            labels = [
                (index, forward_role(edge.role))
                for index, edge in enumerate(graph.edges)
                if within is None or edge in within.edges
            ]
        return [index for index, label in labels if self.label.fits(label) and label != self.new]

    def apply(self, record: Record) -> Record:
        """The record with its layout, its alignments and its marks kept."""
        places = self.places(record.graph)
        if not places:
            raise InputError(f"It has no {self.old} to rename")
        if self.kind == RenamedKind.CONCEPT:
            return _relabelled(record, {record.graph.nodes[index].id: self.new for index in places}, {})
        edges = record.graph.edges
        roles = {index: invert_role(self.new) if is_inverted(edges[index].role) else self.new for index in places}
        return _relabelled(record, {}, roles)


def reverted(record: Record, before: Graph, after: Graph) -> Record | None:
    """Take one rename back in a record that later renames have changed. None if they changed the same places.

    A rename keeps the variables and the order of the edges, so each place can be found again.
    """
    graph = record.graph
    if _shape(graph) != _shape(after):  # a correction has been carried to it
        return None
    labels = {node.id: node.label for node in before.nodes if not node.constant and after[node.id].label != node.label}
    if any(graph[node].label != after[node].label for node in labels):
        return None
    roles = {}
    for index, (old, new, now) in enumerate(zip(before.edges, after.edges, graph.edges, strict=True)):
        if (old.source, old.role) != (new.source, new.role):
            if (now.source, now.role) != (new.source, new.role):
                return None
            roles[index] = old.role if old.source == now.source else invert_role(old.role)
    return _relabelled(record, labels, roles)


def _shape(graph: Graph) -> object:
    """What no rename changes: the variables, and which of them each edge joins."""
    variables = {node.id for node in graph.nodes if not node.constant}
    return variables, [variables & {edge.source, edge.target} for edge in graph.edges]


def _relabelled(record: Record, labels: Mapping[str, str], roles: Mapping[int, str]) -> Record:
    """Give concepts, by id, and edges, by index, new labels."""
    changed = record
    for node, label in labels.items():
        # Only the graph is taken: nobody has looked at this span, so it must not become a person's.
        changed = replace(changed, graph=set_label(changed, node, label).record.graph)
    for index, role in roles.items():
        changed = set_role(changed, changed.graph.edges[index], role).record
    # A constant's id has its role in it, so even the ids of those that keep theirs may have moved.
    edges = dict(zip(record.graph.edges, changed.graph.edges, strict=True))
    ids = {node.id: node.id for node in record.graph.nodes}
    ids.update({old.target: new.target for old, new in edges.items() if record.graph[old.target].constant})
    return replace(changed, confidence=marks_of(record).follow(ids, edges.get) or None)


def _spelt_role(role: str) -> str:
    """A role as the editor would write it."""
    sample = Record(read_graph("(c / concept :value 1)"))
    return set_role(sample, sample.graph.edges[0], role).record.graph.edges[0].role
