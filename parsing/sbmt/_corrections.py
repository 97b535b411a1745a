"""Making a few corrections tell against a large corpus's counts. The paper has nothing of the kind.

Each rule has a feature of its own, its bonus. Where a corrected sentence is still parsed wrongly, the bonus goes up
for those of its rules that write a missed concept, or a missed role with both its ends. Such rules hold a word
of the sentence, so no sentence without that word is touched. A concept that the base model missed, and that the
corrections always give its words, gets a margin on top, which helps it in other sentences too. The rule for the
whole sentence settles what is left.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from amrcore._training import Report
from amrcore.record import Record
from amrcore.sentence import Sentence
from parsing.sbmt._decoder import Decoder
from parsing.sbmt._estimation import as_stored
from parsing.sbmt._ghkm import Extracted, extract_rules, whole_rule
from parsing.sbmt._grammar import Grammar, grammar_of
from parsing.sbmt._hashing import Integers
from parsing.sbmt._instances import REFERENCE, Instance, disconnect, read_amrese
from parsing.sbmt._model import Model, transforms_of
from parsing.sbmt._parsing import LONGEST_PIECE
from parsing.sbmt._settings import Settings
from parsing.sbmt._transforms import Tree
from parsing.sbmt._words import source_words, training_words

_STEP = 1.5
_MARGIN = 3.0
_ROUNDS = 8
_MOST_WORDS = 12_000  # decoded in all rounds together
_WHOLE_SENTENCE = 1000.0

_Facts = set[tuple[object, ...]]
_Link = tuple[tuple[str, ...], str]


@dataclass(frozen=True)
class _Correction:
    sentence: Sentence
    words: tuple[str, ...]
    instance: Instance
    tree: Tree

    def links(self, *roots: Instance) -> Iterator[_Link]:
        """Each symbol of some parses of the sentence, with its words."""
        return ((self.words[slice(*own.span)], own.symbol) for root in roots for own in root if own.span)


def learn_corrections(
    model: Model, base: Decoder, settings: Settings, records: Sequence[Record], report: Report
) -> Model:
    """``model`` is ``base``'s with the records' counts. Of two corrections of one sentence, the later holds."""
    transforms = transforms_of(settings, model.categories)
    by_words = {}
    for record in records:
        if len((sentence := record.require_sentence()).tokens) <= LONGEST_PIECE:
            words, instance = tuple(source_words(sentence)), disconnect(record)
            by_words[words] = _Correction(sentence, words, instance, transforms.apply(instance))
    if not by_words:
        return model
    whole = grammar_of((whole_rule(own.tree, words) for words, own in by_words.items()), model.vocabulary)
    grammar = model.grammar
    is_outdated = (grammar.bonus >= _WHOLE_SENTENCE) & np.isin(grammar.source_keys, whole.source_keys)
    model = replace(model, grammar=replace(grammar, bonus=np.where(is_outdated, 0.0, grammar.bonus)))
    decoder, corrections = Decoder(model, settings), list(by_words.values())
    overruling = _keys_of_overruling(base, decoder, corrections, lambda: report(0.0, {}))
    grammar = _raise_bonuses(decoder, corrections, report)
    grammar = replace(grammar, bonus=grammar.bonus + _MARGIN * np.isin(grammar.keys, overruling))
    whole = replace(whole, bonus=np.full(len(whole), _WHOLE_SENTENCE))
    return replace(model, grammar=as_stored(grammar.plus(whole)))


def _keys_of_overruling(
    base: Decoder, decoder: Decoder, corrections: Sequence[_Correction], heartbeat: Callable[[], None]
) -> Integers:
    """The rules that write a concept which ``base`` missed, for words that have it wherever they are corrected."""
    agreed = _agreed_links(corrections)
    keys, budget = [np.zeros(0, dtype=np.int64)], _MOST_WORDS
    for correction in reversed(corrections):
        heartbeat()
        if (budget := budget - len(correction.sentence.tokens)) < 0:
            break
        given, found = set(correction.links(correction.instance)), set(correction.links(*_parse(base, correction)))
        # A concept beside those that were right may be one that the aligner found no word for.
        unopposed = {words for words, _ in found} - {words for words, _ in found - given}
        concepts: _Facts = {(symbol,) for words, symbol in (given & agreed) - found if words not in unopposed}
        concepts -= {(symbol,) for _, symbol in found}
        keys.append(_keys_of_writing(decoder, correction, concepts))
    return np.concatenate(keys)


def _agreed_links(corrections: Sequence[_Correction]) -> set[_Link]:
    links = Counter(link for correction in corrections for link in correction.links(correction.instance))
    phrases = {words for words, _ in links}
    lengths = set(map(len, phrases))
    occurrences = Counter(
        phrase
        for correction in corrections
        for length in lengths
        for start in range(len(correction.words) - length + 1)
        if (phrase := correction.words[start : start + length]) in phrases
    )
    return {link for link, count in links.items() if count >= occurrences[link[0]]}


def _raise_bonuses(decoder: Decoder, corrections: list[_Correction], report: Report) -> Grammar:
    """With many corrections there are fewer rounds: their counts tell by themselves."""
    keys, total, budget = decoder.model.grammar.keys, len(corrections), _MOST_WORDS
    for number in range(_ROUNDS):
        budget -= sum(len(correction.sentence.tokens) for correction in corrections)
        if budget < 0:
            break
        wrong, wanted = [], []
        for index, correction in enumerate(corrections):
            report((number + index / len(corrections)) / _ROUNDS, {"still wrong": len(corrections) / total})
            if len(own := _keys_of_writing(decoder, correction, _missed(decoder, correction))):
                wrong.append(correction)
                wanted.append(own)
        if not (corrections := wrong):
            break
        bonus = decoder.model.grammar.bonus + _STEP * np.isin(keys, np.concatenate(wanted))
        decoder = decoder.reweighted(decoder.model.weights, bonus)
    report(1.0, {"still wrong": len(corrections) / total})
    return decoder.model.grammar


def _parse(decoder: Decoder, correction: _Correction) -> list[Instance]:
    """The best parse, if there is any."""
    sentence = correction.sentence
    return [read_amrese(derivation.amrese) for derivation in decoder.derive(sentence, decoder.seeds(sentence))]


def _missed(decoder: Decoder, correction: _Correction) -> _Facts:
    found = {fact for root in _parse(decoder, correction) for instance in root for fact in _facts(instance)}
    return {fact for instance in correction.instance for fact in _facts(instance)} - found


def _keys_of_writing(decoder: Decoder, correction: _Correction, missed: _Facts) -> Integers:
    words = training_words(correction.sentence, correction.instance)
    extracted = extract_rules(correction.tree, words, decoder.settings.composed)
    return grammar_of((own.rule for own in extracted if _writes(own, missed)), decoder.model.vocabulary).keys


def _facts(instance: Instance) -> Iterator[tuple[object, ...]]:
    if instance.symbol != REFERENCE:
        yield (instance.symbol,)
    for label, filler in instance.roles:
        if filler.symbol != REFERENCE:
            yield instance.symbol, label, filler.symbol


def _writes(extracted: Extracted, missed: _Facts) -> bool:
    own = extracted.instances
    return any(instance.span and (instance.symbol,) in missed for instance in own) or any(
        filler in own and instance.span and (instance.symbol, label, filler.symbol) in missed
        for instance in own
        for label, filler in instance.roles
    )
