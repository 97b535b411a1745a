"""Word graphs: arcs between the tokens of a sentence."""

from __future__ import annotations

from amrcore.graph import Graph

__all__ = ["is_word_graph"]

_TOP_CONCEPT = "word-graph"


def is_word_graph(graph: Graph) -> bool:
    """Tell whether a record's graph carries a word graph, and so is no AMR."""
    return graph[graph.top].label == _TOP_CONCEPT
