"""What one parse got wrong."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator

from amrcore._matching.partial_graph import loose_parts
from amrcore._matching.triples import compared, triples_of
from amrcore.analysis._findings import CHANGED, EXTRA, MISSING, RIGHT, Fact, Findings, length_of, size_of
from amrcore.analysis._overlay import MergedEdge, MergedNode, Overlay, overlay
from amrcore.graph import strip_sense
from amrcore.record import Record
from amrcore.score import Counts, Score, concept_span_f1, fine_grained_pair

_ROLE_KINDS = {RIGHT: "right_role", CHANGED: "wrong_role", MISSING: "missing_role", EXTRA: "extra_role"}
_EDGES_SIGNATURE = "edges-between-right-concepts|mapping:smatch|constants:no|top:no|version:1"


def analyse_parse(predicted: Record | None, gold: Record) -> Findings:
    """Score a parse and list its errors. ``None`` stands for a failed parse.

    >>> from amrcore.formats import read
    >>> findings = analyse_parse(*read("(r / run-01 :ARG1 (c / cat))  (r / run-02 :ARG0 (c / cat))"))
    >>> [tuple(fact) for fact in findings.facts if fact.gold]
    [('swapped_sense', 'run-02', 'run-01'), ('wrong_role', ':ARG0', ':ARG1')]
    """
    scores, mapping = fine_grained_pair(predicted, gold)
    if predicted is None or predicted.concept_spans:
        scores["concept_spans"] = _span_score(predicted, gold)
    merged = overlay(predicted, gold, mapping)
    scores["edges_between_right_concepts"] = Score((_count_edges(merged),), _EDGES_SIGNATURE)
    facts = (*_concept_facts(merged), *_edge_facts(merged), *_lost_triples(merged), *_loose_facts(predicted))
    return Findings(scores=scores, facts=facts, length=length_of(gold), size=size_of(gold), record=predicted)


def _span_score(predicted: Record | None, gold: Record) -> Score:
    """A failed parse misses every gold span. Alone, `concept_span_f1` would take it for a parser with no spans."""
    score = concept_span_f1([predicted or gold], [gold])
    return score if predicted else Score((Counts(gold=score.total.gold),), score.signature)


def _concept_facts(merged: Overlay) -> Iterator[Fact]:
    """A concept that both graphs have is no error of concepts, even where the best mapping crosses it with another."""
    wrong = [node for node in merged.nodes if not node.constant and node.status != RIGHT]
    missed = {node: node.gold.label for node in wrong if node.gold}
    invented = {node: node.predicted.label for node in wrong if node.predicted}

    def take(key: Callable[[MergedNode, str], Hashable]) -> list[tuple[str, str]]:
        """Remove and give the pairs of a missed and an invented concept that have the same key."""
        waiting = defaultdict(list)
        for node, label in invented.items():
            waiting[key(node, label)].append(node)
        return [
            (missed.pop(node), invented.pop(partners.pop(0)))
            for node, label in list(missed.items())
            if (partners := waiting[key(node, label)])
        ]

    take(lambda _, label: compared(label))
    yield from (Fact("swapped_sense", *pair) for pair in take(lambda _, label: strip_sense(compared(label))))
    yield from (Fact("swapped_concept", *pair) for pair in take(lambda node, label: (node, node.apart and label)))
    yield from (Fact("missed_concept", gold=label) for label in missed.values())
    yield from (Fact("invented_concept", predicted=label) for label in invented.values())


def _edge_facts(merged: Overlay) -> Iterator[Fact]:
    for edge in merged.edges:
        yield Fact(_ROLE_KINDS[edge.status], edge.gold, edge.predicted)
        if edge.target.constant and edge.target.status != RIGHT:
            sides = ((edge.gold, edge.target.gold), (edge.predicted, edge.target.predicted))
            yield Fact("wrong_constant", *(f"{role} {node.label}" if node else "" for role, node in sides))


def _lost_triples(merged: Overlay) -> Iterator[Fact]:
    """Yield one fact for each triple, of either graph, that Smatch finds no match for."""
    for node in merged.nodes:
        if cause := node_cause(node):
            yield from [Fact(cause)] * _graphs_with(node)
    for edge in merged.edges:
        if cause := edge_cause(edge):
            yield from [Fact(cause)] * (bool(edge.gold) + bool(edge.predicted))
    if merged.predicted_top is not merged.gold_top:
        yield from (Fact(top_cause(top)) for top in (merged.gold_top, merged.predicted_top) if top)


def _loose_facts(predicted: Record | None) -> Iterator[Fact]:
    """Every triple that does not hang from the top is lost. No such part has a TOP."""
    for part in loose_parts(predicted.graph if predicted else None):
        yield from [Fact("lost_to_attachment")] * (len(triples_of(part)) - 1)


def node_cause(node: MergedNode) -> str:
    """Say why a node's triple is lost, if it is. A constant's triple is its edge's."""
    return "" if node.status == RIGHT or node.constant else "lost_to_concepts"


def edge_cause(edge: MergedEdge) -> str:
    """Say why an edge's triple is lost, if it is."""
    if edge.target.constant and edge.target.status != RIGHT:
        return "lost_to_constants" if _graphs_with(edge.source) == 2 else "lost_with_concepts"
    if edge.status in (RIGHT, CHANGED):
        return "" if edge.status == RIGHT else "lost_to_roles"
    return "lost_to_attachment" if _joins_right_concepts(edge) else "lost_with_concepts"


def top_cause(top: MergedNode) -> str:
    """Say why one graph's top is not the other's."""
    return "lost_to_top" if top.status == RIGHT else "lost_with_concepts"


def _graphs_with(node: MergedNode) -> int:
    return bool(node.gold) + bool(node.predicted)


def _joins_right_concepts(edge: MergedEdge) -> bool:
    return edge.source.status == edge.target.status == RIGHT


def _count_edges(merged: Overlay) -> Counts:
    edges = (edge for edge in merged.edges if _joins_right_concepts(edge) and not edge.target.constant)
    return sum((Counts(int(e.status == RIGHT), int(bool(e.predicted)), int(bool(e.gold))) for e in edges), Counts())
