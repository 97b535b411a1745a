"""Both decoders against brute force."""

import itertools
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from parsing import mscg
from parsing._common.fragments import connected_parts
from parsing.jamr._arcs import useful_arcs
from parsing.jamr._concepts import best_labelling, margins

CANDIDATES = st.lists(st.tuples(st.integers(0, 4), st.integers(1, 3), st.integers(-4, 6)), max_size=8).map(sorted)
LABELS = (":ARG0", ":ARG1", ":mod", ":time")
CORE = LABELS[:2]


def labellings(spans):
    for size in range(len(spans) + 1):
        for chosen in itertools.combinations(range(len(spans)), size):
            if all(spans[left][1] <= spans[right][0] for left, right in itertools.pairwise(chosen)):
                yield chosen


@given(CANDIDATES)
def test_the_labelling_and_its_margins_are_those_of_brute_force(candidates):
    spans, scores = [(start, start + size) for start, size, _ in candidates], [score for *_, score in candidates]
    totals = {chosen: sum(scores[number] for number in chosen) for chosen in labellings(spans)}
    found = best_labelling(7, spans, scores)
    best = max(totals.values())
    assert totals[tuple(found)] == best
    without = [max(total for chosen, total in totals.items() if number not in chosen) for number in found]
    assert margins(7, spans, scores, found) == [best - total for total in without]


def random_scores(seed, count):
    return np.random.default_rng(seed).normal([0, -1, -2, -3], 2, (count, count, len(LABELS)))


def all_arcs(scores, leaves):
    places = (place for place in np.ndindex(scores.shape) if place[0] != place[1] and place[0] not in leaves)
    return [mscg.Arc(tail, head, LABELS[label], scores[tail, head, label]) for tail, head, label in places]


def decode(scores, leaves, preserved):
    arcs = useful_arcs(scores, LABELS, np.array([label in CORE for label in LABELS]), leaves, preserved)
    return arcs, mscg.decode(len(scores), arcs, deterministic=CORE, preserved=preserved, leaves=leaves)


def total(arcs):
    return sum(arc.score for arc in arcs)


def is_allowed(arcs, count, leaves):
    core = Counter((arc.source, arc.label) for arc in arcs if arc.label in CORE)
    return (
        max(core.values(), default=1) == 1
        and sorted(arc.target for arc in arcs if arc.target in leaves) == sorted(leaves)
        and len(connected_parts(count, (arc[:2] for arc in arcs))) == 1
    )


def test_a_converged_subgraph_is_the_best_of_the_whole_dense_graph():
    converged = constrained = 0
    preserved, leaves = [mscg.Arc(0, 1, ":ARG1", 0.0)], {3}
    for seed in range(30):
        scores = random_scores(seed, 4)
        dense = all_arcs(scores, leaves)
        options = [[None, *(arc for arc in dense if {arc.source, arc.target} == pair)] for pair in ({0, 2}, {1, 2})]
        picks = itertools.product(*options, [arc for arc in dense if arc.target in leaves])
        subgraphs = sorted(([*preserved, *filter(None, pick)] for pick in picks), key=total)
        best = next(arcs for arcs in reversed(subgraphs) if is_allowed(arcs, 4, leaves))
        _, found = decode(scores, leaves, preserved)
        assert is_allowed(found.arcs, 4, leaves)
        free = mscg.maximum_spanning_connected_subgraph(4, dense, preserved=preserved, leaves=leaves)
        constrained += not is_allowed([*preserved, *free], 4, leaves)
        if found.converged:
            converged += 1
            assert set(found.arcs) == set(best)
    assert converged >= 24
    assert constrained >= 15


@pytest.mark.parametrize("seed", range(8))
def test_dropping_useless_arcs_changes_no_result(seed):
    scores, leaves, preserved = random_scores(seed, 9) - 3, {7, 8}, [mscg.Arc(2, 1, ":ARG0", 0.0)]
    dense = all_arcs(scores, leaves)
    arcs, found = decode(scores, leaves, preserved)
    whole = mscg.decode(9, dense, deterministic=CORE, preserved=preserved, leaves=leaves)
    assert (set(found.arcs), found.converged) == (set(whole.arcs), whole.converged)
    assert len(arcs) < len(dense) / 3
