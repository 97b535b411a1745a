"""The tree that the transitions work on, with the annotations of table 4 (Schick 2017, section 4.2)."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from amrcore.graph import is_inverted, strip_sense

ROOT, MODAL = ":root", ":modal"
NEGATION, NEVER = ":not", ":never"
UNKNOWN = "amr-unknown"
CONJUNCTIONS = frozenset({"and", "or", "amr-choice", "slash"})
CLOSE_OWNERS = (":poss", "have-rel-role-91:ARG1")
OWNING_ROLES = (*CLOSE_OWNERS, ":part-of")
SEQUELS = {":cause-of": "so", ":concession-of": "but"}
"""The roles of clauses that follow their parent as its equals, each with the word between them."""
CLAUSE_ROLES = {
    **dict.fromkeys(("possible-01", "recommend-01", "likely-01", "permit-01", "seem-01", "use-03"), ":ARG1"),
    "obligate-01": ":ARG2",
}
"""The modals, each with the role of its clause."""


class Lexeme(NamedTuple):
    """A realisation before it is inflected. Every verb's ``pos`` is VB."""

    pos: str
    text: str

    def encode(self) -> str:
        return f"{self.pos} {self.text}"

    @classmethod
    def decode(cls, text: str) -> Lexeme:
        return cls(*text.split(" ", 1))


@dataclass(eq=False, repr=False, slots=True)
class Vertex:
    """A vertex under its parent's ``role``. ``nodes`` are the ids of the graph's nodes that it stands for.

    A ``literal`` is a name, number, ordinal, percentage, date or string, and has its ``spellings``.
    ``link``, ``initial``, ``deleted`` and ``swaps`` are LINK, INIT-CONCEPT, DEL and SWAPS, and ``merged`` is the
    label that a MERGE gave. ``tokens`` is the alignment, in training.
    """

    concept: str
    role: str = ROOT
    nodes: tuple[str, ...] = ()
    parent: Vertex | None = None
    children: list[Vertex] = field(default_factory=list)
    literal: str = ""
    spellings: tuple[str, ...] = ()
    mood: str = ""
    link: Vertex | None = None
    initial: str = ""
    merged: Lexeme | None = None
    deleted: bool = False
    swaps: int = 0
    tokens: tuple[int, ...] = ()
    by_person: bool = False

    def child(self, role: str) -> Vertex | None:
        return next((child for child in self.children if child.role == role), None)

    def adopt(self, child: Vertex) -> None:
        child.parent = self
        self.children.append(child)

    def take_in(self, part: Vertex) -> None:
        """Make a vertex below this one a part of it, with its nodes and its children."""
        assert part.parent is not None
        part.parent.children.remove(part)
        self.nodes += part.nodes
        for child in part.children:
            self.adopt(child)

    def bottom_up(self) -> list[Vertex]:
        """This vertex and all below it, each after its children, which keep their order."""
        found, waiting = [], [self]
        while waiting:
            found.append(waiting.pop())
            waiting += found[-1].children
        return found[::-1]

    @property
    def is_frame(self) -> bool:
        return not self.literal and strip_sense(self.concept) != self.concept

    @property
    def spoken_children(self) -> list[Vertex]:
        return [child for child in self.children if child.children or not child.deleted]

    @property
    def place(self) -> int | None:
        """The number of an ``:op`` or ``:snt`` role."""
        digits = self.role.removeprefix(":op").removeprefix(":snt")
        return int(digits) if digits.isdecimal() and len(digits) < 9 else None

    @property
    def operands(self) -> list[Vertex]:
        return sorted((child for child in self.children if child.place is not None), key=lambda c: c.place or 0)

    @property
    def is_conjunction(self) -> bool:
        return self.concept in CONJUNCTIONS and not self.literal and self.link is None

    @property
    def is_conjunct(self) -> bool:
        return self.parent is not None and self.parent.is_conjunction and self.place is not None

    @property
    def is_negated(self) -> bool:
        return any(child.concept in (NEGATION, NEVER) for child in self.children)

    @property
    def gap(self) -> str:
        """The role that the parent fills, if this is a relative clause."""
        return self.role.removesuffix("-of") if is_inverted(self.role) else ""
