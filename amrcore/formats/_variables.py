"""A graph under other variables, since formats of documents need them to be unique across sentences."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from amrcore.graph import Graph


def rename_variables(graph: Graph, names: Mapping[str, str]) -> Graph:
    """Give the same graph with every variable renamed. A constant's id follows its parent's."""
    ids = dict(names)
    for edge in graph.edges:
        if graph[edge.target].constant:
            ids[edge.target] = names[edge.source] + edge.target.removeprefix(edge.source)
    return Graph(
        ids[graph.top],
        tuple(replace(node, id=ids[node.id]) for node in graph.nodes),
        tuple(replace(edge, source=ids[edge.source], target=ids[edge.target]) for edge in graph.edges),
    )
