"""How far a score can be trusted: a bootstrap interval, and a paired test of two systems.

Both draw whole sentences and sum their statistics again, so they serve every score alike.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from amrcore.errors import InputError
from amrcore.score._counts import Score
from amrcore.score._text import TextScore, aggregator

_DRAWS = 2000
_SEED = 0
_BLOCK_CELLS = 2_000_000
_ROUNDING = 1e-9
_SETTINGS = f"level:0.95|draws:{_DRAWS}|seed:{_SEED}|version:1"

_Table = NDArray[np.float64]


class Interval(NamedTuple):
    """A 95% interval, on its score's own scale."""

    low: float
    high: float

    @property
    def signature(self) -> str:
        """The settings of the method."""
        return f"interval|bootstrap:percentile|{_SETTINGS}"


class Comparison(NamedTuple):
    """The second score minus the first, its 95% interval, and the chance of so large a gap between equal systems."""

    difference: float
    low: float
    high: float
    p_value: float

    @property
    def significant(self) -> bool:
        """Whether ``p_value`` is below 0.05."""
        return self.p_value < 0.05

    @property
    def signature(self) -> str:
        """The settings of the method."""
        return f"paired-test|bootstrap:percentile|p:randomization|sides:2|{_SETTINGS}"


def interval(score: Score | TextScore) -> Interval:
    """Give the middle 95% of the F1, BLEU or chrF++ over corpora drawn from the sentences with replacement.

    >>> from amrcore.score import Counts
    >>> interval(Score((Counts(1, 2, 2), Counts(2, 2, 2)), "example"))
    Interval(low=0.5, high=1.0)
    """
    table, value = _statistics(score)
    return _middle([value(weights @ table) for weights in _resamples(len(table))])


def paired_test(first: Score | TextScore, second: Score | TextScore) -> Comparison:
    """Compare two systems' scores on the same sentences.

    The interval is the paired bootstrap's. The p-value is that of a two-sided randomization test, which swaps the
    systems' results sentence by sentence: unlike the bootstrap, it claims nothing from a handful of sentences.
    """
    if first.signature != second.signature:
        raise InputError(f"Only scores of one kind can be compared, not {first.signature} with {second.signature}")
    if len(first.sentences) != len(second.sentences):
        raise InputError(
            f"A paired test needs the same sentences, but one score has {len(first.sentences)} "
            f"and the other {len(second.sentences)}"
        )
    (own, value), (other, _) = _statistics(first), _statistics(second)

    def gap(own_sums: _Table, other_sums: _Table) -> _Table:
        before, after = value(own_sums), value(other_sums)
        return np.where(np.isnan(before) & np.isnan(after), np.nan, np.nan_to_num(after) - np.nan_to_num(before))

    own_sum, other_sum = own.sum(axis=0, keepdims=True), other.sum(axis=0, keepdims=True)
    difference = float(np.nan_to_num(gap(own_sum, other_sum)[0]))
    low, high = _middle([gap(weights @ own, weights @ other) for weights in _resamples(len(own))])
    changes = (other - own)[(own != other).any(axis=1)]
    moved = np.concatenate([swaps @ changes for swaps in _swaps(len(changes))])
    gaps = np.nan_to_num(gap(own_sum + moved, other_sum - moved))
    return Comparison(difference, low, high, float(np.mean(np.abs(gaps) >= abs(difference) - _ROUNDING)))


def _statistics(score: Score | TextScore) -> tuple[_Table, Callable[[_Table], _Table]]:
    """Give a row for each sentence, and the function from rows of sums to scores."""
    if isinstance(score, TextScore):
        aggregate = aggregator(score.signature)
        return np.array(score.sentences, dtype=float), lambda sums: np.array([*map(aggregate, sums.tolist())])
    rows = [(counts.matched, counts.predicted + counts.gold) for counts in score.sentences]
    return np.array(rows, dtype=float).reshape(-1, 2), _f1


def _f1(sums: _Table) -> _Table:
    """A draw with nothing to score is NaN: as 0 it would drag down the interval of a rare phenomenon."""
    return 2 * sums[:, 0] / np.where(sums[:, 1] > 0, sums[:, 1], np.nan)


def _middle(blocks: list[_Table]) -> Interval:
    values = np.concatenate([np.empty(0), *blocks])
    values = values[~np.isnan(values)]
    low, high = np.percentile(values, [2.5, 97.5]).tolist() if len(values) else (0.0, 0.0)
    return Interval(low, high)


def _resamples(count: int) -> Iterator[_Table]:
    """Yield blocks of rows, each saying how often every sentence was drawn."""
    if not count:
        return
    chance = np.random.RandomState(_SEED)  # NumPy keeps this stream the same in every release
    for rows in _block_sizes(count):
        drawn = chance.randint(count, size=(rows, count), dtype=np.int64) + count * np.arange(rows)[:, None]
        yield np.bincount(drawn.ravel(), minlength=rows * count).reshape(rows, count).astype(float)


def _swaps(count: int) -> Iterator[_Table]:
    """Yield blocks of rows of 0 and 1: all there are, or else a sample that starts with the observed one."""
    if 2**count <= _DRAWS:
        yield np.array(list(product((0.0, 1.0), repeat=count)))
        return
    yield np.zeros((1, count))
    chance = np.random.RandomState(_SEED)
    for rows in _block_sizes(count):
        yield chance.randint(2, size=(rows, count), dtype=np.int64).astype(float)


def _block_sizes(count: int) -> Iterator[int]:
    size = max(1, _BLOCK_CELLS // count)
    return (min(size, _DRAWS - done) for done in range(0, _DRAWS, size))
