"""What is known of an edited graph's parts: the model's confidence in some, and which edges are a person's."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from amrcore.graph import Edge
from amrcore.record import Confidence, Record


@dataclass(frozen=True)
class Marks(Confidence):
    """A record's ``confidence`` after edits. An edge that is ``by_person`` has no probability, and no program moves it.

    An edge with neither, as in an imported graph, is nobody's.
    """

    nodes: Mapping[str, float] = field(default_factory=dict)
    edges: Mapping[Edge, float] = field(default_factory=dict)
    by_person: frozenset[Edge] = frozenset()

    def __bool__(self) -> bool:
        return bool(self.nodes or self.edges or self.by_person)

    def follow(self, nodes: Mapping[str, str], edge_now: Callable[[Edge], Edge | None]) -> Marks:
        """Give the marks in a graph's new names, without those of the nodes and edges that have none."""
        by_person = frozenset(new for edge in self.by_person if (new := edge_now(edge)))
        return Marks(
            {nodes[node]: value for node, value in self.nodes.items() if node in nodes},
            {new: value for edge, value in self.edges.items() if (new := edge_now(edge)) and new not in by_person},
            by_person,
        )


def marks_of(record: Record) -> Marks:
    """A record's marks, which are empty if neither a model nor an edit has left any."""
    if isinstance(record.confidence, Marks):
        return record.confidence
    return Marks(record.confidence.nodes, record.confidence.edges) if record.confidence else Marks()
