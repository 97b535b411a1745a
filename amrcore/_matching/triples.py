"""A graph as the set of triples that Smatch compares."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

from amrcore.graph import Edge, Graph, unquote

INSTANCE, TOP, LOOP = "instance", "top", "loop"


@dataclass(frozen=True)
class Triples:
    """Triples over variables, which are numbered by their place in ``variables``.

    ``labels`` holds those with one variable, as (role, value): its concept, attributes, loops and TOP.
    ``relations`` holds those with two, as (source, role, target).
    """

    variables: tuple[str, ...]
    labels: tuple[frozenset[tuple[str, str]], ...]
    relations: tuple[tuple[int, str, int], ...]

    def __len__(self) -> int:
        return sum(map(len, self.labels)) + len(self.relations)


NO_TRIPLES = Triples((), (), ())


def triples_of(graph: Graph, *, keep_wiki: bool = False) -> Triples:
    """Give the distinct triples in lower case and without quotes, with ``:domain`` as ``:mod`` reversed."""
    edges = (edge for edge in graph.edges if keep_wiki or not is_wiki(graph, edge))
    return triples_of_part(graph, (node.id for node in graph.nodes), edges, top=True)


def triples_of_part(graph: Graph, nodes: Iterable[str], edges: Iterable[Edge], *, top: bool = False) -> Triples:
    """Give the triples of some nodes, and of some edges between them."""
    variables = tuple(node for node in dict.fromkeys(nodes) if not graph[node].constant)
    number = {variable: index for index, variable in enumerate(variables)}
    labels = [{(INSTANCE, compared(graph[variable].label))} for variable in variables]
    if top:
        labels[number[graph.top]].add((TOP, ""))
    relations = []
    for edge in edges:
        source, role, target = directed(graph, edge)
        if target not in number:
            labels[number[source]].add((role, compared(graph[target].label)))
        elif source == target:
            labels[number[source]].add((LOOP, role))
        else:
            relations.append((number[source], role, number[target]))
    return Triples(variables, tuple(map(frozenset, labels)), tuple(dict.fromkeys(relations)))


def directed(graph: Graph, edge: Edge) -> tuple[str, str, str]:
    """Give an edge's source, role and target as they are compared."""
    role = edge.role.lower()
    if role == ":domain" and not graph[edge.target].constant:
        return edge.target, ":mod", edge.source
    return edge.source, role, edge.target


def is_wiki(graph: Graph, edge: Edge) -> bool:
    """Tell whether an edge leads to a ``:wiki`` value."""
    return edge.role.lower() == ":wiki" and graph[edge.target].constant


def compared(label: str) -> str:
    """Give a concept or a constant as it is compared."""
    return unicodedata.normalize("NFC", unquote(label)).lower()
