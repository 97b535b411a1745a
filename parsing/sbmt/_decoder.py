"""A model made ready to decode: its rules scored, ranked and indexed, and the way from a chart to its parses."""

from __future__ import annotations

import copy
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from amrcore.graph import invert_role
from amrcore.sentence import Sentence
from parsing._common.graphs import DETERMINISTIC_ROLES
from parsing._common.words import is_markup
from parsing.sbmt._amr_model import estimate_amr_model
from parsing.sbmt._amrese_model import as_automaton
from parsing.sbmt._chart import NO_WORD, Input, build_trie, decode
from parsing.sbmt._cubes import Chart, Ranking
from parsing.sbmt._features import AMR_MODEL_FEATURES, COLUMN, FEATURES, as_vector, rule_features, symbol_features
from parsing.sbmt._grammar import CLOSES, FIRST_VARIABLE, LINK_BASE, OPENS, offsets, sequence_keys
from parsing.sbmt._hashing import Floats, Integers
from parsing.sbmt._instances import CLOSE, OPEN, Span
from parsing.sbmt._items import BLANK, CONTEXT_FEATURES, Records, Rules, Scorer, Scratch, complete_alone, new_items
from parsing.sbmt._lexicon import Lexicon
from parsing.sbmt._model import Model, transforms_of
from parsing.sbmt._settings import Settings
from parsing.sbmt._special_rules import Seed, SpecialRules
from parsing.sbmt._transforms import Transforms, bracketed_yield
from parsing.sbmt._vocabulary import GOAL, KEPT, Numbering
from parsing.sbmt._words import readings, source_words

_CORNERS_AN_ITEM = 4
_UNKNOWN_WORD_DROPPED = math.log(0.02)
_UNREPEATED = sorted(
    {*DETERMINISTIC_ROLES, ":polarity", ":mode", ":domain", ":quant", ":op1", ":op2", ":snt1", ":snt2"}
)
_AS_GIVEN = Transforms("flat", reordering=False)

Amrese = list[tuple[str, Span | None]]


class Derivation(NamedTuple):
    """A parse's bracketed AMRese. Its score is its features times the weights."""

    amrese: Amrese
    features: Floats
    score: float


