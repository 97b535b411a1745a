"""The fragments that match at a node, each with the concept realisations worth trying there."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from amrcore.graph import strip_sense
from generation._common.literals import NUMBER
from generation.transducer._constructions import construction_at
from generation.transducer._contexts import Contexts
from generation.transducer._counts import UNSEEN
from generation.transducer._fragments import Fragment, fragment_at
from generation.transducer._grammar import Grammar
from generation.transducer._handwritten import joined, literal_realisations, question_word
from generation.transducer._lexicon import Lexicon, wording
from generation.transducer._mentions import type_is_spoken
from generation.transducer._rule import Realisation
from generation.transducer._tree import Tree

_MOST_READINGS = 9
_LEAST_RATIO, _LEAST_RATIO_OF_QUESTION_WORDS = 0.01, 0.12
_SPOKEN_TYPE_RANGE = (0.25, 0.55)
_AGENT_NOUN_SHARE = 0.7
_DEGREE_TAGS = {"more": "JJR", "most": "JJS"}


@dataclass(frozen=True)
class Reading:
    """A left-hand side with one concept realisation, and how likely that is at this node."""

    fragment: Fragment
    realisation: Realisation
    probability: float


class Reader:
    """Finds the readings of the nodes of one tree."""

    def __init__(self, grammar: Grammar, lexicon: Lexicon, contexts: Contexts, *, handwritten: bool) -> None:
        self._grammar = grammar
        self._lexicon = lexicon
        self._contexts = contexts
        self._handwritten = handwritten

    def readings(self, node: Tree) -> list[Reading]:
        """The likeliest readings, of which there is always one."""
        if self._handwritten and (conjunction := joined(node)):
            return [Reading(conjunction[0], realisation, 1.0) for realisation in conjunction[1]]
        if self._handwritten and (word := question_word(node)):
            return [Reading(fragment_at(node), word, 1.0)]
        found = self._own(node)
        keys = {reading.fragment.key for reading in found}
        larger: list[Reading] = []
        uses = [0.0]
        for fragment in self._lexicon.matches(node):
            use = self._lexicon.use(fragment.key)
            if use and fragment.key not in keys and not self._hides_correction(fragment):
                readings = self._learnt(fragment, use)
                if fragment.key in self._grammar.corrections:
                    return readings[:_MOST_READINGS]
                larger += readings
                uses += [use] * bool(readings)
        if not larger and (larger := self._agent(node)):
            uses.append(_AGENT_NOUN_SHARE)
        rest = max(1 - max(uses), 0.05)
        found = larger + [Reading(r.fragment, r.realisation, r.probability * rest) for r in found]
        found.sort(key=lambda reading: -reading.probability)
        # The language model cannot tell that "how many" asks something other than "who".
        ratio = _LEAST_RATIO_OF_QUESTION_WORDS if node.label == "amr-unknown" else _LEAST_RATIO
        return [reading for reading in found[:_MOST_READINGS] if reading.probability >= ratio * found[0].probability]

    def _hides_correction(self, fragment: Fragment) -> bool:
        corrections = self._grammar.corrections
        return fragment.key not in corrections and any(node.label in corrections for node in fragment.nodes)

    def _own(self, node: Tree) -> list[Reading]:
        """The readings of the node alone, or of the handwritten rule that takes its place."""
        construction = construction_at(node) if self._handwritten or node.name else None
        if construction is None:
            return self._learnt(fragment_at(node), 1.0)
        if construction.head is not node:
            return self._compared(construction) or self._learnt(construction, 1.0) + _dollars(construction)
        found = [Reading(construction, option, option.probability) for option in literal_realisations(construction)]
        if construction.construction != "name" or node.name:
            return found
        if construction.key in self._grammar.corrections:
            return self._learnt(construction, 1.0)
        if self._lexicon.realisations(construction.key):
            share = 0.6 if node.role == ":mod" else 0.02
            found = [Reading(construction, found[0].realisation, 1 - share), *self._learnt(construction, share)]
        spoken = type_is_spoken(node, self._grammar.mentions)
        with_type = self._learnt(fragment_at(node), spoken) if spoken > _SPOKEN_TYPE_RANGE[0] else []
        return with_type + (found if spoken < _SPOKEN_TYPE_RANGE[1] else [])

    def _agent(self, node: Tree) -> list[Reading]:
        """The reading "catcher", for a person who catches."""
        action = node.child(":ARG0-of") if self._handwritten and node.label == "person" else None
        if action is None or action.children or node.child(":name"):
            return []
        fragment = fragment_at(node, [action])
        nouns = [] if self._hides_correction(fragment) else self._lexicon.agent_nouns(strip_sense(action.label))
        return [Reading(fragment, noun, _AGENT_NOUN_SHARE * noun.probability) for noun in nouns]

    def _compared(self, construction: Fragment) -> list[Reading]:
        """The reading "taller", where the graph has "more" and "tall"."""
        degree = construction.root.child(":ARG3")
        if construction.construction != "degree" or not degree or degree.children or degree.label not in _DEGREE_TAGS:
            return []
        tag = _DEGREE_TAGS[degree.label]
        word = self._lexicon.comparative(strip_sense(construction.head.label), tag)
        if not word or construction.key in self._grammar.corrections:
            return []
        fragment = fragment_at(
            construction.root, [construction.head, degree], head=construction.head, construction="degree"
        )
        return [Reading(fragment, Realisation((word,), tag), 1.0)]

    def _learnt(self, fragment: Fragment, share: float) -> list[Reading]:
        found = [
            reading for variant, chance in _variants(fragment) for reading in self._worded(variant, share * chance)
        ]
        return sorted(found, key=lambda reading: -reading.probability)

    def _worded(self, fragment: Fragment, share: float) -> list[Reading]:
        options = self._lexicon.realisations(fragment.key)
        if _is_several(fragment) and any(option.tag == "NNS" for option in options):
            options = [option for option in options if option.tag != "NN"]
        if len(options) < 2:
            return [Reading(fragment, option, share) for option in options]
        contexts = self._contexts.tag(fragment)
        anywhere, here = self._grammar.tags.distribution(contexts[:1]), self._grammar.tags.distribution(contexts)
        names = [wording(option.text, option.tag) for option in options]
        scores = [
            option.probability * (here.get(option.tag, 0) + 100 * UNSEEN) / (anywhere.get(option.tag, 0) + 100 * UNSEEN)
            for option in options
        ]
        prior = {name: score / sum(scores) for name, score in zip(names, scores, strict=True)}
        corrected = fragment.key in self._grammar.corrections
        chances = prior if corrected else self._grammar.choices.distribution(self._contexts.choice(fragment), prior)
        total = sum(chances[name] for name in names)
        return [
            Reading(fragment, option, share * chances[name] / total)
            for name, option in zip(names, options, strict=True)
        ]


def _is_several(fragment: Fragment) -> bool:
    count = next((slot.tree for slot in fragment.slots if slot.label == ":quant"), None)
    if count is None or fragment.root.role == ":mod":
        return False
    count = count.child(":op1") or count
    return count.label in ("many", "several", "few") or (count.label != "1" and bool(NUMBER.fullmatch(count.label)))


def _dollars(construction: Fragment) -> list[Reading]:
    amount = construction.root.child(":quant")
    if construction.key != "dollar" or amount is None or not NUMBER.fullmatch(amount.label):
        return []
    slots = tuple(slot for slot in construction.slots if slot.tree is not amount)
    return [Reading(replace(construction, slots=slots), Realisation(("$", amount), "CD", 1.0, "quantity"), 1.0)]


def _variants(fragment: Fragment) -> Iterator[tuple[Fragment, float]]:
    """The fragment with and without the pronouns that may go unsaid."""
    chance = max((slot.tree.chance for slot in fragment.slots if slot.tree.chance < 1), default=1.0)
    yield fragment, chance
    if chance < 1:
        yield replace(fragment, slots=tuple(slot for slot in fragment.slots if slot.tree.chance == 1)), 1 - chance
