"""Word embeddings pre-trained on plain text (Damonte et al. 2017, section 4.2).

They are the leading singular vectors of the words' positive mutual information with their neighbours.
"""

from __future__ import annotations

import re
from array import array
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from parsing.eager._network import Floats

_WORD = re.compile(r"\w+(?=n't)|n't|'\w+|\w+|[^\w\s]")
_OFFSETS = (-2, -1, 1, 2)
_CONTEXTS = 2000
_LEAST_COUNT = 5
_MOST_WORDS = 20_000_000
_LINES_BETWEEN_REPORTS = 20_000


def word_vectors(
    words: Sequence[str], text: Iterable[str], width: int, report: Callable[[], None]
) -> dict[str, Floats]:
    """Unit vectors for those of the words that the text has often enough. The commonest words come first."""
    numbers = {word: number for number, word in enumerate(words)}
    other = len(words)
    running = array("i")
    for count, line in enumerate(text):
        if count % _LINES_BETWEEN_REPORTS == 0:
            report()
        running.extend([numbers.get(word, other) for word in _WORD.findall(line.lower().replace("’", "'"))])
        if len(running) > _MOST_WORDS:
            break
    ids = np.frombuffer(running, np.int32)
    known = np.flatnonzero(np.bincount(ids, minlength=other + 1)[:other] >= _LEAST_COUNT)
    if len(known) <= 2 * width:
        return {}

    from scipy import sparse  # slow to import, and parsing needs none
    from scipy.sparse.linalg import svds

    blocks = []
    for offset in _OFFSETS:
        report()
        neighbours = np.roll(ids, -offset)
        near = neighbours < min(_CONTEXTS, other)
        ones = np.ones(int(near.sum()), np.float32)
        blocks.append(sparse.csr_array((ones, (ids[near], neighbours[near])), (other + 1, _CONTEXTS))[known])
    counts = sparse.hstack(blocks).tocoo()
    smoothed = counts.sum(axis=0) ** 0.75
    expected = counts.sum(axis=1)[counts.row] * smoothed[counts.col] / smoothed.sum()
    counts.data = np.maximum(np.log(counts.data / expected), 0)
    counts.eliminate_zeros()
    left, strengths, _ = svds(counts.tocsr(), width, v0=np.ones(min(counts.shape), np.float32))
    vectors = left * np.sqrt(strengths)
    vectors -= vectors.mean(axis=0)
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True) + 1e-9
    return {words[number]: vector for number, vector in zip(known.tolist(), vectors.astype(np.float32), strict=True)}
