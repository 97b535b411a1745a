"""What the network is given: subwords with their shapes, and the distances between spans."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from amrcore._neural.subwords import tokenizer_from
from parsing._common.words import is_markup, plain_word
from parsing.neural._candidates import Floats, Integers

SHAPE_COUNT = 12
POSITION_COUNT = 512
OUTSIDE, BEGIN, INSIDE = range(3)

_DISTANCE_LIMITS = np.array([1, 2, 3, 4, 5, 6, 8, 12, 20])
DISTANCE_COUNT = 2 * len(_DISTANCE_LIMITS) + 1
_BERT_MARKS = ("[CLS]", "[SEP]", "[UNK]", "[MASK]")
_ROBERTA_MARKS = ("<s>", "</s>", "<unk>", "<mask>")
_MOST_SUBWORDS = 8
_MOST_MARKUP_SUBWORDS = 2


class Subwords(NamedTuple):
    """A sentence for the encoder. ``owners`` numbers each subword's word from 1; the two end marks are word 0."""

    ids: Integers
    shapes: Integers
    owners: Integers

    @property
    def positions(self) -> Integers:
        """Position ids. A sentence longer than the encoder's table shares them between neighbours."""
        count = len(self.ids)
        return np.arange(count) * min(count, POSITION_COUNT) // count

    @property
    def pooling(self) -> Floats:
        """The matrix that averages each word's subwords."""
        members = (np.arange(self.owners.max() + 1)[:, None] == self.owners).astype(np.float32)
        return np.asarray(members / members.sum(axis=1, keepdims=True))


class SubwordReader:
    """Turns words into the encoder's subwords. The encoder may be uncased, so a shape carries the case."""

    def __init__(self, definition: str) -> None:
        """``definition`` is the text of a ``tokenizer.json``."""
        self.definition = definition
        self._tokenizer = tokenizer_from(definition)
        names = _BERT_MARKS if '"[CLS]"' in definition else _ROBERTA_MARKS
        marks = [self._tokenizer.encode(name, add_special_tokens=False).ids[-1] for name in names]
        # A byte-level tokeniser knows the start of a word by the space before it.
        self._space = " " if '"ByteLevel"' in definition else ""
        self._first, self._last, self._unknown, self.mask_id = marks
        self._ids_of = lru_cache(maxsize=20_000)(self._split)

    def read(self, words: Sequence[str]) -> Subwords:
        """Encode a sentence."""
        ids, shapes, owners = [self._first], [0], [0]
        for number, word in enumerate(words, 1):
            subwords, shape = self._ids_of(word), 2 * _shape(word)
            ids += subwords
            shapes += [shape] + [shape + 1] * (len(subwords) - 1)
            owners += [number] * len(subwords)
        return Subwords(*(np.array(row, np.int64) for row in ([*ids, self._last], [*shapes, 0], [*owners, 0])))

    def is_split(self, word: str) -> bool:
        """Tell whether a word is too rare to have a subword of its own."""
        return len(self._ids_of(word)) > 1

    def _split(self, word: str) -> list[int]:
        if is_markup(word):
            return self._encode(word)[:_MOST_MARKUP_SUBWORDS]
        ids = self._encode(plain_word(word))
        return ids if len(ids) <= _MOST_SUBWORDS else ids[: _MOST_SUBWORDS - 2] + ids[-2:]

    def _encode(self, text: str) -> list[int]:
        encodable = self._space + text.encode(errors="replace").decode()
        return list(self._tokenizer.encode(encodable, add_special_tokens=False).ids) or [self._unknown]


def _shape(word: str) -> int:
    if is_markup(word):
        return 5
    if word == word.lower():
        return 1 if any(map(str.isdigit, word)) else 0
    if word[1:] == word[1:].lower():
        return 2
    return 3 if word.isupper() else 4


def distance_buckets(places: Integers) -> Integers:
    """Bucket how many spans each child (last axis) lies to the right of each parent."""
    offsets = places[..., None, :] - places[..., :, None]
    buckets = np.sign(offsets) * np.searchsorted(_DISTANCE_LIMITS, np.abs(offsets), side="right")
    return np.asarray(buckets + len(_DISTANCE_LIMITS), np.int64)
