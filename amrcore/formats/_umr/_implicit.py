"""Implicit roles as UMR has them: a node in the sentence's graph, joined to its filler by coreference."""

from __future__ import annotations

from dataclasses import replace

from amrcore.document import IMPLICIT, Document, Link, NodeRef, identity_relation
from amrcore.graph import GraphBuilder


def with_implicit_nodes(document: Document) -> tuple[Document, list[int]]:
    """Give the document without implicit links, and the indexes of the records that gained a node."""
    records, links, changed = list(document.records), [], set()
    unnamed: dict[str, NodeRef] = {}  # fillers that the text never mentions
    for link in document.links:
        if link.group != IMPLICIT:
            links.append(link)
        elif isinstance(link.source, NodeRef):
            index, graph = link.source.sentence, records[link.source.sentence].graph
            concept = document[link.target].label if isinstance(link.target, NodeRef) else "thing"
            relation = identity_relation([concept])
            builder = GraphBuilder(reserved=[node.id for node in graph.nodes])
            added = NodeRef(index, builder.add_concept("event" if relation == ":same-event" else concept))
            builder.add_edge(link.source.node, link.relation, added.node, declares=True)
            nodes, edges = builder.parts()
            graph = replace(graph, nodes=graph.nodes + nodes, edges=graph.edges + edges)
            records[index] = replace(records[index], graph=graph)
            filler = link.target if isinstance(link.target, NodeRef) else unnamed.setdefault(link.target, added)
            links += [Link(filler, relation, added)] if filler != added else []
            changed.add(index)
    return replace(document, records=tuple(records), links=tuple(links)), sorted(changed)
