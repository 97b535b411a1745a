"""Merge two nodes that stand for one thing."""

from __future__ import annotations

from dataclasses import replace

from amrcore.alignment import CONCEPT, REENTRANCY, Alignment
from amrcore.edit._draft import Draft, Edited, claim_spans
from amrcore.errors import InputError
from amrcore.graph import Edge, Graph
from amrcore.record import Record


def merge_nodes(record: Record, node: str, into: str) -> Edited:
    """Let ``into`` take over the edges of ``node``, which goes. What both said, such as a name, is said once.

    Words that stood for ``node`` alone go to ``into`` if it has none. Otherwise they mention it again, as "he" does,
    and are aligned as a re-entrancy to the edges that it took over; or, where there are none, join its span.
    """
    draft = Draft(record)
    if draft.concept(node) == draft.concept(into):
        raise InputError(f"{node} cannot be merged with itself")
    heirs = {node: into, **_same_names(record.graph, node, into)}
    moved = _move_edges(draft, heirs)
    for gone in heirs:
        del draft.nodes[gone]
    draft.top = heirs.get(draft.top, draft.top)
    draft.node_confidence.pop(into, None)
    _move_words(draft, heirs, [edge for edge in moved if edge.target == into], into)
    return draft.finish(into)


def _same_names(graph: Graph, node: str, into: str) -> dict[str, str]:
    def names(entity: str) -> dict[tuple[tuple[str, str], ...], str]:
        found = (graph[edge.target] for edge in graph.outgoing(entity) if edge.role == ":name")
        return {
            tuple((edge.role, graph[edge.target].label) for edge in graph.outgoing(name.id)): name.id
            for name in found
            if name.label == "name" and not name.constant and name.id not in (node, into)
        }

    kept = names(into)
    return {name: kept[words] for words, name in names(node).items() if words in kept and name not in kept.values()}


def _move_edges(draft: Draft, heirs: dict[str, str]) -> list[Edge]:
    """Give the edges as they now are. A constant that is no longer needed joins ``heirs``."""
    moved = []
    for old in [edge for edge in draft.edges if edge.source in heirs or edge.target in heirs]:
        source, target = heirs.get(old.source, old.source), heirs.get(old.target, old.target)
        child_stays = (old.source if old.inverted else old.target) not in heirs
        new = replace(old, source=source, target=target, declares=old.declares and child_stays)
        if source == target:
            draft.cut(old)
        elif twin := draft.twin_of(new):
            draft.cut(old)
            draft.pass_words(old, twin)
            if twin.target != target:
                heirs[target] = twin.target
            moved.append(twin)
        else:
            moved.append(draft.swap(old, new))
    return list(dict.fromkeys(moved))


def _move_words(draft: Draft, heirs: dict[str, str], reusing: list[Edge], into: str) -> None:
    aligned = {node for span in draft.alignments if span.kind == CONCEPT for node in span.nodes}
    successors = {gone: heir for gone, heir in heirs.items() if heir not in aligned}
    kept: list[Alignment] = []
    freed: list[int] = []
    for each in draft.alignments:
        nodes = tuple(successors.get(node, node) for node in each.nodes if node in successors or node not in heirs)
        if nodes or each.kind != CONCEPT:
            kept.append(replace(each, nodes=nodes))
        else:
            freed += each.tokens
    own = next((span for span in kept if span.kind == CONCEPT and into in span.nodes), None)
    if freed and reusing:
        kept.append(Alignment(tuple(freed), edges=tuple(reusing), kind=REENTRANCY, by_person=True))
    elif freed and own:
        kept[kept.index(own)] = replace(own, tokens=(*own.tokens, *freed))
    elif freed:
        kept.append(Alignment(tuple(freed), (into,)))
    draft.alignments = claim_spans(kept, [into])
