"""Shipped weights are stored under these hashes. Python's integers, which never overflow, give the right values."""

import random

import numpy as np

from amrcore._numba import njit
from amrcore.english._transitions import _row
from parsing.sbmt._hashing import extend, extended
from parsing.sdp._features import _add, _mix

RANDOM = random.Random(0)
EDGES = (0, 1, -1, 2**63 - 1, -(2**63))
PAIRS = [(a, b) for a in EDGES for b in EDGES]
PAIRS += [(RANDOM.randrange(-(2**63), 2**63), RANDOM.randrange(-(2**63), 2**63)) for _ in range(200)]


def wrapped(number):
    return (number + 2**63) % 2**64 - 2**63


def test_the_sbmt_hash_is_the_same_compiled_and_on_arrays():
    mixed = [wrapped((key + value + 1_000_003) * -7046029254386353131) for key, value in PAIRS]
    expected = [each ^ ((each >> 29) & 0x7FFFFFFFF) for each in mixed]
    assert extended(*np.array(PAIRS).T).tolist() == expected
    assert [_extend(*pair) for pair in PAIRS] == expected
    assert _extend(np.int32(-1), np.int32(-1)) == expected[PAIRS.index((-1, -1))]


@njit(cache=False)
def _extend(key, value):
    return extend(key, value)


def test_the_sdp_hash():
    for first, second in PAIRS:
        mixed = wrapped((first * 0x2545F4914F6CDD1D + second + 1) * 0x1B03738712FAD5C9)
        assert (_mix(first, second), _add(first, second)) == (mixed ^ (mixed >> 31), wrapped(first + second))


def test_the_dependency_parsers_hash():
    for seed, atom in PAIRS:
        mixed = seed
        for _ in range(4):
            mixed = wrapped((mixed ^ atom) * 0x2545F4914F6CDD1D)
            mixed ^= mixed >> 29
        assert _row(np.array([[seed, 0, 0, 0, 0]]), 0, np.array([atom]), 2**20) == (mixed >> 8) % 2**20
