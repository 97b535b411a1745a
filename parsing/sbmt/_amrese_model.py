"""The AMRese n-gram models (Pust et al. 2015, section 5), one for each source of alignments, as one automaton.

KenLM cannot be called from compiled code, so the decoder reads the Kneser-Ney estimates itself.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from amrcore.ngram import NgramTable, estimate_table
from parsing.sbmt._hashing import MISSING, Floats, Integers, extend, extended, find, inner, new_table
from parsing.sbmt._vocabulary import END, ROOT

ORDER = 5
MOST_MODELS = 2
UNKNOWN = -1
_MARKERS = {"<unk>": UNKNOWN, "<s>": ROOT, "</s>": END}


class AmreseModels(NamedTuple):
    """A state is the row of the longest n-gram that ends the text and that something can follow.

    Each model's ``empty`` state is the n-gram of no symbols. ``words`` has for each model every symbol as it is, or
    as the unknown word. Probabilities are natural logarithms.
    """

    table: Integers
    probability: Floats
    backoff: Floats
    suffix: Integers
    state: Integers
    empty: Integers
    words: Integers


def estimate_amrese_model(sentences: Sequence[Sequence[int]], heartbeat: Callable[[], None]) -> NgramTable:
    """A model of symbols' numbers, in which the table's words are those numbers."""
    texts = ([str(symbol) for symbol in sentence] for sentence in sentences)
    words, table = estimate_table(texts, order=ORDER, min_counts=(2,), heartbeat=heartbeat)
    numbers = np.array([_MARKERS[word] if word in _MARKERS else int(word) for word in words])
    return table._replace(word=numbers[table.word])


def as_automaton(models: Sequence[NgramTable], symbols: int) -> AmreseModels:
    empty = np.cumsum([0, *(len(model.word) for model in models[:-1])], dtype=np.int64)
    context = np.concatenate([model.context + first for model, first in zip(models, empty, strict=True)])
    suffix = np.concatenate([model.suffix + first for model, first in zip(models, empty, strict=True)])
    word = np.concatenate([model.word for model in models])
    probability = np.concatenate([model.probability for model in models]) * math.log(10)
    backoff = np.concatenate([model.backoff for model in models]) * math.log(10)
    word[empty] = UNKNOWN - 1
    probability[word == ROOT] = 0
    state = suffix.copy()
    state[context] = context
    for _ in range(ORDER):
        state = state[state]
    every = np.arange(symbols)
    words = np.array([np.where(np.isin(every, word[context == own]), every, UNKNOWN) for own in empty])
    return AmreseModels(new_table(extended(context << 32, word)), probability, backoff, suffix, state, empty, words)


@inner
def advance(models: AmreseModels, state: int, word: int) -> tuple[float, int]:
    """The word's log probability, and the state after it."""
    total = 0.0
    while True:
        row = find(models.table, extend(state << 32, word))
        if row != MISSING:
            return total + models.probability[row], models.state[row]
        total += models.backoff[state]
        state = models.suffix[state]
