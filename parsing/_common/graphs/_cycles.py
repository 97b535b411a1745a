"""AMR graphs are meant to be acyclic."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from parsing._common.graphs._writing import Relation


def without_cycles(edges: Iterable[Relation], preserved: Iterable[Relation] = ()) -> list[Relation]:
    """Drop the least likely edge of each directed cycle. It is no bridge, so the graph stays connected."""
    kept = []
    targets: dict[int, list[int]] = defaultdict(list)
    for edge in preserved:
        targets[edge.source].append(edge.target)
    for edge in sorted(edges, key=lambda edge: -edge.probability):
        reached, waiting = {edge.target}, [edge.target]
        while waiting:
            fresh = [node for node in targets[waiting.pop()] if node not in reached]
            reached.update(fresh)
            waiting += fresh
        if edge.source not in reached:
            kept.append(edge)
            targets[edge.source].append(edge.target)
    return kept
