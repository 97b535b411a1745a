"""A document as the coreference model reads it: words numbered through all its sentences, and mentions."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from parsing._common.words import plain_word
from parsing.neural._candidates import Floats, Integers

_LONGEST_QUOTATION = 5


class Mention(NamedTuple):
    """The words ``start:end`` of a document, and the one that heads them."""

    start: int
    end: int
    head: int


class Text:
    """Sentences of one word or more, with the encoder's vector for each word."""

    def __init__(self, sentences: Sequence[Sequence[str]], vectors: Floats) -> None:
        self.words = [plain_word(word) for sentence in sentences for word in sentence]
        self.lowered = [word.lower() for word in self.words]
        self.vectors = vectors
        self.sentence_of: Integers = np.repeat(np.arange(len(sentences)), [len(words) for words in sentences])

    @cached_property
    def quotation_of(self) -> Integers:
        """The number of the quotation that each word is in, or 0. One that is left open ends after some sentences."""
        numbers, count, opened_in = np.zeros(len(self.words), np.int64), 0, None
        for index, (word, sentence) in enumerate(zip(self.words, self.sentence_of, strict=True)):
            if opened_in is not None and sentence - opened_in > _LONGEST_QUOTATION:
                opened_in = None
            if word == '"':
                count, opened_in = (count + 1, sentence) if opened_in is None else (count, None)
            numbers[index] = 0 if opened_in is None else count
        return numbers
