"""A realised vertex as a clause or a phrase: its inflected words, and the constraints on its order (section 5.1).

Departure: the thesis leaves agreement and a pronoun's case to the language model. Here each wording says what it
agrees with, and the search joins only those that fit.
"""

from __future__ import annotations

from collections.abc import Container, Iterator
from typing import NamedTuple

from generation._common.morphology import ANYONE, PLURAL, THIRD, finite_forms, person_of, word_form
from generation._common.words import CASES, PRONOUNS, REFLEXIVES, Verbatim
from generation.transition._context import Context
from generation.transition._features import Item
from generation.transition._lexicon import ADJECTIVE, NAMINGS
from generation.transition._restructuring import original_of
from generation.transition._syntax import (
    AUXILIARY,
    EXPLETIVES,
    INFINITIVE,
    NONE,
    OPENING,
    OPERATOR,
    Choice,
    is_passive,
    subject_of,
    verb_chain,
)
from generation.transition._vertex import MODAL, NEGATION, NEVER, OWNING_ROLES, SEQUELS, UNKNOWN, Vertex

SUBJECT, OBJECT, OWNER = "subject", "object", "owner"
HEAD, ARTICLE = "*head", "*article"

_NOUN_MODIFIERS = (":mod", ":quant", ":poss", ":ord")
_PART_ROLES = (":degree", "degree-91:ARG3", ":mod", ":quant", ":poss")
_BEFORE_ARTICLE = frozenset("all such half both only also just even quite too still really then now indeed".split())
_FRONTED, _INVERTED, _SUBJECT, _OPERATOR, _NEGATION, _INFINITIVE, _AUXILIARY = range(7)
_HELPER_RANKS = {OPENING: _SUBJECT, OPERATOR: _OPERATOR, INFINITIVE: _INFINITIVE, AUXILIARY: _AUXILIARY}


class Wording(NamedTuple):
    """The words of a head and of its inserted children, by label.

    ``person`` is what it is as a subject, and ``needs`` what its subject, or a noun's relative clause, must be.
    """

    words: dict[str, tuple[str, ...]]
    person: int
    needs: int = ANYONE
    case: str = ""


