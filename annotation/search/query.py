"""What a search asks for, and the parts of a graph and a sentence that answer it."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from amrcore.check import Finding, check
from amrcore.graph import Edge, Graph
from amrcore.pattern import Label, Pattern, find_matches, forward_role
from amrcore.record import Record
from amrcore.scheme import Scheme
from amrcore.sentence import Sentence

ANY_WARNING = "any"


@dataclass(frozen=True)
class Query:
    """Everything that is given must hold of one annotation. ``corpora`` are ones that the user may see."""

    corpora: list[int]
    text: str = ""
    concept: Label | None = None
    role: Label | None = None
    states: list[str] = field(default_factory=list)
    annotator: str = ""
    warnings: list[str] = field(default_factory=list)
    pattern: Pattern | None = None
    metadata: str = ""

    @property
    def needs_annotation(self) -> bool:
        """Whether a sentence that has no graph cannot fit."""
        return bool(self.concept or self.role or self.annotator or self.warnings or self.pattern)


@dataclass
class Parts:
    """The nodes, edges and token indexes to light up, and the warnings that were asked for."""

    nodes: set[str] = field(default_factory=set)
    edges: set[Edge] = field(default_factory=set)
    tokens: set[int] = field(default_factory=set)
    findings: list[Finding] = field(default_factory=list)


def matched_parts(pattern: Pattern, graph: Graph) -> Parts:
    """The nodes and edges of all of a pattern's matches."""
    parts = Parts()
    for match in find_matches(pattern, graph):
        parts.nodes.update(match.nodes)
        parts.edges.update(match.edges)
    return parts


def answering_parts(query: Query, record: Record, scheme: Scheme) -> Parts:
    """Why a record was found: the parts that the query names, with the words that are aligned to them."""
    graph = record.graph
    parts = matched_parts(query.pattern, graph) if query.pattern else Parts()
    if query.concept:
        parts.nodes.update(node.id for node in graph.nodes if not node.constant and query.concept.fits(node.label))
    if query.role:
        edges = [edge for edge in graph.edges if query.role.fits(forward_role(edge.role))]
        parts.edges.update(edges)
        parts.nodes.update(end for edge in edges for end in (edge.source, edge.target))
    if query.warnings:
        findings = check(record, scheme=scheme)
        parts.findings = [found for found in findings if {found.code, ANY_WARNING} & set(query.warnings)]
        parts.nodes.update(found.node for found in parts.findings if found.node)
        parts.tokens.update(found.token for found in parts.findings if found.token is not None)
    worded = tokens_with(query.text, record.require_sentence())
    for alignment in record.alignments:
        if parts.nodes.intersection(alignment.nodes) or parts.edges.intersection(alignment.edges):
            parts.tokens.update(alignment.tokens)
    parts.nodes.update(node for span in record.concept_spans if worded.intersection(span.tokens) for node in span.nodes)
    parts.tokens.update(worded)
    return parts


def tokens_with(text: str, sentence: Sentence) -> set[int]:
    """The tokens that some text touches, wherever it stands in the sentence."""
    places = [found.span() for found in re.finditer(re.escape(text), sentence.text, re.IGNORECASE)] if text else []
    return {
        index
        for index, token in enumerate(sentence.tokens)
        if any(token.start < end and start < token.end for start, end in places)
    }
