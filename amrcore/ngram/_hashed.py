"""Our own reader of ARPA files, for where KenLM is not installed.

Like KenLM's probing model, it keeps each n-gram under a 64-bit hash, and adds in float32 in the same order.
So the two give the same scores to the last bit, and a generator the same sentences.
"""

from __future__ import annotations

import re

import numpy as np
from numpy.typing import NDArray

from amrcore._numba import njit

_Keys = NDArray[np.int64]
"""An open-addressed table of hashes. Zero marks a free row."""
_Values = NDArray[np.float32]
"""Each row's log probability and back-off weight."""

_HEADER = re.compile(rb"(?:\s*#.*\n)*\s*\\data\\\s*((?:ngram +\d+ *= *\d+\s*)+)")
_SECTION = re.compile(rb"\s*\\(\d+-grams:|end\\)")
_UNLISTED_UNKNOWN = b"-100 <unk>"
_SHORTEST_LINE = len("0 a\n")
_ROWS_AN_NGRAM = 1.5
_NO_CONTEXT = 1
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)  # 2**64 over the golden ratio
_NEWLINE, _SPACE, _TAB, _RETURN, _PLUS, _MINUS, _POINT, _ZERO, _NINE, _E, _CAPITAL_E, _I = b"\n \t\r+-.09eEi"


class HashedModel:
    """The part of ``kenlm.Model`` that `LanguageModel` uses. Raises `ValueError` for a file that is not ARPA."""

    def __init__(self, arpa: bytes) -> None:
        header = _HEADER.match(arpa)
        if not header:
            raise ValueError("It does not begin with \\data\\ and the counts of its n-grams")
        counts = [int(count) for count in re.findall(rb"= *(\d+)", header[1])]
        if sum(counts) * _SHORTEST_LINE > len(arpa):
            raise ValueError("It is too short for the n-grams that it counts")
        self.order = len(counts)
        self._keys: _Keys = np.zeros(int(sum(counts) * _ROWS_AN_NGRAM) + 2, np.int64)
        self._values: _Values = np.zeros((len(self._keys), 2), np.float32)
        place = header.end()
        for length, count in enumerate(counts, start=1):
            place = _after_heading(arpa, place, f"{length}-grams:")
            place, read = _read_ngrams(self._keys, self._values, arpa, place, length, count)
            if read < count:
                raise ValueError(f"Line {_line_at(arpa, place)} is not a {length}-gram of known words and context")
        _after_heading(arpa, place, "end\\")
        if not (self._lists(b"<s>") and self._lists(b"</s>")):
            raise ValueError("It lacks <s> or </s>")
        unknown = next((word for word in (b"<unk>", b"<UNK>") if self._lists(word)), b"<unk>")
        _read_ngrams(self._keys, self._values, _UNLISTED_UNKNOWN, 0, 1, 1)  # a listed one stays as it is
        self._unknown = _hash(unknown, 0, len(unknown))

    def _lists(self, word: bytes) -> bool:
        return bool(_is_listed(self._keys, word))

    def __contains__(self, word: str) -> bool:
        return word not in ("<unk>", "<UNK>") and self._lists(word.encode())

    def score(self, words: str, begins: bool, ends: bool) -> float:
        """The base-10 log probability of words that are joined by spaces."""
        text = f"{'<s> ' if begins else ''}{words}{' </s>' if ends else ''}".encode()
        score: float = _score(self._keys, self._values, text, int(bool(begins)), self.order, self._unknown)
        return score


def _after_heading(arpa: bytes, place: int, heading: str) -> int:
    found = _SECTION.match(arpa, place)
    if not found or found[1].decode() != heading:
        raise ValueError(f"\\{heading} is missing after line {_line_at(arpa, place)}")
    return found.end()


def _line_at(arpa: bytes, place: int) -> int:
    return arpa.count(b"\n", 0, place) + 1


@njit(cache=True)
def _field(text: bytes, place: int, within_line: bool) -> tuple[int, int]:
    """The start and end of the next run of characters that are not white space. It is empty if there is none."""
    while place < len(text) and (text[place] == _SPACE or _TAB <= text[place] <= _RETURN):
        if within_line and text[place] == _NEWLINE:
            return place, place
        place += 1
    end = place
    while end < len(text) and not (text[end] == _SPACE or _TAB <= text[end] <= _RETURN):
        end += 1
    return place, end


