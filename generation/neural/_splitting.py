"""Divides a graph that is larger or deeper than any that training shows into parts, each to be a sentence.

Nothing is left out. Where a part needs a node of another, it gets a stub: the concept, with its name and negation.
"""

from __future__ import annotations

from amrcore.graph import Graph, GraphBuilder, strip_sense
from amrcore.layout import Branch, layout, walk
from generation.neural._linearising import is_name_part

LARGEST, DEEPEST = 60, 12
"""The most branches in a part, and the most levels."""

_LISTS = ("and", "or", "multi-sentence")
_SMALLEST_SENTENCE = 5
_MANY_CLAUSES, _CLAUSES_LARGEST = 7, 16


def split(graph: Graph) -> list[Graph]:
    """The parts in written order, or the graph itself if it is small enough."""
    if len(graph.edges) <= DEEPEST:
        return [graph]
    splitter = _Splitter(graph)
    order = [graph.top, *(branch.child for branch in walk(graph) if branch.declares)]
    parts = [part for node in reversed(order) for part in reversed(splitter.shed(node))]
    if not parts:
        return [graph]
    return [splitter.build(top, own) for top, own in [(graph.top, splitter.kept[graph.top]), *reversed(parts)]]


class _Splitter:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._branches = layout(graph)
        self.kept: dict[str, list[Branch]] = {}
        self._detached: set[str] = set()
        self._sizes: dict[str, int] = {}
        self._heights: dict[str, int] = {}

    def shed(self, node: str) -> list[tuple[str, list[Branch]]]:
        """Bring a node within the limits, once its children are. Give the top and the branches of each new part."""
        branches = self._branches[node]
        size = sum(map(self._size, branches))
        is_list = self._graph[node].label in _LISTS
        for branch in sorted(filter(self._is_below, branches), key=self._size, reverse=True):
            own = self._size(branch)
            is_too_large = size > LARGEST and own >= _SMALLEST_SENTENCE and not is_list
            if is_too_large or self._heights[branch.child] >= DEEPEST:
                self._detached.add(branch.child)
                size -= own - self._size(branch)

        identity = self._identity(node)
        # The network loses its place among many clauses, and each search that mends that is longer than the last.
        clauses = sum(self._is_clause(branch) for branch in branches) if is_list else 0
        is_run_on = clauses >= _MANY_CLAUSES or (clauses > 1 and size > LARGEST)
        largest = min(LARGEST, _CLAUSES_LARGEST) if is_run_on and self._graph[node].label != "or" else LARGEST
        groups: list[list[Branch]] = [[]]
        filled = 0
        for branch in branches:
            if filled and filled + self._size(branch) > largest and branch not in identity:
                groups.append([])
                filled = 0
            groups[-1].append(branch)
            filled += self._size(branch)
        if len(groups) > 1:
            groups = [[*identity, *(branch for branch in group if branch not in identity)] for group in groups]

        kept = self.kept[node] = groups[0]
        self._sizes[node] = sum(map(self._size, kept))
        self._heights[node] = max((1 + self._heights[b.child] if self._is_below(b) else 1 for b in kept), default=0)
        detached = [(b.child, self.kept[b.child]) for b in branches if b.declares and b.child in self._detached]
        return [*((node, group) for group in groups[1:]), *detached]

    def build(self, top: str, own: list[Branch]) -> Graph:
        members = {top: own}
        waiting = list(own)
        while waiting:
            if self._is_below(branch := waiting.pop()):
                members[branch.child] = self.kept[branch.child]
                waiting += members[branch.child]
        waiting = [branch for branches in members.values() for branch in branches]
        declaring = set(filter(self._is_below, waiting))
        while waiting:
            if (child := waiting.pop().child) not in members:
                members[child] = self._identity(child)
                waiting += members[child]

        builder = GraphBuilder()
        for node, branches in members.items():
            label = self._graph[node].label
            if not self._graph[node].constant:
                is_emptied_list = label in _LISTS and self._branches[node] and not branches
                builder.add_concept("this" if is_emptied_list else label, node)
            for branch in branches:
                if self._graph[branch.child].constant:
                    builder.add_constant(node, branch.role, self._graph[branch.child].label)
                else:
                    builder.add_edge(node, branch.role, branch.child, declares=branch in declaring)
        return builder.build(top)

    def _is_below(self, branch: Branch) -> bool:
        return branch.declares and branch.child not in self._detached

    def _is_clause(self, branch: Branch) -> bool:
        label = self._graph[branch.child].label
        is_event = branch.role.startswith(":op") and strip_sense(label) != label
        return self._is_below(branch) and self._sizes[branch.child] > 0 and (is_event or branch.role.startswith(":snt"))

    def _size(self, branch: Branch) -> int:
        if is_name_part(self._graph, branch) or (branch.role == ":wiki" and self._graph[branch.child].constant):
            return 0
        return 1 + (self._sizes[branch.child] if self._is_below(branch) else 0)

    def _identity(self, node: str) -> list[Branch]:
        """The branches without which a second mention would say something else."""
        graph, branches = self._graph, self._branches[node]
        if graph[node].label == "name":
            return [branch for branch in branches if is_name_part(graph, branch)]
        names = [b for b in branches if (b.role, graph[b.child].label) == (":name", "name")]
        return names[:1] + [b for b in branches if b.role == ":polarity" and graph[b.child].constant][:1]
