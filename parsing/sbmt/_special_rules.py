"""Rules that are made for one sentence: for names, dates and numbers (section 6.1), and for rare and unknown words."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from amrcore.align import shipped_derivations
from amrcore.english import find_entities, lemmatize, tag
from amrcore.graph import is_symbol, strip_sense
from amrcore.sentence import Sentence
from parsing._common.fragments import Fragment, Placed
from parsing._common.rules import rule_fragments
from parsing._common.words import is_markup, plain_word, written_words
from parsing.sbmt._instances import Instance, instance_of_fragment, is_concept, is_string
from parsing.sbmt._lexicon import Lexicon
from parsing.sbmt._model import Model
from parsing.sbmt._transforms import Transforms, X
from parsing.sbmt._words import as_name

_FEATURE_OF_KIND = {"name": "name", "country": "country", "date": "date", "number": "number", "ordinal": "number"}
_ROLES_OF_NUMBERS = (":quant", ":op1", ":op2", ":value", ":mod", ":ARG1", ":ARG2")
_OPEN_CLASSES = ("NN", "VB", "JJ", "RB")
_COMMON = 30  # a word seen this often needs no guess
_RARE = 4
_GUESSES = 3
_NAME_TYPES = 3
_LONGEST_NAME = 6


class Seed(NamedTuple):
    """A rule with no variable, for the tokens that its instance is aligned to."""

    label: str
    instance: Instance
    features: dict[str, float]


def name_shape(words: Sequence[str]) -> int:
    """A name's rough class, by which a new one's type is guessed: ``MEK1``, ``NATO``, ``Lima``, ``Ana Lima``."""
    text = "".join(words)
    if any(map(str.isdigit, text)):
        return 0
    return 1 if re.search(r"\w[A-Z]", " ".join(words)) else 2 if len(words) == 1 else 3


class SpecialRules:
    def __init__(self, model: Model, lexicon: Lexicon, transforms: Transforms, *, with_entities: bool) -> None:
        self._transforms, self._with_entities = transforms, with_entities
        self._word_numbers, self._word_counts = model.vocabulary.words.numbers, lexicon.word_counts
        symbols = model.vocabulary.symbols.texts
        self._senses: dict[str, list[tuple[float, str]]] = defaultdict(list)
        for symbol, count in zip(symbols, lexicon.symbol_counts.tolist(), strict=True):
            if count and is_concept(symbol):
                self._senses[strip_sense(symbol)].append((count, symbol))
        self._name_types: dict[int, list[tuple[float, str]]] = defaultdict(list)
        for (shape, symbol), count in zip(model.names.rows.tolist(), model.names.counts.tolist(), strict=True):
            if symbols[symbol] != "country":  # the list of countries has them all
                self._name_types[shape].append((count, symbols[symbol]))

    def seeds(self, sentence: Sentence) -> list[Seed]:
        words = [plain_word(word) for word in sentence.words]
        tags = tag(words)
        found = list(self._entities(sentence, words, tags)) if self._with_entities else []
        covered = {token for placed, _ in found for token in range(placed.start, placed.end)}
        for index, word in enumerate(words):
            if index not in covered or not word[:1].isdigit():
                found += self._guesses(index, word, tags[index])
        seeds = []
        for placed, features in found:
            instance = instance_of_fragment(placed)
            seeds += [Seed(label, instance, features) for label in self._labels(instance)]
        return seeds

    def _labels(self, instance: Instance) -> list[str]:
        transforms = self._transforms
        if is_string(instance.symbol):
            return list(dict.fromkeys(map(transforms.string_preterminal, _ROLES_OF_NUMBERS)))
        if instance.roles:
            return [X, transforms.intermediate(instance.symbol, instance.roles[-1].label)]
        return [X, transforms.preterminal(instance.symbol)]

    def _count(self, word: str) -> float:
        forms = (word,) if word.islower() else (word.lower(), as_name(word.lower()))
        return sum(float(self._word_counts[self._word_numbers[form]]) for form in forms if form in self._word_numbers)

    def _entities(
        self, sentence: Sentence, words: Sequence[str], tags: Sequence[str]
    ) -> Iterator[tuple[Placed, dict[str, float]]]:
        entities = find_entities(words, tags)
        for kind, placed in rule_fragments(sentence, entities):
            feature = f"special {_FEATURE_OF_KIND.get(kind, 'quantity')}"
            known = self._known_name(words[placed.start : placed.end]) if kind == "name" else {}
            yield placed, {feature: 1.0, "special words": placed.end - placed.start - 1, **known}
        spans = [(entity.start, entity.end) for entity in entities]
        for start, end in dict.fromkeys((*spans, *self._unknown_names(words, tags))):
            written, known = written_words(sentence.tokens[start:end]), self._known_name(words[start:end])
            for odds, concept in _likeliest(self._name_types.get(name_shape(written), ()), _NAME_TYPES):
                features = {"guessed name": 1.0, "guess odds": odds, "special words": end - start - 1}
                if written:
                    yield Placed(start, end, Fragment.named(concept, written)), features | known

    def _known_name(self, words: Sequence[str]) -> dict[str, float]:
        """A name that training saw has rules of its own, which know its type."""
        numbers = [self._word_numbers.get(as_name(word.lower())) for word in words]
        return {"known name": math.log1p(min(0.0 if n is None else self._word_counts[n] for n in numbers))}

    def _unknown_names(self, words: Sequence[str], tags: Sequence[str]) -> Iterator[tuple[int, int]]:
        """Rare words with a capital or a digit, alone and with what is written on to them: ``IL - 6``."""
        for start, word in enumerate(words):
            is_plain = word.isalpha() and (word.islower() or (word.istitle() and not tags[start].startswith("NNP")))
            if word[:1].isalpha() and not is_plain and self._count(word) < _RARE:
                yield start, start + 1
                end = start + 1
                while end + 1 < len(words) and words[end] in "-/" and end - start < _LONGEST_NAME:
                    end += 2
                    yield start, end

    def _guesses(self, index: int, word: str, word_tag: str) -> Iterator[tuple[Placed, dict[str, float]]]:
        """The concepts that training saw for the word's lemma or its relatives, or else a new one."""
        count = self._count(word.lower())
        is_open = word_tag.startswith(_OPEN_CLASSES)
        if count >= (_COMMON if is_open else 1) or is_markup(word) or not any(map(str.isalnum, word)):
            return
        lemma = lemmatize(word, word_tag)
        is_verb = word_tag.startswith("VB")
        relatives = list(shipped_derivations().get(lemma, ()))
        if word_tag.startswith("RB") and lemma.endswith("ly"):
            relatives += [lemma[:-2], lemma[:-3] + "y", lemma[:-1] + "e", lemma[:-4]]
        own = self._senses.get(lemma, [])
        if is_verb:
            own = [sense for sense in own if sense[1] != lemma]
        related = [sense for relative in relatives for sense in self._senses.get(relative, ())]
        options = [("guessed from lemma", *option) for option in _likeliest(own, _GUESSES)]
        options += [("guessed from relative", *option) for option in _likeliest(related, _GUESSES - 1)]
        if not own:
            stem = lemma[:-2] if word_tag.startswith("RB") and lemma.endswith("ly") and len(lemma) > 5 else lemma
            options.append(("guessed new concept", 0.0, as_concept(stem) + ("-01" if is_verb else "")))
        for feature, odds, concept in options:
            features = {feature: 1.0, "guess odds": odds, "guessed known word": math.log1p(self._count(word))}
            yield Placed(index, index + 1, Fragment.concept(concept)), features


def as_concept(word: str) -> str:
    """A word as a concept that PENMAN can write."""
    concept = re.sub(r"[^\w.+&'-]+|_", "-", word.lower()).strip("-")
    return concept if is_symbol(concept) else "thing"


def _likeliest(counted: Sequence[tuple[float, str]], most: int) -> list[tuple[float, str]]:
    """The commonest, each with the logarithm of its share."""
    total = sum(count for count, _ in counted)
    return [(math.log(count / total), text) for count, text in sorted(counted, reverse=True)[:most]]
