"""A good first mapping, grown outward from the variables whose surroundings are most alike."""

from __future__ import annotations

from collections.abc import Hashable, Iterator

import numpy as np

from amrcore._matching.problem import UNMAPPED, Indexes, Problem, count_shared
from amrcore._matching.triples import Triples

_RADIUS = 3
_Links = list[list[tuple[tuple[str, bool], int]]]
"""For each variable, its neighbours with the role and direction that lead to them."""


def grow_mapping(problem: Problem) -> Indexes:
    """Map each variable in turn to the free one that matches most, given its neighbours so far."""
    own_links, gold_links = _links(problem.predicted), _links(problem.gold)
    colours: dict[Hashable, int] = {}
    likeness = count_shared(
        _colours(problem.predicted, own_links, colours), _colours(problem.gold, gold_links, colours)
    )
    worth = problem.label_matches + likeness / (_RADIUS + 1)
    mapping = np.full(len(own_links), UNMAPPED, dtype=np.intp)
    for variable in _outward(int(worth.max(axis=1).argmax()), own_links):
        image = int(worth[variable].argmax())
        if worth[variable, image] > 0:
            mapping[variable] = image
            worth[:, image] = -np.inf
            gold_neighbours: dict[Hashable, list[int]] = {}
            for way, neighbour in gold_links[image]:
                gold_neighbours.setdefault(way, []).append(neighbour)
            for way, neighbour in own_links[variable]:
                if way in gold_neighbours:
                    worth[neighbour, gold_neighbours[way]] += 1
    return mapping


def _links(triples: Triples) -> _Links:
    links: _Links = [[] for _ in triples.variables]
    for source, role, target in triples.relations:
        links[source].append(((role, True), target))
        links[target].append(((role, False), source))
    return links


def _colours(triples: Triples, links: _Links, numbers: dict[Hashable, int]) -> list[tuple[int, ...]]:
    """Colour refinement: two variables share their n-th colour if all is the same within n edges of them."""
    rounds = [[numbers.setdefault(labels, len(numbers)) for labels in triples.labels]]
    for _ in range(_RADIUS):
        last = rounds[-1]
        views = (
            (own, *sorted((way, last[other]) for way, other in near)) for own, near in zip(last, links, strict=True)
        )
        rounds.append([numbers.setdefault(view, len(numbers)) for view in views])
    return list(zip(*rounds[1:], strict=True))


def _outward(first: int, links: _Links) -> Iterator[int]:
    """Yield every variable, each after one of its neighbours where it has any."""
    seen = set()
    waiting = [*range(len(links)), first]
    while waiting:
        variable = waiting.pop()
        if variable not in seen:
            seen.add(variable)
            yield variable
            waiting.extend(neighbour for _, neighbour in links[variable])
