"""Smatch (Cai and Knight, 2013): F1 over triples, under the one-to-one mapping of variables that matches most.

The original climbs hills from random starts. Here the search is the same on every run, and exact unless it says
otherwise: see `amrcore._matching`. Its limits count work, not time.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from amrcore._matching.partial_graph import loose_parts
from amrcore._matching.problem import UNMAPPED, Indexes, Problem
from amrcore._matching.search import MOST_WORK, search
from amrcore._matching.triples import NO_TRIPLES, Triples, triples_of
from amrcore._matching.work import Work
from amrcore.graph import Graph
from amrcore.score._counts import Counts, Score, check_paired


@dataclass(frozen=True)
class Match:
    """The best mapping of one pair, from predicted variables to gold ones. Each entry matches some triple.

    No mapping matches more triples than ``bound``.
    """

    mapping: Mapping[str, str]
    counts: Counts
    bound: int

    @property
    def proven(self) -> bool:
        """Whether no mapping can be better."""
        return self.counts.matched == self.bound


def smatch(predicted: Sequence[Graph | None], gold: Sequence[Graph], *, keep_wiki: bool = False) -> Score:
    """Score graphs against gold ones, paired in order. ``None`` stands for a failed parse, which matches nothing."""
    check_paired(predicted, gold, "graphs")
    matches = [match_graphs(own, other, keep_wiki=keep_wiki) for own, other in zip(predicted, gold, strict=True)]
    return score_of(matches, smatch_signature(keep_wiki))


def match_graphs(predicted: Graph | None, gold: Graph, *, keep_wiki: bool = False) -> Match:
    """Find the mapping behind one pair's Smatch.

    >>> from amrcore.formats import read_graph
    >>> match = match_graphs(read_graph("(a / run-02 :ARG0 (b / cat))"), read_graph("(r / run-02 :ARG0 (d / dog))"))
    >>> match.mapping, match.counts.f1
    ({'a': 'r', 'b': 'd'}, 0.75)
    """
    own = NO_TRIPLES if predicted is None else triples_of(predicted, keep_wiki=keep_wiki)
    loose = sum(len(triples_of(part, keep_wiki=keep_wiki)) - 1 for part in loose_parts(predicted))  # none has TOP
    return with_surplus(match_triples(own, triples_of(gold, keep_wiki=keep_wiki)), loose)


def with_surplus(match: Match, count: int) -> Match:
    """Count more items as predicted, which match nothing."""
    return replace(match, counts=match.counts + Counts(0, count, 0))


def match_triples(
    predicted: Triples,
    gold: Triples,
    hint: Mapping[str, str] | None = None,
    *,
    directed: bool = True,
    bound: int | None = None,
    work: Work | None = None,
) -> Match:
    """Find the best mapping between any two sets of triples, within ``work`` or else the usual limit.

    The search starts from ``hint``, if there is one. ``bound`` is a number of matches that no mapping can pass.
    """
    if not predicted.variables or not gold.variables:
        return Match({}, Counts(0, len(predicted), len(gold)), 0)
    problem, start = Problem(predicted, gold, directed=directed), None
    if hint is not None:
        number = {variable: index for index, variable in enumerate(gold.variables)}
        start = np.array([number.get(hint.get(variable, ""), UNMAPPED) for variable in predicted.variables])
    mapping, bound = search(problem, work or Work(MOST_WORK), start, bound)
    counts = Counts(problem.matches(mapping), len(predicted), len(gold))
    return Match(_name_useful_pairs(problem, mapping), counts, bound)


def score_of(matches: Sequence[Match], signature: str) -> Score:
    """Sum the matches of a corpus."""
    unproven = tuple(index for index, match in enumerate(matches) if not match.proven)
    return Score(tuple(match.counts for match in matches), signature, unproven)


def smatch_signature(keep_wiki: bool) -> str:
    """Name the settings of Smatch."""
    return (
        "smatch|search:exact|top:constant|inverse:normalized|mod:domain-of|duplicates:removed"
        f"|case:lower|wiki:{'yes' if keep_wiki else 'no'}|version:1"
    )


def _name_useful_pairs(problem: Problem, mapping: Indexes) -> dict[str, str]:
    image = mapping.tolist()
    own, gold = problem.predicted.labels, problem.gold.labels
    useful = {row for row, column in enumerate(image) if column != UNMAPPED and not own[row].isdisjoint(gold[column])}
    for source, role, target in problem.predicted.relations:
        if (image[source], role, image[target]) in problem.gold_relations:
            useful.update((source, target))
    return {problem.predicted.variables[row]: problem.gold.variables[image[row]] for row in sorted(useful)}
