"""F1 of a parser's first stage, as JAMR reports it: which words evoke which fragment of concepts."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from itertools import accumulate

from amrcore.alignment import Alignment
from amrcore.record import Record
from amrcore.score._counts import Counts, Score, check_paired, count_shared_items
from amrcore.score._triples import compared, directed, is_wiki
from amrcore.sentence import Sentence

SIGNATURE = "concept-span-f1|match:exact|place:characters|duplicates:skipped|case:lower|wiki:no|version:1"


def concept_span_f1(predicted: Sequence[Record | None], gold: Sequence[Record]) -> Score:
    """Score parses' concept spans. One is right if its words, its concepts and the edges between those all are.

    The graphs and the tokens may differ. A gold record without alignments is not scored, and nothing is if no
    prediction has any. ``None`` stands for a failed parse.
    """
    check_paired(predicted, gold, "records")
    if not any(record and record.concept_spans for record in predicted):
        return Score((Counts(),) * len(gold), SIGNATURE)
    return Score(tuple(map(count_spans, predicted, gold)), SIGNATURE)


def count_spans(predicted: Record | None, gold: Record) -> Counts:
    """Compare the spans of one pair."""
    if not gold.concept_spans:
        return Counts()
    places = places_of(predicted, gold)
    return count_shared_items(_spans(predicted, places[0]) if predicted else (), _spans(gold, places[1]))


def places_of(predicted: Record | None, gold: Record) -> tuple[list[range] | None, list[range] | None]:
    """Give each side's tokens as characters, not counting spaces. Unless both have one text, numbers must do."""
    own, other = predicted.sentence if predicted else None, gold.sentence
    if own is None or other is None or "".join(own.text.split()) != "".join(other.text.split()):
        return None, None
    return _characters(own), _characters(other)


def place_of(span: Alignment, places: list[range] | None) -> frozenset[int]:
    """Give where a span lies, in the terms of `places_of`."""
    return frozenset(span.tokens if places is None else (at for token in span.tokens for at in places[token]))


def _characters(sentence: Sentence) -> list[range]:
    before = [0, *accumulate(not character.isspace() for character in sentence.text)]
    return [range(before[token.start], before[token.end]) for token in sentence.tokens]


def _spans(record: Record, places: list[range] | None) -> Iterator[Hashable]:
    graph = record.graph
    wiki = {edge.target for edge in graph.edges if is_wiki(graph, edge)}
    for span in record.concept_spans:
        labels = {node: compared(graph[node].label) for node in span.nodes if node not in wiki}
        if labels and span.subtype != "duplicate":
            inner = {directed(graph, edge) for node in labels for edge in graph.outgoing(node) if edge.target in labels}
            edges = sorted((labels[source], role, labels[target]) for source, role, target in inner)
            yield place_of(span, places), tuple(sorted(labels.values())), tuple(edges)
