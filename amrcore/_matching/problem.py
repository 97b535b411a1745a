"""Smatch's search as arrays: what each choice of a pair of variables is worth."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from amrcore._matching.triples import Triples

Indexes = NDArray[np.intp]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
UNMAPPED = -1


class Ends(NamedTuple):
    """A graph's relations, each seen from its source and then each from its target.

    Two ends can match if they have one ``way``: one role and, where that counts, one direction.
    """

    variable: Indexes
    neighbour: Indexes
    way: Indexes


class Squares(NamedTuple):
    """Pairs of a predicted end, which is a source, and a gold end of the same way."""

    own: Indexes
    gold: Indexes


class Problem:
    """Two sets of triples. A *mapping* gives each predicted variable a gold one, or `UNMAPPED`.

    A *cell* is a predicted variable with a gold one, numbered row by row. A *square* is a predicted
    relation with a gold one of the same role: it matches when both of its cells are in the mapping.
    Unless the problem is ``directed``, two relations make a square each way round.
    """

    def __init__(self, predicted: Triples, gold: Triples, *, directed: bool = True) -> None:
        self.predicted, self.gold, self.directed = predicted, gold, directed
        self.height, self.width = len(predicted.variables), len(gold.variables)
        self.gold_relations = set(gold.relations)
        if not directed:
            self.gold_relations.update((target, role, source) for source, role, target in gold.relations)

    def matches(self, mapping: Indexes) -> int:
        """Count the triples that a mapping matches."""
        image, gold_labels = mapping.tolist(), self.gold.labels
        pairs = zip(self.predicted.labels, image, strict=True)
        labels = sum(len(own & gold_labels[column]) for own, column in pairs if column != UNMAPPED)
        relations = [(image[source], role, image[target]) for source, role, target in self.predicted.relations]
        return labels + len(self.gold_relations.intersection(relations))

    def simple_bound(self) -> int:
        """Count the triples that would match if variables did not have to agree."""
        own, other = _without_variables(self.predicted), _without_variables(self.gold)
        return sum(min(own[item], other[item]) for item in own.keys() & other.keys())

    @cached_property
    def label_matches(self) -> Floats:
        """What each cell matches by itself."""
        return count_shared(self.predicted.labels, self.gold.labels)

    @cached_property
    def square_count(self) -> int:
        """The size of the search, known without building it."""
        roles = Counter([role for _, role, _ in self.gold.relations])
        return sum(roles.get(role, 0) for _, role, _ in self.predicted.relations) * (1 if self.directed else 2)

    @cached_property
    def ends(self) -> tuple[Ends, Ends]:
        """The predicted ends and the gold ones."""
        roles: dict[str, int] = {}

        def ends_of(triples: Triples) -> Ends:
            sources, targets = [each[0] for each in triples.relations], [each[2] for each in triples.relations]
            ways = [2 * roles.setdefault(role, len(roles)) for _, role, _ in triples.relations]
            backwards = [way + self.directed for way in ways]
            return Ends(*np.array([sources + targets, targets + sources, ways + backwards], dtype=np.intp))

        return ends_of(self.predicted), ends_of(self.gold)

    def squares(self) -> Squares:
        """Every square."""
        own, gold = self.ends
        return Squares(*np.nonzero(own.way[: len(own.way) // 2, None] == gold.way))


def count_shared(rows: Sequence[Iterable[Hashable]], columns: Sequence[Iterable[Hashable]]) -> Floats:
    """Count the items that each row shares with each column."""
    holders = defaultdict(list)
    for column, items in enumerate(columns):
        for item in items:
            holders[item].append(column)
    shared = np.zeros((len(rows), len(columns)))
    for row, items in enumerate(rows):
        found = [column for item in items for column in holders.get(item, ())]
        if len(found) == 1:
            shared[row, found[0]] = 1
        elif found:
            shared[row] = np.bincount(found, minlength=len(columns))
    return shared


def _without_variables(triples: Triples) -> Counter[object]:
    return Counter([*chain.from_iterable(triples.labels), *[role for _, role, _ in triples.relations]])
