"""Shortest dependency paths between spans (Flanigan 2018, table 4.1 and section 4.4.3)."""

from __future__ import annotations

from collections.abc import Collection, Sequence

import numpy as np

from amrcore._numba import njit
from parsing.jamr._features import Atoms, Integers, atom, mixed
from parsing.jamr._words import Words

PATH_ATOMS = ("path", "steps", "turn", "first_step", "last_step", "crossings")
"""The labels and tags; the labels alone; how far up and down; the two ends' labels; the other spans on the way."""

_FUNCTION_WORDS = ("aux", "cop", "case", "mark", "cc")
_HEAD, _DEPTH, _RELATION, _TAG, _EVOKES = range(5)


def tree(heads: Sequence[int], relations: Sequence[str], tags: Sequence[str], evoking: Collection[int]) -> Integers:
    """A row for each word, and a last one for the root above them."""
    root = len(heads)
    rows = []
    for word, head in enumerate(heads):
        depth, above = 1, head
        while above != root:
            depth, above = depth + 1, heads[above]
        rows.append((head, depth, atom(relations[word]), atom(tags[word]), word in evoking))
    return np.array([*rows, (root, 0, 0, 0, 0)], np.int64)


def promoted(words: Words, starts: Collection[int]) -> tuple[list[int], list[str]]:
    """Heads and relations once each function word that starts a span is above its content word, as it is in AMR.

    In Universal Dependencies, ``and`` hangs from the last conjunct and ``can`` from its verb.
    """
    heads, relations = list(words.heads), list(words.relations)
    for kind in _FUNCTION_WORDS:
        for word in sorted(starts):
            if words.relations[word] != kind or words.heads[word] == len(words):
                continue
            below = words.heads[word]
            while heads[below] != len(words) and relations[below].startswith("under"):
                below = heads[below]
            if kind == "cc" and relations[below] == "conj":
                below = heads[below]
                for other in range(len(words)):
                    if heads[other] == below and relations[other] == "conj":
                        heads[other] = word
            if below not in (word, len(words)) and not _is_above(word, below, heads):
                heads[word], relations[word] = heads[below], relations[below]
                heads[below], relations[below] = word, f"under {kind}"
    return heads, relations


def _is_above(word: int, other: int, heads: Sequence[int]) -> bool:
    while other != word and other != len(heads):
        other = heads[other]
    return other == word


def paths(rows: Integers, spans: Integers) -> Atoms:
    """The `PATH_ATOMS` from each span to each, by the nearest two of their words."""
    found = np.empty((len(spans), len(spans), len(PATH_ATOMS)), np.uint32)
    _fill_paths(rows, spans, found)
    return found


@njit(cache=True)
def _fill_paths(rows: Integers, spans: Integers, found: Atoms) -> None:
    for tail in range(len(spans)):
        for head in range(len(spans)):
            shortest, source, target, top = 1 << 30, 0, 0, 0
            for first in range(spans[tail, 0], spans[tail, 1]):
                for second in range(spans[head, 0], spans[head, 1]):
                    left, right, length = first, second, 0
                    while left != right:
                        if rows[left, _DEPTH] > rows[right, _DEPTH]:
                            left = rows[left, _HEAD]
                        else:
                            right = rows[right, _HEAD]
                        length += 1
                    if length < shortest:
                        shortest, source, target, top = length, first, second, left

            path, steps, crossings = mixed(np.uint64(1), np.uint64(rows[top, _TAG])), np.uint64(1), 0
            for side in range(2):
                end = word = target if side else source
                path, steps = mixed(path, np.uint64(2)), mixed(steps, np.uint64(2))
                while word != top:
                    steps = mixed(steps, np.uint64(rows[word, _RELATION]))
                    path = mixed(mixed(path, np.uint64(rows[word, _RELATION])), np.uint64(rows[word, _TAG]))
                    crossings += rows[word, _EVOKES] if word != end else 0
                    word = rows[word, _HEAD]
            up, down = rows[source, _DEPTH] - rows[top, _DEPTH], rows[target, _DEPTH] - rows[top, _DEPTH]
            crossings += rows[top, _EVOKES] if up and down else 0
            found[tail, head, 0] = path | np.uint64(1)
            found[tail, head, 1] = steps | np.uint64(1)
            found[tail, head, 2] = 1 + 5 * min(up, 4) + min(down, 4)
            found[tail, head, 3] = rows[source, _RELATION] if up else 1
            found[tail, head, 4] = rows[target, _RELATION] if down else 1
            found[tail, head, 5] = 1 + min(crossings, 3)
