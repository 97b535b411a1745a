"""The edge features of table 1 (Thomson et al. 2014, section 3.2.3), hashed as in section 3.2.4.

Two are added: a bias, and unless ``label_paths`` is off, the dependency path without its tags, alone and with either
end's lemma or tag. Small corpora see too few of the paper's tagged paths.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from amrcore._numba import njit
from parsing.sdp._analysis import (
    DEPTH,
    HEAD,
    LEMMA,
    MARKED,
    MARKED_POS,
    RELATION,
    SUBCAT,
    SUBCAT_POS,
    TAG,
    TAG_OR_PREPOSITION,
    TOKEN,
)

ABSENT = -1

_SHARED, _LABEL_PATHS, _POS_PATHS, _THRESHOLDS = 21, 5, 3, 19
# Hashes are added and multiplied unsigned, since numba leaves signed overflow undefined.
_MULTIPLIER, _SECOND_MULTIPLIER = np.uint64(0x2545F4914F6CDD1D), np.uint64(0x1B03738712FAD5C9)


def edge_features(table: NDArray[np.int64], pairs: NDArray[np.int64], svm: bool, label_paths: bool) -> NDArray:
    """A row of features for each parent and child. Those that do not fire are `ABSENT`."""
    features = np.full((len(pairs), _SHARED + _LABEL_PATHS + svm * (_POS_PATHS + _THRESHOLDS)), ABSENT, dtype=np.int64)
    _fill(features, table, pairs, svm, label_paths)
    return features


@njit(cache=True)
def _fill(features: NDArray, table: NDArray, pairs: NDArray, svm: bool, label_paths: bool) -> None:
    # Dependency Path v1 is for LogisticEdge. SvmEdge's v2 has lemmas for words, and prepositions for their tag.
    end, node = (LEMMA, TAG_OR_PREPOSITION) if svm else (TOKEN, TAG)
    for pair in range(len(pairs)):
        i, j = pairs[pair, 0], pairs[pair, 1]
        path, label_path, up_down, with_sides, length = _paths(table, i, j, node)
        is_parent = table[j, HEAD] == i
        before = _mix(_mix(_tag(table, i - 1), table[i, TAG]), _mix(_tag(table, j - 1), table[j, TAG]))
        after = _mix(_mix(table[i, TAG], _tag(table, i + 1)), _mix(table[j, TAG], _tag(table, j + 1)))
        values = (
            np.int64(0),
            table[i, TOKEN],
            table[j, TOKEN],
            table[i, LEMMA],
            table[j, LEMMA],
            table[i, TAG],
            table[j, TAG],
            np.int64(i < j),
            i - j,
            path,
            _mix(path, table[i, end]),
            _mix(path, table[j, end]),
            up_down,
            with_sides,
            np.int64(is_parent),
            length,
            _mix(before, after),
            before,
            after,
            table[j, MARKED] if is_parent else table[i, SUBCAT],
            table[j, MARKED_POS] if is_parent else table[i, SUBCAT_POS],
            label_path,
            _mix(label_path, table[i, LEMMA]),
            _mix(label_path, table[j, LEMMA]),
            _mix(label_path, table[i, TAG]),
            _mix(label_path, table[j, TAG]),
        )
        for slot in range(_SHARED + _LABEL_PATHS * label_paths):
            features[pair, slot] = _feature(slot, values[slot])
        if svm:
            tags, first = np.int64(i < j), _SHARED + _LABEL_PATHS
            for token in range(min(i, j), max(i, j) + 1):
                tags = _mix(tags, table[token, TAG])
            for slot, value in enumerate((tags, _mix(tags, table[i, LEMMA]), _mix(tags, table[j, LEMMA]))):
                features[pair, first + slot] = _feature(first + slot, value)
            first += _POS_PATHS
            for slot in range(first, first + min(int(math.log(abs(i - j) + 1) / math.log(1.39)), _THRESHOLDS)):
                features[pair, slot] = _feature(slot, np.int64(0))


@njit(cache=True)
def _paths(table: NDArray, parent: int, child: int, node: int) -> tuple:
    """The way through the tree: with tags and labels, with labels, as ups and downs, with sides, and its length."""
    tagged = labelled = up_down = with_sides = length = np.int64(0)
    while parent != child:
        goes_up = table[parent, DEPTH] >= table[child, DEPTH]
        lower = parent if goes_up else child
        upper, direction = table[lower, HEAD], np.int64(1 if goes_up else 2)
        # The two ends climb in turn, so a sum keeps each step apart by its direction and its distance from its end.
        place = _mix(direction, up_down % 1024 if goes_up else up_down // 1024)
        step = _mix(place, table[lower, RELATION])
        tagged = _add(tagged, _mix(step, table[lower, node]))
        labelled = _add(labelled, step)
        with_sides = _add(with_sides, _mix(place, np.int64(upper < lower)))
        up_down += 1 if goes_up else 1024
        length += 1
        parent, child = (upper, child) if goes_up else (parent, upper)
    return _mix(tagged, table[parent, node]), labelled, up_down, with_sides, length


@njit(cache=True)
def _tag(table: NDArray, token: int) -> int:
    return table[token, TAG] if 0 <= token < len(table) else 0


@njit(cache=True)
def _add(first: Any, second: Any) -> Any:
    return np.int64(np.uint64(first) + np.uint64(second))


@njit(cache=True)
def _mix(first: Any, second: Any) -> Any:
    mixed = np.int64((np.uint64(first) * _MULTIPLIER + np.uint64(second) + np.uint64(1)) * _SECOND_MULTIPLIER)
    return mixed ^ (mixed >> 31)


@njit(cache=True)
def _feature(slot: int, value: Any) -> int:
    return (_mix(value, slot) >> 16) & 0x7FFFFFFF
