"""What an `Assistant` does alike for any parser that can score edges between a person's nodes."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import count

from amrcore.abilities.assistance import Alternative
from amrcore.alignment import Alignment
from amrcore.errors import InputError
from amrcore.graph import Edge, GraphBuilder, invert_role
from amrcore.record import Confidence, Record
from parsing._common.graphs._roles import NUMBERED_ROLES, unnumbered
from parsing._common.graphs._writing import Relation

_MOST_ALTERNATIVES = 8


class GivenNodes(ABC):
    """A subclass reads ``_placed``, in which every node has words, and sets ``_node_ids``.

    Those are the nodes that its relations count. A constant left out of them keeps its edge, as a name's words do.
    """

    _node_ids: Sequence[str]

    def __init__(self, record: Record) -> None:
        self._record = record
        self._sentence = record.require_sentence()
        if not self._sentence.tokens:
            raise record.error("The sentence has no words")
        self._placed = _with_every_node_placed(record)

    def role_alternatives(self, edge: Edge) -> list[Alternative]:
        """Roles for an edge. One inside a name or a date has none."""
        self._check_edges([edge])
        if edge.target not in self._numbers or edge.source == edge.target:
            return []
        source, target = self._numbers[edge.source], self._numbers[edge.target]
        found = self._between(source, target)
        others = [other for other in self._record.graph.edges if other != edge]
        total = sum(relation.probability for relation in found)
        labels = []
        for relation in found:
            role = self._edge(relation, others).role
            if relation.source != source:
                role = invert_role(role)
            elif unnumbered(edge.role) == relation.role:
                role = edge.role
            labels.append((role, relation.probability / total))
        return best_alternatives(labels)

    def redo_edges(self, keep: Collection[Edge]) -> Record:
        """Decode the edges that are not kept. One that a person aligned to words is kept too."""
        self._check_edges(keep)
        graph = self._record.graph
        wanted = {*keep, *(edge for span in self._record.alignments if span.by_person for edge in span.edges)}
        kept = [edge for edge in graph.edges if edge in wanted or edge.target not in self._numbers]
        preserved = [
            Relation(self._numbers[edge.source], edge.role, self._numbers[edge.target], edge.inverted, 1.0)
            for edge in kept
            if edge.target in self._numbers
        ]
        decoded = self._decode(preserved)
        edges = dict.fromkeys(kept, 1.0)
        for relation in sorted(decoded, key=lambda relation: relation.target):
            edges[self._edge(relation, edges)] = relation.probability
        return _with_edges(self._record, edges)

    @abstractmethod
    def _between(self, source: int, target: int) -> Sequence[Relation]:
        """Every edge that could join two nodes, in either direction."""

    @abstractmethod
    def _decode(self, preserved: Sequence[Relation]) -> Sequence[Relation]:
        """The edges to add to the preserved ones, so that the graph is connected."""

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {node_id: number for number, node_id in enumerate(self._node_ids)}

    def _check_node(self, node_id: str) -> None:
        if node_id not in self._record.graph:
            raise InputError(f"The graph has no node {node_id}")

    def _check_span(self, start: int, end: int) -> None:
        if not 0 <= start < end <= len(self._sentence.tokens):
            raise InputError(f"The sentence has no tokens {start} to {end}")

    def _edge(self, relation: Relation, others: Iterable[Edge]) -> Edge:
        source, role = self._node_ids[relation.source], relation.role
        if role in NUMBERED_ROLES:
            taken = {other.role for other in others if other.source == source}
            role = next(numbered for n in count(1) if (numbered := f"{role}{n}") not in taken)
        return Edge(source, role, self._node_ids[relation.target], relation.inverted)

    def _check_edges(self, edges: Iterable[Edge]) -> None:
        present = set(self._record.graph.edges)
        for edge in edges:
            if edge not in present:
                raise InputError(f"The graph has no edge {edge.source} {edge.role} {edge.target}")


def best_alternatives(labels: Iterable[tuple[str, float]]) -> list[Alternative]:
    """The likeliest labels, each with the sum of its probabilities."""
    totals: dict[str, float] = defaultdict(float)
    for label, share in labels:
        totals[label] += share
    ranked = sorted(totals, key=totals.__getitem__, reverse=True)[:_MOST_ALTERNATIVES]
    return [Alternative(label, min(1.0, totals[label])) for label in ranked]


def _with_every_node_placed(record: Record) -> Record:
    """For scoring alone, an unaligned node stands on the words of the nearest aligned one."""
    spans = {node: span for span in record.concept_spans for node in span.nodes}
    spans = spans or {record.graph.top: Alignment((0,), (record.graph.top,))}
    placed = list(spans)
    for node in placed:
        for neighbour in record.graph.neighbours(node):
            if neighbour not in spans:
                spans[neighbour] = spans[node]
                placed.append(neighbour)
    return replace(record, alignments=tuple(replace(span, nodes=(node,)) for node, span in spans.items()))


def _with_edges(record: Record, edges: Mapping[Edge, float]) -> Record:
    """Rebuild a record on other edges. Those that it had keep their layout; a moved constant gets a new id."""
    graph = record.graph
    builder = GraphBuilder()
    renamed = {node.id: builder.add_concept(node.label, node.id) for node in graph.nodes if not node.constant}
    old_edges = set(graph.edges)
    rebuilt: dict[Edge, Edge] = {}
    for edge in (*(edge for edge in graph.edges if edge in edges), *(edge for edge in edges if edge not in old_edges)):
        if graph[edge.target].constant:
            renamed[edge.target] = builder.add_constant(edge.source, edge.role, graph[edge.target].label)
        elif edge.inverted:
            builder.add_edge(edge.target, invert_role(edge.role), edge.source, declares=edge.declares)
        else:
            builder.add_edge(edge.source, edge.role, edge.target, declares=edge.declares)
        rebuilt[edge] = replace(edge, target=renamed[edge.target])
    alignments = tuple(
        replace(span, nodes=tuple(renamed[node] for node in span.nodes), edges=tuple(rebuilt[e] for e in span.edges))
        for span in record.alignments
        if all(edge in rebuilt for edge in span.edges)
    )
    confidence = Confidence({}, {rebuilt[edge]: probability for edge, probability in edges.items()})
    return replace(record, graph=builder.build(graph.top), alignments=alignments, confidence=confidence)
