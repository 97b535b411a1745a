"""A network with the vocabularies that turn features into its rows, and the examples that it learns from."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from parsing.eager._features import CONCEPT, KINDS, PATH, TEMPLATES, WORD
from parsing.eager._network import Floats, Kind, Network, Rows

UNKNOWN = 0
Vocabularies = dict[str, dict[str, int]]
"""For each kind of feature, the id of each value, from 1."""

_LARGEST_ID = 2**16 - 1
_MOST_VALUES = {WORD.name: 10_000, CONCEPT.name: 5_000, PATH.name: 2_500}
_LEAST_COUNT = {WORD.name: 8, CONCEPT.name: 6, PATH.name: 5}


@dataclass
class Classifier:
    """``memory`` is a sample of its training rows, on which onward training holds it to its old answers."""

    kinds: Sequence[Kind]
    vocabularies: Vocabularies
    classes: list[str]
    network: Network
    memory: Rows

    def __post_init__(self) -> None:
        self._lookups = [self.vocabularies[kind.name] for kind in self.kinds]

    def probabilities(self, features: Sequence[str]) -> Floats:
        """The probability of each class. Features beyond its kinds are ignored."""
        return self.network.classify(
            [ids.get(value, UNKNOWN) for ids, value in zip(self._lookups, features, strict=False)]
        )

    def check(self) -> None:
        """Fail if the weights are not those of these vocabularies and classes."""
        last_ids = [len(ids) for ids in self._lookups]
        if len(self.network.classify(last_ids)) != len(self.classes):
            raise ValueError("a classifier's weights do not fit its classes")


def kinds_of(name: str, *, papers_only: bool) -> tuple[Kind, ...]:
    """The kinds of a classifier's features."""
    return TEMPLATES[name].papers + (() if papers_only else TEMPLATES[name].ours)


class Examples:
    """Collects a classifier's examples compactly, giving each new value and class the next id."""

    def __init__(self, kinds: Sequence[Kind], base: Classifier | None = None, classes: Sequence[str] = ()) -> None:
        self.kinds = kinds
        self.vocabularies: Vocabularies = {
            kind.name: dict(base.vocabularies[kind.name]) if base else {} for kind in KINDS if kind in kinds
        }
        self.classes = {name: number for number, name in enumerate(base.classes if base else classes)}
        self.answers, self.sentences = array("i"), array("i")
        self._known = {name: len(ids) for name, ids in self.vocabularies.items()}
        self._lookups = [self.vocabularies[kind.name] for kind in kinds]
        self._ids = array("i")

    def add(self, features: Sequence[str], answer: str, sentence: int) -> None:
        """Note the right class for some features, and the number of the sentence that they come from."""
        self._ids.extend(
            [
                ids.get(value) or ids.setdefault(value, len(ids) + 1)
                for ids, value in zip(self._lookups, features, strict=False)
            ]
        )
        self.answers.append(self.classes.setdefault(answer, len(self.classes)))
        self.sentences.append(sentence)

    def finish(self, *, keep_rare: bool) -> Rows:
        """Give the rows, in which the values that are too rare for the vocabularies have become unknown."""
        ids = np.frombuffer(self._ids, np.int32).reshape(-1, len(self.kinds))
        rows = np.empty(ids.shape, np.uint16)
        for name, values in self.vocabularies.items():
            columns = [column for column, kind in enumerate(self.kinds) if kind.name == name]
            counts = sum(np.bincount(ids[:, column], minlength=len(values) + 1) for column in columns)
            known = self._known[name]
            new = known + 1 + np.argsort(-np.asarray(counts)[known + 1 :], kind="stable")
            if not keep_rare:
                new = new[np.asarray(counts)[new] >= _LEAST_COUNT.get(name, 1)][: _MOST_VALUES.get(name)]
            kept = np.concatenate([np.arange(known + 1), new])[: _LARGEST_ID + 1]
            renumbered = np.full(len(values) + 1, UNKNOWN, np.uint16)
            renumbered[kept] = np.arange(len(kept))
            for column in columns:
                rows[:, column] = renumbered[ids[:, column]]
            by_id = list(values)
            self.vocabularies[name] = {by_id[old - 1]: number for number, old in enumerate(kept[1:].tolist(), 1)}
        self._ids = array("i")
        return rows
