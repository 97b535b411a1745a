"""How often each word is aligned to each symbol, for the rules' lexical weights and the cost of dropping a word."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from parsing.sbmt._grammar import LINK_BASE, Grammar, ranges
from parsing.sbmt._hashing import Floats, Integers
from parsing.sbmt._instances import Instance
from parsing.sbmt._tally import Tally
from parsing.sbmt._vocabulary import Vocabulary

_ANY, _NOTHING = -2, -1
_SMOOTHING = 0.5


def word_links(instance: Instance, words: Sequence[str], vocabulary: Vocabulary) -> Iterator[tuple[int, int]]:
    """What a sentence adds to the lexicon's tally: each word, and each word with each of its symbols or with none."""
    symbols: list[dict[int, None]] = [{} for _ in words]
    for node in instance:
        for token in range(*node.span or (0,)):
            symbols[token][vocabulary.symbols.add(node.symbol)] = None
    for word, own in zip(map(vocabulary.words.add, words), symbols, strict=True):
        for symbol in (_ANY, *(own or [_NOTHING])):
            yield word, symbol


class Lexicon:
    def __init__(self, tally: Tally, vocabulary: Vocabulary) -> None:
        words, symbols = tally.rows.T
        self._keys, self._counts = _keys(words, symbols), tally.counts
        every_word = np.arange(len(vocabulary.words))
        self.word_counts = self._count(every_word, np.full_like(every_word, _ANY))
        dropped = self._count(every_word, np.full_like(every_word, _NOTHING))
        self.unaligned = np.log((dropped + _SMOOTHING / 10) / (self.word_counts + _SMOOTHING))
        """log p(nothing | word)"""
        self._spontaneous = np.log((dropped + _SMOOTHING) / (dropped.sum() + 1))
        linked = symbols >= 0
        self.symbol_counts = np.bincount(symbols[linked], tally.counts[linked], minlength=len(vocabulary.symbols))

    def weights(self, grammar: Grammar) -> tuple[Floats, Floats, Floats]:
        """Each rule's log p(symbols | words), log p(words | symbols), and log p(nothing | its unaligned words)."""
        terminals = np.flatnonzero(grammar.links)
        rules = np.repeat(np.arange(len(grammar)), grammar.target_length)[terminals]
        start, end = np.divmod(grammar.links[terminals], LINK_BASE)
        places = ranges(grammar.source_starts[rules] + start, end - start)
        owners = np.repeat(terminals, end - start)
        words, symbols = grammar.source[places], grammar.target[owners]
        together = self._count(words, symbols) + _SMOOTHING / 100
        forward = _log_means(owners, together / (self.word_counts[words] + _SMOOTHING), len(grammar.target))
        backward = _log_means(places, together / (self.symbol_counts[symbols] + _SMOOTHING), len(grammar.source))
        is_free = grammar.source >= 0
        is_free[places] = False
        backward[is_free] = self._spontaneous[grammar.source[is_free]]
        unaligned = np.zeros(len(grammar.source))
        unaligned[is_free] = self.unaligned[grammar.source[is_free]]
        return grammar.per_target(forward), grammar.per_source(backward), grammar.per_source(unaligned)

    def _count(self, words: Integers, symbols: Integers) -> Floats:
        keys = _keys(words, symbols)
        rows = np.minimum(np.searchsorted(self._keys, keys), len(self._keys) - 1)
        return np.where(self._keys[rows] == keys, self._counts[rows], 0.0)


def _keys(words: Integers, symbols: Integers) -> Integers:
    return (words << 32) + symbols - _ANY


def _log_means(groups: Integers, values: Floats, size: int) -> Floats:
    """0 for a group with no value."""
    members = np.bincount(groups, minlength=size)
    return np.log(np.where(members, np.bincount(groups, values, minlength=size) / np.maximum(members, 1), 1.0))
