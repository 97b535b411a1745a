"""The grammar as columns of numbers, so that a million rules are stored, scored and indexed without a Python loop."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from parsing.sbmt._ghkm import Rule, Terminal
from parsing.sbmt._hashing import Floats, Integers, extended
from parsing.sbmt._instances import CLOSE, OPEN
from parsing.sbmt._vocabulary import Vocabulary

# In a source, a word is its number and a variable is ~label. In a target, a symbol is its number, and then:
OPENS, CLOSES, FIRST_VARIABLE = -1, -2, -3
LINK_BASE = 256
"""A link to the source's positions ``start:end`` is ``start * LINK_BASE + end``, and 0 is none."""

_HEADER = 4
_MOST_COUNTED = 6_000_000  # some 200 bytes each


@dataclass(frozen=True)
class Grammar:
    """``source`` holds all rules' sources end to end, and ``target`` and ``links`` their targets.

    ``count`` is weighted, ``trusted`` is its part that is not from silver graphs, and ``bonus`` is the weight of a
    feature that only this rule has, which corrections set.
    """

    root: Integers
    is_glue: Integers
    source_length: Integers
    target_length: Integers
    count: Floats
    trusted: Floats
    bonus: Floats
    source: Integers
    target: Integers
    links: Integers

    def __len__(self) -> int:
        return len(self.root)

    @classmethod
    def of_codes(cls, codes: Sequence[bytes]) -> Grammar:
        """Rules that `encode` wrote, each counted once."""
        numbers = np.frombuffer(b"".join(codes), dtype=np.int32)
        starts = offsets(np.array([len(code) // 4 for code in codes], dtype=np.int64))[:-1]
        root, is_glue, sources, targets = (numbers[starts + column].astype(np.int64) for column in range(_HEADER))
        source = numbers[ranges(starts + _HEADER, sources)].astype(np.int64)
        places = ranges(starts + _HEADER + sources, targets)
        target, links = numbers[places].astype(np.int64), numbers[places + np.repeat(targets, targets)].astype(np.int64)
        ones = np.ones(len(codes))
        return cls(root, is_glue, sources, targets, ones, ones, np.zeros(len(codes)), source, target, links)

    @cached_property
    def source_starts(self) -> Integers:
        return offsets(self.source_length)

    @cached_property
    def target_starts(self) -> Integers:
        return offsets(self.target_length)

    @cached_property
    def source_keys(self) -> Integers:
        return sequence_keys(self.source, self.source_starts)

    @cached_property
    def target_keys(self) -> Integers:
        return sequence_keys(self.target, self.target_starts)

    @cached_property
    def keys(self) -> Integers:
        """Equal for rules that differ at most in their links."""
        return extended(extended(extended(self.source_keys, self.target_keys), self.root), self.is_glue)

    def per_source(self, values: NDArray[np.generic]) -> Floats:
        """Sum a value of each source position over its rule."""
        return _sums(values, self.source_starts)

    def per_target(self, values: NDArray[np.generic]) -> Floats:
        return _sums(values, self.target_starts)

    def only(self, rows: Integers) -> Grammar:
        source = ranges(self.source_starts[rows], self.source_length[rows])
        target = ranges(self.target_starts[rows], self.target_length[rows])
        places = {"source": source, "target": target, "links": target}
        return Grammar(**{name: column[places.get(name, rows)] for name, column in self.columns().items()})

    def plus(self, other: Grammar) -> Grammar:
        theirs = other.columns()
        return Grammar(**{name: np.concatenate([own, theirs[name]]) for name, own in self.columns().items()})

    def merged(self) -> Grammar:
        """Each rule once, with its counts summed and its commonest links, in the order of the sources."""
        order = np.argsort(-self.count, kind="stable")
        _, first, groups = np.unique(self.keys[order], return_index=True, return_inverse=True)
        sums: dict[str, Any] = {
            name: np.bincount(groups, getattr(self, name)[order]) for name in ("count", "trusted", "bonus")
        }
        merged = replace(self.only(order[first]), **sums)
        # Like rules side by side compress to half the size.
        places = np.minimum(merged.source_starts[:-1] + np.arange(4)[:, None], merged.source_starts[1:] - 1)
        return merged.only(np.lexsort((merged.root, merged.source_keys, *merged.source[places][::-1])))

    def columns(self) -> dict[str, Any]:
        return {entry.name: getattr(self, entry.name) for entry in fields(self)}


def encode(rule: Rule, vocabulary: Vocabulary, symbol_number: Callable[[str], int] | None = None) -> bytes:
    """A rule's numbers. What the vocabulary lacks is added to it."""
    number = symbol_number or vocabulary.symbols.add
    labels, words = vocabulary.labels, vocabulary.words
    codes = [labels.add(rule.root), rule.is_glue, len(rule.source), len(rule.target)]
    codes += [words.add(part) if isinstance(part, str) else ~labels.add(part.label) for part in rule.source]
    links = []
    for part in rule.target:
        link = 0
        if isinstance(part, str):
            codes.append(OPENS if part == OPEN else CLOSES if part == CLOSE else number(part))
        elif isinstance(part, Terminal):
            codes.append(number(part.symbol))
            link = part.link[0] * LINK_BASE + part.link[1] if part.link else 0
        else:
            codes.append(FIRST_VARIABLE - part)
        links.append(link)
    return array("i", codes + links).tobytes()


class RuleCounter:
    """Counts rules in bounded memory: when there are too many, the composed ones that were seen once are forgotten."""

    def __init__(self, vocabulary: Vocabulary, most: int = _MOST_COUNTED) -> None:
        self._vocabulary = vocabulary
        self._most = most
        # The real part is the count, and the imaginary part the trusted count: one small object a rule.
        self._minimal: dict[bytes, complex] = {}
        self._composed: dict[bytes, complex] = {}

    def add(self, rule: Rule, weight: float, *, is_trusted: bool, is_minimal: bool) -> None:
        counts = self._minimal if is_minimal else self._composed
        code = encode(rule, self._vocabulary)
        counts[code] = counts.get(code, 0) + complex(weight, weight if is_trusted else 0)
        if len(self._composed) > self._most:
            self._composed = _commonest(self._composed, self._most // 2)

    def grammar(self, most: int) -> Grammar:
        """At most ``most`` rules: the commonest, with a minimal rule counted thrice and a long one less."""
        codes, counts = [*self._minimal, *self._composed], np.array([*self._minimal.values(), *self._composed.values()])
        worth = counts.real / (1 + np.array([len(code) for code in codes]) / 400)
        worth[: len(self._minimal)] *= 3
        rows = np.sort(np.argsort(-worth, kind="stable")[:most])
        grammar = Grammar.of_codes([codes[row] for row in rows])
        return replace(grammar, count=counts.real[rows], trusted=counts.imag[rows]).merged()


def _commonest(counts: dict[bytes, complex], most: int) -> dict[bytes, complex]:
    return dict(sorted(counts.items(), key=lambda entry: -entry[1].real)[:most])


def grammar_of(rules: Iterable[Rule], vocabulary: Vocabulary) -> Grammar:
    return Grammar.of_codes([encode(rule, vocabulary) for rule in rules])


def offsets(lengths: Integers) -> Integers:
    """Where each of some sequences starts if they are put end to end, and where the last one ends."""
    return np.concatenate([[0], np.cumsum(lengths)]).astype(np.int64)


def ranges(starts: Integers, lengths: Integers) -> Integers:
    """The positions of some stretches, end to end.

    >>> ranges(np.array([7, 2]), np.array([2, 3])).tolist()
    [7, 8, 2, 3, 4]
    """
    return np.arange(lengths.sum()) + np.repeat(starts - offsets(lengths)[:-1], lengths)


def prefix_keys(values: Integers, starts: Integers) -> Integers:
    """For each position, the hash of its sequence up to and including it."""
    keys = np.zeros(len(values), dtype=np.int64)
    places, ends, running = starts[:-1], starts[1:], np.zeros(len(starts) - 1, dtype=np.int64)
    while len(places):
        keys[places] = running = extended(running, values[places])
        going = places + 1 < ends
        places, ends, running = places[going] + 1, ends[going], running[going]
    return keys


def sequence_keys(values: Integers, starts: Integers) -> Integers:
    return prefix_keys(values, starts)[starts[1:] - 1]


def _sums(values: NDArray[np.generic], starts: Integers) -> Floats:
    return np.add.reduceat(values.astype(np.float64), starts[:-1]) if len(values) else np.zeros(0)
