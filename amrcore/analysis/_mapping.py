"""Of the mappings that Smatch finds equally good, one that a reader would agree with.

Smatch is as content to match two unrelated roots as two ``cat`` nodes, and leaves ``run-01`` and ``run-02`` apart
unless an edge joins them. The errors would then be laid at the wrong door.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping

import numpy as np

from amrcore._matching.places import place_of, places_of
from amrcore._matching.problem import UNMAPPED, Problem, count_shared
from amrcore._matching.triples import compared, triples_of
from amrcore.graph import strip_sense
from amrcore.record import Record

_MOST_TRIES = 2000

_Words = dict[str, frozenset[int]]


def words_of(predicted: Record, gold: Record) -> tuple[_Words, _Words]:
    """Give, for each graph, the place in the sentence of every aligned node."""
    own, other = (
        {node: place_of(span, places) for span in record.concept_spans for node in span.nodes}
        for record, places in zip((predicted, gold), places_of(predicted, gold), strict=True)
    )
    return own, other


def readable_mapping(predicted: Record, gold: Record, mapping: Mapping[str, str]) -> dict[str, str]:
    """Exchange partners wherever that matches as many triples, and pairs more concepts, lemmas or words."""
    problem = Problem(triples_of(predicted.graph), triples_of(gold.graph))
    own, other = problem.predicted.variables, problem.gold.variables
    own_words, gold_words = words_of(predicted, gold)
    shared = count_shared(
        [_traits(predicted, v, own_words) for v in own], [_traits(gold, v, gold_words) for v in other]
    )
    likeness = np.pad(shared, ((0, 0), (0, 1)))  # the last column is that of UNMAPPED
    number = {variable: index for index, variable in enumerate(other)}
    best = np.array([number.get(mapping.get(variable, ""), UNMAPPED) for variable in own])
    matches, tries, rows, improved = problem.matches(best), 0, np.arange(len(own)), True
    while improved and tries < _MOST_TRIES:
        improved = False
        for row, column in np.argwhere(likeness > likeness[rows, best][:, None])[: _MOST_TRIES - tries]:
            tries += 1
            tried = np.where(best == column, best[row], best)
            tried[row] = column
            if likeness[rows, tried].sum() > likeness[rows, best].sum() and problem.matches(tried) == matches:
                best, improved = tried, True
    return {variable: other[column] for variable, column in zip(own, best, strict=True) if column != UNMAPPED}


def _traits(record: Record, variable: str, words: _Words) -> list[Hashable]:
    label = compared(record.graph[variable].label)
    return [("concept", label), ("lemma", strip_sense(label)), *([words[variable]] if variable in words else [])]
