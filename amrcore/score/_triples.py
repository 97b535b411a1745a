"""A graph as the set of triples that Smatch compares."""

from __future__ import annotations

import unicodedata
from dataclasses import dataclass

from amrcore.graph import Graph, unquote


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


def triples_of(graph: Graph, *, keep_wiki: bool = False) -> Triples:
    """Give the distinct triples in lower case and without quotes, with ``:domain`` as ``:mod`` reversed."""
    variables = tuple(node.id for node in graph.nodes if not node.constant)
    number = {variable: index for index, variable in enumerate(variables)}
    labels = [{("instance", _compared(graph[variable].label))} for variable in variables]
    labels[number[graph.top]].add(("top", ""))
    relations = []
    for edge in graph.edges:
        source, role = number[edge.source], edge.role.lower()
        if edge.target not in number:
            if keep_wiki or role != ":wiki":
                labels[source].add((role, _compared(graph[edge.target].label)))
            continue
        target = number[edge.target]
        if role == ":domain":
            source, role, target = target, ":mod", source
        if source == target:
            labels[source].add(("loop", role))
        else:
            relations.append((source, role, target))
    return Triples(variables, tuple(map(frozenset, labels)), tuple(dict.fromkeys(relations)))


def _compared(label: str) -> str:
    return unicodedata.normalize("NFC", unquote(label)).lower()
