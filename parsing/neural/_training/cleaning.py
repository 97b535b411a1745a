"""Training graphs held to the guidelines, and the labels by which a user's own graphs go beyond them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from amrcore._facts.breaches import find_breaches
from amrcore._facts.spelling import is_verb
from amrcore.frames import built_in_frames
from amrcore.graph import strip_sense
from amrcore.inventory import is_amr_role
from amrcore.record import Record
from parsing.neural._analysis import Analysis
from parsing.neural._rules.inventory import is_unlisted_frame, is_unlisted_type


def with_senses(record: Record) -> Record:
    """Write ``-01``, as the parser does for an unknown verb, where annotators write ``-00``."""
    nodes = tuple(
        replace(node, label=f"{strip_sense(node.label)}-01") if node.label.endswith("-00") else node
        for node in record.graph.nodes
    )
    return record if nodes == record.graph.nodes else replace(record, graph=replace(record.graph, nodes=nodes))


def is_sound(record: Record) -> bool:
    """Tell whether a silver graph keeps its sentence's facts, and invents no role and no frame but a verb's."""
    graph, frames, words = record.graph, built_in_frames(), record.require_sentence().words
    for edge in graph.edges:
        roles = frames.get(graph[edge.source].label)
        if not is_amr_role(edge.role) or (edge.role.startswith(":ARG") and roles and edge.role not in roles):
            return False
    for span in record.concept_spans:
        if any(is_unlisted_frame(graph[node].label) for node in span.nodes) and not is_verb(words, span.start):
            return False
    return not find_breaches(record)


def unlisted_labels(analyses: Iterable[Analysis]) -> frozenset[str]:
    """The frames and entity types of some graphs that AMR does not list, and their constants."""
    labels: set[str] = set()
    for analysis in analyses:
        pieces = [piece for span in analysis.spans for piece in span.pieces]
        labels.update(piece.label for piece in pieces if piece.constant or is_unlisted_frame(piece.label))
        types = (pieces[arc.parent].label for arc in analysis.arcs if arc.role == ":name")
        labels.update(filter(is_unlisted_type, types))
    return frozenset(labels)
