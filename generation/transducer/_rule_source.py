"""The rules for a node: basic, synthetic, abstract and handwritten (Flanigan 2018, section 5.4).

Departure: the K best synthetic rules are chosen by the synthetic score together with the features for
arguments and openings in context, under the decoder's weights.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence, Set
from functools import lru_cache
from heapq import nlargest
from itertools import pairwise
from math import log
from typing import TypeVar

from generation._common.words import ARTICLES, BAD_STOP_WORDS, NEGATION_WORDS, PRONOUNS, STOP_WORDS
from generation.transducer._clauses import ClauseJudge
from generation.transducer._contexts import Contexts
from generation.transducer._counts import UNSEEN
from generation.transducer._grammar import Grammar
from generation.transducer._handwritten import default_arrangement, default_placement, is_bare_name, question_word
from generation.transducer._lexicon import Lexicon, wording
from generation.transducer._pronouns import placed_pronoun
from generation.transducer._readings import Reader, Reading
from generation.transducer._rule import Arrangement, Placement, Rule
from generation.transducer._synthetic import SIDES, Side, k_best
from generation.transducer._tree import Tree

_MOST_STORED_RULES = 4
_OPTIONS_A_SIDE = 7
_LEAST_CHANCE = 0.004
_FEW_SLOTS = 12
_MARKED_ROLES = (":condition", ":concession")  # without "if" or "although", the clause would be asserted
_WATCHED_WORDS = BAD_STOP_WORDS | NEGATION_WORDS

_Option = TypeVar("_Option")

_decode_placement = lru_cache(maxsize=10_000)(Placement.decode)
_decode_arrangement = lru_cache(maxsize=10_000)(Arrangement.decode)


class RuleSource:
    """Makes the rules for the nodes of one tree. ``kinds`` are the kinds of rule to use."""

    def __init__(
        self, root: Tree, grammar: Grammar, lexicon: Lexicon, weights: Mapping[str, float], kinds: Set[str], k: int
    ) -> None:
        self._grammar = grammar
        self._lexicon = lexicon
        self._weights = weights
        self._kinds = kinds
        self._k = k
        self._contexts = Contexts(root, lexicon)
        self._reader = Reader(grammar, lexicon, self._contexts, handwritten="handwritten" in kinds)

    def rules(self, node: Tree) -> list[Rule]:
        """There is always one, so no node is ever left out."""
        rules: list[Rule] = []
        for reading in self._reader.readings(node):
            maker = _RuleMaker(reading, self._grammar, self._contexts)
            if "basic" in self._kinds:
                rules += self._basic(maker)
            if "abstract" in self._kinds:
                rules += self._abstract(maker)
            if "synthetic" in self._kinds:
                rules += maker.synthetic(self._weights, self._k if len(reading.fragment.slots) <= _FEW_SLOTS else 1)
            if reading.realisation.source:
                rules.append(maker.default())
        if is_bare_name(node):
            rules = [rule for rule in rules if ARTICLES.isdisjoint(rule.items[:1])]
        return rules or [_RuleMaker(self._reader.readings(node)[0], self._grammar, self._contexts).default()]

    def _basic(self, maker: _RuleMaker) -> Iterator[Rule]:
        fragment, realisation = maker.reading.fragment, maker.reading.realisation
        basic, wordings = self._grammar.basic, self._grammar.wordings
        counts = basic[f"{fragment.key}\t{fragment.slot_labels}"]
        prefix = wording(realisation.text, realisation.tag) + "\t"
        if realisation.source or not counts:
            return
        senses = self._lexicon.senses(fragment.key)
        for rule in nlargest(
            _MOST_STORED_RULES, (rule for rule in counts if rule.startswith(prefix)), key=counts.__getitem__
        ):
            pooled = sum(basic[f"{sense}\t{fragment.slot_labels}"].get(rule, 0) for sense in senses)
            features = {
                "basic": 1.0,
                "rule given concept": log(counts[rule] / wordings.total(fragment.key)),
                "rule given concept without sense": log(pooled / sum(map(wordings.total, senses))),
            }
            yield maker.rule(_decode_arrangement(rule[len(prefix) :]), features)

    def _abstract(self, maker: _RuleMaker) -> Iterator[Rule]:
        counts = self._grammar.abstract[f"{maker.reading.realisation.tag} {maker.reading.fragment.slot_labels}"]
        for arrangement in nlargest(_MOST_STORED_RULES, counts, key=counts.__getitem__):
            if counts[arrangement] >= 10 * _LEAST_CHANCE * sum(counts.values()):
                yield maker.rule(_decode_arrangement(arrangement), {"abstract": 1.0})


class _RuleMaker:
    """Arranges the arguments of one reading, and gives each rule the features that all kinds share."""

    def __init__(self, reading: Reading, grammar: Grammar, contexts: Contexts) -> None:
        self.reading = reading
        self._model = grammar.synthetic
        self._contexts = contexts
        self._orders = grammar.orders
        self._known_orders: dict[tuple[str, int, int], float] = {}
        self._judge = ClauseJudge(reading, contexts)
        fragment, realisation = reading.fragment, reading.realisation
        text, tag = realisation.text, realisation.tag
        self._arguments = [contexts.argument(fragment, text, tag, slot) for slot in fragment.slots]
        self._is_bare_pronoun = [
            tree.label in PRONOUNS and not tree.children and tree.label not in grammar.corrections
            for _, tree in fragment.slots
        ]
        self._placements = []
        for slot in fragment.slots:
            default = default_placement(slot.label)
            seen = [] if contexts.kind(slot.tree) == "citation+" else contexts.placement(fragment, tag, slot)
            chances = grammar.placements.distribution(seen, {default.encode(): 1.0})
            placements = {_decode_placement(option): chance for option, chance in chances.items()}
            if question_word(slot.tree):
                placements = {option: chance for option, chance in placements.items() if not option.before}
                placements = placements or {Placement("L"): 1.0}
            elif slot.label in _MARKED_ROLES and not contexts.kind(slot.tree).startswith(("I", "R")):
                placements = {option: chance for option, chance in placements.items() if option.before}
            self._placements.append(placements)
        self._openings = grammar.openings.distribution(contexts.opening(fragment, tag, text), {"": 1.0})
        self._shared = {
            "rule": 1.0,
            "realisation": log(realisation.probability),
            "realisation in context": log(reading.probability),
        }
        if name := realisation.source or fragment.construction:
            self._shared |= {"handwritten": 1.0, name: 1.0}

    def _in_order(self, side: str, first: int, second: int) -> float:
        """The log odds, against chance, of one argument standing just before another."""
        if (side, first, second) not in self._known_orders:
            slots = self.reading.fragment.slots
            contexts, outcome = self._contexts.order(self.reading.realisation.tag, side, slots[first], slots[second])
            chance = self._orders.distribution(contexts, {"<": 0.5, ">": 0.5})[outcome]
            self._known_orders[side, first, second] = log(2 * chance + 100 * UNSEEN)
        return self._known_orders[side, first, second]

    def default(self) -> Rule:
        fragment = self.reading.fragment
        features = {"handwritten": 1.0, "default-order": float(bool(fragment.slots))}
        return self.rule(default_arrangement(fragment), features)

    def synthetic(self, weights: Mapping[str, float], k: int) -> Iterator[Rule]:
        own, in_context = weights["synthetic score"], weights["arguments in context"]
        psi = self._model.weights
        slots, lines = [], []
        for argument, chances in zip(self._arguments, self._placements, strict=True):
            line = {side: argument.line(self._model, side) for side in SIDES}
            options: dict[str, list[tuple[float, Placement]]] = {side: [] for side in SIDES}
            for placement in _likely(chances):
                score = line[placement.side][0] + psi.get(argument.word_feature(placement), 0.0)
                options[placement.side].append((own * score + in_context * log(chances[placement]), placement))
            left, right = (Side(nlargest(_OPTIONS_A_SIDE, options[side]), own * line[side][1]) for side in SIDES)
            slots.append((left, right))
            lines.append(line)
        openings = [
            (weights["opening in context"] * log(self._openings[text]), text) for text in _likely(self._openings)
        ]
        for _, arrangement in k_best(slots, sorted(openings, reverse=True), k):
            score = 0.0
            for (slot, placement), distance in zip(arrangement.arguments, arrangement.distances(), strict=True):
                base, slope = lines[slot][placement.side]
                score += base + slope * distance + psi.get(self._arguments[slot].word_feature(placement), 0.0)
            yield self.rule(arrangement, {"synthetic": 1.0, "synthetic score": score})

    def rule(self, arrangement: Arrangement, features: dict[str, float]) -> Rule:
        slots = self.reading.fragment.slots
        left: list[str | Tree] = [*arrangement.opening.split()]
        right: list[str | Tree] = []
        in_context = 0.0
        for slot, placement in arrangement.arguments:
            side, before, after = placement
            label, tree = slots[slot]
            if self._is_bare_pronoun[slot]:
                phrase: Sequence[str | Tree] = placed_pronoun(tree.label, label, placement, self.reading.realisation)
            else:
                phrase = (*before.split(), tree, *after.split())
            (left if side == "L" else right).extend(phrase)
            in_context += log(self._placements[slot].get(placement, 0.0) + UNSEEN)
        items = (*left, *self.reading.realisation.items, *right)
        words = [item for item in items if isinstance(item, str)]
        features |= self._shared | self._judge.faults(arrangement)
        features["arguments in context"] = in_context
        features["opening in context"] = log(self._openings.get(arrangement.opening, 0.0) + UNSEEN)
        features["order in context"] = sum(
            self._in_order(one.side, first, second)
            for (first, one), (second, other) in pairwise(arrangement.arguments)
            if one.side == other.side
        )
        features["words"] = len(words)
        features["non-stop words"] = len([word for word in words if word not in STOP_WORDS])
        if not _WATCHED_WORDS.isdisjoint(words):
            features["bad stop words"] = sum(word in BAD_STOP_WORDS for word in words)
            features["negation words"] = sum(word in NEGATION_WORDS for word in words)
        return Rule(items, features)


def _likely(chances: Mapping[_Option, float]) -> list[_Option]:
    least = _LEAST_CHANCE * max(chances.values())
    return [option for option, chance in chances.items() if chance >= least]
