"""The ``::amrweb`` line: JSON for whatever the usual metadata cannot say about a record."""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import Any

from amrcore.alignment import CONCEPT, Alignment
from amrcore.errors import InputError
from amrcore.formats._json import expect, expect_list
from amrcore.graph import Edge, Graph
from amrcore.sentence import Sentence, Token


def dump(details: dict[str, Any]) -> str:
    """Give the line's value. Colons in pairs are escaped, since other tools cut a comment at every ``::``."""
    return json.dumps(details, separators=(",", ":")).replace("::", ":\\u003a")


def dump_sentence(sentence: Sentence) -> dict[str, Any]:
    """Give the text and each token's spelling and offsets."""
    return {"text": sentence.text, "tokens": [[token.text, token.start, token.end] for token in sentence.tokens]}


def load_sentence(stored: object) -> Sentence:
    """Undo `dump_sentence`."""
    fields = expect(stored, dict, "The sentence")
    text = expect(fields.get("text"), str, "The sentence's text")
    tokens = []
    for token in expect_list(fields.get("tokens"), list, "the tokens"):
        match token:
            case [str(word), int(start), int(end)] if 0 <= start <= end <= len(text):
                tokens.append(Token(word, start, end))
            case _:
                raise InputError("A token is its text, its start and its end within the sentence")
    return Sentence(text, tuple(tokens))


def dump_alignments(alignments: Iterable[Alignment]) -> list[dict[str, Any]]:
    """Give each alignment's fields, less those that are at their default."""
    entries = (
        {
            "tokens": alignment.tokens,
            "nodes": alignment.nodes,
            "edges": [[edge.source, edge.role, edge.target] for edge in alignment.edges],
            "kind": "" if alignment.kind == CONCEPT else alignment.kind,
            "subtype": alignment.subtype,
            "by_person": alignment.by_person,
        }
        for alignment in alignments
    )
    return [{key: value for key, value in entry.items() if value} for entry in entries]


def load_alignments(stored: object, graph: Graph) -> list[Alignment]:
    """Undo `dump_alignments`."""
    return [
        Alignment(
            tuple(expect_list(entry.get("tokens"), int, "an alignment's tokens")),
            tuple(expect_list(entry.get("nodes"), str, "an alignment's nodes")),
            tuple(_load_edge(edge, graph) for edge in expect_list(entry.get("edges"), list, "an alignment's edges")),
            expect(entry.get("kind", CONCEPT), str, "An alignment's kind"),
            expect(entry.get("subtype", ""), str, "An alignment's subtype"),
            entry.get("by_person") is True,
        )
        for entry in expect_list(stored, dict, "the alignments")
    ]


def _load_edge(stored: list[Any], graph: Graph) -> Edge:
    match stored:
        case [str(source), str(role), str(target)]:
            edge = Edge(source, role, target)
            # The graph's own edge knows how it is written.
            return next((own for own in graph.outgoing(source) if own == edge), edge) if source in graph else edge
    raise InputError("An edge is its source, its role and its target")
