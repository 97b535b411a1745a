"""What the second phase knows of each vertex of the restructured tree before it realises any."""

from __future__ import annotations

from dataclasses import dataclass

from generation._common.words import PRONOUNS
from generation.transition._lexicon import Lexicon
from generation.transition._restructuring import original_of
from generation.transition._vertex import MODAL, SEQUELS, UNKNOWN, Vertex

_CLAUSE_HOLDERS = {"multi-sentence": (), "contrast-01": (":ARG1", ":ARG2")}
_CLAUSE_PARTS = (":ARG1", ":ARG2", ":domain", ":cause", ":purpose", ":time", ":manner", ":location")
_QUOTING = ("say-01", "ask-01", "answer-01", "reply-01")
_SIZES = (1, 2, 3, 5, 9)


@dataclass(slots=True)
class Facts:
    """``kind`` is the empirical part of speech (definition 4.14), refined.

    A conjunct or a modal stands where its parent does: ``role`` and ``governor`` look through those.
    A phrase ``asks`` if a question word is in it, and ``is_main`` if it is a sentence or one of its main clauses.
    """

    kind: str
    roles: str
    size: int
    asks: bool
    role: str = ""
    governor: Vertex | None = None
    is_main: bool = False
    mood: str = ""

    @property
    def bulk(self) -> int:
        return sum(self.size > size for size in _SIZES)


def kind_of(vertex: Vertex, lexicon: Lexicon) -> str:
    if vertex.link:
        return "copy"
    if vertex.literal:
        return vertex.literal
    if vertex.is_conjunction:
        return "CC"
    usual = next(iter(lexicon.lexemes(vertex))).pos
    return f"frame-{usual}" if vertex.is_frame else usual


def roles_of(vertex: Vertex) -> str:
    """OutLabels, as one value. A copy's role is marked, since it is often not said."""
    return "".join(sorted({f"{c.role}{'*' if c.link else ''}" for c in vertex.spoken_children if not c.place}))


class Context:
    def __init__(self, root: Vertex, lexicon: Lexicon) -> None:
        self.root = root
        self.lexicon = lexicon
        self.vertices = [vertex for vertex in root.bottom_up() if vertex.children or not vertex.deleted]
        self.originals = {original_of(vertex) for vertex in self.vertices if vertex.link}
        self.speakers = "".join(sorted({v.concept for v in self.vertices if v.concept in PRONOUNS and not v.literal}))
        self._facts: dict[Vertex, Facts] = {}
        for vertex in self.vertices:
            self._facts[vertex] = self._from_below(vertex)
        for vertex in reversed(self.vertices):
            self._from_above(vertex, self._facts[vertex])

    def __getitem__(self, vertex: Vertex) -> Facts:
        return self._facts[vertex]

    def __contains__(self, vertex: Vertex) -> bool:
        return vertex in self._facts

    def is_question(self, clause: Vertex) -> bool:
        """Whether a clause asks directly, and so has the order of a question."""
        facts = self[clause]
        is_quoted = facts.governor is not None and facts.governor.concept in _QUOTING
        asks = facts.mood == "interrogative" or any(self[child].asks for child in clause.spoken_children)
        return asks and (facts.is_main or is_quoted) and clause.role != MODAL

    def has_modal_verb(self, modal: Vertex) -> bool:
        """Whether a modal can be a word that may open a question, as "can" may and "seem" may not."""
        is_excused = modal.concept == "obligate-01" and modal.is_negated
        return not is_excused and any(lexeme.pos == "MD" for lexeme in self.lexicon.lexemes(modal))

    def final_mark(self, sentence: Vertex) -> str:
        """The mark that ends a sentence, or the last of several (section 4.4)."""
        while sentence.concept == "multi-sentence" and sentence.spoken_children:
            sentence = sentence.spoken_children[-1]
        below = [vertex for vertex in sentence.bottom_up() if vertex in self._facts and not vertex.literal]
        quoted = [child for child in sentence.children if sentence.concept in _QUOTING]
        if any(vertex.concept in (UNKNOWN, "amr-choice") for vertex in below) or any(
            vertex.mood == "interrogative" and (self[vertex].is_main or vertex in quoted) for vertex in below
        ):
            return "?"
        return "!" if sentence.mood == "expressive" else "."

    def _from_below(self, vertex: Vertex) -> Facts:
        below = [(child, self[child]) for child in vertex.spoken_children]
        kind = kind_of(vertex, self.lexicon)
        if vertex.is_conjunction and (first := next((facts for child, facts in below if child.place), None)):
            kind = first.kind.removesuffix("+") + "+"
        asks = (vertex.concept == UNKNOWN and not vertex.link) or any(
            facts.asks and not vertex.child(":ARG0") and child.role not in _CLAUSE_PARTS and not child.is_conjunct
            for child, facts in below
        )
        return Facts(kind, roles_of(vertex), 1 + sum(facts.size for _, facts in below), asks)

    def _from_above(self, vertex: Vertex, facts: Facts) -> None:
        parent = vertex.parent
        facts.role, facts.governor, facts.mood = vertex.role, parent, vertex.mood
        if parent is None:
            facts.is_main = True
        elif vertex.is_conjunct or vertex.role == MODAL:
            above = self[parent]
            facts.role, facts.governor, facts.is_main = above.role, above.governor, above.is_main
            facts.mood = vertex.mood or above.mood
        elif vertex.role in SEQUELS:
            facts.is_main = self[parent].is_main
        elif parent.concept in _CLAUSE_HOLDERS:
            facts.is_main = self[parent].is_main and (parent.deleted or vertex.role in _CLAUSE_HOLDERS[parent.concept])
        if facts.is_main:
            facts.role = ":main"
