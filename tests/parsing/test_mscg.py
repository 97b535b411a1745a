import itertools
import random
from collections import Counter

import networkx as nx
import pytest

from parsing.mscg import Arc, DisconnectedError, decode, maximum_spanning_connected_subgraph


def random_arcs(seed, node_count=4):
    numbers = random.Random(seed)
    pairs = itertools.permutations(range(node_count), 2)
    return [Arc(*pair, label, numbers.gauss(shift, 2)) for pair in pairs for label, shift in (("A", 0), ("mod", -3))]


def total(arcs):
    return sum(arc.score for arc in arcs)


def is_connected(arcs, node_count):
    graph = nx.empty_graph(node_count)
    graph.add_edges_from(arc[:2] for arc in arcs)
    return nx.is_connected(graph)


def is_deterministic(arcs):
    return all(count == 1 for count in Counter(arc.source for arc in arcs if arc.label == "A").values())


def best_by_brute_force(arcs, node_count, allowed=lambda chosen: True):
    by_pair = [
        [None, *(arc for arc in arcs if {arc.source, arc.target} == set(pair))]
        for pair in itertools.combinations(range(node_count), 2)
    ]
    subgraphs = sorted(([arc for arc in pick if arc] for pick in itertools.product(*by_pair)), key=total, reverse=True)
    return next(chosen for chosen in subgraphs if allowed(chosen) and is_connected(chosen, node_count))


@pytest.mark.parametrize("seed", range(10))
def test_mscg_finds_the_best_simple_connected_subgraph(seed):
    arcs = random_arcs(seed)
    assert set(maximum_spanning_connected_subgraph(4, arcs)) == set(best_by_brute_force(arcs, 4))


def test_relaxation_is_optimal_whenever_it_converges_and_mostly_does():
    converged = needed = 0
    for seed in range(25):
        arcs = random_arcs(seed)
        needed += not is_deterministic(maximum_spanning_connected_subgraph(4, arcs))
        found = decode(4, arcs, deterministic={"A"})
        assert is_deterministic(found.arcs)
        if found.converged:
            converged += 1
            assert total(found.arcs) == pytest.approx(total(best_by_brute_force(arcs, 4, is_deterministic)))
    assert needed >= 15
    assert converged >= 20


@pytest.mark.parametrize("seed", range(20))
def test_every_constraint_holds_even_when_relaxation_is_cut_short(seed):
    kept = Arc(0, 1, "A", -9.0)
    found = decode(8, random_arcs(seed, 8), deterministic={"A"}, preserved=[kept], leaves={6, 7}, max_steps=1)
    assert kept in found.arcs
    assert is_connected(found.arcs, 8)
    assert is_deterministic(found.arcs)
    assert len({frozenset(arc[:2]) for arc in found.arcs}) == len(found.arcs)
    assert sorted(arc.target for arc in found.arcs if {6, 7} & {arc.source, arc.target}) == [6, 7]


def test_the_weaker_of_two_equal_roles_takes_its_next_best_label():
    arcs = [Arc(0, 1, "ARG0", 5.0), Arc(0, 2, "ARG0", 3.0), Arc(0, 2, "ARG1", 1.0), Arc(0, 1, "ARG1", 0.5)]
    found = decode(3, arcs, deterministic={"ARG0", "ARG1"})
    assert (set(found.arcs), found.converged) == ({arcs[0], arcs[2]}, True)


def test_candidates_that_cannot_connect_are_refused():
    with pytest.raises(DisconnectedError, match="2 components"):
        decode(3, [Arc(0, 1, "A", 1.0)], deterministic={"A"})
