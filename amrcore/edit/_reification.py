"""Turn an edge into the concept that says the same, and back, by a scheme's table."""

from __future__ import annotations

from dataclasses import replace

from amrcore.alignment import CONCEPT, RELATION, Alignment
from amrcore.edit._draft import Draft, Edited
from amrcore.edit._labels import AMR
from amrcore.errors import InputError
from amrcore.graph import Edge, invert_role
from amrcore.record import Record
from amrcore.scheme import Reification, Scheme

REIFICATIONS = AMR.reifications
"""Those of the built-in ``amr`` scheme."""


def reify(record: Record, edge: Edge, label: str | None = None, *, scheme: Scheme = AMR) -> Edited:
    """Replace an edge with its concept, or with ``label`` among several. Words that it alone had go to the concept."""
    draft = Draft(record)
    old = draft.edge(edge)
    backwards = old.role == ":domain" and not draft.nodes[old.target].constant  # :domain is :mod-of
    row = _reification(":mod" if backwards else old.role, label, scheme)
    roles = (row.target_role, row.source_role) if backwards else (row.source_role, row.target_role)
    node = draft.new_node(row.concept)
    to_source, to_target = Edge(node, roles[0], old.source), Edge(node, roles[1], old.target)
    upper, lower = (to_target, to_source) if old.inverted else (to_source, to_target)
    index = draft.cut(old)
    draft.join(replace(lower, declares=old.declares), at=index)
    draft.join(draft.written_edge(upper.target, invert_role(upper.role), node, declares=True), at=index)

    taken = {token for span in record.concept_spans for token in span.tokens}
    own = [each for each in draft.alignments if each.kind == RELATION and each.edges == (old,)]
    if free := [each for each in own if taken.isdisjoint(each.tokens)]:
        draft.alignments = [each for each in draft.alignments if each not in free]
        draft.align([node], [token for each in free for token in each.tokens])
    draft.pass_words(old, lower)
    return draft.finish(node)


def dereify(record: Record, node: str, *, scheme: Scheme = AMR) -> Edited:
    """Replace a concept that has just its two arguments with their edge. Words that it alone had go to the edge."""
    draft = Draft(record)
    row, to_source, to_target = _arguments(draft, node, scheme)
    # The new edge is written under the argument that the concept was written under.
    inverted = to_target.inverted and not to_source.inverted
    lower = to_source if inverted else to_target
    edge = Edge(to_source.target, row.role, to_target.target, inverted=inverted, declares=lower.declares)
    draft.join(edge, at=min(draft.edges.index(to_source), draft.edges.index(to_target)))
    for old in (to_source, to_target):
        draft.cut(old)
        draft.pass_words(old, edge)
    draft.alignments = [
        Alignment(each.tokens, edges=(edge,), kind=RELATION, by_person=True)
        if each.kind == CONCEPT and each.nodes == (node,)
        else each
        for each in draft.alignments
    ]
    del draft.nodes[node]
    draft.top = edge.source if draft.top == node else draft.top
    return draft.finish(edge.target, edge)


def _examples(scheme: Scheme) -> list[Reification]:
    return [row for row in scheme.reifications if row.role in (":location", ":time", ":place", ":temporal")]


def _reification(role: str, concept: str | None, scheme: Scheme) -> Reification:
    rows = [row for row in scheme.reifications if row.role == role]
    if not rows:
        usual = [row.role for row in _examples(scheme)]
        raise InputError(
            f"{role} has no reification" + f": only roles such as {' and '.join(usual)} have" * bool(usual)
        )
    for row in rows:
        if concept in (None, row.concept):
            return row
    raise InputError(f"{role} is reified as {' or '.join(row.concept for row in rows)}, not as {concept}")


def _arguments(draft: Draft, node: str, scheme: Scheme) -> tuple[Reification, Edge, Edge]:
    label = draft.concept(node).label
    rows = [row for row in scheme.reifications if row.concept == label]
    if not rows:
        example = "".join(f", as {row.concept} is of {row.role}" for row in _examples(scheme)[:1])
        raise InputError(f"{label} is not the reification of a role{example}")
    edges = [edge for edge in draft.edges if node in (edge.source, edge.target)]
    arguments = {edge.role: edge for edge in edges if edge.target != node}
    for row in rows:
        if row.source_role in arguments and row.target_role in arguments:
            pair = arguments[row.source_role], arguments[row.target_role]
            for edge in pair:
                edges.remove(edge)
            if edges:
                role = edges[0].role if edges[0].source == node else invert_role(edges[0].role)
                raise InputError(f"{label} also has {role}, which the edge {row.role} could not carry")
            draft.concept(pair[0].target)
            return row, *pair
    raise InputError(f"{label} needs both {rows[0].source_role} and {rows[0].target_role} to become {rows[0].role}")
