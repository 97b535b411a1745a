"""The relation decoder of Flanigan (2018), sections 4.4.1 and 4.4.2.

It finds the maximum preserving, simple, spanning, connected subgraph (MSCG), and enforces the determinism
constraint by Lagrangian relaxation. Departures from the thesis:

- A constant can only be a leaf with one parent, because PENMAN can write nothing else.
- The step size shrinks each time the dual bound rises, which ends most oscillations.
- Where relaxation does not converge, the thesis returns a graph that breaks the constraint. We remove the
  weakest offending edges from the candidates and decode again, for as long as the graph stays connected.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

__all__ = ["Arc", "DisconnectedError", "Subgraph", "decode", "maximum_spanning_connected_subgraph"]

_Constraint = tuple[int, str]


class Arc(NamedTuple):
    """A candidate edge between two nodes, which are numbered from 0."""

    source: int
    target: int
    label: str
    score: float


@dataclass(frozen=True)
class Subgraph:
    """The chosen arcs, the preserved ones first. ``converged`` says that they are proven to be the best."""

    arcs: tuple[Arc, ...]
    converged: bool


class DisconnectedError(ValueError):
    """The candidate arcs cannot join all the nodes."""


def maximum_spanning_connected_subgraph(
    node_count: int,
    arcs: Sequence[Arc],
    *,
    preserved: Sequence[Arc] = (),
    leaves: Collection[int] = (),
    scores: Sequence[float] | None = None,
) -> list[Arc]:
    """Algorithm 1: take every positive arc, then the least negative ones that join two components.

    ``scores`` replace the arcs' own. The result is the arcs chosen beside the preserved ones.

    >>> arcs = [Arc(0, 1, "a", 2.0), Arc(1, 0, "b", 1.0), Arc(1, 2, "c", -3.0), Arc(0, 2, "d", -1.0)]
    >>> [arc.label for arc in maximum_spanning_connected_subgraph(3, arcs)]
    ['a', 'd']
    """
    weights = [arc.score for arc in arcs] if scores is None else scores
    component = list(range(node_count))
    components = node_count
    joined: set[tuple[int, int]] = set()
    attached: set[int] = set()

    def find(node: int) -> int:
        while component[node] != node:
            component[node] = component[component[node]]
            node = component[node]
        return node

    def add(arc: Arc) -> None:
        nonlocal components
        joined.update(((arc.source, arc.target), (arc.target, arc.source)))
        if arc.target in leaves:
            attached.add(arc.target)
        source, target = find(arc.source), find(arc.target)
        if source != target:
            component[source] = target
            components -= 1

    for arc in preserved:
        add(arc)
    chosen = []
    for index in sorted(range(len(arcs)), key=weights.__getitem__, reverse=True):
        arc = arcs[index]
        if weights[index] <= 0 and components == 1:
            break
        if (arc.source, arc.target) in joined or arc.source == arc.target:
            continue
        if arc.source in leaves or arc.target in attached:
            continue
        if weights[index] > 0 or find(arc.source) != find(arc.target):
            add(arc)
            chosen.append(arc)
    if components > 1:
        raise DisconnectedError(f"The candidate arcs leave {components} components")
    return chosen


def decode(
    node_count: int,
    arcs: Sequence[Arc],
    *,
    deterministic: Collection[str],
    preserved: Sequence[Arc] = (),
    leaves: Collection[int] = (),
    max_steps: int = 500,
) -> Subgraph:
    """Find the best subgraph in which no node has two outgoing arcs with one ``deterministic`` label."""
    taken = _by_constraint(preserved, deterministic)
    arcs = [arc for arc in arcs if (arc.source, arc.label) not in taken]
    multipliers: dict[_Constraint, float] = {}
    best: list[Arc] | None = None
    rises, last_bound = 0, float("inf")
    for _ in range(max_steps):
        scores = [arc.score - multipliers.get((arc.source, arc.label), 0.0) for arc in arcs]
        chosen = maximum_spanning_connected_subgraph(
            node_count, arcs, preserved=preserved, leaves=leaves, scores=scores
        )
        used = _by_constraint(chosen, deterministic)
        gradient = {key: len(used.get(key, ())) - 1 for key in (*multipliers, *used)}
        if not any(gradient.values()):
            return Subgraph((*preserved, *chosen), converged=True)
        if max(gradient.values()) <= 0 and (best is None or _total(chosen) > _total(best)):
            best = chosen
        bound = _total(chosen) - sum(value * gradient[key] for key, value in multipliers.items())
        rises += bound >= last_bound
        last_bound = bound
        multipliers = _projected_step(multipliers, gradient, 1 / (1 + rises))
    if best is None:
        best = _without_offenders(node_count, arcs, deterministic, preserved, leaves)
    return Subgraph((*preserved, *best), converged=False)


def _projected_step(
    multipliers: Mapping[_Constraint, float], gradient: Mapping[_Constraint, int], size: float
) -> dict[_Constraint, float]:
    stepped = {key: multipliers.get(key, 0.0) + size * slope for key, slope in gradient.items()}
    return {key: value for key, value in stepped.items() if value > 0}


def _without_offenders(
    node_count: int,
    arcs: Sequence[Arc],
    deterministic: Collection[str],
    preserved: Sequence[Arc],
    leaves: Collection[int],
) -> list[Arc]:
    chosen = maximum_spanning_connected_subgraph(node_count, arcs, preserved=preserved, leaves=leaves)
    while offenders := {arc for group in _by_constraint(chosen, deterministic).values() for arc in group[1:]}:
        arcs = [arc for arc in arcs if arc not in offenders]
        try:
            chosen = maximum_spanning_connected_subgraph(node_count, arcs, preserved=preserved, leaves=leaves)
        except DisconnectedError:
            break
    return chosen


def _by_constraint(arcs: Iterable[Arc], deterministic: Collection[str]) -> dict[_Constraint, list[Arc]]:
    groups = defaultdict(list)
    for arc in arcs:
        if arc.label in deterministic:
            groups[arc.source, arc.label].append(arc)
    return dict(groups)


def _total(arcs: Iterable[Arc]) -> float:
    return sum(arc.score for arc in arcs)
