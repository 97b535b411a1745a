"""Interpolated modified Kneser-Ney smoothing (Chen and Goodman 1998), written as ARPA.

Discounts come from the counts before pruning. A pruned n-gram gives its whole count to its context's
back-off weight, so every distribution still sums to one. Rare words are counted as ``<unk>``, which
so learns the contexts in which an unseen word is likely.
"""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from amrcore.errors import TrainingError

_MARKERS = ("<unk>", "<s>", "</s>")
_UNKNOWN, _BEGIN, _END = range(3)
_KENLM_ORDERS = range(2, 7)
_FALLBACK_DISCOUNTS = (0.0, 0.5, 1.0, 1.5)
_LINES_A_CHUNK = 200_000

_Integers = NDArray[np.int64]
_Floats = NDArray[np.float64]


@dataclass(frozen=True)
class _Ngrams:
    """The distinct n-grams of one order. ``context`` and ``suffix`` are rows of the order below."""

    context: _Integers
    word: _Integers
    suffix: _Integers
    count: _Integers
    opens_sentence: NDArray[np.bool_]
    kept: NDArray[np.bool_]


class NgramTable(NamedTuple):
    """A model as arrays, for a decoder that cannot call KenLM. Each n-gram is a row, and row 0 is the empty one.

    ``context`` is the row of the n-gram without its last ``word``, and ``suffix`` of that without its first.
    ``probability`` and ``backoff`` are base-10 logarithms, as in ARPA.
    """

    context: NDArray[np.int64]
    word: NDArray[np.int64]
    suffix: NDArray[np.int64]
    probability: NDArray[np.float64]
    backoff: NDArray[np.float64]


def estimate_arpa(
    sentences: Iterable[Sequence[str]],
    *,
    order: int = 5,
    min_counts: Sequence[int] = (1,),
    protected: Iterable[Sequence[str]] = (),
    heartbeat: Callable[[], None] = lambda: None,
) -> Iterator[str]:
    """Estimate a model from tokenised sentences, and yield its ARPA file in chunks.

    ``min_counts`` says how often a word, a bigram and so on must occur to be kept; its last value holds
    for the higher orders. ``protected`` are more sentences, whose n-grams are all kept.
    ``heartbeat`` is called between the steps, and may raise to stop the work.

    >>> print("".join(estimate_arpa([["owls", "hunt"]], order=2)).split("\\n\\n")[0])
    \\data\\
    ngram 1=5
    ngram 2=3
    """
    vocabulary, tables = _counted(sentences, order, min_counts, protected, heartbeat)
    probabilities, backoffs = _smooth(tables)
    for chunk in _write(vocabulary, tables, probabilities, backoffs):
        heartbeat()
        yield chunk


def estimate_table(
    sentences: Iterable[Sequence[str]],
    *,
    order: int = 5,
    min_counts: Sequence[int] = (1,),
    heartbeat: Callable[[], None] = lambda: None,
) -> tuple[list[str], NgramTable]:
    """Estimate the same model as `estimate_arpa`, and give its words and its arrays.

    >>> words, table = estimate_table([["owls", "hunt"]], order=2)
    >>> [(words[table.word[table.context[row]]], words[table.word[row]]) for row in (6, 7, 8)]
    [('<s>', 'owls'), ('owls', 'hunt'), ('hunt', '</s>')]
    """
    vocabulary, tables = _counted(sentences, order, min_counts, (), heartbeat)
    rows_below = first = np.zeros(1, dtype=np.int64)
    parts = [(first, first, first, np.zeros(1), np.zeros(1))]
    for table, probability, backoff in zip(tables, *_smooth(tables), strict=True):
        kept = table.kept
        context, suffix = rows_below[table.context[kept]], rows_below[table.suffix[kept]]
        rows_below = sum(len(part[0]) for part in parts) + np.cumsum(kept) - 1
        parts.append((context, table.word[kept], suffix, _log(probability[kept]), _log(backoff[kept])))
    return vocabulary, NgramTable(*map(np.concatenate, zip(*parts, strict=True)))


def _counted(
    sentences: Iterable[Sequence[str]],
    order: int,
    min_counts: Sequence[int],
    protected: Iterable[Sequence[str]],
    heartbeat: Callable[[], None],
) -> tuple[list[str], list[_Ngrams]]:
    if order not in _KENLM_ORDERS:
        raise TrainingError(f"A language model's order must be from 2 to 6, not {order}")
    if not min_counts or list(min_counts) != sorted(min_counts):
        raise TrainingError(f"The least counts must not fall as the order rises: {list(min_counts)}")
    thresholds = [*min_counts, *[min_counts[-1]] * order][:order]
    vocabulary, tokens, protected_length = _number_words(sentences, protected, thresholds[0])
    tables: list[_Ngrams] = []
    for table in _count(tokens, len(vocabulary), protected_length, thresholds):
        tables.append(table)
        heartbeat()
    # KenLM reads no empty order, and needs two.
    while len(tables) > 2 and not tables[-1].kept.any():
        tables.pop()
    return vocabulary, tables


