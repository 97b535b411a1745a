"""Which words a corrected concept belongs to, where no person has said."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from amrcore.alignment import Alignment
from amrcore.graph import Graph
from amrcore.record import Record
from amrcore.sentence import Sentence


def with_replacements_placed(record: Record, parse: Callable[[Sentence], Record]) -> Record:
    """Give a concept the words of the one that it replaces in the base model's parse, if nothing else has them.

    The aligner cannot know that ``runs`` may be ``manage-01``, and adds that concept to a neighbour's span. Training
    would then learn that ``runs`` evokes nothing. A person's span never changes.
    """
    from amrcore.score import match_graphs  # SciPy is slow to import

    shared = [span for span in record.concept_spans if not span.by_person and len(span.nodes) > 1]
    if not shared:
        return record
    parsed, graph = parse(record.require_sentence()), record.graph
    mapping = match_graphs(parsed.graph, graph).mapping
    taken = {token for span in record.concept_spans for token in span.tokens}
    moved = {}
    for span in parsed.concept_spans:
        if len(span.nodes) == 1 and span.nodes[0] in mapping and taken.isdisjoint(span.tokens):
            moved[mapping[span.nodes[0]]] = span.tokens

    alignments = []
    for span in record.alignments:
        leaving = [node for node in span.nodes if span in shared and node in moved and _can_leave(graph, node, span)]
        del leaving[len(span.nodes) - 1 :]
        alignments += [Alignment(moved[node], (node,)) for node in leaving]
        alignments.append(replace(span, nodes=tuple(set(span.nodes) - set(leaving))) if leaving else span)
    return replace(record, alignments=tuple(alignments))


def _can_leave(graph: Graph, node: str, span: Alignment) -> bool:
    """A concept stays with its name and its constants."""
    inner = (edge for edge in graph.outgoing(node) if edge.target in span.nodes)
    return not any(edge.role == ":name" or graph[edge.target].constant for edge in inner)
