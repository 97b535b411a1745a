"""Which examples make each batch of a run. The same seed gives the same plan, so a run can resume."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count

import numpy as np

from parsing.neural._inputs import SubwordReader
from parsing.neural._settings import Settings
from parsing.neural._training.examples import Example

_FINISHING_SHARE = 0.2
_LENGTH_JITTER = 0.1


class _Deck:
    """Deals a corpus in shuffled passes, so that every example comes equally often."""

    def __init__(self, examples: Sequence[Example], random: np.random.Generator) -> None:
        self.words = sum(map(_word_count, examples))
        self._cards: Iterator[Example] = (examples[n] for _ in count() for n in random.permutation(len(examples)))

    def deal(self, words: float) -> Iterator[Example]:
        remaining = min(words, self.words)
        while remaining > 0:
            example = next(self._cards)
            remaining -= _word_count(example)
            yield example


def plan_batches(
    examples: Sequence[Example], settings: Settings, reader: SubwordReader, random: np.random.Generator
) -> list[list[Example]]:
    """A round is each trusted corpus once and a share of silver, which shrinks in the last rounds."""
    corpora: dict[str | None, list[Example]] = defaultdict(list)
    for example in examples:
        corpora[example.file if example.file in settings.file_words else example.corpus].append(example)
    silver = _Deck(corpora.pop(None, []), random)
    decks = {name: _Deck(corpus, random) for name, corpus in corpora.items()}
    lengths = {id(example): len(reader.read(example.analysis.sentence.words).ids) for example in examples}

    batches: list[list[Example]] = []
    for number in count():
        if number >= settings.rounds and len(batches) >= settings.least_steps:
            break
        finishing = number >= (1 - _FINISHING_SHARE) * settings.rounds
        silver_share = settings.silver_at_end if finishing else 1
        dealt = list(silver.deal(settings.silver_words * silver_share))
        for name, deck in decks.items():
            share = silver_share if corpora[name][0].corpus is None else 1
            dealt += deck.deal(settings.file_words.get(name or "", settings.corpus_words or deck.words) * share)
        dealt.sort(key=lambda example: lengths[id(example)] * (1 + _LENGTH_JITTER * random.random()))
        own = _pack(dealt, [lengths[id(example)] for example in dealt], settings.batch_subwords)
        batches += [own[n] for n in random.permutation(len(own))]
    return batches


def _pack(examples: Sequence[Example], lengths: Sequence[int], capacity: int) -> list[list[Example]]:
    batches: list[list[Example]] = [[]]
    longest = 0
    for example, length in zip(examples, lengths, strict=True):
        longest = max(longest, length)
        if batches[-1] and longest * (len(batches[-1]) + 1) > capacity:
            batches.append([])
            longest = length
        batches[-1].append(example)
    return batches


def _word_count(example: Example) -> int:
    return len(example.analysis.sentence.tokens)
