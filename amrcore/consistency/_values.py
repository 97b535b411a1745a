"""The evidence that an annotation is wrong."""

from __future__ import annotations

from dataclasses import dataclass

from amrcore.graph import Edge


def edge_anchor(edge: Edge) -> str:
    """Name an edge by its ends, as a node is named by its id."""
    return f"{edge.source} {edge.target}"


def token_anchor(token: int) -> str:
    """Name a word that has no node."""
    return f"token {token}"


@dataclass(frozen=True)
class Evidence:
    """A part of an annotation, and what might be right instead.

    Attributes:
        anchors: The nodes, edges or words in question. Evidence with an anchor in common is about one error.
        tokens: Their words.
        found: What the annotation has, as PENMAN without variables.
        expected: What it might have instead.
        strength: From 0 to 1.
    """

    anchors: tuple[str, ...]
    tokens: tuple[int, ...]
    found: str
    expected: str
    strength: float


@dataclass(frozen=True)
class Disagreement(Evidence):
    """A parser would annotate it otherwise."""


@dataclass(frozen=True)
class Variation(Evidence):
    """Other sentences annotate the phrase otherwise.

    Attributes:
        labels: The concepts, or the role, that were found.
        against: How many others have what is expected.
        alike: How many others have what was found.
        examples: The indexes of a few that have what is expected, the most similar first.
    """

    labels: tuple[str, ...]
    against: int
    alike: int
    examples: tuple[int, ...]


@dataclass(frozen=True)
class Inconsistency:
    """A likely error, with one kind of evidence or both.

    Attributes:
        index: That of the record.
        score: From 0 to 1. It ranks errors, and is no probability.
        variation: What the other records say.
        disagreement: What the parser says.
    """

    index: int
    score: float
    variation: Variation | None
    disagreement: Disagreement | None

    @property
    def tokens(self) -> tuple[int, ...]:
        """The words in question."""
        return tuple(sorted({token for each in (self.variation, self.disagreement) if each for token in each.tokens}))