@njit(cache=True)
def _extended(key: int, value: int) -> int:
    """The hash of a sequence with one more value. It is never zero."""
    mixed = (np.uint64(key) * _MULTIPLIER ^ np.uint64(value)) * _MULTIPLIER  # numba leaves signed overflow undefined
    return int(np.int64(mixed ^ mixed >> np.uint64(32))) | 1


@njit(cache=True)
def _hash(text: bytes, start: int, end: int) -> int:
    key = end - start
    for place in range(start, end):
        key = _extended(key, text[place])
    return key


@njit(cache=True)
def _row(keys: _Keys, key: int) -> int:
    """The row that holds the key, or the free one where it would go."""
    row = (key >> 33 & 0x7FFFFFFF) * len(keys) >> 31
    while keys[row] != 0 and keys[row] != key:
        row = row + 1 if row + 1 < len(keys) else 0
    return row


@njit(cache=True)
def _is_listed(keys: _Keys, word: bytes) -> bool:
    return keys[_row(keys, _extended(_NO_CONTEXT, _hash(word, 0, len(word))))] != 0


@njit(cache=True)
def _number(text: bytes, start: int, end: int) -> float:
    """A decimal such as -1.5 or 2e-05, or -inf. Anything else gives NaN. Compiled code has no ``float(text)``."""
    if end - start == len("-inf") and text[start] == _MINUS and text[start + 1] == _I:
        return -np.inf
    value, sign, places, digits, after_point = 0.0, 1.0, 0.0, 0, False
    mantissa, in_exponent = 0.0, False
    for place in range(start, end):
        character = text[place]
        if _ZERO <= character <= _NINE:
            value, digits = 10 * value + (character - _ZERO), digits + 1
            places += after_point and not in_exponent
        elif character in (_MINUS, _PLUS) and not digits:
            sign = -1.0 if character == _MINUS else 1.0
        elif character == _POINT and not (after_point or in_exponent):
            after_point = True
        elif character in (_E, _CAPITAL_E) and digits and not in_exponent:
            mantissa, in_exponent, value, sign, digits = sign * value, True, 0.0, 1.0, 0
        else:
            return np.nan
    if not digits:
        return np.nan
    return mantissa / 10.0 ** (places - sign * value) if in_exponent else sign * value / 10.0**places


@njit(cache=True)
def _read_ngrams(keys: _Keys, values: _Values, arpa: bytes, place: int, length: int, count: int) -> tuple[int, int]:
    """Store ``count`` lines of one order. Give the place reached and the number stored, which a bad line cuts short."""
    for read in range(count):
        line, place = _field(arpa, place, False)
        probability = _number(arpa, line, place)
        context = key = _NO_CONTEXT
        for _ in range(length):
            start, place = _field(arpa, place, True)
            word = _hash(arpa, start, place)
            if start == place or (length > 1 and keys[_row(keys, _extended(_NO_CONTEXT, word))] == 0):
                return line, read
            context, key = key, _extended(key, word)
        start, place = _field(arpa, place, True)
        backoff = _number(arpa, start, place) if start < place else 0.0
        start, place = _field(arpa, place, True)
        if start < place or not probability <= 0 or not np.isfinite(backoff):
            return line, read
        if length > 1 and keys[_row(keys, context)] == 0:
            return line, read
        row = _row(keys, key)
        if keys[row] == 0:
            keys[row], values[row, 0], values[row, 1] = key, probability, backoff
    return place, count


@njit(cache=True)
def _score(keys: _Keys, values: _Values, text: bytes, given: int, order: int, unknown: int) -> float:
    """The sum of the log probabilities of all words but the first ``given``."""
    # Column n is about the last n words: their hash, their row, and their row after the word at hand.
    state = np.empty((3, order + 1), np.int64)
    contexts, rows, next_rows = state[0], state[1], state[2]
    contexts[0] = _NO_CONTEXT
    total, seen, longest = np.float32(0), 0, 0
    start, end = _field(text, 0, False)
    while start < end:
        word = _hash(text, start, end)
        if keys[_row(keys, _extended(_NO_CONTEXT, word))] == 0:
            word = unknown
        matched = 0
        for length in range(longest + 1, 0, -1):
            contexts[length] = _extended(contexts[length - 1], word)
            next_rows[length] = _row(keys, contexts[length])
            if not matched and keys[next_rows[length]] != 0:
                matched = length
        score = values[next_rows[matched], 0]
        for length in range(matched, longest + 1):
            score += values[rows[length], 1]  # a free row's is zero
        if seen >= given:
            total += score
        rows, next_rows, seen, longest = next_rows, rows, seen + 1, min(matched, order - 1)
        start, end = _field(text, end, False)
    return float(total)