def _number_words(
    sentences: Iterable[Sequence[str]], protected: Iterable[Sequence[str]], min_count: int
) -> tuple[list[str], _Integers, int]:
    """Give the vocabulary, the text as word numbers, and the length of its protected beginning."""
    numbers: defaultdict[str, int] = defaultdict(count(len(_MARKERS)).__next__)
    stream = array("i")
    lengths = []
    for part in (protected, sentences):
        for sentence in part:
            stream.append(_BEGIN)
            stream.extend(map(numbers.__getitem__, sentence))
            stream.append(_END)
        lengths.append(len(stream))
    tokens = np.array(stream or (_BEGIN, _END), dtype=np.int64)
    protected_length = lengths[0]

    words = [*_MARKERS, *numbers]
    kept = np.bincount(tokens, minlength=len(words)) >= min_count
    kept[tokens[:protected_length]] = True
    kept &= [word.isprintable() and word.split() == [word] and word not in _MARKERS for word in words]
    kept[: len(_MARKERS)] = True
    renumbered = np.where(kept, np.cumsum(kept) - 1, _UNKNOWN)
    return [word for word, keep in zip(words, kept, strict=True) if keep], renumbered[tokens], protected_length


def _count(tokens: _Integers, size: int, protected_length: int, thresholds: Sequence[int]) -> Iterator[_Ngrams]:
    words, zeros = np.arange(size), np.zeros(size, dtype=np.int64)
    table = _Ngrams(zeros, words, zeros, np.bincount(tokens, minlength=size), words == _BEGIN, words >= 0)
    yield table
    starts, row_at = np.arange(len(tokens)), tokens
    for length, threshold in enumerate(thresholds[1:], start=1):
        starts = starts[tokens[starts + length - 1] != _END]
        keys, rows, counts = np.unique(
            row_at[starts] * size + tokens[starts + length], return_inverse=True, return_counts=True
        )
        context, word = np.divmod(keys, size)
        suffix = np.empty_like(keys)
        suffix[rows] = row_at[starts + 1]
        kept = counts >= threshold
        kept[rows[starts < protected_length]] = True
        if length == 1 and not kept.any():
            kept[counts.argmax()] = True  # KenLM needs a bigram
        table = _Ngrams(context, word, suffix, counts, table.opens_sentence[context], kept)
        yield table
        row_at = np.zeros_like(tokens)
        row_at[starts] = rows


def _discounts(counts: _Integers) -> _Floats:
    """What is taken from a count of 0, 1, 2, and 3 or more."""
    n = np.bincount(np.minimum(counts, 5), minlength=6)
    if n[1:5].all():
        y = n[1] / (n[1] + 2 * n[2])
        discounts = np.array([0.0, *(k - (k + 1) * y * n[k + 1] / n[k] for k in (1, 2, 3))])
        if (discounts[1:] > 0).all():
            return discounts
    return np.array(_FALLBACK_DISCOUNTS)  # too little text to estimate them


def _smooth(tables: Sequence[_Ngrams]) -> tuple[list[_Floats], list[_Floats]]:
    """Give each order's probabilities, and its back-off weights as a context."""
    lower = np.array([1 / (len(tables[0].word) - 1)])  # uniform over all but <s>
    probabilities, backoffs = [], []
    for table, above in zip(tables, [*tables[1:], None], strict=True):
        counts = table.count
        if above is not None:
            continuations = np.bincount(above.suffix, minlength=len(counts))
            counts = np.where(table.opens_sentence, counts, continuations)
        counts = np.where(table.word == _BEGIN, 0, counts)
        retained = np.where(table.kept, counts - _discounts(counts)[np.minimum(counts, 3)], 0.0)
        totals = np.maximum(np.bincount(table.context, counts, minlength=len(lower)), 1)
        backoff = 1 - np.bincount(table.context, retained, minlength=len(lower)) / totals
        lower = retained / totals[table.context] + backoff[table.context] * lower[table.suffix]
        probabilities.append(lower)
        backoffs.append(backoff)
    probabilities[0][_BEGIN] = 1e-99
    return probabilities, [*backoffs[1:], np.ones(len(lower))]


def _write(
    vocabulary: Sequence[str], tables: Sequence[_Ngrams], probabilities: Sequence[_Floats], backoffs: Sequence[_Floats]
) -> Iterator[str]:
    yield "\\data\\\n" + "".join(f"ngram {n}={table.kept.sum()}\n" for n, table in enumerate(tables, start=1))
    texts: dict[int, str] = {}
    for n, (table, probability, backoff) in enumerate(zip(tables, probabilities, backoffs, strict=True), start=1):
        yield f"\n\\{n}-grams:\n"
        contexts, texts = texts, {}
        kept = np.flatnonzero(table.kept)
        for start in range(0, len(kept), _LINES_A_CHUNK):
            rows = kept[start : start + _LINES_A_CHUNK]
            columns = (rows, table.context[rows], table.word[rows], _log(probability[rows]), _log(backoff[rows]))
            lines = []
            for row, context, word, log_p, log_backoff in zip(*(column.tolist() for column in columns), strict=True):
                text = texts[row] = vocabulary[word] if n == 1 else f"{contexts[context]} {vocabulary[word]}"
                lines.append(f"{log_p}\t{text}\t{log_backoff}\n" if log_backoff else f"{log_p}\t{text}\n")
            yield "".join(lines)
    yield "\n\\end\\\n"


def _log(values: _Floats) -> _Floats:
    # Three decimals are within 0.12% of the probability, and make the file much smaller.
    return np.minimum(np.log10(values).round(3), 0.0)
