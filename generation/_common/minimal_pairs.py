"""Graphs that differ from a given one in one point of meaning."""

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from amrcore.graph import Edge, Graph, GraphBuilder, Node, strip_sense

ADJECTIVES = "red foreign tiny wooden ancient famous northern secret private yellow".split()
_OBLIQUE = (":source", ":destination", ":instrument", ":accompanier", ":location", ":beneficiary")
MODIFIERS = (":mod", ":manner", ":time", ":frequency", ":location")
_NO_NOUNS = frozenset(
    "i you he she it we they this that and or name amr-unknown multi-sentence there here thing person".split()
)


def is_frame(node: Node) -> bool:
    return not node.constant and strip_sense(node.label) != node.label and not node.label.endswith("-91")


def is_entity(node: Node) -> bool:
    return not node.constant and strip_sense(node.label) == node.label


def _rebuilt(graph: Graph, edges: Sequence[Edge], *more: Node) -> Graph:
    builder, nodes = GraphBuilder(), {node.id: node for node in (*graph.nodes, *more)}
    for node in dict.fromkeys([graph.top, *(end for edge in edges for end in (edge.source, edge.target))]):
        if not nodes[node].constant:
            builder.add_concept(nodes[node].label, node)
    for edge in edges:
        if nodes[edge.target].constant:
            builder.add_constant(edge.source, edge.role, nodes[edge.target].label)
        elif edge.inverted:
            builder.add_edge(edge.target, f"{edge.role}-of", edge.source, declares=edge.declares)
        else:
            builder.add_edge(edge.source, edge.role, edge.target, declares=edge.declares)
    return builder.build(graph.top)


def _swapped(graph: Graph, _: random.Random) -> Iterator[Graph]:
    for node in filter(is_frame, graph.nodes):
        core = [e for e in graph.outgoing(node.id) if e.role.startswith(":ARG") and is_entity(graph[e.target])]
        if len(core) > 1 and core[0].role == ":ARG0" and graph[core[0].target].label != graph[core[1].target].label:
            swap = {core[0]: replace(core[1], role=core[0].role), core[1]: replace(core[0], role=core[1].role)}
            yield _rebuilt(graph, [swap.get(edge, edge) for edge in graph.edges])


def _negation_moved(graph: Graph, _: random.Random) -> Iterator[Graph]:
    negations = [edge for edge in graph.edges if edge.role == ":polarity" and graph[edge.target].label == "-"]
    for negation in negations:
        for node in filter(is_frame, graph.nodes):
            if all(node.id != edge.source for edge in negations) and node.label not in ("contrast-01", "cause-01"):
                yield _rebuilt(graph, [replace(negation, source=node.id), *(e for e in graph.edges if e != negation)])


def _role_changed(graph: Graph, draws: random.Random) -> Iterator[Graph]:
    for edge in graph.edges:
        if not is_frame(graph[edge.source]) or not is_entity(graph[edge.target]):
            continue
        taken = {each.role for each in graph.outgoing(edge.source)}
        others = (":ARG1",) if edge.role == ":ARG0" else _OBLIQUE if edge.role in (":ARG2", *_OBLIQUE) else ()
        if free := [role for role in others if role not in taken]:
            role = draws.choice(free)
            yield _rebuilt(graph, [replace(each, role=role) if each == edge else each for each in graph.edges])


def _modifier_added(graph: Graph, draws: random.Random) -> Iterator[Graph]:
    for edge in graph.edges:
        node = graph[edge.target]
        if edge.role.startswith(":ARG") and is_entity(node) and node.label not in _NO_NOUNS:
            extra = Node("added", draws.choice(ADJECTIVES))
            yield _rebuilt(graph, [*graph.edges, Edge(node.id, ":mod", extra.id, declares=True)], extra)


def _modifier_dropped(graph: Graph, _: random.Random) -> Iterator[Graph]:
    for edge in graph.edges:
        node = graph[edge.target]
        is_leaf = len(graph.neighbours(node.id)) == 1 and node.id != graph.top
        if edge.role in MODIFIERS and is_leaf and not node.constant and node.label not in _NO_NOUNS:
            yield _rebuilt(graph, [each for each in graph.edges if each != edge])


CHANGES: dict[str, Callable[[Graph, random.Random], Iterator[Graph]]] = {
    "Swapped arguments": _swapped,
    "Moved negation": _negation_moved,
    "Another role": _role_changed,
    "Added modifier": _modifier_added,
    "Dropped modifier": _modifier_dropped,
}


def changed(graph: Graph, kind: str, draws: random.Random) -> Graph | None:
    """The graph with one change of a kind, if it has a place for one."""
    options = list(CHANGES[kind](graph, draws))
    return draws.choice(options) if options else None
