"""The static, shortest-stack oracle (Damonte et al. 2017, section 4.1)."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from parsing.eager._gold import GoldGraph
from parsing.eager._transitions import Action, Arc, Configuration, Transition


class Oracle:
    """The edges in ``only_by_reduce`` are hidden from the four conditions, and left to Reduce."""

    def __init__(self, gold: GoldGraph, only_by_reduce: Collection[Arc] = ()) -> None:
        self.gold = gold
        self._all = {(arc.head, arc.dependent): arc for arc in reversed(gold.arcs)}
        self._arcs = {(arc.head, arc.dependent): arc for arc in reversed(gold.arcs) if arc not in only_by_reduce}
        self._last_neighbour: dict[int, int] = {}
        for ends in self._arcs:
            self._last_neighbour[min(ends)] = max(*ends, self._last_neighbour.get(min(ends), 0))

    def transition(self, configuration: Configuration) -> Transition:
        """Test the paper's conditions in order."""
        for action in (Action.LARC, Action.RARC):
            if configuration.allows(action) and (arc := self._arcs.get(configuration.ends(action))):
                return Transition(action, arc)
        first = configuration.stack[-1]
        if configuration.allows(Action.REDUCE) and self._last_neighbour.get(first, -1) < configuration.buffer:
            reentrancies = (self._all.get((first, sibling)) for sibling in configuration.siblings())
            return Transition(Action.REDUCE, next(filter(None, reentrancies), None))
        return Transition(Action.SHIFT)

    def steps(self, configuration: Configuration) -> Iterator[Transition]:
        """Take a configuration to the terminal one. Each transition is yielded just before it is made."""
        while not configuration.is_terminal:
            yield (transition := self.transition(configuration))
            configuration.apply(transition)

    def final_configuration(self) -> Configuration:
        """All that the oracle can build."""
        configuration = Configuration(self.gold.fragments)
        for _ in self.steps(configuration):
            pass
        return configuration


def best_oracle(gold: GoldGraph) -> Oracle:
    """The paper's oracle, or one that hides the re-entrant edges that would cost more edges than they give.

    A node that waits on the stack for a far parent keeps the nodes on either side of it apart.
    """
    best = Oracle(gold)
    if not (reentrant := _reentrant_arcs(gold)):
        return best
    hidden = set(reentrant)
    best = Oracle(gold, hidden)
    built = len(best.final_configuration().arcs)
    for arc in reentrant:
        trial = Oracle(gold, hidden - {arc})
        if (count := len(trial.final_configuration().arcs)) > built:
            best, built = trial, count
            hidden.remove(arc)
    return best


def _reentrant_arcs(gold: GoldGraph) -> list[Arc]:
    """Those that are left when each node takes its nearest parent that is not below it."""
    parents: dict[int, int] = {}
    left = []
    for arc in sorted(gold.arcs, key=lambda arc: (arc.head >= 0, abs(arc.head - arc.dependent))):
        ancestor: int | None = arc.head
        while ancestor is not None and ancestor != arc.dependent:
            ancestor = parents.get(ancestor)
        if arc.dependent in parents or ancestor is not None:
            left.append(arc)
        else:
            parents[arc.dependent] = arc.head
    return left
