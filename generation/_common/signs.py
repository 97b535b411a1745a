"""The signs that a sentence says something other than its graph, each with a strength from 0 to 1."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from math import log10, sqrt
from typing import NamedTuple

from amrcore._facts.scope import negated_nodes
from amrcore._facts.spelling import is_made_from, tag_at
from amrcore.graph import Edge, Graph, strip_sense, unquote
from amrcore.record import Record
from generation._common.concepts import NEGATIVE_PREFIXES
from generation._common.directions import reversed_edges
from generation._common.readings import OTHER_CHILD, OTHER_PARENT, OTHER_ROLE, Reading
from generation._common.words import AUXILIARIES, COPULAS, NEGATIVES, PRONOUN_OF, STOP_WORDS

ROLE, SCOPE, ADDED, DROPPED = "role", "scope", "added", "dropped"

# The strength at which each sign is a doubt. They were chosen on the tuning half of benchmarks/meaning.py.
THRESHOLDS = {
    "negation": 0.4,
    "modal": 0.6,
    "exchange": 0.3,
    "agent": 0.75,
    "role noun": 0.15,
    "role": 0.75,
    "argument": 0.8,
    "attachment": 0.85,
    "added": 0.8,
    "replaced": 0.97,
    "dropped": 0.85,
    "reworded": 0.99,
}
UNLIKELY = 0.3
_LEAST = 1e-3
# Words that a graph often leaves out, and concepts that a sentence often does. `coverage` sees to negative words.
_SLIGHT_WORDS = STOP_WORDS | NEGATIVES | {*PRONOUN_OF, *"and any just now then even so".split()}
_IMPLIED = re.compile(r"you|it|this|that|those|implicit-.*")
_MODAL_VERBS = frozenset("can could may might must should".split())
_MODALS = frozenset("possible-01 obligate-01 permit-01 recommend-01 likely-01".split())
# Annotators choose among these and their neighbours for the same words.
_VAGUE_ROLES = frozenset(
    ":mod :domain :quant :degree :unit :value :part :poss :consist-of :topic :frequency :duration :extent :direction "
    ":path :manner :name :wiki :mode :polite :li".split()
)


@dataclass(frozen=True)
class Doubt:
    """A way in which a sentence may say something other than its graph.

    Attributes:
        kind: `ROLE`, `SCOPE`, `ADDED` or `DROPPED`.
        text: A clause for a reader, such as "union reads as :ARG2 of threaten-01, not :ARG0".
        nodes: The ids of the nodes in doubt. Added words have none.
    """

    kind: str
    text: str
    nodes: tuple[str, ...] = ()

    def __str__(self) -> str:
        return self.text


class Sign(NamedTuple):
    """A possible doubt. Its name is a key of `THRESHOLDS`."""

    name: str
    strength: float
    doubt: Doubt


def misread_edges(reading: Reading, unlikely: Mapping[Edge, float]) -> Iterator[Sign]:
    """The unlikely edges, given with their probabilities, for which the parse has others."""
    for edge, probability in unlikely.items():
        for name, confidence, doubt in _misreadings(reading, edge):
            is_plain = name == "agent" and _is_passive_subject(reading.meant, edge)
            yield Sign(name, 1.0 if is_plain else confidence * _surprise(probability), doubt)


def added_words(reading: Reading, spare: Mapping[int, float], *, for_a_concept: bool) -> Iterator[Sign]:
    """The spare words that the parse gives a new concept. One that may stand for an unsaid concept is less suspect."""
    for token, probability in spare.items():
        word = reading.meant.require_sentence().words[token]
        if confidence := reading.new_concept_at(token):
            name = "modal" if word.lower() in _MODAL_VERBS else "replaced" if for_a_concept else "added"
            yield Sign(
                name, sqrt(confidence) * _surprise(1 - probability), Doubt(ADDED, f"“{word}” is not in the graph")
            )


def dropped_concepts(reading: Reading, unsaid: Mapping[str, float], *, has_spare_words: bool) -> Iterator[Sign]:
    """The nodes, given with their probabilities, that no word spells and that the parse lacks too."""
    for node, probability in unsaid.items():
        concept = reading.meant.graph[node].label
        if not _IMPLIED.fullmatch(concept) and not reading.has_concept(concept):
            name = "reworded" if has_spare_words or _has_own_word(reading.meant, node) else "dropped"
            doubt = Doubt(DROPPED, f"nothing seems to say {concept}", (node,))
            yield Sign(name, _surprise(probability) * reading.confidence_near(node), doubt)


def _surprise(probability: float) -> float:
    """From 0 for what is certain to 1 for what is ruled out."""
    return log10(max(probability, _LEAST)) / log10(_LEAST)


def spare_words(record: Record, unexplained: Mapping[int, float], synonyms: Iterable[str]) -> dict[int, float]:
    """The tokens that probably evoke a concept, and spell none that the graph has."""
    labels = [*(node.label for node in record.graph.nodes), *synonyms]
    words = [word.lower() for word in record.require_sentence().words]
    return {
        token: probability
        for token, probability in unexplained.items()
        if probability > 1 - UNLIKELY and words[token].isalnum() and words[token] not in _SLIGHT_WORDS
        if not any(is_made_from(label, words[token]) for label in labels if len(words[token]) > 3)
    }


def _has_own_word(record: Record, node: str) -> bool:
    """Tell whether a node alone is aligned to a content word, which may be its synonym."""
    words = [record.require_sentence().words[span.start] for span in record.concept_spans if span.nodes == (node,)]
    return any(word.isalpha() and word.lower() not in STOP_WORDS for word in words)


def said_both_ways(record: Record) -> Iterator[Sign]:
    """A concept that the graph has once, and the sentence both with and without a negative prefix."""
    words = {word.lower() for word in record.require_sentence().words}
    counts = Counter(strip_sense(node.label) for node in record.graph.nodes)
    for node in negated_nodes(record.graph):
        word = strip_sense(record.graph[node].label)
        if counts[word] == 1 and word in words and any(f"{prefix}{word}" in words for prefix in NEGATIVE_PREFIXES):
            yield Sign("added", 1.0, Doubt(ADDED, f"“{word}” is in the graph only as its opposite"))


def wrong_directions(record: Record) -> Iterator[Sign]:
    for edge, word in reversed_edges(record):
        parent, child = _shown(record.graph, edge.source), _shown(record.graph, edge.target)
        text = f"“{word}” points the wrong way for {child}, the {edge.role} of {parent}"
        yield Sign("role", 1.0, Doubt(ROLE, text, (edge.source, edge.target)))


def _is_passive_subject(record: Record, edge: Edge) -> bool:
    """Tell whether an agent stands just before a passive of its own verb. Parsers expect agents there, and waver."""
    spans = {node: span for span in record.concept_spans for node in span.nodes}
    if edge.role != ":ARG0" or edge.source not in spans or edge.target not in spans:
        return False
    words, verb = record.require_sentence().words, spans[edge.source].start
    between = [word.lower() for word in words[spans[edge.target].end : verb]]
    return bool(between) and AUXILIARIES.issuperset(between) and between[-1] in COPULAS and tag_at(words, verb) == "VBN"


def _misreadings(reading: Reading, edge: Edge) -> Iterator[tuple[str, float, Doubt]]:
    """Each rival of an edge that would change the meaning: its sign's name, the parser's confidence, and the doubt."""
    graph, parse, rivals = reading.meant.graph, reading.parse.graph, list(reading.rivals(edge))
    parent, child, nodes = _shown(graph, edge.source), _shown(graph, edge.target), (edge.source, edge.target)
    differences = {rival.difference for rival in rivals}
    is_numbered = edge.role.startswith(":ARG")
    for difference, other, confidence in rivals:
        if edge.role == ":polarity" and child == "-":
            if difference == OTHER_PARENT:
                text = f"the negation reads as covering {_shown(parse, other.source)}, not {parent}"
                yield "negation", confidence, Doubt(SCOPE, text, nodes)
        elif difference == OTHER_ROLE:
            roles = {edge.role, other.role}
            if roles.isdisjoint(_VAGUE_ROLES) and not any(role.startswith((":prep-", ":op")) for role in roles):
                if is_numbered and OTHER_CHILD in differences:
                    name = "exchange"
                elif ":ARG0" in roles:
                    name = "role noun" if reading.is_one_word(edge) else "agent"  # "employer" for "employee"
                else:
                    name = "role"
                text = f"{child} reads as {other.role} of {parent}, not {edge.role}"
                yield name, confidence, Doubt(ROLE, text, nodes)
        elif difference == OTHER_CHILD and is_numbered and OTHER_ROLE not in differences:
            read = _shown(parse, other.target)
            if parent in _MODALS and read != child:
                yield "modal", confidence, Doubt(SCOPE, f"{parent} reads as covering {read}, not {child}", nodes)
            elif read != child:
                text = f"the {edge.role} of {parent} reads as {read}, not {child}"
                yield "argument", confidence, Doubt(ROLE, text, nodes)
        elif difference == OTHER_PARENT and (read := _shown(parse, other.source)) != parent:
            text = f"{child} reads as {edge.role} of {read}, not of {parent}"
            yield "attachment", confidence, Doubt(ROLE, text, nodes)


def _shown(graph: Graph, node: str) -> str:
    """A node as a reader would find it: by its name, if it has one."""
    names = [edge.target for edge in graph.outgoing(node) if edge.role == ":name"]
    parts = [graph[edge.target] for name in names[:1] for edge in graph.outgoing(name) if edge.role.startswith(":op")]
    return " ".join(unquote(part.label) for part in parts or [graph[node]])
