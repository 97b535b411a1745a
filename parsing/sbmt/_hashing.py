"""Hash tables that compiled code can read: 64-bit keys to row numbers, by open addressing.

Sequences are known by their hash alone. Among a few million, two share one with a chance of one in a million.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from amrcore._numba import njit

Integers = NDArray[np.int64]
Floats = NDArray[np.float64]

MISSING = -1
# The sums are unsigned, since numba leaves signed overflow undefined.
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)  # 2**64 over the golden ratio
_OFFSET = np.uint64(1_000_003)

# Nothing compiled allocates, so numba's reference counts are off: they would take most of the decoder's time.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
kernel = njit(cache=True, **_OPTIONS)
"""Compiles a function that Python calls."""
inner = njit(cache=False, **(_OPTIONS | {"no_cpython_wrapper": True}))
"""Compiles a function that only compiled code may call, which takes less time."""


def extended(key: Any, value: Any) -> Any:
    """The hash of a sequence, from that of all but its last value. The empty sequence's is 0. Takes arrays too."""
    mixed = np.int64((np.uint64(key) + np.uint64(value) + _OFFSET) * _MULTIPLIER)
    return mixed ^ ((mixed >> 29) & 0x7FFFFFFFF)


extend = inner(extended)


def new_table(keys: Integers) -> Integers:
    """A table from each of the distinct keys to its position among them."""
    table = np.full((1 << (2 * len(keys)).bit_length(), 2), MISSING, dtype=np.int64)
    rows = np.arange(len(keys))
    slots = keys & (len(table) - 1)
    while len(rows):
        free = table[slots, 1] == MISSING
        table[slots[free], 1] = rows[free]
        left = table[slots, 1] != rows
        rows, slots = rows[left], (slots[left] + 1) & (len(table) - 1)
    used = table[:, 1] != MISSING
    table[used, 0] = keys[table[used, 1]]
    return table


@inner
def find(table: Integers, key: int) -> int:
    slot = key & (len(table) - 1)
    while table[slot, 1] != MISSING and table[slot, 0] != key:
        slot = (slot + 1) & (len(table) - 1)
    return table[slot, 1]


def totals(keys: Integers, counts: Floats) -> Floats:
    """For each row, the sum of the counts of all rows with its key."""
    groups = np.unique(keys, return_inverse=True)[1]
    return np.bincount(groups, counts)[groups].astype(np.float64)
