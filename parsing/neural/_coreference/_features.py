"""The network's inputs. The encoder sees one sentence at a time, so all that spans sentences is said here."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from parsing.neural._candidates import Floats, Integers
from parsing.neural._coreference._text import Mention, Text

FARTHEST_START, FARTHEST_END = 14, 40
"""How many words a mention may have up to its head, and from its head on."""

PRONOUN_CLASSES = [
    set(words.split())
    for words in (
        "i me my mine myself",
        "you your yours yourself yourselves ya",
        "we us our ours ourselves",
        "he him his himself",
        "she her hers herself",
        "it its itself",
        "they them their theirs themselves em",
        "this that",
        "these those",
        "here there then",
    )
]
SPEAKER, HEARER, _, HE, SHE = PRONOUN_CLASSES[:5]
PERSONAL = set[str]().union(*PRONOUN_CLASSES[:7])
_OPENERS = [{"the"}, {"a", "an"}, {"this", "these"}, {"that", "those"}, set("my your our his her its their".split())]
_EMPTY_WORDS = set("of in on at to for and 's ' with from by is was".split()).union(*_OPENERS, *PRONOUN_CLASSES)
_CLASS_OF = {word: number for number, words in enumerate(PRONOUN_CLASSES, 1) for word in words}
_PLURAL = re.compile(r"(?<=\w\w[^s])s$")

_NEAREST, _LIKEST = 28, 16
_BLOCK = 256
_CONTENT_WORDS = 6
_LIMITS = np.array([1, 2, 3, 4, 6, 9, 14, 24, 48, 96])


class WordInputs(NamedTuple):
    """Each word's vector and shape, and the numbers of its neighbours."""

    vectors: Floats
    shapes: Floats
    before: Integers
    after: Integers


class MentionInputs(NamedTuple):
    """Each mention's vectors and features, its candidate antecedents, and the features of those pairs."""

    vectors: Floats
    features: Floats
    candidates: Integers
    allowed: Floats
    pair_features: Floats


def word_inputs(text: Text) -> WordInputs:
    """Describe the words of a text."""
    places, sentences = np.arange(len(text.words)), text.sentence_of
    firsts, lasts = np.diff(sentences, prepend=-1) > 0, np.diff(sentences, append=sentences[-1] + 1) > 0
    shapes = [firsts, lasts, [word[:1].isupper() for word in text.words], [word in _CLASS_OF for word in text.lowered]]
    return WordInputs(text.vectors, np.array(shapes, np.float32).T, places - ~firsts, places + ~lasts)


def boundary_candidates(text: Text, heads: Integers, step: int) -> tuple[Integers, Floats]:
    """Give the words where each head's mention may start (``step`` -1) or end (1), and which are in its sentence."""
    places = heads[:, None] + step * np.arange(FARTHEST_END if step > 0 else FARTHEST_START)
    clipped = places.clip(0, len(text.words) - 1)
    allowed = (places == clipped) & (text.sentence_of[clipped] == text.sentence_of[heads, None])
    return clipped, allowed.astype(np.float32)


def mention_inputs(text: Text, mentions: Sequence[Mention], probabilities: Floats) -> MentionInputs:
    """Describe mentions, which are in the order of their heads."""
    table = _Table(text, mentions)
    candidates, allowed = table.candidates()
    vectors = np.hstack([text.vectors[table.heads], text.vectors[table.starts], table.means])
    return MentionInputs(vectors, table.features(probabilities), candidates, allowed, table.pair_features(candidates))


def _one_hot(values: Integers, count: int) -> Floats:
    return np.eye(count, dtype=np.float32)[values]


def _buckets(values: Integers, count: int = len(_LIMITS) + 1) -> Floats:
    return _one_hot(np.searchsorted(_LIMITS[: count - 1], values, side="right"), count)


def _unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / (np.linalg.norm(vectors, axis=1, keepdims=True) + 1e-6))