class Clause:
    """What follows from a choice at a vertex, whatever its number and denominator are."""

    def __init__(self, vertex: Vertex, choice: Choice, context: Context) -> None:
        self.vertex = vertex
        self.choice = choice
        self._context = context
        self.subject = subject_of(vertex, choice)
        self.operands = vertex.operands
        pos, tense = choice.annotation.pos, choice.annotation.tense
        self._modal = vertex.child(MODAL)
        self.is_finite = tense != NONE or pos == "MD" or self._modal is not None
        children = vertex.spoken_children
        is_question = self.is_finite and context.is_question(vertex)
        self._fronted = next((child for child in children if context[child].asks), None) if is_question else None
        has_subject = self.subject in children or choice.inserted in EXPLETIVES
        cannot_turn = self._modal is not None and not context.has_modal_verb(self._modal)
        self._is_inverted = is_question and has_subject and not cannot_turn
        self._is_inverted &= self._fronted is None or self._fronted is not self.subject
        # In "How tall is he?" the question word takes the head to the front with it.
        self._is_fronted = pos != "VB" and self._fronted is not None and self._fronted.role.endswith(_PART_ROLES)
        has_not = any(child.concept == NEGATION for child in children)
        may_take_do = tense != NONE or vertex.mood == "imperative"
        self._chain = verb_chain(choice, needs_operator=may_take_do and (has_not or self._is_inverted))
        self.items = [Item(label) for label in self._helper_labels()]
        self.items += [Item(child.role, child) for child in children if not child.link or may_be_said(child)]
        self._head_is_operator = self.is_finite and not self._chain and not self._modal
        self._head_is_operator &= pos == "MD" or choice.lexeme.text.split()[:1] == ["be"]

    def wordings(self, choice: Choice, vocabulary: Container[str]) -> Iterator[Wording]:
        """``choice`` may differ from the clause's own in its number and denominator."""
        pos, number, denominator, _, _ = choice.annotation
        text = choice.lexeme.text
        heads: list[tuple[tuple[str, ...], str]]
        if pos == "PRP" and text in CASES:
            heads = [((word,), case) for word, case in zip(self._cases(text), (SUBJECT, OBJECT, OWNER), strict=True)]
            heads = [(heads[1][0], "")] if choice.is_predicate else heads
        else:
            heads = [(self._head(choice, vocabulary), "")]
        person = PLURAL if number == "plural" else ANYONE if pos == "CD" else person_of(text)
        article = {} if denominator == NONE else {ARTICLE: (denominator,)}
        for head, case in heads:
            for group, needs in self._verb_groups(head, vocabulary):
                if not choice.is_predicate:
                    needs = person if pos in ("NN", "PRP") else ANYONE
                elif choice.inserted == "there" and pos == "NN" and not needs & person:
                    continue
                yield Wording(article | group, THIRD if choice.is_predicate else person, needs, case)

    def side(self, item: Item) -> str:
        """The side that an item must be on, or "" if the model chooses."""
        vertex, child = self.vertex, item.vertex
        if self._is_fronted and self._rank(item) not in (None, _FRONTED):
            return "R"
        if child is None:
            return "R" if item.label == OPENING and self._is_inverted and self._head_is_operator else "L"
        if vertex.deleted:
            return "R"
        if child.is_conjunct:
            return "R" if child is self.operands[-1] else "L"
        if child is self.subject:
            return "R" if self._is_inverted and self._head_is_operator else "L"
        if child.concept in (NEGATION, NEVER):
            return "R" if self._head_is_operator else "L"
        if child.role in SEQUELS:
            return "R"
        if child is self._modal or child is self._fronted:
            return "L"
        if child.role == ":ARG0" and (is_passive(self.choice) or vertex.concept == "cause-01"):
            return "" if self.choice.annotation.pos in ("JJ", "VBN") and child.literal else "R"
        if self.choice.annotation.pos == "NN" or vertex.is_conjunction:
            is_pronoun = child.link or (child.concept in PRONOUNS and not child.children)
            if (is_pronoun and child.role in OWNING_ROLES) or (
                child.concept == UNKNOWN and child.role in _NOUN_MODIFIERS
            ):
                return "L"
        is_argument = child.role in (":ARG0", ":ARG1", ":ARG2", ":ARG3", ":ARG4") and not child.is_frame
        return "R" if (is_argument and self.is_finite and self.subject) or child.place is not None else ""

    def precedes(self, one: Item, other: Item, side: str) -> bool | None:
        """Whether ``one`` must come before ``other`` on their side, or after it, or None if the model chooses."""
        if one.vertex and other.vertex and one.vertex.place and other.vertex.place:
            return one.vertex.place < other.vertex.place
        ranks = self._rank(one), self._rank(other)
        if ranks[0] is not None and ranks[1] is not None:
            return None if ranks[0] == ranks[1] else ranks[0] < ranks[1]
        if ranks == (None, None):
            owners = self._is_owner(one), self._is_owner(other)
            if side == "R" or owners[0] == owners[1]:
                return None
            return owners[0] != self._precedes_article(other if owners[0] else one)
        rank, free = (ranks[0], other) if ranks[0] is not None else (ranks[1], one)
        is_in_noun_phrase = self.choice.annotation.pos == "NN" and free.label in _NOUN_MODIFIERS
        if side == "R" or rank == _FRONTED or (is_in_noun_phrase and not self._precedes_article(free)):
            return ranks[0] is not None
        return None

    def article_place(self, left: list[Item]) -> int:
        """The article opens the noun phrase, which a subject and its verb come before."""
        outside = (
            place + 1 for place, item in enumerate(left) if self._rank(item) is not None or self._precedes_article(item)
        )
        return max(outside, default=0)

    def _precedes_article(self, item: Item) -> bool:
        return item.vertex is not None and item.vertex.concept in _BEFORE_ARTICLE and not item.vertex.children

    def _rank(self, item: Item) -> int | None:
        child = item.vertex
        if item.label in (OPERATOR, MODAL):
            return _INVERTED if self._is_inverted else _OPERATOR
        if child is None:
            return _INVERTED if self.choice.inserted == "let" and item.label == OPENING else _HELPER_RANKS[item.label]
        if child is self._fronted:
            return _FRONTED
        if child is self.subject:
            return _SUBJECT
        return _NEGATION if child.concept in (NEGATION, NEVER) else None

    def _is_owner(self, item: Item) -> bool:
        """A pronoun that is left of a noun opens its noun phrase."""
        child = item.vertex
        is_nominal = self.choice.annotation.pos == "NN" or self.vertex.is_conjunction
        is_pronoun = child is not None and (child.link is not None or child.concept in PRONOUNS)
        return is_nominal and is_pronoun and child is not self.subject and item.label.endswith((":ARG0", *OWNING_ROLES))

    def _helper_labels(self) -> list[str]:
        inserted, count = self.choice.inserted, len(self._chain)
        has_operator = count > 0 and (self.choice.annotation.tense != NONE or self._chain[0][0] == "do")
        labels = [OPENING] * (inserted in (*EXPLETIVES, "let")) + [INFINITIVE] * inserted.startswith("to")
        return labels + [OPERATOR] * has_operator + [AUXILIARY] * (count > has_operator)

    def _cases(self, pronoun: str) -> tuple[str, ...]:
        as_subject, as_object, as_owner = CASES[pronoun]
        vertex = self.vertex
        agent = vertex.parent and vertex.parent.child(":ARG0")
        if agent and agent is not vertex and original_of(agent) is original_of(vertex) and vertex.role[:4] == ":ARG":
            as_object = REFLEXIVES[pronoun]
        return as_subject, as_object, as_owner

    def _head(self, choice: Choice, vocabulary: Container[str]) -> tuple[str, ...]:
        vertex, lexeme, pos = self.vertex, choice.lexeme, choice.annotation.pos
        if vertex.literal == "name" and lexeme in (*NAMINGS, ADJECTIVE):
            parts: dict[str, list[str]] = {
                "<name>": [*map(Verbatim, vertex.spellings[0].split())],
                "<adjective>": [*map(Verbatim, self._context.lexicon.adjective(vertex).split())],
                "<type>": vertex.concept.split("-"),
            }
            return tuple(word for part in lexeme.text.split() for word in parts[part])
        words = lexeme.text.split()
        if vertex.literal == "string":
            return tuple(map(Verbatim, words))
        if words and choice.annotation.number == "plural":
            words[-1] = word_form(words[-1], "NNS", vocabulary)
        elif pos in ("VBG", "VBN"):
            words[0] = word_form(words[0], pos, vocabulary)
        return tuple(words)

    def _verb_groups(
        self, head: tuple[str, ...], vocabulary: Container[str]
    ) -> Iterator[tuple[dict[str, tuple[str, ...]], int]]:
        """The head with its auxiliaries, once for each form that agreement may ask of the first verb."""
        (pos, _, _, _, tense), inserted = self.choice.annotation, self.choice.inserted
        verbs = [verb for verb, _ in self._chain] + list(head[:1] if pos == "VB" else ())
        tags = [tag for _, tag in self._chain]
        rest = [word_form(verb, tag, vocabulary) for verb, tag in zip(verbs[1:], tags, strict=False)]
        if not verbs:
            yield {HEAD: head}, ANYONE
            return
        if tense == NONE:
            firsts = {"being" if inserted == "being" else verbs[0]: ANYONE}
        else:
            firsts = finite_forms(verbs[0], "past" if tense == "past" else "present", vocabulary)
        for first, needs in firsts.items():
            group = [first, *rest]
            words = {HEAD: (group.pop(), *head[1:]) if pos == "VB" else head}
            for item in self.items:
                if item.label == OPERATOR:
                    words[OPERATOR] = (group.pop(0),)
                elif item.vertex is None:
                    words[item.label] = tuple(group) if item.label == AUXILIARY else (inserted.split()[0],)
            if inserted not in EXPLETIVES or needs & THIRD or (inserted == "there" and needs & PLURAL):
                yield words, needs


def may_be_said(copy: Vertex) -> bool:
    return not copy.gap or copy.role in OWNING_ROLES
