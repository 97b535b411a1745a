"""Carry alignments over a free edit of the PENMAN text, by working out which node became which."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import replace

from amrcore.edit._draft import claim_spans, follow
from amrcore.edit._marks import marks_of
from amrcore.graph import Edge, Graph, Node
from amrcore.record import Record

# A node's link to a neighbour that is already matched: the neighbour's new id, the role, and whether it points out.
_Link = tuple[str, str, bool]
_TOP: _Link = ("", ":top", False)
# A clue gives a node's keys. An old and a new node match if they alone share a key.
_Clue = Callable[[Node, list[_Link]], list[Hashable]]

_CLUES_WITH_LABEL: tuple[_Clue, ...] = (
    lambda node, links: [] if node.constant else [(node.label, node.id)],
    lambda node, links: [(node.label, link) for link in links],
    lambda node, links: [(node.label, neighbour) for neighbour, _, _ in links],
    lambda node, links: [(node.label, node.id)],
    lambda node, links: [node.label],
)
_CLUES_WITHOUT_LABEL: tuple[_Clue, ...] = (
    lambda node, links: [] if node.constant else [(node.id, neighbour) for neighbour, _, _ in links],
    lambda node, links: list(links),
)


def carry_over(record: Record, graph: Graph) -> Record:
    """Give the record with ``graph`` in place of its own, and its alignments moved to the nodes that remain.

    Alignments follow a renamed variable, a changed concept, and a constant under another role or parent.
    A span whose concept was changed in place becomes a person's, and so does an edge that is new or has a new role.
    Whatever has not changed keeps its marks.
    """
    old = record.graph
    matches = match_nodes(old, graph)

    def edge_now(edge: Edge) -> Edge | None:
        if edge.source not in matches or edge.target not in matches:
            return None
        between = [new for new in graph.outgoing(matches[edge.source]) if new.target == matches[edge.target]]
        old_roles = {other.role for other in old.outgoing(edge.source) if other.target == edge.target}
        same = [new for new in between if new.role == edge.role]
        relabelled = [new for new in between if new.role not in old_roles]
        turned = [
            new
            for new in graph.outgoing(matches[edge.target])
            if new.target == matches[edge.source] and Edge(edge.target, new.role, edge.source) not in old.edges
        ]
        return next(iter(same or relabelled or turned), None)

    relabelled = [node for node, new in matches.items() if old[node].label != graph[new].label]
    alignments = follow(claim_spans(record.alignments, relabelled), matches, edge_now)
    unchanged = {node: new for node, new in matches.items() if node not in relabelled}
    renamed = (
        (edge, Edge(matches[edge.source], edge.role, matches[edge.target]))
        for edge in old.edges
        if edge.source in matches and edge.target in matches
    )
    edges = {edge: new for edge, new in renamed if new in graph.outgoing(new.source)}
    marks = marks_of(record).follow(unchanged, edges.get)
    marks = replace(marks, by_person=marks.by_person | (set(graph.edges) - set(edges.values())))
    return replace(record, graph=graph, alignments=alignments, confidence=marks or None)


def match_nodes(old: Graph, new: Graph) -> dict[str, str]:
    """The new id of each node that remains."""
    matches: dict[str, str] = {}
    _use_clues(_CLUES_WITH_LABEL, old, new, matches)
    # With no label in common this is another graph, not an edit, unless one node was all there was to change.
    if matches or len(old.nodes) == 1:
        _use_clues(_CLUES_WITH_LABEL + _CLUES_WITHOUT_LABEL, old, new, matches)
    return matches


def _use_clues(clues: tuple[_Clue, ...], old: Graph, new: Graph, matches: dict[str, str]) -> None:
    """Go back to the surest clue after each gain, since every match gives its neighbours a new link."""
    while any(_use_clue(clue, old, new, matches) for clue in clues):
        pass


def _use_clue(clue: _Clue, old: Graph, new: Graph, matches: dict[str, str]) -> bool:
    taken = {node: node for node in matches.values()}
    before, after = _index(clue, old, matches), _index(clue, new, taken)
    count = len(matches)
    for key, nodes in before.items():
        others = after.get(key, set())
        if len(nodes) == len(others) == 1:
            (node,), (other,) = nodes, others
            if node not in matches and other not in taken:
                matches[node] = taken[other] = other
    return len(matches) > count


def _index(clue: _Clue, graph: Graph, matched: Mapping[str, str]) -> dict[Hashable, set[str]]:
    index: dict[Hashable, set[str]] = defaultdict(set)
    for node in graph.nodes:
        if node.id not in matched:
            for key in clue(node, list(_links(graph, node.id, matched))):
                index[node.constant, key].add(node.id)
    return index


def _links(graph: Graph, node: str, matched: Mapping[str, str]) -> Iterator[_Link]:
    yield from ((matched[edge.target], edge.role, True) for edge in graph.outgoing(node) if edge.target in matched)
    yield from ((matched[edge.source], edge.role, False) for edge in graph.incoming(node) if edge.source in matched)
    if node == graph.top:
        yield _TOP
