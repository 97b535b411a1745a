"""Tree addresses such as ``0.1.0``, which name a node by its place in the written graph."""

from __future__ import annotations

from amrcore.errors import InputError
from amrcore.graph import Graph
from amrcore.layout import Branch, walk


class Addresses:
    """A graph's addresses in one numbering."""

    def __init__(self, graph: Graph, *, first: int, count_references: bool) -> None:
        self.of_node = {graph.top: str(first)}
        self.branches: dict[str, Branch] = {}
        self._nodes = {str(first): graph.top}
        next_number = dict.fromkeys((node.id for node in graph.nodes), first)
        for branch in walk(graph):
            if branch.declares or count_references:
                address = f"{self.of_node[branch.parent]}.{next_number[branch.parent]}"
                next_number[branch.parent] += 1
                self.branches[address] = branch
                self._nodes[address] = branch.child
                if branch.declares:
                    self.of_node[branch.child] = address

    @classmethod
    def jamr(cls, graph: Graph) -> Addresses:
        """Count from 0, and give a bare reference no number."""
        return cls(graph, first=0, count_references=False)

    @classmethod
    def isi(cls, graph: Graph) -> Addresses:
        """Count from 1, bare references included. LEAMR does the same."""
        return cls(graph, first=1, count_references=True)

    def node_at(self, address: str) -> str:
        """The node declared or mentioned at an address."""
        if address not in self._nodes:
            raise InputError(
                f"The alignment address {address} is not in the graph: was the graph changed after it was aligned?"
            )
        return self._nodes[address]
