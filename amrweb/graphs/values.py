"""Tokens, alignments and confidences to and from JSON. Stored rows hold these shapes, so keys may only be added."""

from collections.abc import Iterable, Mapping
from operator import attrgetter
from typing import Any

from amrcore.alignment import CONCEPT, Alignment
from amrcore.edit import Marks
from amrcore.errors import InputError
from amrcore.formats import alignments_to_json as alignments_to_json
from amrcore.formats import edge_to_json as edge_to_json
from amrcore.formats import tokens_to_json as tokens_to_json
from amrcore.graph import Edge
from amrcore.record import Confidence
from amrcore.sentence import Sentence, Token

Json = dict[str, Any]


def sentence_from_json(text: str, tokens: Iterable[Mapping[str, Any]]) -> Sentence:
    sentence = Sentence(text, tuple(Token(token["text"], token["start"], token["end"]) for token in tokens))
    for index, token in enumerate(sentence.tokens):
        if not 0 <= token.start <= token.end <= len(text):
            raise InputError(
                f"Token {index} lies at {token.start}:{token.end}, but the text has {len(text)} characters"
            )
    return sentence


def edge_from_json(edge: Mapping[str, Any]) -> Edge:
    return Edge(edge["source"], edge["role"], edge["target"])


def alignments_from_json(alignments: Iterable[Mapping[str, Any]]) -> tuple[Alignment, ...]:
    return tuple(
        Alignment(
            tokens=tuple(alignment["tokens"]),
            nodes=tuple(alignment.get("nodes", ())),
            edges=tuple(edge_from_json(edge) for edge in alignment.get("edges", ())),
            kind=alignment.get("kind", CONCEPT),
            subtype=alignment.get("subtype", ""),
            by_person=alignment.get("by_person", False),
        )
        for alignment in alignments
    )


def confidence_to_json(confidence: Confidence | None) -> Json | None:
    if confidence is None:
        return None
    by_person = confidence.by_person if isinstance(confidence, Marks) else ()
    return {
        "nodes": {node: round(float(value), 4) for node, value in confidence.nodes.items()},
        "edges": [{**edge_to_json(edge), "confidence": round(float(p), 4)} for edge, p in confidence.edges.items()],
        "by_person": [edge_to_json(edge) for edge in sorted(by_person, key=attrgetter("source", "role", "target"))],
    }


def confidence_from_json(stored: Mapping[str, Any] | None) -> Marks | None:
    if stored is None:
        return None
    return Marks(
        stored.get("nodes", {}),
        {edge_from_json(edge): edge["confidence"] for edge in stored.get("edges", ())},
        frozenset(edge_from_json(edge) for edge in stored.get("by_person", ())),
    )
