"""Where two annotations of a sentence differ, under the mapping of variables that Smatch finds."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

from amrcore.alignment import Alignment
from amrcore.graph import Edge, Graph, unquote
from amrcore.record import Record
from amrcore.score import Counts, match_graphs

__all__ = ["CHANGED", "ONLY", "SAME", "Difference", "Pair", "compare"]

SAME = "same"
CHANGED = "changed"
"""Both have it, but with another label, role or direction, or aligned otherwise."""
ONLY = "only"
"""One has it, and the other has nothing in its place."""

_Item = TypeVar("_Item")


@dataclass(frozen=True)
class Pair(Generic[_Item]):
    """A part of the first annotation with its counterpart in the second. One is None if the status is `ONLY`."""

    first: _Item | None
    second: _Item | None
    status: str


@dataclass(frozen=True)
class Difference:
    """Every node (by id), edge and alignment of both annotations, each in exactly one pair.

    ``smatch`` is Smatch's count. The pairs are stricter than it: they also tell apart case, quotes and ``:wiki``.
    ``spans`` counts the concept spans that agree, over the nodes that both graphs have.
    """

    nodes: tuple[Pair[str], ...]
    edges: tuple[Pair[Edge], ...]
    alignments: tuple[Pair[Alignment], ...]
    same_top: bool
    smatch: Counts
    spans: Counts


def compare(first: Record, second: Record) -> Difference:
    """Pair the parts of two records. They may name their variables, and cut their tokens, differently.

    >>> from amrcore.formats import read_graph
    >>> cat, dog = (Record(read_graph(f"(r / run-02 :ARG0 (x / {animal}))")) for animal in ("cat", "dog"))
    >>> [pair.status for pair in compare(cat, dog).nodes]
    ['same', 'changed']
    """
    match = match_graphs(first.graph, second.graph)
    # Smatch may map look-alike branches crosswise, which would set equal alignments at odds.
    unchanged = set(first.graph.nodes) == set(second.graph.nodes) and set(first.graph.edges) == set(second.graph.edges)
    variables = {node.id: node.id for node in first.graph.nodes if not node.constant} if unchanged else match.mapping
    mapping = {**variables, **_map_constants(first.graph, second.graph, variables)}
    own = _Side(first, {node: node for node in mapping})
    other = _Side(second, {counterpart: node for node, counterpart in mapping.items()})
    own_spans, other_spans = own.scored_spans(), other.scored_spans()
    return Difference(
        nodes=_pair(own, other, lambda side: [node.id for node in side.graph.nodes], _Side.labelled, _Side.name),
        edges=_pair(own, other, lambda side: side.graph.edges, _Side.triple, _Side.ends),
        alignments=_pair(own, other, lambda side: side.record.alignments, _Side.link, _Side.aligned_parts, _Side.words),
        same_top=mapping.get(first.graph.top) == second.graph.top,
        smatch=match.counts,
        spans=Counts(len(own_spans & other_spans), len(own_spans), len(other_spans)),
    )


class _Side:
    """One record, whose parts get keys that are equal to those of their counterparts."""

    def __init__(self, record: Record, shared_names: Mapping[str, str]) -> None:
        self.record, self.graph = record, record.graph
        self._shared_names = shared_names

    def name(self, node: str) -> Hashable:
        return self._shared_names.get(node, (id(self), node))

    def labelled(self, node: str) -> Hashable:
        return self.name(node), self.graph[node].label

    def triple(self, edge: Edge) -> Hashable:
        if edge.role == ":domain" and not self.graph[edge.target].constant:
            return self.name(edge.target), ":mod", self.name(edge.source)
        return self.name(edge.source), edge.role, self.name(edge.target)

    def ends(self, edge: Edge) -> Hashable:
        return frozenset((self.name(edge.source), self.name(edge.target)))

    def aligned_parts(self, alignment: Alignment) -> Hashable:
        return alignment.kind, frozenset(map(self.name, alignment.nodes)), frozenset(map(self.ends, alignment.edges))

    def words(self, alignment: Alignment) -> Hashable:
        return alignment.kind, self._place(alignment)

    def link(self, alignment: Alignment) -> Hashable:
        return self._place(alignment), self.aligned_parts(alignment)

    def scored_spans(self) -> set[Hashable]:
        """As `alignment_f1` takes them, without the nodes that the other graph lacks: Smatch has charged for those."""
        wiki = {edge.target for edge in self.graph.edges if edge.role == ":wiki"}
        spans: set[Hashable] = set()
        for span in self.record.concept_spans:
            nodes = frozenset(self.name(node) for node in span.nodes if node in self._shared_names and node not in wiki)
            if nodes and span.subtype != "duplicate":
                spans.add((self._place(span), nodes))
        return spans

    def _place(self, alignment: Alignment) -> Hashable:
        """The characters under an alignment, which stay the same when tokens are split or merged."""
        sentence = self.record.sentence
        if sentence is None:
            return alignment.tokens
        offsets = (
            at for index in alignment.tokens for at in range(sentence.tokens[index].start, sentence.tokens[index].end)
        )
        return frozenset(at for at in offsets if not sentence.text[at].isspace()) or alignment.tokens


def _pair(
    own: _Side,
    other: _Side,
    parts: Callable[[_Side], Iterable[_Item]],
    same: Callable[[_Side, _Item], Hashable],
    *changed: Callable[[_Side, _Item], Hashable],
) -> tuple[Pair[_Item], ...]:
    """Pair parts by the strict key, and those that are left by each loose one. The order is the first record's."""
    firsts, seconds = list(parts(own)), list(parts(other))
    found: dict[int, tuple[int, str]] = {}
    for status, key in ((SAME, same), *((CHANGED, each) for each in changed)):
        taken = {counterpart for counterpart, _ in found.values()}
        waiting: dict[Hashable, list[int]] = {}
        for index, part in enumerate(seconds):
            if index not in taken:
                waiting.setdefault(key(other, part), []).append(index)
        for index, part in enumerate(firsts):
            if index not in found and (candidates := waiting.get(key(own, part))):
                found[index] = candidates.pop(0), status
    taken = {counterpart for counterpart, _ in found.values()}
    return (
        *(
            Pair(part, seconds[found[index][0]], found[index][1]) if index in found else Pair(part, None, ONLY)
            for index, part in enumerate(firsts)
        ),
        *(Pair(None, part, ONLY) for index, part in enumerate(seconds) if index not in taken),
    )


def _map_constants(first: Graph, second: Graph, variables: Mapping[str, str]) -> dict[str, str]:
    """Under paired concepts, pair constants that share role and value, then the value, then the role."""
    keys: tuple[Callable[[Graph, Edge], Hashable], ...] = (
        lambda graph, edge: (edge.role, unquote(graph[edge.target].label).lower()),
        lambda graph, edge: (edge.role == ":wiki", graph[edge.target].label),
        lambda graph, edge: edge.role,
    )
    mapping: dict[str, str] = {}
    for parent, counterpart in variables.items():
        own = [edge for edge in first.outgoing(parent) if first[edge.target].constant]
        free = [edge for edge in second.outgoing(counterpart) if second[edge.target].constant]
        for key in keys:
            for edge in own:
                twin = next((each for each in free if key(second, each) == key(first, edge)), None)
                if twin and edge.target not in mapping:
                    mapping[edge.target] = twin.target
                    free.remove(twin)
    return mapping
