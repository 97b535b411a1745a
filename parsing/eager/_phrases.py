"""Which runs of words are one token, because training mostly aligned them as one span."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from parsing._common.fragments import Decomposition
from parsing.eager._gold import gold_graph
from parsing.eager._tokens import LONGEST_PHRASE, Reading, collapse


def learn_phrases(
    sentences: Sequence[tuple[Reading, Decomposition]], trusted_count: int, known: Mapping[str, bool]
) -> dict[str, bool]:
    """Add to the ``known`` phrases. The first sentences are trusted.

    True joins a phrase. False parts one that would be joined, where trusted graphs give it unconnected nodes.
    """
    joined: Counter[str] = Counter()
    believed = set()
    for number, (reading, gold) in enumerate(sentences):
        for span in gold.spans:
            if 1 < span.end - span.start <= LONGEST_PHRASE:
                joined[phrase := _phrase(reading, span.start, span.end)] += 1
                if number < trusted_count or joined[phrase] > 1:
                    believed.add(phrase)
    seen = Counter(phrase for reading, _ in sentences for phrase in _runs(reading) if phrase in believed)
    phrases = {**known, **{phrase: True for phrase, count in seen.items() if 2 * joined[phrase] > count}}

    scattered: Counter[str] = Counter()
    for reading, gold in sentences[:trusted_count]:
        tokens = collapse(reading, phrases)
        graph = gold_graph(gold, tokens)
        for index, token in enumerate(tokens):
            if token.end - token.start > 1:
                scattered[token.text.lower()] += 1 if index in graph.scattered else -1
    return {**phrases, **{phrase: False for phrase, balance in scattered.items() if balance > 0}}


def _phrase(reading: Reading, start: int, end: int) -> str:
    return " ".join(reading.words[start:end]).lower()


def _runs(reading: Reading) -> Iterator[str]:
    words = [word.lower() for word in reading.words]
    for start, phrase in enumerate(words):
        for word in words[start + 1 : start + LONGEST_PHRASE]:
            yield (phrase := f"{phrase} {word}")
