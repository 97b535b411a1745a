"""A prediction laid over its gold graph, under the mapping that Smatch finds.

What is right here is exactly what Smatch counts as matched. `amrcore.difference` is stricter, since annotators must
also agree on case, quotes and ``:wiki``.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass

from amrcore._matching.triples import compared, directed, is_wiki
from amrcore.analysis._findings import CHANGED, EXTRA, MISSING, RIGHT
from amrcore.analysis._mapping import readable_mapping, words_of
from amrcore.graph import Edge, Graph, Node, invert_role
from amrcore.layout import walk
from amrcore.record import Record


@dataclass(frozen=True, eq=False)
class MergedNode:
    """A gold node, a predicted one, or both. They are ``apart`` if their alignments share no word."""

    gold: Node | None
    predicted: Node | None
    apart: bool = False

    @property
    def constant(self) -> bool:
        return any(node.constant for node in (self.gold, self.predicted) if node)

    @property
    def status(self) -> str:
        if self.gold is None or self.predicted is None:
            return MISSING if self.gold else EXTRA
        return RIGHT if compared(self.gold.label) == compared(self.predicted.label) else CHANGED


@dataclass(frozen=True)
class MergedEdge:
    """The roles read from ``source`` to ``target``, as the gold edge points. One that a graph lacks is empty.

    ``inverted`` says that it is written under its target.
    """

    source: MergedNode
    target: MergedNode
    gold: str
    predicted: str
    status: str
    inverted: bool


@dataclass(frozen=True)
class Overlay:
    """Every node and distinct edge of both graphs but ``:wiki``, the gold ones first and in written order."""

    nodes: tuple[MergedNode, ...]
    edges: tuple[MergedEdge, ...]
    gold_top: MergedNode
    predicted_top: MergedNode | None


@dataclass(frozen=True)
class _Link:
    """One graph's edge, with the triple by which it is compared. A constant stands there as its value."""

    edge: Edge
    source: MergedNode
    target: MergedNode | Node
    triple: tuple[MergedNode, str, MergedNode | str]
    inverted: bool


def overlay(predicted: Record | None, gold: Record, mapping: Mapping[str, str]) -> Overlay:
    """Merge two graphs. ``mapping`` takes predicted variables to gold ones."""
    nodes = _merge_concepts(predicted, gold, mapping)
    of_gold = {node.gold.id: node for node in nodes if node.gold}
    of_predicted = {node.predicted.id: node for node in nodes if node.predicted}
    own = _links(predicted.graph, of_predicted) if predicted else []
    pairs = _paired(
        _links(gold.graph, of_gold),
        own,
        lambda link: link.triple,
        lambda link: frozenset(link.triple[::2]),
        lambda link: link.triple[:2] if isinstance(link.target, Node) else None,
    )
    edges = [_merge_links(*pair) for pair in pairs]
    constants = [edge.target for edge in edges if edge.target.constant]
    top = of_predicted[predicted.graph.top] if predicted else None
    return Overlay((*nodes, *constants), tuple(edges), of_gold[gold.graph.top], top)


def _merge_concepts(predicted: Record | None, gold: Record, mapping: Mapping[str, str]) -> list[MergedNode]:
    wanted = [node for node in gold.graph.nodes if not node.constant]
    if predicted is None:
        return [MergedNode(node, None) for node in wanted]
    mapping = readable_mapping(predicted, gold, mapping)
    partners = {other: predicted.graph[own] for own, other in mapping.items()}
    own_words, gold_words = words_of(predicted, gold)

    def merged(node: Node) -> MergedNode:
        partner = partners.get(node.id)
        places = gold_words.get(node.id), own_words.get(partner.id) if partner else None
        return MergedNode(node, partner, bool(places[0] and places[1] and places[0].isdisjoint(places[1])))

    extra = (node for node in predicted.graph.nodes if not node.constant and node.id not in mapping)
    return [*map(merged, wanted), *(MergedNode(None, node) for node in extra)]


def _links(graph: Graph, merged: Mapping[str, MergedNode]) -> list[_Link]:
    links: dict[Hashable, _Link] = {}
    for branch in walk(graph):
        edge = branch.edge
        if not is_wiki(graph, edge):
            source, role, target = directed(graph, edge)
            triple = (merged[source], role, merged.get(target) or compared(graph[target].label))
            end = merged.get(edge.target) or graph[edge.target]
            links.setdefault(triple, _Link(edge, merged[edge.source], end, triple, branch.parent != edge.source))
    return list(links.values())


def _merge_links(gold: _Link | None, own: _Link | None) -> MergedEdge:
    lead = gold or own
    assert lead is not None
    if isinstance(lead.target, Node):
        gold_value, own_value = (
            link.target if link and isinstance(link.target, Node) else None for link in (gold, own)
        )
        target = MergedNode(gold_value, own_value)
    else:
        target = lead.target
    if gold is None or own is None:
        roles, status = ((lead.edge.role, ""), MISSING) if gold else (("", lead.edge.role), EXTRA)
    elif gold.triple[:2] == own.triple[:2]:
        roles, status = (gold.edge.role, gold.edge.role), RIGHT
    else:
        roles, status = (gold.edge.role, own.edge.role if own.source is gold.source else _turned(own.edge)), CHANGED
    return MergedEdge(lead.source, target, *roles, status, lead.inverted)


def _turned(edge: Edge) -> str:
    return {":mod": ":domain", ":domain": ":mod"}.get(edge.role) or invert_role(edge.role)


def _paired(
    gold: Sequence[_Link], own: Sequence[_Link], *keys: Callable[[_Link], Hashable | None]
) -> list[tuple[_Link | None, _Link | None]]:
    """Pair links by each key in turn. A key of None pairs nothing."""
    partners: dict[int, int] = {}
    for key in keys:
        taken = set(partners.values())
        waiting: dict[Hashable, list[int]] = {}
        for index, item in enumerate(own):
            if index not in taken and (value := key(item)) is not None:
                waiting.setdefault(value, []).append(index)
        for index, item in enumerate(gold):
            if index not in partners and (candidates := waiting.get(key(item))):
                partners[index] = candidates.pop(0)
    taken = set(partners.values())
    return [
        *((item, own[partners[index]] if index in partners else None) for index, item in enumerate(gold)),
        *((None, item) for index, item in enumerate(own) if index not in taken),
    ]
