"""Smatch's search as arrays: what each choice of a pair of variables is worth."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from amrcore._matching.triples import Triples

Indexes = NDArray[np.intp]
UNMAPPED = -1


class Problem:
    """Two sets of triples. A *mapping* gives each predicted variable a gold one, or `UNMAPPED`.

    A *cell* is a predicted variable with a gold one, numbered row by row. A *square* is a predicted
    relation with a gold one of the same role: it matches when both of its cells are in the mapping.
    Unless the problem is ``directed``, two relations make a square each way round.
    """

    def __init__(self, predicted: Triples, gold: Triples, *, directed: bool = True) -> None:
        self.predicted, self.gold, self.directed = predicted, gold, directed
        self.label_matches = count_shared(predicted.labels, gold.labels)
        self.gold_relations = set(gold.relations)
        if not directed:
            self.gold_relations.update((target, role, source) for source, role, target in gold.relations)

    def matches(self, mapping: Indexes) -> int:
        """Count the triples that a mapping matches."""
        rows = np.flatnonzero(mapping != UNMAPPED)
        image = mapping.tolist()
        relations = ((image[source], role, image[target]) for source, role, target in self.predicted.relations)
        return int(self.label_matches[rows, mapping[rows]].sum()) + len(self.gold_relations.intersection(relations))

    def simple_bound(self) -> int:
        """Count the triples that would match if variables did not have to agree."""
        return (_without_variables(self.predicted) & _without_variables(self.gold)).total()

    @cached_property
    def square_count(self) -> int:
        """The size of the search, known without building it."""
        roles = Counter(role for _, role, _ in self.gold.relations)
        return sum(roles[role] for _, role, _ in self.predicted.relations) * (1 if self.directed else 2)

    @cached_property
    def squares(self) -> tuple[Indexes, Indexes]:
        """Each square's predicted relation and gold relation, by number."""
        numbers: dict[str, int] = {}
        own, other = (
            np.array([numbers.setdefault(role, len(numbers)) for _, role, _ in triples.relations], dtype=np.intp)
            for triples in (self.predicted, self.gold)
        )
        rows, columns = np.nonzero(own[:, None] == other[None, :])
        return (rows, columns) if self.directed else (np.tile(rows, 2), np.tile(columns, 2))

    @cached_property
    def ends(self) -> tuple[Indexes, Indexes]:
        """Each square's predicted variables and gold variables: sources in one row, targets in the next."""
        own, other = (
            np.array([(source, target) for source, _, target in triples.relations], dtype=np.intp).reshape(-1, 2).T
            for triples in (self.predicted, self.gold)
        )
        own, other = own[:, self.squares[0]], other[:, self.squares[1]]
        if not self.directed:
            turned = slice(self.square_count // 2, None)
            other[:, turned] = other[::-1, turned].copy()
        return own, other

    @cached_property
    def cells(self) -> Indexes:
        """Each square's cell of sources in one row, and its cell of targets in the next."""
        return self.ends[0] * len(self.gold.variables) + self.ends[1]


def count_shared(rows: Sequence[Iterable[Hashable]], columns: Sequence[Iterable[Hashable]]) -> NDArray[np.float64]:
    """Count the items that each row shares with each column."""
    holders = defaultdict(list)
    for column, items in enumerate(columns):
        for item in items:
            holders[item].append(column)
    shared = np.zeros((len(rows), len(columns)))
    for row, items in enumerate(rows):
        found = [column for item in items for column in holders.get(item, ())]
        if found:
            shared[row] = np.bincount(found, minlength=len(columns))
    return shared


def _without_variables(triples: Triples) -> Counter[object]:
    return Counter([*(label for labels in triples.labels for label in labels), *(r[1] for r in triples.relations)])
