"""Where a preposition points the other way from its role: "to China" for the place that silk was brought from.

The parser pays little heed to prepositions, so this is read from the words and from PropBank's names for the roles.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from amrcore.frames import built_in_frames
from amrcore.graph import Edge, Graph
from amrcore.record import Record
from generation._common.words import ARTICLES, PRONOUN_OF

_ORIGIN = re.compile(r"\b(source|from|start(ing)? point|seller|giver|lender|loaner)\b")
_GOAL = re.compile(r"\b(destination|goal|end point|benefactive|beneficiary|recipient|buyer|(given|sent|lent).to)\b")
_TOWARDS = frozenset("to into onto towards toward for".split())
_BEFORE_A_NOUN = ARTICLES | {*PRONOUN_OF, "an", "'s"}


def reversed_edges(record: Record) -> Iterator[tuple[Edge, str]]:
    """Each origin that the sentence marks as a goal and each goal that it marks as an origin, with the preposition."""
    for edge in record.graph.edges:
        if (wrong := _wrong_prepositions(record.graph, edge)) and (word := _word_before(record, edge)) in wrong:
            yield edge, word


def _wrong_prepositions(graph: Graph, edge: Edge) -> frozenset[str]:
    roles = built_in_frames().get(graph[edge.source].label)
    name = roles.get(edge.role, edge.role).lower() if roles and edge.role != ":ARG0" else ""
    is_origin, is_goal = bool(_ORIGIN.search(name)), bool(_GOAL.search(name))
    return frozenset() if is_origin == is_goal else _TOWARDS if is_origin else frozenset({"from"})


def _word_before(record: Record, edge: Edge) -> str:
    """The word before an edge's target and its modifiers, if it follows the verb and no other edge accounts for it."""
    graph, words = record.graph, [word.lower() for word in record.require_sentence().words]
    if edge.inverted or sum(not each.inverted for each in graph.incoming(edge.target)) > 1:
        return ""
    phrase = set(graph.neighbours(edge.target)) - {edge.source} | {edge.target}
    starts = {node: span.start for span in record.concept_spans for node in span.nodes}
    inside = {token for span in record.concept_spans if phrase.intersection(span.nodes) for token in span.tokens}
    before = range(starts.get(edge.target, 0) - 1, starts.get(edge.source, len(words)), -1)
    return next((words[token] for token in before if token not in inside and words[token] not in _BEFORE_A_NOUN), "")