class Decoder:
    def __init__(self, model: Model, settings: Settings) -> None:
        self.model, self.settings = model, settings
        grammar, vocabulary = model.grammar, model.vocabulary
        self._lexicon = Lexicon(model.links, vocabulary)
        transforms = transforms_of(settings, model.categories)
        self._special = SpecialRules(model, self._lexicon, transforms, with_entities=settings.special_rules)
        self._features = rule_features(grammar, self._lexicon, vocabulary)
        dropping, goal = (int(np.argmax(grammar.root == label)) for label in (KEPT, GOAL))
        self._trie, self._nodes = build_trie(grammar, dropping, goal)
        self._longest_target = int(grammar.target_length.max())

        # To the language models, all the unseen symbols of one category are one more symbol.
        symbols, categories = vocabulary.symbols.texts, Numbering(model.categories.names())
        self._unseen = {name: len(symbols) + number for name, number in categories.numbers.items()}
        unseen = list(range(len(categories)))
        category = np.array([*(categories.add(model.categories(symbol)) for symbol in symbols), *unseen])
        amr = estimate_amr_model(model.events, category if settings.categories else np.zeros_like(category))
        bits = _role_bits(vocabulary.symbols, len(category))
        self._scorer = Scorer(as_automaton(model.amrese, len(category)), amr, bits, np.zeros(len(FEATURES)))
        self._rules = Rules(grammar.root, grammar.target_starts, grammar.target, np.zeros(len(grammar)))
        self._alone = np.zeros((len(grammar), len(CONTEXT_FEATURES)))
        complete_alone(self._scorer, self._rules, new_items(1), Scratch.new(self._longest_target), self._alone)
        self._weigh()

    def reweighted(self, weights: Mapping[str, float], bonus: Floats | None = None) -> Decoder:
        """The same decoder with other weights, or other bonuses for the rules."""
        other = copy.copy(self)
        grammar = self.model.grammar if bonus is None else replace(self.model.grammar, bonus=bonus)
        other.model = replace(self.model, weights=weights, grammar=grammar)
        other._weigh()
        return other

    def with_beam(self, beam: int) -> Decoder:
        other = copy.copy(self)
        other.settings = replace(self.settings, beam=beam)
        return other

    def _weigh(self) -> None:
        vector = as_vector(self.model.weights)
        if not self.settings.amr_model:
            vector[[COLUMN[name] for name in AMR_MODEL_FEATURES]] = 0
        grammar = self.model.grammar
        self._features = {**self._features, "corrections": grammar.bonus.astype(np.float32)}
        score = np.zeros(len(grammar))
        for name, column in self._features.items():
            score += vector[COLUMN[name]] * column
        uses = np.bincount(grammar.root, grammar.count * (1 - grammar.is_glue), len(self.model.vocabulary.labels)) + 1
        outside = vector[COLUMN["rule given root"]] * np.log(uses / uses.sum())
        estimate = score + self._alone @ vector[: len(CONTEXT_FEATURES)] + outside[grammar.root]
        order = np.lexsort((-estimate, self._nodes))
        self._scorer, self._rules = self._scorer._replace(weights=vector), self._rules._replace(score=score)
        self._ranking = Ranking(order, estimate[order], outside)

    def has_rule_for(self, words: Sequence[str]) -> bool:
        """Tell whether these words are all of some rule's source."""
        source = np.array([self.model.vocabulary.words.numbers.get(word, NO_WORD) for word in words])
        return sequence_keys(source, np.array([0, len(source)]))[0] in self.model.grammar.source_keys

    def seeds(self, sentence: Sentence) -> list[Seed]:
        """The sentence's own rules, which do not depend on the weights."""
        labels = self.model.vocabulary.labels.numbers
        return [seed for seed in self._special.seeds(sentence) if seed.label in labels]

    def derive(self, sentence: Sentence, seeds: Sequence[Seed], most: int = 1) -> list[Derivation]:
        """The best derivations, whose AMRs differ. There is none if no rule fits any word."""
        words, beam = source_words(sentence), self.settings.beam
        numbers = self.model.vocabulary.words.numbers
        known = np.full((len(words), 2), NO_WORD, dtype=np.int64)
        for token, own in enumerate(readings(sentence)):
            known[token, : len(own)] = [numbers.get(word, NO_WORD) for word in own]
        dropping = np.array([self._dropping_features(word) for word in words])
        yields = [list(bracketed_yield(_AS_GIVEN.apply(seed.instance))) for seed in seeds]
        seed_features = np.array([_seed_features(*pair) for pair in zip(seeds, yields, strict=True)])
        seed_features = seed_features.reshape(len(seeds), len(FEATURES))
        scratch = Scratch.new(max([self._longest_target, *map(len, yields)]))
        first = self._seed_items(seeds, yields, seed_features, scratch)
        room = (len(words) * (len(words) + 1) // 2 + 2) * 2 * beam
        chart = Chart.new(first, room, 2 * beam, _CORNERS_AN_ITEM * beam, distinct=most > 1)
        given = Input.new(known, dropping @ self._scorer.weights, len(seeds))
        start = decode(self._scorer, self._rules, self._ranking, self._trie, chart, scratch, given, beam)
        scores = chart.items["score"][start : chart.used[0]["items"]]
        reader = _Reader(self, chart.items, yields, seed_features, dropping)
        return [reader.derivation(start + int(index)) for index in np.argsort(-scores, kind="stable")[:most]]

    def _dropping_features(self, word: str) -> Floats:
        number = self.model.vocabulary.words.numbers.get(word)
        is_punctuation = is_markup(word) or not any(map(str.isalnum, word))
        unknown = 0.0 if is_punctuation else _UNKNOWN_WORD_DROPPED
        features = np.zeros(len(FEATURES))
        features[COLUMN["dropped word odds"]] = unknown if number is None else self._lexicon.unaligned[number]
        features[COLUMN["dropped punctuation" if is_punctuation else "dropped words"]] = 1
        features[COLUMN["dropped numbers"]] = word[:1].isdigit()
        return features

    def _seed_items(
        self, seeds: Sequence[Seed], yields: Sequence[Amrese], features: Floats, scratch: Scratch
    ) -> Records:
        vocabulary = self.model.vocabulary
        codes = [self._code(symbol) for own in yields for symbol, _ in own]
        rules = Rules(
            np.array([vocabulary.labels.numbers[seed.label] for seed in seeds], dtype=np.int64),
            offsets(np.array([len(own) for own in yields], dtype=np.int64)),
            np.array(codes, dtype=np.int64),
            features @ self._scorer.weights,
        )
        items = new_items(len(seeds))
        complete_alone(self._scorer, rules, items, scratch, np.zeros((len(seeds), len(CONTEXT_FEATURES))))
        items["rule"][1:] = ~np.arange(len(seeds))
        items["start"][1:], items["end"][1:] = np.array([seed.instance.span for seed in seeds]).reshape(-1, 2).T
        return items

    def _code(self, symbol: str) -> int:
        if symbol in (OPEN, CLOSE):
            return OPENS if symbol == OPEN else CLOSES
        number = self.model.vocabulary.symbols.numbers.get(symbol)
        return self._unseen.get(self.model.categories(symbol), self._unseen["other"]) if number is None else number


def _role_bits(symbols: Numbering, size: int) -> Integers:
    bits = np.zeros((size, 2), dtype=np.int64)
    for bit, role in enumerate(_UNREPEATED):
        for side, written in enumerate((role, invert_role(role))):
            if written in symbols.numbers:
                bits[symbols.numbers[written], side] = 1 << bit
    return bits


def _seed_features(seed: Seed, amrese: Amrese) -> Floats:
    features = np.zeros(len(FEATURES))
    for own in (seed.features, *(symbol_features(symbol) for symbol, _ in amrese if symbol not in (OPEN, CLOSE))):
        for name, value in own.items():
            features[COLUMN[name]] += value
    return features


class _Reader:
    """Follows a chart's back pointers. What derivations share is read once."""

    def __init__(self, decoder: Decoder, items: Records, seeds: Sequence[Amrese], features: Floats, dropping: Floats):
        self._decoder, self._items, self._dropping = decoder, items, dropping
        self._seeds, self._seed_features = seeds, features
        self._read: dict[int, tuple[Amrese, Floats]] = {}

    def derivation(self, goal: int) -> Derivation:
        item = self._items[goal]
        return Derivation(self._item(int(item["children"][0]))[0], self._item(goal)[1], float(item["score"]))

    def _item(self, number: int) -> tuple[Amrese, Floats]:
        if number not in self._read:
            item = self._items[number]
            rule, children = int(item["rule"]), [child for child in item["children"].tolist() if child != BLANK]
            features = np.zeros(len(FEATURES))
            features[: len(CONTEXT_FEATURES)] = item["features"]
            if rule < 0:
                self._read[number] = self._seeds[~rule], features + self._seed_features[~rule]
                return self._read[number]
            for name, column in self._decoder._features.items():
                features[COLUMN[name]] = column[rule]
            for child in children:
                features += self._item(child)[1]
            start = int(item["start"])
            if self._decoder.model.grammar.root[rule] == KEPT:
                features += self._dropping[start if self._items[children[0]]["start"] > start else item["end"] - 1]
            self._read[number] = list(self._substituted(rule, start, children)), features
        return self._read[number]

    def _substituted(self, rule: int, start: int, children: Sequence[int]) -> Iterator[tuple[str, Span | None]]:
        grammar, symbols = self._decoder.model.grammar, self._decoder.model.vocabulary.symbols.texts
        tokens, ends = [start], (int(self._items[child]["end"]) for child in children)
        for code in grammar.source[grammar.source_starts[rule] : grammar.source_starts[rule + 1]].tolist():
            tokens.append(tokens[-1] + 1 if code >= 0 else next(ends))
        own = slice(grammar.target_starts[rule], grammar.target_starts[rule + 1])
        for code, link in zip(grammar.target[own].tolist(), grammar.links[own].tolist(), strict=True):
            if code <= FIRST_VARIABLE:
                yield from self._item(children[FIRST_VARIABLE - code])[0]
            elif code < 0:
                yield OPEN if code == OPENS else CLOSE, None
            else:
                yield symbols[code], (tokens[link // LINK_BASE], tokens[link % LINK_BASE]) if link else None
