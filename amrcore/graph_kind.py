"""The kinds of graph that a record can hold, and what follows from each."""

from __future__ import annotations

from enum import StrEnum

__all__ = ["WORD_GRAPH_CONCEPT", "GraphKind"]

WORD_GRAPH_CONCEPT = "word-graph"
"""The top concept of a word graph. Files and the database keep a graph's kind in this way."""


class GraphKind(StrEnum):
    """What a graph's nodes and edges mean: `Graph.kind` and `Record.kind`. Its value is an engine spec's ``graphs``.

    >>> from amrcore.formats import read_graph
    >>> read_graph("(o / owl)").kind.noun, read_graph("(g / word-graph :word (w1 / owl))").kind == "words"
    ('an AMR', True)

    Attributes:
        noun: One such graph, in a message.
        plural: Several.
        has_own_tokens: Whether its nodes are the sentence's tokens, so that it is tied to them and needs no aligner.
    """

    AMR = "amr", "an AMR", "AMRs", False
    WORDS = "words", "a word graph", "word graphs", True

    noun: str
    plural: str
    has_own_tokens: bool

    def __new__(cls, value: str, noun: str = "", plural: str = "", has_own_tokens: bool = False) -> GraphKind:
        kind = str.__new__(cls, value)
        kind._value_, kind.noun, kind.plural, kind.has_own_tokens = value, noun, plural, has_own_tokens
        return kind
