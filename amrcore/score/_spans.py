"""F1 of a parser's first stage, as JAMR reports it: which words evoke which fragment of concepts."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence

from amrcore._matching.places import place_of, places_of
from amrcore._matching.triples import compared, directed, is_wiki
from amrcore.record import Record
from amrcore.score._counts import Counts, Score, check_paired, count_shared_items

_SIGNATURE = "concept-span-f1|match:exact|place:characters|duplicates:skipped|case:lower|wiki:no|version:1"


def concept_span_f1(predicted: Sequence[Record | None], gold: Sequence[Record]) -> Score:
    """Score parses' concept spans. One is right if its words, its concepts and the edges between those all are.

    The graphs and the tokens may differ. A gold record without alignments is not scored, and nothing is if no
    prediction has any. ``None`` stands for a failed parse.
    """
    check_paired(predicted, gold, "records")
    if not any(record and record.concept_spans for record in predicted):
        return Score((Counts(),) * len(gold), _SIGNATURE)
    return Score(tuple(map(_count_spans, predicted, gold)), _SIGNATURE)


def _count_spans(predicted: Record | None, gold: Record) -> Counts:
    """Compare the spans of one pair."""
    if not gold.concept_spans:
        return Counts()
    places = places_of(predicted, gold)
    return count_shared_items(_spans(predicted, places[0]) if predicted else (), _spans(gold, places[1]))


def _spans(record: Record, places: list[range] | None) -> Iterator[Hashable]:
    graph = record.graph
    wiki = {edge.target for edge in graph.edges if is_wiki(graph, edge)}
    for span in record.concept_spans:
        labels = {node: compared(graph[node].label) for node in span.nodes if node not in wiki}
        if labels and span.subtype != "duplicate":
            inner = {directed(graph, edge) for node in labels for edge in graph.outgoing(node) if edge.target in labels}
            edges = sorted((labels[source], role, labels[target]) for source, role, target in inner)
            yield place_of(span, places), tuple(sorted(labels.values())), tuple(edges)