class _Table:
    """What is known of each mention, in arrays. Strings are numbered from 1."""

    def __init__(self, text: Text, mentions: Sequence[Mention]) -> None:
        self._text, self._numbers = text, dict[Hashable, int]()
        self.starts, self.ends, self.heads = np.array(mentions, np.int64).T
        self.means = np.array([text.vectors[m.start : m.end].mean(axis=0) for m in mentions])
        self.head_units, self.mean_units = _unit(text.vectors[self.heads]), _unit(self.means)
        lowered, stems = text.lowered, [_PLURAL.sub("", word) for word in text.lowered]
        self.classes = np.array([_CLASS_OF.get(lowered[m.head], 0) for m in mentions])
        self.words = self._numbered(lowered[m.head] for m in mentions)
        self.stems = self._numbered(stems[m.head] for m in mentions)
        self.keys = np.where(self.classes > 0, -self.classes, self.stems)
        self.prefixes = self._numbered(stems[m.head][:4] for m in mentions)
        self.strings = self._numbered(" ".join(lowered[m.start : m.end]) for m in mentions)
        content = [
            [i for i in range(m.start, m.end) if lowered[i] not in _EMPTY_WORDS and lowered[i][:1].isalnum()]
            for m in mentions
        ]
        pairs = list(zip(mentions, content, strict=True))
        self.cores = self._numbered(
            " ".join(stems[i] for i in own if i <= m.head) or lowered[m.head] for m, own in pairs
        )
        self.initials = self._numbered("".join(lowered[i][0] for i in own) if own[1:] else None for own in content)
        self.content = self._padded([[stems[i] for i in own] for own in content])
        self.modifiers = self._padded([[stems[i] for i in own if i != m.head] for m, own in pairs])
        self.names = self._padded([[stems[i] for i in own if not text.words[i].islower()] for own in content])

    def _numbered(self, strings: Iterable[Hashable]) -> Integers:
        return np.array([self._numbers.setdefault(string, len(self._numbers) + 1) for string in strings], np.int64)

    def _padded(self, lists: Sequence[Sequence[str]]) -> Integers:
        rows = np.zeros((len(lists), _CONTENT_WORDS), np.int64)
        for row, words in zip(rows, lists, strict=True):
            row[: len(words)] = self._numbered(words[:_CONTENT_WORDS])
        return rows

    def features(self, probabilities: Floats) -> Floats:
        text, seen = self._text, Counter[int]()
        earlier = np.zeros(len(self.keys), np.int64)
        for index, key in enumerate(self.keys.tolist()):
            earlier[index] = seen[key]
            seen[key] += 1
        openers = [[text.lowered[start] in words for words in _OPENERS] for start in self.starts]
        flags = [
            probabilities,
            text.quotation_of[self.heads] > 0,
            [text.words[head][:1].isupper() for head in self.heads],
            self.words != self.stems,
            text.sentence_of[self.heads] == 0,
            np.diff(text.sentence_of[self.heads], prepend=-1) > 0,
            np.concatenate([[False], np.maximum.accumulate(self.ends)[:-1] > self.heads[1:]]),
        ]
        columns = [
            _one_hot(self.classes, len(PRONOUN_CLASSES) + 1),
            _buckets(self.ends - self.starts, 8),
            _buckets(earlier, 7),
            _buckets(np.array([seen[key] - 1 for key in self.keys.tolist()]), 8),
            np.array(openers),
            np.array(flags).T,
        ]
        return np.hstack(columns).astype(np.float32)

    def candidates(self) -> tuple[Integers, Floats]:
        """Choose each mention's nearest forerunners, and those farther back that are most like it."""
        blocks = []
        for first in range(0, len(self.heads), _BLOCK):
            rows = np.arange(first, min(first + _BLOCK, len(self.heads)))
            columns = np.arange(rows[-1] + 1)
            distance = rows[:, None] - columns
            likeness = self.head_units[rows] @ self.head_units[columns].T - 0.03 * np.log1p(np.abs(distance))
            likeness += 0.5 * self.mean_units[rows] @ self.mean_units[columns].T
            likeness += self.keys[rows, None] == self.keys[columns]
            likeness += 0.5 * (self.stems[rows, None, None] == self.content[columns]).any(axis=2)
            likeness[distance <= _NEAREST] = 100
            likeness[distance <= 0] = -100
            chosen = columns[np.argsort(-likeness, axis=1, kind="stable")[:, : _NEAREST + _LIKEST]]
            blocks.append(-np.sort(-chosen, axis=1))
        candidates = np.vstack(blocks)
        return candidates, (candidates < np.arange(len(candidates))[:, None]).astype(np.float32)

    def pair_features(self, candidates: Integers) -> Floats:
        own = np.arange(len(candidates))[:, None]

        def same(values: Integers) -> Integers:
            return np.asarray(values[own] == values[candidates])

        def overlap(rows: Integers) -> list[Floats]:
            ours, theirs = rows[own], rows[candidates]
            equal = (ours[..., None] == theirs[..., None, :]) & (ours[..., None] > 0)
            counts = [(side > 0).sum(axis=2) for side in (ours, theirs)]
            found = [equal.any(axis=axis).sum(axis=2) for axis in (3, 2)]
            shares = [part / np.maximum(whole, 1) for part, whole in zip(found, counts, strict=True)]
            return [*shares, (found[0] < counts[0]) & (found[1] < counts[1])]

        sentences, quotations = self._text.sentence_of[self.heads], self._text.quotation_of[self.heads]
        is_earlier, same_key = candidates < own, same(self.keys)
        same_core = same(self.cores)
        flags = [
            *map(same, (self.words, self.stems, self.prefixes, self.strings, quotations)),
            same_key,
            same_core,
            *(match & ((match & is_earlier).cumsum(axis=1) == 1) for match in (same_key, same_core)),
            *(part for rows in (self.content, self.modifiers, self.names) for part in overlap(rows)),
            (self.stems[own][..., None] == self.content[candidates]).any(axis=2),
            (self.stems[candidates][..., None] == self.content[own]).any(axis=2),
            (self.words[own] == self.initials[candidates]) | (self.initials[own] == self.words[candidates]),
            self.ends[candidates] > self.heads[own],
            self.starts[own] <= self.heads[candidates],
            *(np.einsum("md,mkd->mk", units, units[candidates]) for units in (self.head_units, self.mean_units)),
        ]
        columns = [
            np.stack(flags, axis=2, dtype=np.float32, casting="unsafe"),
            _buckets(own - candidates),
            _buckets(sentences[own] - sentences[candidates], 9),
            _buckets(self.starts[own] - self.ends[candidates], 5),
        ]
        return np.concatenate(columns, axis=2)
