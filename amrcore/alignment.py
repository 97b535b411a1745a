"""An alignment: some tokens of a sentence, joined to nodes or edges of its graph."""

from __future__ import annotations

from dataclasses import dataclass

from amrcore.errors import InputError
from amrcore.graph import Edge

__all__ = ["CONCEPT", "REENTRANCY", "RELATION", "Alignment"]

CONCEPT = "concept"
"""The tokens evoke a set of nodes: JAMR's concept span."""
RELATION = "relation"
"""The tokens express one or more edges, as a preposition does."""
REENTRANCY = "reentrancy"
"""The tokens mention a node again, or cause it to be shared. The edges are the ones that reuse the node."""


@dataclass(frozen=True, slots=True)
class Alignment:
    """Token indexes, from 0, with node ids or edges. Tokens and nodes are kept sorted and unique.

    Ours are contiguous spans, but ISI's and LEAMR's files may leave gaps. ``subtype`` keeps a finer
    class that a file gave, such as LEAMR's ``control``. No program changes one that is ``by_person``.

    >>> span = Alignment(tokens=(3, 2), nodes=("p", "n"))
    >>> span.start, span.end, span.nodes
    (2, 4, ('n', 'p'))
    """

    tokens: tuple[int, ...]
    nodes: tuple[str, ...] = ()
    edges: tuple[Edge, ...] = ()
    kind: str = CONCEPT
    subtype: str = ""
    by_person: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "tokens", tuple(sorted(set(self.tokens))))
        object.__setattr__(self, "nodes", tuple(sorted(set(self.nodes))))
        object.__setattr__(self, "edges", tuple(self.edges))
        if self.kind not in (CONCEPT, RELATION, REENTRANCY):
            raise InputError(f"An alignment's kind is concept, relation or reentrancy, not {self.kind!r}")
        if not self.tokens:
            raise InputError("An alignment needs at least one token")
        if self.kind == CONCEPT and not self.nodes:
            raise InputError("A concept alignment needs at least one node")
        if self.kind != CONCEPT and not self.edges:
            raise InputError(f"A {self.kind} alignment needs at least one edge")

    @property
    def start(self) -> int:
        """The first token."""
        return self.tokens[0]

    @property
    def end(self) -> int:
        """One past the last token."""
        return self.tokens[-1] + 1
