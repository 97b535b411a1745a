"""The best INSERT-BETWEEN transitions for a child, with the hypotheses that they suit, within the constraints of 5.1.

Departures: an insertion may have several words, and a second one may add a comma. A further model gives the
probability of the child's form, such as an infinitive or a past tense, once its parent is realised.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from heapq import nlargest
from math import log

from generation._common.morphology import ANYONE
from generation.transition import _features as f
from generation.transition._clause import OBJECT, OWNER, SUBJECT, Clause
from generation.transition._context import Context
from generation.transition._hypothesis import Hypothesis, Link, is_linked
from generation.transition._restructuring import original_of
from generation.transition._settings import BETWEEN, FAULT, LINKING_WORDS, WORDS
from generation.transition._syntax import EMPTY, FINITE_FORMS, NONE, Annotation, form_carrier
from generation.transition._system import System
from generation.transition._vertex import (
    CLAUSE_ROLES,
    CLOSE_OWNERS,
    MODAL,
    NEGATION,
    NEVER,
    OWNING_ROLES,
    SEQUELS,
    Vertex,
)

_UNLISTED = log(0.001)
_LEAST_CHANCE, _LEAST_CHANCE_OF_PAUSE = log(0.02), log(0.08)
_NOTHING = "|"
_MARKERS = {":condition": "if|", ":concession": "although|"}
_CLAUSE_MARKERS = {**_MARKERS, ":time": "when|", ":time-of": "when|", ":purpose": "so that|", ":location": "where|"}
_OBLIQUE_ROLES = frozenset(
    ":topic :location :source :purpose :instrument :accompanier :medium :path :poss :part-of :consist-of".split()
)
_NUMBER_OF_DETERMINER = {
    **dict.fromkeys(("this", "that", "each", "every", "another", "how much"), "singular"),
    **dict.fromkeys(("these", "those", "how many"), "plural"),
}

_Chances = list[tuple[str, float]]


class Joiner:
    """Joins children to one clause. ``estimate`` is the weighted language model's score of some words."""

    def __init__(
        self, clause: Clause, system: System, context: Context, features: f.Features, estimate: Callable[[str], float]
    ) -> None:
        self._clause = clause
        self._vertex = clause.vertex
        self._system = system
        self._context = context
        self._features = features
        self._estimate = estimate
        self._forms: dict[tuple[Vertex, str], dict[str, float]] = {}
        self._insertions: dict[tuple[Vertex, str, str], tuple[_Chances, _Chances]] = {}
        self._links: dict[tuple[Vertex, str, str, bool], list[Link]] = {}

    def links(self, child: Vertex, side: str, hypotheses: Sequence[Hypothesis], head: Annotation) -> list[Link]:
        key = child, side, head.number, head.denominator == NONE
        if key not in self._links:
            settings = self._system.settings
            found = [link for hypothesis in hypotheses for link in self._linked(hypothesis, side, head)]
            rated = [(link.rest + self._estimate(link.text), link) for link in found]
            best = nlargest(settings.beam, rated, key=lambda entry: entry[0])
            kept = [link for score, link in best if score >= best[0][0] - settings.margin]
            # The head may need a form or an agreement that the best few lack.
            kinds = {(link.agrees, link.child.form if child.is_conjunct else "") for link in kept}
            for score, link in sorted(rated, key=lambda entry: -entry[0]):
                kind = link.agrees, link.child.form if child.is_conjunct else ""
                if kind not in kinds and score >= best[0][0] - settings.margin:
                    kinds.add(kind)
                    kept.append(link)
            self._links[key] = kept
        return self._links[key]

    def _linked(self, hypothesis: Hypothesis, side: str, head: Annotation) -> list[Link]:
        child, weights = hypothesis.clause.vertex, self._system.weights
        form_chance = self._form_chances(child, side).get(hypothesis.form, _UNLISTED)
        if (child, side, hypothesis.form) not in self._insertions:
            self._insertions[child, side, hypothesis.form] = self._between(child, side, hypothesis.form)
        insertions, pauses = self._insertions[child, side, hypothesis.form]
        case, agrees = hypothesis.wording.case, self._agreement(hypothesis)
        own_faults = self._form_faults(hypothesis, head)
        found = []
        for insertion, chance in insertions:
            before, after = (tuple(words.split()) for words in insertion.split("|"))
            if case and case != self._case(child, side, before):
                continue
            if case == OWNER:
                after = ()
            faults = own_faults + self._insertion_faults(hypothesis, side, before, after, head)
            for pause, pause_chance in pauses:
                marks = (pause,) if pause else ()
                left, right = (before, after + marks) if side == "L" else (marks + before, after)
                score = hypothesis.rest + weights[f.FORM] * form_chance + weights[BETWEEN] * chance
                score += weights[f.PAUSE] * pause_chance + weights[FAULT] * faults
                score += weights[WORDS] * (len(left) + len(right)) + weights[LINKING_WORDS] * is_linked(left, right)
                text = " ".join((*left, hypothesis.ends, *right))
                found.append(
                    Link(hypothesis, left, right, form_chance, chance, pause_chance, faults, agrees, text, score)
                )
        return found

    def _form_chances(self, child: Vertex, side: str) -> dict[str, float]:
        if (child, side) not in self._forms:
            clause = self._clause
            own = self._features.form(
                self._vertex, clause.choice, child, "" if child.link else side, is_subject=child is clause.subject
            )
            self._forms[child, side] = self._system.models[f.FORM].likely(own)
        return self._forms[child, side]

    def _between(self, child: Vertex, side: str, form: str) -> tuple[_Chances, _Chances]:
        """The insertions, as the words before and after the child, and the pauses on its inner side."""
        vertex, clause, models = self._vertex, self._clause, self._system.models
        no_pause = [("", 0.0)]
        if vertex.concept == "multi-sentence":
            mark = "" if child is vertex.spoken_children[-1] else self._context.final_mark(child)
            return [(f"|{mark}", 0.0)], no_pause
        if child.role == MODAL:
            return [(_NOTHING if form == "modal" else "|to", 0.0)], no_pause
        if form == EMPTY or child.concept in (NEGATION, NEVER) or (child is clause.subject and clause.is_finite):
            return [(_NOTHING, 0.0)], no_pause
        if child.is_conjunct and child not in clause.operands[-2:-1]:
            return [(_NOTHING, 0.0)], [("," if side == "L" else "", 0.0)]
        own = self._features.between(vertex, clause.choice, child, side, form)
        chances = models[f.PAUSE].among(own, ("", ",", ":") if models[f.PAUSE].outcomes else ("",))
        pauses = [entry for entry in chances.items() if entry[1] >= max(chances.values()) + _LEAST_CHANCE_OF_PAUSE]
        if fixed := self._fixed_insertion(child, side, form):
            return [(fixed, 0.0)], pauses
        chances = models[f.between_model(child)].likely(own) or {_NOTHING: 0.0}
        if child.role in (_CLAUSE_MARKERS if form in FINITE_FORMS else _MARKERS) and form not in ("IN", "RB", "WH"):
            chances = {words: chance for words, chance in chances.items() if words[0] != "|"} or {
                _CLAUSE_MARKERS[child.role]: 0.0
            }
        elif self._needs_preposition(child, side, form):
            chances = {words: chance for words, chance in chances.items() if words != _NOTHING} or chances
        best = nlargest(self._system.settings.insertions, chances.items(), key=lambda entry: entry[1])
        return [entry for entry in best if entry[1] >= best[0][1] + _LEAST_CHANCE], pauses

    def _needs_preposition(self, child: Vertex, side: str, form: str) -> bool:
        """A bare noun phrase after its head would be taken for an object, or for the same thing."""
        if side == "L" or form not in ("NN", "PRP") or self._clause.choice.annotation.pos in ("IN", "RB", "deleted"):
            return False
        is_noun = self._clause.choice.annotation.pos in ("NN", "JJ") and child.role.startswith((":ARG", "^"))
        return child.role in _OBLIQUE_ROLES or (is_noun and not child.gap and not child.literal)

    def _fixed_insertion(self, child: Vertex, side: str, form: str) -> str:
        if child.role == ":cause" and form != "WH":
            return "because|" if form in FINITE_FORMS else "because of|"
        if child.role in SEQUELS:
            return (
                "leading to|" if child.role == ":cause-of" and form not in FINITE_FORMS else f"{SEQUELS[child.role]}|"
            )
        if child.role.startswith((":prep-", ":conj-")):
            return " ".join(filter(str.isalpha, child.role[6:].split("-"))) + "|"
        annotation = self._clause.choice.annotation
        if child.role == ":ARG0" and side == "R" and (annotation.voice == "passive" or annotation.pos == "VBN"):
            return "by|"
        is_question_word = self._context[child].kind == "WH" and not child.role.startswith(":ARG") and side == "L"
        return _NOTHING if child.is_conjunct or is_question_word else ""

    def _case(self, child: Vertex, side: str, before: tuple[str, ...]) -> str:
        clause, vertex = self._clause, self._vertex
        if child is clause.subject:
            return SUBJECT if clause.is_finite else OBJECT
        if child.is_conjunct:
            facts = self._context[vertex]
            is_first_role = facts.role == ":ARG1" and facts.governor is not None and not facts.governor.child(":ARG0")
            return SUBJECT if is_first_role or facts.role in (":ARG0", ":domain", ":main") else OBJECT
        if side == "L" and not before and (clause.choice.annotation.pos == "NN" or child.role in OWNING_ROLES):
            return OWNER
        return SUBJECT if vertex.deleted and child is form_carrier(vertex) and not before else OBJECT

    def _agreement(self, hypothesis: Hypothesis) -> int:
        clause, child = self._clause, hypothesis.clause.vertex
        if child is clause.subject or (clause.choice.inserted == "there" and child.role == ":ARG1"):
            return hypothesis.person
        is_relative = hypothesis.clause.subject is self._vertex and not clause.choice.is_predicate
        is_verb_phrase = child.is_conjunct and hypothesis.form in FINITE_FORMS
        return hypothesis.needs if child.role == MODAL or is_relative or is_verb_phrase else ANYONE

    def _form_faults(self, hypothesis: Hypothesis, head: Annotation) -> int:
        clause, vertex, child, form = self._clause, self._vertex, hypothesis.clause.vertex, hypothesis.form
        if child.link:
            return (form == EMPTY) * self._must_be_said(child)
        if child.concept == NEGATION:
            if form == "no":
                return head.pos != "NN" or head.denominator != NONE
            if form == "non -":
                return head.pos not in ("NN", "JJ") or head.denominator != NONE or clause.choice.is_predicate
            return form == "without" and (clause.choice.is_predicate or head.pos not in ("NN", "VBG"))
        if head.pos == "MD" and CLAUSE_ROLES.get(vertex.concept) == child.role:
            return form != "bare"
        if form == "bare":
            return head.pos not in ("VB", "VBG", "VBN", "CC", "deleted") and child.role != MODAL
        if child is clause.subject and form in (*FINITE_FORMS, "to"):
            return form != "to" or _says_subject(hypothesis)
        number = _NUMBER_OF_DETERMINER.get(hypothesis.realisation.choice.lexeme.text, head.number)
        return head.pos == "NN" and child.role in (":mod", ":quant") and number != head.number

    def _must_be_said(self, copy: Vertex) -> bool:
        clause, vertex = self._clause, self._vertex
        if copy is clause.subject:
            is_later = vertex.is_conjunct and vertex.parent is not None and vertex is not vertex.parent.operands[0]
            return clause.is_finite and not is_later and vertex.mood != "imperative"
        if clause.subject is original_of(copy) and copy.role in (":ARG0", ":ARG1") and not vertex.initial:
            return True  # "he was hurt" does not say that he did it
        is_object = copy.role == ":ARG1" and clause.subject is not None and clause.choice.annotation.voice == "active"
        return copy.role in CLOSE_OWNERS or copy.place is not None or (is_object and not vertex.gap)

    def _insertion_faults(
        self, hypothesis: Hypothesis, side: str, before: tuple[str, ...], after: tuple[str, ...], head: Annotation
    ) -> int:
        child = hypothesis.clause.vertex
        if hypothesis.wording.case == OWNER or after == ("'s",):
            is_second = child.role.endswith((":ARG1", ":ARG2")) and bool(self._vertex.child(":ARG0"))
            return head.denominator != NONE or hypothesis.form in FINITE_FORMS or is_second
        if hypothesis.form == "to" and not head.pos.startswith("VB") and _says_subject(hypothesis):
            return before[-1:] != ("for",) and head.pos not in ("CC", "IN", "deleted")
        if after == ("-",):
            return " " in hypothesis.ends or head.pos not in ("NN", "JJ", "VBN", "VBG")
        if after == ("of",):
            return head.pos not in ("NN", "PRP", "CC") or head.denominator == "a"
        if child.role == ":manner" and hypothesis.form == "JJ" and head.pos.startswith("VB"):
            return not before
        if side == "L" and head.pos == "NN" and child is not self._clause.subject and not before:
            is_modifier = not self._clause.choice.is_predicate or child.role == ":mod"
            return is_modifier and (hypothesis.form in FINITE_FORMS or hypothesis.ends.startswith(("the ", "a ")))
        is_relative = hypothesis.clause.subject is self._vertex and hypothesis.form in FINITE_FORMS
        return is_relative and not before and head.pos == "NN"


def _says_subject(hypothesis: Hypothesis) -> bool:
    links = (part for part in hypothesis.parts if isinstance(part, Link))
    return any(link.child.clause.vertex is hypothesis.clause.subject and link.child.ends for link in links)
