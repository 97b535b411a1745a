"""The AMR graph: immutable, connected, with node ids that survive writing and reading.

A concept node's id is its variable. A constant's id is its parent's variable and its role
(``n:op1``), with a count from the second constant under that role on (``n:op1:2``).
"""

from __future__ import annotations

import json
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from amrcore.errors import InputError
from amrcore.graph_kind import WORD_GRAPH_CONCEPT, GraphKind

__all__ = [
    "Edge",
    "Graph",
    "GraphBuilder",
    "Node",
    "invert_role",
    "is_inverted",
    "is_symbol",
    "quote",
    "strip_sense",
    "unquote",
]

_ROLES_THAT_ONLY_LOOK_INVERTED = frozenset({":consist-of", ":prep-on-behalf-of", ":prep-out-of"})
_SENSE = re.compile(r"(?<=.)-\d{2,3}$")
_SYMBOL = re.compile(r'[^\s"()/:~#][^\s"()/:~]*')
_ESCAPE = re.compile(r'\\["\\]|\\u(?i:d[89ab][0-9a-f]{2})\\u(?i:d[c-f][0-9a-f]{2})|\\u[0-9a-fA-F]{4}')


def is_inverted(role: str) -> bool:
    """Tell whether a role, as written, points against its edge.

    >>> is_inverted(":ARG0-of"), is_inverted(":consist-of")
    (True, False)
    """
    return role.endswith("-of") and role not in _ROLES_THAT_ONLY_LOOK_INVERTED


def invert_role(role: str) -> str:
    """Give the role as written from the edge's other end.

    >>> invert_role(":ARG0-of"), invert_role(":consist-of")
    (':ARG0', ':consist-of-of')
    """
    return role.removesuffix("-of") if is_inverted(role) else f"{role}-of"


def strip_sense(concept: str) -> str:
    """Remove a frame's sense number.

    >>> strip_sense("go-on-25"), strip_sense("boy")
    ('go-on', 'boy')
    """
    return _SENSE.sub("", concept)


def is_symbol(text: str) -> bool:
    """Tell whether text can stand in PENMAN without quotes.

    >>> is_symbol("1.50"), is_symbol("10:30")
    (True, False)
    """
    return _SYMBOL.fullmatch(text) is not None


def quote(text: str) -> str:
    """Make a string constant's label. A string stays on one line, so line breaks become spaces."""
    escaped = " ".join(text.splitlines()).replace("\\", "\\\\").replace('"', '\\"')
    return f'"{escaped}"'


def unquote(label: str) -> str:
    r"""Give the text of a string constant, and any other label unchanged.

    >>> unquote(r'"Zo\u00eb"')  # as the penman library quotes
    'Zoë'
    """
    if len(label) >= 2 and label[0] == label[-1] == '"':
        return _ESCAPE.sub(_unescaped, label[1:-1])
    return label


def _unescaped(escape: re.Match[str]) -> str:
    text: str = json.loads(f'"{escape[0]}"')
    return escape[0] if unicodedata.category(text) in ("Cc", "Cs", "Zl", "Zp") else text


@dataclass(frozen=True, slots=True)
class Node:
    """A concept or a constant. ``label`` is as written in PENMAN, so a string keeps its quotes."""

    id: str
    label: str
    constant: bool = False


@dataclass(frozen=True, slots=True)
class Edge:
    """A relation between two node ids. ``role`` has its colon and is not inverted.

    The one exception is an edge to a constant, which keeps its role as written.
    The two flags only record layout, and take no part in equality: ``inverted`` says that the edge is
    written under its target with ``-of``, and ``declares`` that its child's concept is written here.
    """

    source: str
    role: str
    target: str
    inverted: bool = field(default=False, compare=False)
    declares: bool = field(default=False, compare=False)


