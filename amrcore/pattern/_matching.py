"""Backtracking over a pattern's edges. Subgraph search is NP-complete, so every step is paid from a budget."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from amrcore.errors import InputError
from amrcore.graph import Edge, Graph, invert_role, is_inverted
from amrcore.pattern._syntax import Pattern, PatternEdge


class TooMuchWork(InputError):
    """A search has used up its budget."""


class Budget:
    """The nodes and edges that a search may still try. Share one to bound a search over many graphs."""

    def __init__(self, steps: int = 200_000) -> None:
        self.steps = steps

    def spend(self, steps: int) -> None:
        """Raise `TooMuchWork` once nothing is left."""
        self.steps -= steps
        if self.steps < 0:
            raise TooMuchWork(
                "This pattern can be tried in too many ways: name a concept or a role in place of a *, or shorten it"
            )


@dataclass(frozen=True)
class Match:
    """One way in which a pattern fits: a node id for each of its nodes and an edge for each of its edges, in order."""

    nodes: tuple[str, ...]
    edges: tuple[Edge, ...]
    variables: Mapping[str, str]


def find_matches(pattern: Pattern, graph: Graph, budget: Budget | None = None) -> Iterator[Match]:
    """Yield each way in which a pattern fits anywhere in a graph, however the graph is written.

    Different variables take different nodes, and different roles take different edges.

    >>> from amrcore.formats import read_graph
    >>> from amrcore.pattern import read_pattern
    >>> graph = read_graph("(c / cat :ARG0-of (s / sleep-01))")
    >>> [match.variables for match in find_matches(read_pattern("(x / sleep-* :ARG0 y)"), graph)]
    [{'x': 's', 'y': 'c'}]
    """
    return _Search(pattern, graph, budget or Budget()).matches()


@dataclass(frozen=True, slots=True)
class _Step:
    """An edge as seen from one of its ends."""

    index: int
    role: str
    forward: bool
    other: str


class _Search:
    def __init__(self, pattern: Pattern, graph: Graph, budget: Budget) -> None:
        self._pattern, self._graph, self._budget = pattern, graph, budget
        self._nodes: dict[int, str] = {}
        self._named: set[str] = set()
        self._edges: list[int] = []
        self._fitting: dict[tuple[int, str], list[_Step]] = {}
        self._steps: dict[str, list[_Step]] = {node.id: [] for node in graph.nodes}
        for index, edge in enumerate(graph.edges):
            # Only an edge to a constant keeps its -of.
            turned = graph[edge.target].constant and is_inverted(edge.role)
            role = invert_role(edge.role) if turned else edge.role
            self._steps[edge.source].append(_Step(index, role, not turned, edge.target))
            self._steps[edge.target].append(_Step(index, role, turned, edge.source))

    def matches(self) -> Iterator[Match]:
        self._budget.spend(len(self._graph.nodes))
        for node in self._graph.nodes:
            if self._node_fits(0, node.id):
                yield from self._bind(0, node.id)

    def _bind(self, index: int, node_id: str) -> Iterator[Match]:
        named = self._pattern.nodes[index].variable is not None
        if named and node_id in self._named:
            return
        self._nodes[index] = node_id
        if named:
            self._named.add(node_id)
        yield from self._extend()
        del self._nodes[index]
        if named:
            self._named.remove(node_id)

    def _extend(self) -> Iterator[Match]:
        if len(self._edges) == len(self._pattern.edges):
            self._budget.spend(len(self._nodes))
            yield self._match()
            return
        wanted = self._pattern.edges[len(self._edges)]
        steps = self._steps_for(wanted)
        self._budget.spend(1 + len(steps))
        for step in steps:
            if step.index in self._edges:
                continue
            self._edges.append(step.index)
            if wanted.child not in self._nodes:
                yield from self._bind(wanted.child, step.other)
            elif self._nodes[wanted.child] == step.other:
                yield from self._extend()
            self._edges.pop()

    def _steps_for(self, wanted: PatternEdge) -> list[_Step]:
        """The edges at the parent's node whose role and other end fit. A loop counts once, whichever way it fits."""
        parent = self._nodes[wanted.parent]
        key = (len(self._edges), parent)
        if key not in self._fitting:
            self._budget.spend(len(self._steps[parent]))
            fitting = {
                step.index: step
                for step in self._steps[parent]
                if (wanted.forward if step.forward else wanted.backward).fits(step.role)
                and self._node_fits(wanted.child, step.other)
            }
            self._fitting[key] = list(fitting.values())
        return self._fitting[key]

    def _node_fits(self, index: int, node_id: str) -> bool:
        wanted, node = self._pattern.nodes[index], self._graph[node_id]
        return not (wanted.concept and node.constant) and wanted.label.fits(node.label)

    def _match(self) -> Match:
        nodes = tuple(self._nodes[index] for index in range(len(self._pattern.nodes)))
        named = zip(self._pattern.nodes, nodes, strict=True)
        variables = {wanted.variable: node_id for wanted, node_id in named if wanted.variable}
        return Match(nodes, tuple(self._graph.edges[index] for index in self._edges), variables)
