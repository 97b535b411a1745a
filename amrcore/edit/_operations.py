"""The edits that a person makes by pointing. Each raises `InputError` if it cannot be made."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

import networkx as nx

from amrcore.alignment import CONCEPT, Alignment
from amrcore.edit._draft import Draft, Edited, claim_spans
from amrcore.errors import InputError
from amrcore.graph import Edge, GraphBuilder, Node, invert_role, is_inverted, is_symbol, quote, unquote
from amrcore.record import Record

_PLAIN_CONSTANT = re.compile(r"[-+]|[-+]?\d+(\.\d+)?")
_MODES = frozenset({"expressive", "imperative", "interrogative"})
_NEW_CONSTANT = "a new constant"  # no id has a space


def set_label(record: Record, node: str, label: str) -> Edited:
    """Change a concept or a constant. The node keeps its id, and its span becomes a person's."""
    draft = Draft(record)
    old = draft.node(node)
    draft.nodes[node] = replace(old, label=_constant_label(label) if old.constant else _concept_label(label))
    draft.alignments = claim_spans(draft.alignments, [node])
    return draft.finish(node)


def add_node(
    record: Record, parent: str, role: str, label: str, *, tokens: Sequence[int] = (), constant: bool | None = None
) -> Edited:
    """Add a node under ``parent``, and align it, as a person, to ``tokens``, which leave their old spans.

    Unless ``constant`` says, the node is a constant if it is a number, a sign, a quoted string or a mode.
    """
    draft = Draft(record)
    draft.concept(parent)
    role, label = _role(role), label.strip()
    if constant is None:
        constant = bool(_PLAIN_CONSTANT.fullmatch(label)) or label.startswith('"') or role == ":mode"
    if constant:
        node = Node(_NEW_CONSTANT, _constant_label(label), constant=True)
        edge = Edge(parent, role, node.id, declares=True)
    else:
        node = Node(GraphBuilder(reserved=draft.nodes).add_concept(label), _concept_label(label))
        edge = replace(_written_edge(parent, role, node.id), declares=True)
    draft.nodes[node.id] = node
    draft.edges.append(edge)
    if tokens:
        span = Alignment(tuple(tokens), (node.id,), by_person=True)
        draft.alignments = [*_without_tokens(draft.alignments, span.tokens), span]
    return draft.finish(node.id)


def delete_node(record: Record, node: str) -> Edited:
    """Remove a node, and whatever only it joined to the top. A top hands over to its one neighbouring concept."""
    draft = Draft(record)
    draft.node(node)
    if node == draft.top:
        heirs = [other for other in record.graph.neighbours(node) if other != node and not record.graph[other].constant]
        if len(heirs) != 1:
            advice = "make another node the top first" if heirs else "a graph needs at least one concept"
            raise InputError(f"The top cannot be deleted: {advice}")
        draft.top = heirs[0]
    draft.edges = [edge for edge in draft.edges if node not in (edge.source, edge.target)]
    kept = _joined_to_top(draft)
    draft.nodes = {key: value for key, value in draft.nodes.items() if key in kept}
    draft.edges = [edge for edge in draft.edges if edge.source in kept]
    return draft.finish()


def add_edge(record: Record, source: str, role: str, target: str) -> Edited:
    """Join two concepts. The edge is written under ``source``, so ``role`` may end in ``-of``."""
    draft = Draft(record)
    edge = _written_edge(draft.concept(source).id, _role(role), draft.concept(target).id)
    _check_is_new(draft, edge)
    draft.edges.append(edge)
    return draft.finish(target)


def set_role(record: Record, edge: Edge, role: str) -> Edited:
    """Relabel an edge, where it is written. A role that ends in ``-of`` turns the edge round."""
    draft = Draft(record)
    index = draft.index_of(edge)
    old, role = draft.edges[index], _role(role)
    if is_inverted(role) and not draft.nodes[old.target].constant:
        new = Edge(old.target, invert_role(role), old.source, inverted=not old.inverted, declares=old.declares)
    else:
        new = replace(old, role=role)
    if new != old:
        _check_is_new(draft, new)
    draft.edges[index] = new
    draft.alignments = [
        replace(alignment, edges=tuple(new if aligned == old else aligned for aligned in alignment.edges))
        for alignment in draft.alignments
    ]
    return draft.finish(old.target)


def delete_edge(record: Record, edge: Edge) -> Edited:
    """Remove an edge, unless that would cut the graph in two. A constant goes with its edge."""
    draft = Draft(record)
    del draft.edges[draft.index_of(edge)]
    if draft.nodes[edge.target].constant:
        del draft.nodes[edge.target]
    if apart := [node for node in (edge.source, edge.target) if node in draft.nodes.keys() - _joined_to_top(draft)]:
        label = draft.nodes[apart[0]].label
        raise InputError(f"Only this edge joins {label} to the graph: join it elsewhere first, or delete the node")
    return draft.finish()


def set_top(record: Record, node: str) -> Edited:
    """Make a concept the top."""
    draft = Draft(record)
    draft.top = draft.concept(node).id
    return draft.finish(node)


def _concept_label(label: str) -> str:
    label = label.strip()
    if not (is_symbol(label) and label.isprintable()):
        raise InputError(f'{label!r} cannot be a concept: it must be one word, with none of " ( ) / : ~')
    return label


def _constant_label(label: str) -> str:
    label = label.strip()
    if not label:
        raise InputError("A constant cannot be empty")
    return label if _PLAIN_CONSTANT.fullmatch(label) or label in _MODES else quote(unquote(label))


def _role(role: str) -> str:
    name = role.strip().removeprefix(":")
    inverted_twice = is_inverted(f":{name}") and is_inverted(invert_role(f":{name}"))
    if inverted_twice or not re.fullmatch(r"[A-Za-z][A-Za-z0-9-]*", name):
        raise InputError(f"{role!r} cannot be a role: write one such as :ARG0, :ARG1-of or :time")
    return ":" + re.sub(r"(?i)^arg(?=\d)", "ARG", name)


def _written_edge(parent: str, role: str, child: str) -> Edge:
    return Edge(child, invert_role(role), parent, inverted=True) if is_inverted(role) else Edge(parent, role, child)


def _check_is_new(draft: Draft, edge: Edge) -> None:
    if edge in draft.edges:
        raise InputError(f"The graph already has the edge {edge.source} {edge.role} {edge.target}")


def _joined_to_top(draft: Draft) -> set[str]:
    links = nx.Graph([(edge.source, edge.target) for edge in draft.edges])
    links.add_node(draft.top)
    return set(nx.node_connected_component(links, draft.top))


def _without_tokens(alignments: Sequence[Alignment], taken: Sequence[int]) -> list[Alignment]:
    kept = []
    for alignment in alignments:
        left = tuple(token for token in alignment.tokens if alignment.kind != CONCEPT or token not in taken)
        if left:
            kept.append(replace(alignment, tokens=left))
    return kept
