"""Choosing among possible links: Pust et al. (2015, 6.3) cull them by context and the graph's structure.

Here each fragment takes at most one span and spans are disjoint. The choice maximises the links' own scores plus
a reward for graph neighbours that stand close in the sentence, by local search from a greedy start.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from amrcore.align._draft import Draft

_NEUTRAL_DISTANCE = 6
_SECOND_NEIGHBOUR_WEIGHT = 0.35
_LONG_LIST = 10
_MOST_LINKS = 12
_MOST_ROUNDS = 8
_CLOSENESS_WEIGHT = 0.5


class Link(NamedTuple):
    """Tokens ``start:end`` that might evoke a fragment. An exact spelling scores about 10, a guess about 1."""

    start: int
    end: int
    score: float


@dataclass(eq=False)
class Fragment:
    """Nodes that go on one span together. The first is their head."""

    nodes: list[str]
    links: list[Link]
    chosen: Link | None = None
    related: list[tuple[Fragment, float]] = field(default_factory=list)


def closeness(gap: int) -> float:
    """The reward for two graph neighbours this far apart. It is negative beyond a few words."""
    return _CLOSENESS_WEIGHT * math.log(_NEUTRAL_DISTANCE / max(gap, 1))


def nearby_nodes(draft: Draft, nodes: Sequence[str]) -> dict[str, float]:
    """Weigh the nodes within two edges of a fragment. A name is one step from its entity's neighbours."""
    inside = list(nodes)
    if draft.label[nodes[0]] == "name":
        inside += draft.parents(nodes[0], ":name")
    weights = dict.fromkeys((other for node in inside for other in draft.neighbours[node]), 1.0)
    for node in [node for node in weights if len(draft.neighbours[node]) <= _LONG_LIST]:
        for role, other in (*draft.outgoing[node], *draft.incoming[node]):
            if role == ":name":
                weights.setdefault(other, 1.0)
            elif role != ":wiki":
                weights.setdefault(other, _SECOND_NEIGHBOUR_WEIGHT)
    # Nothing can stand close to all of a long list, so its members' distance must not outweigh a spelling.
    scale = min(1.0, _LONG_LIST / max(sum(weights.values()), 1))
    return {node: scale * weight for node, weight in weights.items() if node not in nodes}


def pull(draft: Draft, nearby: dict[str, float], start: int, end: int) -> float:
    """Sum the closeness of a span to the spans of those nearby nodes that have one."""
    spans = draft.span_of
    return sum(weight * closeness(spans[node].gap(start, end)) for node, weight in nearby.items() if node in spans)


def place(draft: Draft, fragments: Sequence[Fragment]) -> None:
    """Open a span for each fragment that has a worthwhile link to free tokens."""
    while fragments:
        free = [[link for link in each.links if draft.is_free(link.start, link.end)] for each in fragments]
        trials = {each: Fragment(each.nodes, links) for each, links in zip(fragments, free, strict=True) if links}
        cut_short = [each for each, trial in trials.items() if len(trial.links) > _MOST_LINKS]
        _Search(draft, list(trials.values())).run()
        chosen = [(trial.chosen, trial.nodes) for trial in trials.values() if trial.chosen]
        for link, nodes in chosen:
            draft.open(link.start, link.end, nodes)
        # The search sees only a fragment's best links. In a long list, others may have taken them all.
        fragments = [each for each in cut_short if chosen and not trials[each].chosen]


class _Search:
    def __init__(self, draft: Draft, fragments: Sequence[Fragment]) -> None:
        self._fragments = fragments
        self._holder: dict[int, Fragment] = {}
        by_head = {fragment.nodes[0]: fragment for fragment in fragments}
        weights: dict[tuple[Fragment, Fragment], float] = {}
        for fragment in fragments:
            nearby = nearby_nodes(draft, fragment.nodes)
            links = [Link(start, end, score + pull(draft, nearby, start, end)) for start, end, score in fragment.links]
            fragment.links = sorted(links, key=lambda link: (-link.score, link.start))[:_MOST_LINKS]
            for node, weight in nearby.items():
                if other := by_head.get(node):
                    weight = max(weight, weights.get((fragment, other), 0.0))
                    weights[fragment, other] = weights[other, fragment] = weight
        for (fragment, other), weight in weights.items():
            fragment.related.append((other, weight))

    def run(self) -> None:
        # The surest go first, so that they can guide the others.
        for fragment in sorted(self._fragments, key=lambda each: (-round(each.links[0].score / 4), len(each.links))):
            self._settle(fragment)
        for _ in range(_MOST_ROUNDS):
            improved = [self._improve(fragment) for fragment in self._fragments]
            if not any(improved):
                break

    def _value(self, fragment: Fragment, link: Link) -> float:
        value = link.score
        for other, weight in fragment.related:
            if chosen := other.chosen:
                value += weight * closeness(max(link.start - chosen.end, chosen.start - link.end) + 1)
        return value

    def _put(self, fragment: Fragment, link: Link | None) -> None:
        if fragment.chosen:
            for index in range(fragment.chosen.start, fragment.chosen.end):
                del self._holder[index]
        fragment.chosen = link
        if link:
            self._holder.update(dict.fromkeys(range(link.start, link.end), fragment))

    def _lift(self, fragment: Fragment) -> float:
        value = self._value(fragment, fragment.chosen) if fragment.chosen else 0.0
        self._put(fragment, None)
        return value

    def _settle(self, fragment: Fragment) -> float:
        """Put a lifted fragment on its best free link, if any is worth more than none."""
        best, best_value = None, 0.0
        for link in fragment.links:
            taken = any(index in self._holder for index in range(link.start, link.end))
            if not taken and (value := self._value(fragment, link)) > best_value:
                best, best_value = link, value
        self._put(fragment, best)
        return best_value

    def _improve(self, fragment: Fragment) -> bool:
        """Try each other link, moving whatever holds its tokens, and keep the moves that gain."""
        improved = False
        for link in fragment.links:
            if link is fragment.chosen:
                continue
            holders = (self._holder[index] for index in range(link.start, link.end) if index in self._holder)
            before = {moved: moved.chosen for moved in (fragment, *holders)}
            gain = -sum(self._lift(moved) for moved in before) + self._value(fragment, link)
            self._put(fragment, link)
            gain += sum(self._settle(moved) for moved in before if moved is not fragment)
            if gain > 1e-6:
                improved = True
                continue
            for moved in before:
                self._put(moved, None)
            for moved, chosen in before.items():
                self._put(moved, chosen)
        return improved
