"""An order for correcting sentences that counts what each costs, and avoids repeats.

It is the greedy choice of a submodular cover (Lin and Bilmes 2011): next comes the sentence with the most of the
corpus's words and pairs of words, for each error that its parse is expected to have.
"""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import sqrt
from typing import NamedTuple

from amrcore.record import Confidence

_READING_COST = 2  # in errors, so that a parse which is surely right is not free
_ERRORS_OF_A_WORD = 1.0  # where no parser has said
_MOST_CHOSEN = 2000  # the rest follow by their worth at that point, so that a large corpus takes seconds


class Waiting(NamedTuple):
    words: Sequence[str]
    errors: float

    @classmethod
    def of(cls, words: Sequence[str], confidence: Confidence | None) -> Waiting:
        parts = [*confidence.nodes.values(), *confidence.edges.values()] if confidence else []
        return cls(words, len(parts) - sum(parts) if parts else _ERRORS_OF_A_WORD * len(words))


def varied_order(waiting: Iterable[Waiting], finished: Iterable[Sequence[str]] = ()) -> list[int]:
    """The indices of the waiting sentences, best first. A phrase's worth halves with each sentence that has had it."""
    numbers: dict[str, int] = {}

    def phrases(words: Sequence[str]) -> tuple[int, ...]:
        folded = [word.lower() for word in words]
        own = dict.fromkeys([*folded, *map(" ".join, pairwise(folded))])
        return tuple(numbers.setdefault(phrase, len(numbers)) for phrase in own)

    sentences = [(phrases(words), _READING_COST + errors) for words, errors in waiting]
    counts = Counter(phrase for own, _ in sentences for phrase in own)
    seen = Counter(phrase for words in finished for phrase in phrases(words))
    # A phrase that no other sentence has teaches nothing about the corpus.
    worth = {phrase: sqrt(count - 1) * 0.5 ** seen[phrase] for phrase, count in counts.items()}

    def entry(index: int) -> tuple[float, int]:
        own, cost = sentences[index]
        return -sum(map(worth.__getitem__, own)) / cost, index

    # Worth only falls, so a sentence that is still best when it is weighed again is the best.
    heap, order = sorted(map(entry, range(len(sentences)))), list[int]()
    while heap and len(order) < _MOST_CHOSEN:
        fresh = entry(heapq.heappop(heap)[1])
        if heap and fresh > heap[0]:
            heapq.heappush(heap, fresh)
            continue
        order.append(fresh[1])
        for phrase in sentences[fresh[1]][0]:
            worth[phrase] /= 2
    return order + [index for _, index in sorted(entry(index) for _, index in heap)]
