"""Exact F1 of concept spans, as LEAMR's subgraph alignments are scored."""

from __future__ import annotations

from collections.abc import Sequence

from amrcore.record import Record
from amrcore.score._counts import Counts, Score, check_paired

_SIGNATURE = "alignment-f1|match:exact|kind:concept|duplicates:skipped|wiki:no|version:1"


def alignment_f1(predicted: Sequence[Record], gold: Sequence[Record]) -> Score:
    """Score two alignments of the same graphs and tokens. A span is right if its tokens and its nodes both are.

    As in LEAMR, ``:wiki`` values and spans of subtype ``duplicate`` are skipped on both sides.
    """
    check_paired(predicted, gold, "records")
    counts = tuple(_count(own, other) for own, other in zip(predicted, gold, strict=True))
    return Score(counts, _SIGNATURE)


def _count(predicted: Record, gold: Record) -> Counts:
    if set(predicted.graph.nodes) != set(gold.graph.nodes):
        raise gold.error("Alignments can be compared only on the same graph, and the predicted one differs")
    if predicted.sentence and gold.sentence and len(predicted.sentence.tokens) != len(gold.sentence.tokens):
        raise gold.error("Alignments can be compared only on the same tokens, and the predicted ones differ")
    own, other = _spans(predicted), _spans(gold)
    return Counts(len(own & other), len(own), len(other))


def _spans(record: Record) -> set[tuple[tuple[int, ...], tuple[str, ...]]]:
    wiki = {edge.target for edge in record.graph.edges if edge.role == ":wiki"}
    spans = (span for span in record.concept_spans if span.subtype != "duplicate" and not wiki.issuperset(span.nodes))
    return {(span.tokens, tuple(node_id for node_id in span.nodes if node_id not in wiki)) for span in spans}
