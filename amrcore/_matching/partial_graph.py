"""What is left of a prediction that is not connected, for scoring."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from amrcore.graph import Edge, Graph, Node


@dataclass(frozen=True)
class PartialGraph(Graph):
    """The part that hangs from the top. The ``loose`` parts count as predicted, and match nothing."""

    loose: tuple[Graph, ...] = ()


def loose_parts(graph: Graph | None) -> tuple[Graph, ...]:
    """Give the parts of a prediction that do not hang from its top."""
    return graph.loose if isinstance(graph, PartialGraph) else ()


def partial_graph(top: str, nodes: Sequence[Node], edges: Sequence[Edge]) -> PartialGraph:
    """Sort nodes and edges into connected parts."""
    neighbours: dict[str, list[str]] = {node.id: [] for node in nodes}
    for edge in edges:
        neighbours[edge.source].append(edge.target)
        neighbours[edge.target].append(edge.source)
    top_of: dict[str, str] = {}
    for start in (top, *(node.id for node in nodes if not node.constant)):
        waiting = [start]
        while waiting:
            if (node_id := waiting.pop()) not in top_of:
                top_of[node_id] = start
                waiting += neighbours[node_id]
    parts: dict[str, tuple[list[Node], list[Edge]]] = {start: ([], []) for start in top_of.values()}
    for node in nodes:
        parts[top_of[node.id]][0].append(node)
    for edge in edges:
        parts[top_of[edge.source]][1].append(edge)
    main, *loose = (Graph(start, tuple(own), tuple(links)) for start, (own, links) in parts.items())
    return PartialGraph(top, main.nodes, main.edges, tuple(loose))
