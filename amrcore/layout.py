"""The tree that PENMAN writes a graph as: where each edge stands and where each node is declared."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from amrcore.graph import Edge, Graph, invert_role

__all__ = ["Branch", "layout", "walk"]


@dataclass(frozen=True, slots=True)
class Branch:
    """An edge as written under ``parent``. One that does not declare its child is a bare reference."""

    parent: str
    role: str
    child: str
    declares: bool
    edge: Edge


def layout(graph: Graph) -> Mapping[str, list[Branch]]:
    """Give each node's branches in written order.

    A graph that was read keeps its layout. Where the edges' flags do not make a tree under the top,
    as after an edit or a new top, nodes are declared at first mention and as few edges as possible turn round.
    """
    ends = [(edge.target, edge.source) if edge.inverted else (edge.source, edge.target) for edge in graph.edges]
    written_under: dict[str, list[int]] = {node.id: [] for node in graph.nodes}
    for index, (parent, _) in enumerate(ends):
        written_under[parent].append(index)

    declared = {graph.top: -1}

    def declare_below(start: str, *, flagged_only: bool) -> None:
        waiting = written_under[start][::-1]
        while waiting:
            index = waiting.pop()
            child = ends[index][1]
            if child not in declared and (graph.edges[index].declares or not flagged_only):
                declared[child] = index
                waiting.extend(reversed(written_under[child]))

    declare_below(graph.top, flagged_only=True)
    if len(declared) < len(graph.nodes):
        for node_id in list(declared):
            declare_below(node_id, flagged_only=False)
    while len(declared) < len(graph.nodes):
        turned = next(i for i, (parent, child) in enumerate(ends) if child in declared and parent not in declared)
        child, parent = ends[turned]
        ends[turned] = (parent, child)
        declared[child] = turned
        declare_below(child, flagged_only=False)

    branches: dict[str, list[Branch]] = {node.id: [] for node in graph.nodes}
    for index, (edge, (parent, child)) in enumerate(zip(graph.edges, ends, strict=True)):
        backwards = edge.inverted if parent == child else parent != edge.source
        role = invert_role(edge.role) if backwards else edge.role
        branches[parent].append(Branch(parent, role, child, declared[child] == index, edge))
    return branches


def walk(graph: Graph) -> Iterator[Branch]:
    """Yield every branch in the order of the PENMAN text."""
    branches = layout(graph)
    waiting = branches[graph.top][::-1]
    while waiting:
        branch = waiting.pop()
        yield branch
        if branch.declares:
            waiting.extend(reversed(branches[branch.child]))
