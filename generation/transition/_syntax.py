"""Syntactic annotations (section 4.1), and what follows from one: auxiliaries, a subject, the form of the phrase.

Departures: the tense is that of the whole verb group, and a noun, adjective or preposition that has one takes "be".
So "will", the copula and "do" are inserted by rule, as the thesis inserts articles and the passive's "be".
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from generation.transition._vertex import MODAL, NEGATION, NEVER, Lexeme, Vertex

NONE = "-"
TENSES = ("past", "present", "future")
FINITE_FORMS = (*TENSES, "modal")
EXPLETIVES = ("it", "there")
COPULAS = ("be", "to be", "being")
EMPTY = "empty"
OPENING, OPERATOR, INFINITIVE, AUXILIARY = "*opening", "*operator", "*to", "*auxiliary"
"""The labels of inserted children: an expletive or "let", a finite auxiliary, "to", and further auxiliaries."""

_CLAUSE_TAKERS = ("multi-sentence", "contrast-01", "say-01")
_SUBJECT_ROLES = (":domain", ":ARG0", ":ARG1", ":ARG2")
_MERGED_SUBJECT_ROLES = (
    "have-degree-91:ARG1",
    "have-org-role-91:ARG0",
    "have-rel-role-91:ARG0",
    "be-located-at-91:ARG1",
)


class Annotation(NamedTuple):
    pos: str
    number: str = NONE
    denominator: str = NONE
    voice: str = NONE
    tense: str = NONE


class Choice(NamedTuple):
    """A vertex's REALIZE and INSERT-CHILD transitions. ``inserted`` is "" for NO-INSERTION."""

    lexeme: Lexeme
    annotation: Annotation
    inserted: str = ""

    @property
    def shape(self) -> str:
        """What the models of order and insertion know of a head."""
        pos, _, _, voice, tense = self.annotation
        return f"{pos} {voice[0]} {'n' if tense == NONE else 'f'} {self.inserted}"

    @property
    def is_predicate(self) -> bool:
        return self.annotation.pos in ("VB", "MD") or self.annotation.tense != NONE or self.inserted in COPULAS


DELETED = Choice(Lexeme("", ""), Annotation("deleted"))


def lexeme_class(pos: str) -> str:
    return "VB" if pos in ("VBG", "VBN") else pos


def parts_of_speech(classes: Sequence[str]) -> list[str]:
    """The values of POS that lexemes of these classes allow."""
    return [*dict.fromkeys(classes), *(("VBG", "VBN") if "VB" in classes else ())]


def form_of(vertex: Vertex, choice: Choice) -> str:
    """What a phrase is to its parent: finite in some tense, an infinitive, a participle, a noun, and so on."""
    pos, tense = choice.annotation.pos, choice.annotation.tense
    if vertex.concept in (NEGATION, NEVER):
        return choice.lexeme.text
    if tense != NONE:
        return tense
    if choice.inserted.startswith("to"):
        return "to"
    if choice.is_predicate and choice.inserted != "being":
        return "modal" if pos == "MD" else "command" if vertex.mood == "imperative" else "bare"
    return "VBG" if choice.inserted == "being" else pos


def form_carrier(vertex: Vertex) -> Vertex | None:
    """The child whose form is its parent's too: a modal, a first conjunct, or the first child of a deleted vertex."""
    if vertex.deleted or vertex.is_conjunction:
        children = vertex.operands or vertex.spoken_children
        return min(children, key=lambda child: child.link is not None, default=None)
    return vertex.child(MODAL)


def may_have_subject(vertex: Vertex) -> bool:
    """Whether a vertex that is not a verb could be a clause."""
    if vertex.role == MODAL or vertex.child(MODAL) or vertex.gap in _SUBJECT_ROLES or vertex.mood == "imperative":
        return True
    return any(child.role in _SUBJECT_ROLES or child.role in _MERGED_SUBJECT_ROLES for child in vertex.children)


def may_exist(vertex: Vertex) -> bool:
    """Whether a noun could be all that its clause says, as in "there is no food"."""
    is_clause = vertex.parent is None or vertex.is_conjunct or vertex.parent.concept in _CLAUSE_TAKERS
    is_bare = not (vertex.is_frame or vertex.literal or vertex.link or may_have_subject(vertex))
    return is_clause and is_bare and any(child.role in (":location", ":polarity", ":time") for child in vertex.children)


def needs_copula(vertex: Vertex) -> bool:
    return any(child.role == ":domain" or child.role in _MERGED_SUBJECT_ROLES for child in vertex.children)


def is_passive(choice: Choice) -> bool:
    """An adjective such as "surprised" has its arguments as a passive does."""
    pos = choice.annotation.pos
    return choice.annotation.voice == "passive" or pos == "VBN" or (pos == "JJ" and choice.lexeme.text.endswith("ed"))


def subject_of(vertex: Vertex, choice: Choice) -> Vertex | None:
    """The child that is the subject. It is the vertex's parent instead, if that fills the subject's role."""
    if choice.inserted in EXPLETIVES or not (choice.is_predicate or choice.annotation.pos == "VBG"):
        return None
    is_finite = choice.annotation.tense != NONE or choice.annotation.pos == "MD" or vertex.child(MODAL)
    roles: tuple[str, ...] = (*_MERGED_SUBJECT_ROLES, *_SUBJECT_ROLES)
    if is_passive(choice) and not needs_copula(vertex):
        roles = (":ARG1", ":ARG2", *((":ARG0",) if choice.annotation.pos == "JJ" else ()))
    elif choice.annotation.pos in ("VB", "VBG") and not is_finite:
        roles = (":domain", ":ARG0")
    for role in roles:
        if vertex.gap and role in (vertex.gap, vertex.initial + vertex.gap):
            return vertex.parent
        if child := vertex.child(role):
            return None if child.deleted and not child.children else child
    return None


def verb_chain(choice: Choice, *, needs_operator: bool) -> list[tuple[str, str]]:
    """The auxiliaries in order, each with the tag that it gives the next verb.

    >>> seen = Choice(Lexeme("VB", "see"), Annotation("VB", voice="passive", tense="future"), "have")
    >>> verb_chain(seen, needs_operator=False)
    [('will', 'VB'), ('have', 'VBN'), ('be', 'VBN')]
    """
    pos, _, _, voice, tense = choice.annotation
    chain = [("will", "VB")] if tense == "future" or choice.inserted == "will" else []
    if choice.inserted == "have":
        chain.append(("have", "VBN"))
    if pos == "VB" and choice.inserted == "be":
        chain.append(("be", "VBG"))
    if voice == "passive" or (pos not in ("VB", "MD") and choice.is_predicate):
        chain.append(("be", "VBN"))
    if needs_operator and not chain and pos == "VB" and (choice.lexeme.text.split()[0] != "be" or tense == NONE):
        chain.append(("do", "VB"))
    return chain
