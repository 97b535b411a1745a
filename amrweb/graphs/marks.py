"""Unsaved work as a request gives it, with its marks."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from amrcore.edit import carry_over
from amrcore.english import tokenize
from amrcore.formats import read_graph
from amrcore.record import Record
from amrcore.sentence import Sentence
from amrweb.graphs.values import alignments_from_json, confidence_from_json, sentence_from_json


def with_marks(record: Record, marks: Mapping[str, Any] | None, base: Record | None = None) -> Record:
    """Give a record those of the sent marks that fit its graph. If none were sent, work them out from ``base``."""
    if sent := confidence_from_json(marks):
        nodes, edges = {node.id: node.id for node in record.graph.nodes}, {edge: edge for edge in record.graph.edges}
        return replace(record, confidence=sent.follow(nodes, edges.get) or None)
    if marks is None and base is not None:
        return replace(record, confidence=carry_over(base, record.graph).confidence)
    return record


def sentence_of_work(work: Mapping[str, Any]) -> Sentence:
    return sentence_from_json(work["text"], work["tokens"]) if "tokens" in work else tokenize(work["text"])


def record_of_work(work: Mapping[str, Any]) -> Record:
    """The record in the fields of a `WorkSerializer`."""
    alignments = alignments_from_json(work.get("alignments", ()))
    return with_marks(Record(read_graph(work["penman"]), sentence_of_work(work), alignments), work.get("marks"))
