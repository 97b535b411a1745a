"""A record as a graph of the `networkx` library."""

from __future__ import annotations

from typing import TYPE_CHECKING

from amrcore.errors import InputError
from amrcore.formats._jsonl import from_json, to_json
from amrcore.record import Record

if TYPE_CHECKING:
    import networkx


def to_networkx(record: Record) -> networkx.MultiDiGraph:
    """See `Record.to_networkx`."""
    import networkx  # slow to import

    fields = to_json(record)
    nodes, edges, _ = fields.pop("nodes"), fields.pop("edges"), fields.pop("penman")
    tokens = {node: list(span.tokens) for span in record.concept_spans for node in span.nodes}
    graph = networkx.MultiDiGraph(**fields)
    graph.add_nodes_from((node_id := node.pop("id"), node | {"tokens": tokens.get(node_id, [])}) for node in nodes)
    # networkx lists edges by their source, so the written order is kept apart.
    graph.add_edges_from((edge.pop("source"), edge.pop("target"), edge | {"order": n}) for n, edge in enumerate(edges))
    return graph


def from_networkx(graph: networkx.DiGraph) -> Record:
    """Alignments lose the nodes and edges that have been removed."""
    if not graph.is_directed():
        raise InputError("An AMR's edges have a direction: give a DiGraph or a MultiDiGraph")
    nodes = [{**attributes, "id": node} for node, attributes in graph.nodes(data=True)]
    edges = [
        {**attributes, "source": source, "target": target} for source, target, attributes in graph.edges(data=True)
    ]
    edges.sort(key=lambda edge: edge.get("order", len(nodes) ** 2))
    present = {(edge["source"], edge.get("role"), edge["target"]) for edge in edges}
    alignments = [
        alignment
        | {"nodes": [node for node in alignment["nodes"] if node in graph]}
        | {"edges": [edge for edge in alignment["edges"] if (edge["source"], edge["role"], edge["target"]) in present]}
        for alignment in graph.graph.get("alignments", ())
    ]
    roots = (node for node in graph if not graph.in_degree(node))
    fields = {**graph.graph, "penman": None, "nodes": nodes, "edges": edges}
    fields["top"] = fields["top"] if fields.get("top") in graph else next(roots, None)
    fields["alignments"] = [each for each in alignments if each["nodes" if each["kind"] == "concept" else "edges"]]
    return from_json(fields)
