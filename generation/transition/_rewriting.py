"""Four constructions of AMR that no transition of the thesis can put in English order. They are rewritten first."""

from __future__ import annotations

from generation.transition._vertex import CLAUSE_ROLES, NEGATION, UNKNOWN, Vertex

_OWN_CLAUSE_TAKERS = ("say-01", "ask-01", "answer-01", "reply-01", "contrast-01", "cause-01")
_RAISED_ROLES = (":ARG1", ":location", ":destination")


def rewrite_frame(vertex: Vertex) -> None:
    if vertex.concept == "cause-01" and vertex.children:
        _ask_why(vertex)
    elif vertex.concept == "have-polarity-91":
        _negate(vertex)
    elif vertex.concept == "have-degree-91" and (quality := vertex.child(":ARG2")):
        # The degree and its adjective name the same thing, which is said once.
        quality.children = [child for child in quality.children if not (child.link and child.role == ":ARG1")]
        _head_superlative(vertex)


def raise_question_word(clause: Vertex) -> None:
    """In "Where do you like to swim?" the question word has left its own clause, which no order of a tree allows."""
    above = clause.parent
    if not (above and above.is_frame and clause.is_frame and clause.role in (":ARG1", ":ARG2")):
        return
    if above.concept in CLAUSE_ROLES or above.concept.endswith("-91") or above.concept in _OWN_CLAUSE_TAKERS:
        return
    for child in list(clause.children):
        if child.concept == UNKNOWN and not child.children and child.role in _RAISED_ROLES and clause.child(":ARG0"):
            clause.children.remove(child)
            above.adopt(child)
            child.role = child.role.replace(":ARG", "^:ARG")


def _ask_why(cause: Vertex) -> None:
    """An unknown cause is the one word "why", in the clause that it asks about."""
    reason, effect = cause.child(":ARG0"), cause.child(":ARG1")
    if reason is None or reason.concept != UNKNOWN or reason.children or reason.link:
        return
    if len(cause.children) == 1:
        cause.take_in(reason)
        cause.concept, cause.role = UNKNOWN, ":cause"
    elif effect and not effect.link:
        reason.role, reason.nodes = ":cause", reason.nodes + cause.nodes
        _become(cause, effect)


def _negate(reified: Vertex) -> None:
    """A reified negation is a plain one: of its clause, of its parent, or alone, as in "Surely not"."""
    sign, clause = reified.child(":ARG2"), reified.child(":ARG1")
    if sign is None or sign.concept != "-":
        return
    if clause and not clause.link:
        sign.concept, sign.role, sign.nodes = NEGATION, ":polarity", sign.nodes + reified.nodes
        sign.literal, sign.spellings = "", ()
        _become(reified, clause)
    else:
        reified.take_in(sign)
        reified.concept = NEGATION
        if reified.gap:
            reified.role = ":polarity"


def _head_superlative(degree: Vertex) -> None:
    """In "the highest mountain" the head is the noun, which AMR puts under the degree as what is compared."""
    compared, noun = degree.child(":ARG5"), degree.parent
    if compared is None or compared.link or compared.literal or compared.is_conjunction:
        return
    if degree.gap == ":ARG1" and noun and noun.concept == compared.concept:
        noun.take_in(compared)
        compared.link = noun
    elif not degree.gap and (subject := degree.child(":ARG1")):
        modifier = Vertex(degree.concept, ":ARG1-of", degree.nodes)
        for child in [child for child in degree.children if child.role in (":ARG2", ":ARG3")]:
            degree.children.remove(child)
            modifier.adopt(child)
        subject.role = ":domain"
        _become(degree, compared)
        degree.adopt(modifier)


def _become(vertex: Vertex, child: Vertex) -> None:
    vertex.nodes = ()
    vertex.take_in(child)
    vertex.concept, vertex.literal, vertex.spellings = child.concept, child.literal, child.spellings
    vertex.mood, child.link = vertex.mood or child.mood, vertex
