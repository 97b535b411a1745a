"""A stand-in for an annotator, who knows the gold graphs."""

import sys
from dataclasses import replace

from amrcore.alignment import Alignment
from amrcore.formats import read_file
from amrcore.open_data import open_data_file
from amrcore.record import Record
from amrcore.score import match_graphs


def gold_records(name: str) -> list[Record]:
    path = open_data_file(f"amr/{name}.amr") or sys.exit(f"Set AMRWEB_OPEN_DATA to a folder that has amr/{name}.amr")
    return [record for record in read_file(path) if isinstance(record, Record) and record.sentence]


def correct(suggestion: Record, gold: Record) -> tuple[Record, int]:
    """Give the record that the editor would save, and the fewest triples that had to be changed, added or deleted.

    As in the editor, a span whose words or concepts were changed is a person's.
    """
    suggested = {_outline(suggestion, span) for span in suggestion.concept_spans}
    spans = tuple(replace(span, by_person=_outline(gold, span) not in suggested) for span in gold.concept_spans)
    counts = match_graphs(suggestion.graph, gold.graph).counts
    return replace(gold, alignments=spans), max(counts.predicted, counts.gold) - counts.matched


def _outline(record: Record, span: Alignment) -> tuple[tuple[int, ...], tuple[str, ...]]:
    wiki = {edge.target for edge in record.graph.edges if edge.role == ":wiki"}
    return span.tokens, tuple(sorted(record.graph[node].label for node in span.nodes if node not in wiki))
