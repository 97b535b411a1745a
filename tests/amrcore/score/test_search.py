"""The search's limits, and its way with documents. Time itself is measured in benchmarks/score_bounds.py."""

import random
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

from amrcore._matching import fusion
from amrcore._matching.problem import UNMAPPED, Problem
from amrcore._matching.shortlists import squares_within
from amrcore._matching.triples import triples_of
from amrcore._matching.work import Work
from amrcore.formats import read_file, read_graph
from amrcore.score import _fine_grained, fine_grained, match_graphs
from amrcore.score._smatch import match_triples
from benchmarks.score_bounds import document, random_graph
from benchmarks.smatch_speed import damage


def by_integer_program(problem):
    """The most matches, by HiGHS on the plainest formulation: a square counts only if both of its cells do."""
    cells = np.arange(problem.height * problem.width).reshape(problem.height, -1)
    squares = [
        (cells[source, gold_source], cells[target, gold_target])
        for source, role, target in problem.predicted.relations
        for gold_source, gold_role, gold_target in sorted(problem.gold_relations)
        if role == gold_role
    ]
    unit = np.eye(cells.size + len(squares))
    once = [unit[line].sum(axis=0) for line in (*cells, *cells.T)]
    needs = [unit[number] - unit[cell] for number, square in enumerate(squares, cells.size) for cell in square]
    worth = np.concatenate([problem.label_matches.ravel(), np.ones(len(squares))])
    limits = LinearConstraint(np.array(once + needs), ub=[1] * len(once) + [0] * len(needs))
    return round(-milp(-worth, constraints=limits, integrality=np.ones(len(worth)), bounds=Bounds(0, 1)).fun)


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("seed", range(3))
def test_the_best_lies_between_the_match_and_its_bound_however_little_work_is_allowed(seed, directed):
    own, gold = triples_of(random_graph(6, 7, seed)), triples_of(random_graph(7, 8, seed + 10))
    best = by_integer_program(Problem(own, gold, directed=directed))
    for limit in (0, 500, 1000, 2000, 4000, 1e6):
        work = Work(limit)
        match = match_triples(own, gold, {}, directed=directed, work=work)
        assert match.counts.matched <= best <= match.bound
        assert work.spent <= limit + 100
    assert match.proven


@pytest.mark.parametrize("nodes", [12, 25, 150])
def test_the_other_scores_get_work_in_proportion_to_smatch(nodes, monkeypatch):
    works = []
    monkeypatch.setattr(_fine_grained, "MOST_WORK", 100_000)
    monkeypatch.setattr(_fine_grained, "Work", lambda limit: works.append(Work(limit)) or works[-1])
    pair = [random_graph(nodes, nodes + 8, 1)], [random_graph(nodes, nodes + 8, 2)]
    scores = fine_grained(*pair)
    alone, others = (work.spent for work in works)
    assert 0 < others <= 4 * alone
    assert scores["unlabeled"].unproven == (0,) or nodes == 12
    assert scores["unlabeled"].f1 >= scores["smatch"].f1
    assert fine_grained(*pair) == scores


def matches_of(predicted, gold, mapping):
    return match_triples(triples_of(predicted), triples_of(gold), mapping, work=Work(0)).counts.matched


def test_a_document_matches_as_much_as_its_sentences_do_in_any_order(open_data):
    chance = random.Random(0)
    gold = [record.graph for record in islice(read_file(open_data / "amr" / "dev" / "bio.amr"), 16)]
    parses = [damage(graph, 0.2, chance) for graph in gold]
    known = {
        f"s{number}{own}": f"s{number}{other}"
        for number, pair in enumerate(zip(parses, gold, strict=True))
        for own, other in match_graphs(*pair).mapping.items()
    }
    pair = document(parses, chance.sample(range(16), 16)), document(gold)
    match = match_graphs(*pair)
    assert match.counts.matched >= matches_of(*pair, known | {"top": "top"})
    assert match.counts.matched == matches_of(*pair, match.mapping)
    assert len(set(match.mapping.values())) == len(match.mapping)


@pytest.mark.parametrize("directed", [True, False])
def test_full_shortlists_hold_every_square(directed):
    problem = Problem(triples_of(random_graph(9, 14, 1)), triples_of(random_graph(8, 12, 2)), directed=directed)
    found = squares_within(problem, np.tile(np.arange(8), (9, 1)))
    assert sorted(zip(*found, strict=True)) == sorted(zip(*problem.squares(), strict=True))
    assert len(found.own) == problem.square_count


@pytest.mark.parametrize("seed", range(4))
def test_fusion_never_loses_a_match(seed):
    problem = Problem(triples_of(random_graph(20, 26, seed)), triples_of(random_graph(18, 22, seed + 10)))
    chance, lists = np.random.default_rng(seed), np.tile(np.arange(18), (20, 1))
    search, best = fusion._Round(problem, lists, np.full(20, UNMAPPED), Work(0)), 0
    for _ in range(30):
        other = chance.permutation([*range(18), UNMAPPED, UNMAPPED])
        search._fuse((lists == other[:, None]).ravel())
        fused = search._mapping()
        assert problem.matches(fused) == search._matches >= max(best, problem.matches(other))
        assert len(set(fused) - {UNMAPPED}) == np.count_nonzero(fused != UNMAPPED)
        best = search._matches


def star(size, concept):
    return read_graph(f"(a / and {' '.join(f':mod (v{n} / {concept}{n % 7})' for n in range(size))})")


@pytest.mark.parametrize("other", ["(c / owl1)", "(c / owl1 :mod (a / and))", "(a / cat :ARG0 (b / owl2) :ARG1 b)"])
def test_a_large_graph_beside_a_tiny_one(other, monkeypatch):
    graphs = star(120, "owl"), read_graph(other)
    for pair in (graphs, graphs[::-1]):
        expected = fine_grained(pair[:1], pair[1:])
        with monkeypatch.context() as patch:
            patch.setattr("amrcore._matching.search._LARGE", 0)
            patch.setattr("amrcore._matching.search._TOO_LARGE_TO_PROVE", 0)
            found = fine_grained(pair[:1], pair[1:])
        assert found["smatch"] == replace(expected["smatch"], unproven=found["smatch"].unproven)
