"""Edits of edges. Each raises `InputError` if it cannot be made, and an edge that it makes is a person's."""

from __future__ import annotations

from dataclasses import replace

from amrcore.edit._draft import Draft, Edited
from amrcore.errors import InputError
from amrcore.graph import Edge, invert_role, is_inverted
from amrcore.record import Record


def add_edge(record: Record, source: str, role: str, target: str) -> Edited:
    """Join two concepts. The edge is written under ``source``, so ``role`` may end in ``-of``."""
    draft = Draft(record)
    edge = draft.written_edge(draft.concept(source).id, draft.role(source, role), draft.concept(target).id)
    return draft.finish(target, draft.join(edge))


def set_role(record: Record, edge: Edge, role: str) -> Edited:
    """Relabel an edge, where it is written. A role that ends in ``-of`` turns the edge round."""
    return move_edge(record, edge, role=role)


def reverse_edge(record: Record, edge: Edge) -> Edited:
    """Swap an edge's source and target. It stays where it is written."""
    draft = Draft(record)
    old = draft.edge(edge)
    if draft.nodes[old.target].constant:
        raise InputError(f"An edge to the constant {draft.nodes[old.target].label} cannot be reversed")
    return draft.finish(old.target, draft.swap(old, _turned(old, old.role)))


def move_edge(
    record: Record, edge: Edge, *, source: str | None = None, target: str | None = None, role: str | None = None
) -> Edited:
    """Give an edge another source, target or role, unless that would cut the graph in two."""
    draft = Draft(record)
    old = draft.edge(edge)
    constant = draft.nodes[old.target].constant
    new = replace(old, source=draft.concept(source or old.source).id)
    if target not in (None, old.target):
        if constant:
            raise InputError(f"The constant {draft.nodes[old.target].label} cannot be without its edge: delete it")
        new = replace(new, target=draft.concept(target).id)
    if _written_child(new) != _written_child(old):
        new = replace(new, declares=False)
    if role is not None:
        role = draft.role(new.source, role)
        new = _turned(new, invert_role(role)) if is_inverted(role) and not constant else replace(new, role=role)
    if new.source == new.target and old.source != old.target:
        raise InputError(f"That would join {draft.nodes[new.source].label} to itself")
    new = draft.swap(old, new)
    _check_whole(draft, old)
    return draft.finish(target or old.target, new)


def delete_edge(record: Record, edge: Edge) -> Edited:
    """Remove an edge, unless that would cut the graph in two. A constant goes with its edge."""
    draft = Draft(record)
    draft.cut(draft.edge(edge))
    if draft.nodes[edge.target].constant:
        del draft.nodes[edge.target]
    _check_whole(draft, edge)
    return draft.finish()


def keep_edge(record: Record, edge: Edge, *, kept: bool = True) -> Edited:
    """Make an edge a person's as it is, or leave it to the model again."""
    draft = Draft(record)
    edge = draft.edge(edge)
    draft.by_person = draft.by_person | {edge} if kept else draft.by_person - {edge}
    return draft.finish(edge.target, edge)


def _turned(edge: Edge, role: str) -> Edge:
    return Edge(edge.target, role, edge.source, inverted=not edge.inverted, declares=edge.declares)


def _written_child(edge: Edge) -> str:
    return edge.source if edge.inverted else edge.target


def _check_whole(draft: Draft, removed: Edge) -> None:
    apart = draft.nodes.keys() - draft.joined_to_top()
    if ends := [node for node in (removed.source, removed.target) if node in apart]:
        label = draft.nodes[ends[0]].label
        raise InputError(f"Only this edge joins {label} to the graph: join it elsewhere first, or delete the node")