@dataclass(frozen=True)
class Graph:
    """A rooted, connected graph. Edges are in written order. Make one with `GraphBuilder`."""

    top: str
    nodes: tuple[Node, ...]
    edges: tuple[Edge, ...]

    def __post_init__(self) -> None:
        self._check_nodes()
        self._check_edges()
        self._check_connected()

    def __getitem__(self, node_id: str) -> Node:
        return self._nodes_by_id[node_id]

    def __contains__(self, node_id: object) -> bool:
        return node_id in self._nodes_by_id

    def __str__(self) -> str:
        """The graph in PENMAN."""
        from amrcore.formats import write_graph

        return write_graph(self)

    def _repr_svg_(self) -> str:
        """What a notebook shows."""
        from amrcore.draw import to_svg

        return to_svg(self)

    @property
    def kind(self) -> GraphKind:
        """Whether this is an AMR or a word graph."""
        return GraphKind.WORDS if self[self.top].label == WORD_GRAPH_CONCEPT else GraphKind.AMR

    def outgoing(self, node_id: str) -> tuple[Edge, ...]:
        """The edges whose source is this node."""
        return tuple(edge for edge in self._edges_by_node[node_id] if edge.source == node_id)

    def incoming(self, node_id: str) -> tuple[Edge, ...]:
        """The edges whose target is this node."""
        return tuple(edge for edge in self._edges_by_node[node_id] if edge.target == node_id)

    def neighbours(self, node_id: str) -> tuple[str, ...]:
        """The nodes one edge away, in either direction."""
        ends = (edge.target if edge.source == node_id else edge.source for edge in self._edges_by_node[node_id])
        return tuple(dict.fromkeys(ends))

    @cached_property
    def _nodes_by_id(self) -> Mapping[str, Node]:
        return {node.id: node for node in self.nodes}

    @cached_property
    def _edges_by_node(self) -> Mapping[str, list[Edge]]:
        edges: dict[str, list[Edge]] = {node.id: [] for node in self.nodes}
        for edge in self.edges:
            edges[edge.source].append(edge)
            if edge.target != edge.source:
                edges[edge.target].append(edge)
        return edges

    def _check_nodes(self) -> None:
        if len(self._nodes_by_id) != len(self.nodes):
            repeated, _ = Counter(node.id for node in self.nodes).most_common(1)[0]
            raise InputError(f"Variable {repeated} is declared twice")
        if self.top not in self or self[self.top].constant:
            raise InputError(f"The top, {self.top}, is not a concept node of the graph")

    def _check_edges(self) -> None:
        seen: Counter[tuple[str, str]] = Counter()
        for edge in self.edges:
            for end in (edge.source, edge.target):
                if end not in self:
                    raise InputError(f"{end} is not defined")
            if self[edge.source].constant:
                raise InputError(f"The constant {self[edge.source].label} cannot have the role {edge.role}")
            if self[edge.target].constant:
                expected = _next_constant_id(seen, edge.source, edge.role)
                if edge.target != expected:
                    raise InputError(f"The constant {edge.target} must have one parent and the id {expected}")

    def _check_connected(self) -> None:
        reached, waiting = {self.top}, [self.top]
        while waiting:
            fresh = [node_id for node_id in self.neighbours(waiting.pop()) if node_id not in reached]
            reached.update(fresh)
            waiting.extend(fresh)
        if len(reached) != len(self.nodes):
            apart = ", ".join(node.id for node in self.nodes if node.id not in reached)
            raise InputError(f"The graph is not connected: {apart} cannot be reached from {self.top}")


def _next_constant_id(seen: Counter[tuple[str, str]], source: str, role: str) -> str:
    seen[source, role] += 1
    count = seen[source, role]
    return f"{source}{role}" if count == 1 else f"{source}{role}:{count}"


class GraphBuilder:
    """Collects nodes and edges, and names the variables and constants.

    >>> builder = GraphBuilder()
    >>> sleep, cat = builder.add_concept("sleep-01"), builder.add_concept("cat")
    >>> builder.add_edge(cat, ":ARG0-of", sleep)
    Edge(source='s', role=':ARG0', target='c', inverted=True, declares=False)
    >>> builder.add_constant(sleep, ":polarity", "-")
    's:polarity'
    >>> builder.build(top=cat).top
    'c'
    """

    def __init__(self, reserved: Iterable[str] = ()) -> None:
        """``reserved`` names are never chosen as variables."""
        self._nodes: list[Node] = []
        self._edges: list[Edge] = []
        self._variables = set(reserved)
        self._initials: Counter[str] = Counter()
        self._constants: Counter[tuple[str, str]] = Counter()

    def add_concept(self, concept: str, variable: str | None = None) -> str:
        """Add a concept node and return its id."""
        variable = variable or self._fresh_variable(concept)
        self._variables.add(variable)
        self._nodes.append(Node(variable, concept))
        return variable

    def add_constant(self, parent: str, role: str, label: str) -> str:
        """Add a constant with the edge that leads to it, and return its id."""
        node_id = _next_constant_id(self._constants, parent, role)
        self._nodes.append(Node(node_id, label, constant=True))
        self._edges.append(Edge(parent, role, node_id, declares=True))
        return node_id

    def add_edge(self, parent: str, role: str, child: str, *, declares: bool = False) -> Edge:
        """Join two concept nodes. ``role`` is as written under ``parent``, so it may end in ``-of``."""
        if is_inverted(role):
            edge = Edge(child, invert_role(role), parent, inverted=True, declares=declares)
        else:
            edge = Edge(parent, role, child, declares=declares)
        self._edges.append(edge)
        return edge

    def build(self, top: str | None = None) -> Graph:
        """Make the graph. The top is the first node unless another is named."""
        if not self._nodes:
            raise InputError("A graph needs at least one node")
        return Graph(top or self._nodes[0].id, tuple(self._nodes), tuple(self._edges))

    def parts(self) -> tuple[tuple[Node, ...], tuple[Edge, ...]]:
        """Give the nodes and the edges so far, which need not be connected."""
        return tuple(self._nodes), tuple(self._edges)

    def _fresh_variable(self, concept: str) -> str:
        initial = concept[:1].lower()
        if not "a" <= initial <= "z":
            initial = "x"
        while True:
            self._initials[initial] += 1
            count = self._initials[initial]
            variable = initial if count == 1 else f"{initial}{count}"
            if variable not in self._variables:
                return variable
