"""The whole search: each method in turn, until the mapping is proven or the work runs out."""

from __future__ import annotations

from amrcore._matching.branching import branch_and_bound, step_cost
from amrcore._matching.fusion import refine
from amrcore._matching.problem import Indexes, Problem
from amrcore._matching.start import grow_mapping
from amrcore._matching.work import Work

MOST_WORK = 12_000_000
_MOST_WORK_ON_A_PROOF = 1_500_000
# Problems are told apart by the cost of one step on all their cells and squares.
_LARGE, _TOO_LARGE_TO_PROVE = 600, 30_000


def search(problem: Problem, work: Work, hint: Indexes | None = None, bound: int | None = None) -> tuple[Indexes, int]:
    """Give the best mapping found, which is never worse than ``hint``, and a number of matches that none can pass.

    ``bound`` is such a number, if one is known already.
    """
    if hint is None:
        work.spend(40 + 13 * (problem.height + problem.width) + 0.02 * problem.height * problem.width)
    mapping = grow_mapping(problem) if hint is None else hint
    matches = problem.matches(mapping)
    if matches != bound:
        bound = problem.simple_bound() if bound is None else min(bound, problem.simple_bound())
    if matches < bound and step_cost(problem) > _LARGE:
        mapping = refine(problem, mapping, bound, work)
        matches = problem.matches(mapping)
    if matches < bound and step_cost(problem) <= _TOO_LARGE_TO_PROVE:
        return branch_and_bound(problem, mapping, bound, work.part(_MOST_WORK_ON_A_PROOF))
    return mapping, bound
