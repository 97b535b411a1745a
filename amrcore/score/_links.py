"""Precision and recall of links between the same nodes, as the ``ancast`` package defines them for UMR.

Modal links are compared one by one. Temporal and coreference links are first closed under what they imply, and
each connected cluster then counts by its number of nodes. docs/umr.md lists where this departs from the package.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass

from amrcore.document import COREFERENCE, IMPLICIT, MODAL, TEMPORAL, Link, NodeRef, chains, standard_relation

_End = NodeRef | str
_Fact = tuple[Hashable, str, Hashable]

# How a link reads from its source to its target, and from its target to its source.
_READINGS = {
    ":after": ("precedes", "follows"),
    ":before": ("follows", "precedes"),
    ":contained": ("holds", "within"),
    ":subset-of": ("holds", "within"),
    ":overlap": ("overlaps", "overlaps"),
    ":same-entity": ("same-entity", "same-entity"),
    ":same-event": ("same-event", "same-event"),
}
_SAME = ("same-entity", "same-event")
_COMPOSITIONS = {
    ("precedes", "precedes"): "precedes",
    ("precedes", "holds"): "precedes",
    ("within", "precedes"): "precedes",
    ("within", "within"): "within",
    ("holds", "holds"): "holds",
    **{(same, other): same for same in _SAME for other in _SAME},
    **{pair: "holds" for same in _SAME for pair in ((same, "holds"), ("holds", same))},
}
_CONVERSES = ("follows", "within")  # each is found from its other end too


@dataclass(frozen=True, slots=True)
class LinkCounts:
    """The weight of the predicted links and how much of it is right, and the same for the gold ones. They add up.

    >>> (LinkCounts(1, 1, 1, 2) + LinkCounts(2, 3, 2, 2)).f1
    0.75
    """

    right: float = 0
    predicted: int = 0
    found: float = 0
    gold: int = 0

    def __add__(self, other: LinkCounts) -> LinkCounts:
        return LinkCounts(
            self.right + other.right, self.predicted + other.predicted, self.found + other.found, self.gold + other.gold
        )

    @property
    def empty(self) -> bool:
        """Whether there was nothing to score, so that a ratio of 0 says nothing."""
        return not self.predicted and not self.gold

    @property
    def precision(self) -> float:
        """The share of what was predicted that is right."""
        return self.right / self.predicted if self.predicted else 0.0

    @property
    def recall(self) -> float:
        """The share of what is gold that was found."""
        return self.found / self.gold if self.gold else 0.0

    @property
    def f1(self) -> float:
        """The harmonic mean of the two."""
        total = self.precision + self.recall
        return 2 * self.precision * self.recall / total if total else 0.0


def score_links(predicted: Iterable[Link], gold: Iterable[Link]) -> dict[str, LinkCounts]:
    """Score two sets of links over the same nodes, by group. Swapping them swaps precision and recall.

    >>> a, b, c = NodeRef(0, "p"), NodeRef(1, "h"), NodeRef(2, "h")
    >>> in_a_row = [Link(a, ":same-entity", b), Link(b, ":same-entity", c)]
    >>> score_links(in_a_row, [Link(a, ":same-entity", b), Link(a, ":same-entity", c)])["coreference"].f1
    1.0
    """
    sides = list(predicted), list(gold)
    scores = {}
    for group in (COREFERENCE, TEMPORAL, MODAL, IMPLICIT):
        own, other = (list(_clusters(links, group)) for links in sides)
        scores[group] = LinkCounts(*_share_in(own, other), *_share_in(other, own))
    return scores


def _share_in(own: list[tuple[int, set[_Fact]]], other: list[tuple[int, set[_Fact]]]) -> tuple[float, int]:
    known = {fact for _, facts in other for fact in facts}
    return sum(weight * len(facts & known) / len(facts) for weight, facts in own), sum(weight for weight, _ in own)


def _clusters(links: list[Link], group: str) -> Iterator[tuple[int, set[_Fact]]]:
    """Yield each unit that is scored: its weight, and what it says."""
    own = [(link.source, standard_relation(link.relation), link.target) for link in links if link.group == group]
    if group == MODAL:
        for fact in dict.fromkeys(own):
            yield 1, {fact}
    elif group == IMPLICIT:  # any mention of the filler will do
        chain_of: dict[_End, tuple[_End, ...]] = {node: chain for chain in chains(links) for node in chain}
        for source, role, fillers in dict.fromkeys((s, role, chain_of.get(t, (t,))) for s, role, t in own):
            yield 1, {(source, role, filler) for filler in fillers}
    else:
        steps: dict[_End, list[tuple[str, _End]]] = {}
        for source, relation, target in own:
            if source != target:
                forward, backward = _READINGS.get(relation, (relation, ""))
                steps.setdefault(source, []).append((forward, target))
                steps.setdefault(target, []).append((backward, source))
        for nodes in _components(steps):
            yield len(nodes), {fact for node in nodes for fact in _implied(node, steps)}


def _components(steps: Mapping[_End, list[tuple[str, _End]]]) -> Iterator[list[_End]]:
    seen: set[_End] = set()
    for start in steps:
        if start not in seen:
            seen.add(start)
            nodes = [start]
            for node in nodes:
                fresh = [other for other in dict.fromkeys(other for _, other in steps[node]) if other not in seen]
                seen.update(fresh)
                nodes += fresh
            yield nodes


def _implied(start: _End, steps: Mapping[_End, list[tuple[str, _End]]]) -> Iterator[_Fact]:
    reached = set(steps[start])
    waiting = list(reached)
    while waiting:
        reading, node = waiting.pop()
        for step, other in steps[node]:
            composed = _COMPOSITIONS.get((reading, step))
            if composed and other != start and (composed, other) not in reached:
                reached.add((composed, other))
                waiting.append((composed, other))
    for reading, node in reached:
        if reading in (*_SAME, "overlaps"):
            yield frozenset((start, node)), reading, None
        elif reading and reading not in _CONVERSES:
            yield start, reading, node
