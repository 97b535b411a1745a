"""Clustering words by exchange: each in turn moves to where a class bigram model is likeliest."""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from amrcore._numba import njit
from amrcore.english._clusters import cluster_key

# Rougher than the tokeniser, and twenty times as fast.
_WORD = re.compile(r"\w+?(?=n['’]t\b)|n['’]t\b|['’](?:s|m|d|re|ve|ll)\b|\d+(?:[.,:]\d+)+|(?:\w\.){2,}|\w+|\S")
_OPENERS = ("", ".", "?", "!", ":", '"', "'")
_CAPITAL_SHARES = (0.03, 0.25, 0.7, 0.95)
_TABULATED = 1 << 16


def derive_clusters(lines: Iterable[str], clusters: int = 320, passes: int = 6, least: int = 4) -> dict[str, list[int]]:
    """The cluster and the use of capitals of each word that the text has at least ``least`` times."""
    forms: dict[str, int] = {"": 0}  # the empty form ends a line
    stream = array("i", [0])
    for line in lines:
        stream.extend([forms.setdefault(form, len(forms)) for form in _WORD.findall(line)])
        stream.append(0)
    keys, key_of_form = np.unique(np.array([cluster_key(form) for form in forms], dtype=object), return_inverse=True)
    text = key_of_form[np.asarray(stream)]
    has_capital = np.array([form[:1].isupper() for form in forms])[np.asarray(stream)]
    is_inside = ~np.array([key in _OPENERS for key in keys])[np.roll(text, 1)]
    inside, capitals = (np.bincount(text[mask], minlength=len(keys)) for mask in (is_inside, is_inside & has_capital))
    capital_use = np.where(inside > 0, np.digitize(capitals / np.maximum(inside, 1), _CAPITAL_SHARES), -1)

    counts = np.bincount(text, minlength=len(keys))
    kept = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts >= least)]
    rank = np.full(len(keys), len(kept))  # all rare words count as one
    rank[kept] = np.arange(len(kept))
    assigned = _cluster(rank[text], len(kept) + 1, clusters, passes)
    table = {keys[key]: [int(assigned[rank[key]]), int(capital_use[key])] for key in kept if keys[key]}
    return dict(sorted(table.items(), key=lambda entry: (entry[1], entry[0])))


def _cluster(text: NDArray[np.int64], size: int, clusters: int, passes: int) -> NDArray[np.int64]:
    differs = text[:-1] != text[1:]  # a word's pairs with itself would move with it, and are few
    firsts, seconds = text[:-1][differs], text[1:][differs]
    after = csr_array((np.ones(len(firsts), dtype=np.int64), (firsts, seconds)), shape=(size, size))
    before = after.T.tocsr()
    assigned = np.minimum(np.arange(size), clusters - 1)
    pairs = np.bincount(assigned[firsts] * clusters + assigned[seconds], minlength=clusters**2).reshape(clusters, -1)
    table = np.arange(_TABULATED) * np.log(np.maximum(np.arange(_TABULATED), 1))
    for _ in range(passes):
        _exchange(after, before, assigned, pairs, table)
    return assigned


def _exchange(after: csr_array, before: csr_array, assigned: NDArray, pairs: NDArray, table: NDArray) -> None:
    """Move each word in turn to the cluster that suits it best."""
    totals = pairs.sum(axis=1)

    def by_cluster(neighbours: csr_array, word: int) -> NDArray[np.int64]:
        row = slice(*neighbours.indptr[word : word + 2])
        return np.bincount(assigned[neighbours.indices[row]], neighbours.data[row], len(totals)).astype(np.int64)

    def add(cluster: int, following: NDArray[np.int64], preceding: NDArray[np.int64]) -> None:
        pairs[cluster, :] += following
        pairs[:, cluster] += preceding
        totals[cluster] += following.sum()

    for word in range(len(assigned)):
        following, preceding = by_cluster(after, word), by_cluster(before, word)
        add(assigned[word], -following, -preceding)
        gains = np.zeros(len(totals))
        _add_gains(gains, following, preceding, following.sum(), pairs, totals, table)
        assigned[word] = gains.argmax()
        add(assigned[word], following, preceding)


@njit(cache=True)
def _add_gains(
    gains: NDArray, following: NDArray, preceding: NDArray, count: int, pairs: NDArray, totals: NDArray, table: NDArray
) -> None:
    """What the log likelihood would gain from a word's joining each cluster."""
    for other in range(len(totals)):
        gains[other] -= 2 * _growth(totals[other], count, table)
        if following[other]:
            for cluster in range(len(totals)):
                gains[cluster] += _growth(pairs[cluster, other], following[other], table)
        if preceding[other]:
            for cluster in range(len(totals)):
                gains[cluster] += _growth(pairs[other, cluster], preceding[other], table)


@njit(cache=True, inline="always")
def _growth(count: int, more: int, table: NDArray) -> float:
    """How much n log n grows."""
    if count + more < len(table):
        return table[count + more] - table[count]
    return (count + more) * np.log(count + more) - count * np.log(max(count, 1))
