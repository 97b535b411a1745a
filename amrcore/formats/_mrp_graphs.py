"""An AMR from MRP's nodes and edges, whether its constants are properties or nodes of their own."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from amrcore._matching.partial_graph import partial_graph
from amrcore.errors import InputError
from amrcore.formats._json import expect, expect_list
from amrcore.formats._printing import write_graph
from amrcore.formats._salvage import NO_CONCEPT
from amrcore.formats._syntax import MAX_EDGES, MAX_NODES, is_role, normalize_role, read_graph
from amrcore.graph import Graph, GraphBuilder, invert_role, is_inverted, quote, unquote

_BARE_VALUE = re.compile(r"[-+]|[-+]?\d+(\.\d+)?([eE][-+]?\d+)?")
_STRING_VALUE = re.compile(r'".*"|\d+(?:[:/]\d+)+|\w+://\S+')
_SIGNS = ("-", "+")
_ROLES_OF_CONSTANTS = (":mode", ":wiki", ":li", ":timezone", ":era")
_HOLDERS_OF_STRINGS = ("string-entity", "url-entity", "email-address-entity", "phone-number-entity")

_Link = tuple[int, str, int]


def constant_nodes(fields: dict[str, Any]) -> set[int]:
    """Give the ids of the nodes that would be read as constants."""
    return _Reader(fields).constants


def read_amr(fields: dict[str, Any]) -> tuple[Graph, dict[int, list[str]]]:
    """Give the graph, and our ids for each node: several, for a constant that has several parents."""
    reader = _Reader(fields)
    builder, top = reader.build()
    try:
        # Through its text, the graph gets a written order, and meets the same limits as any other.
        return read_graph(write_graph(builder.build(top))), reader.ids
    except InputError as error:
        raise InputError(error.message) from error


def salvage_amr(fields: dict[str, Any]) -> Graph | None:
    """Give the graph without its faulty nodes and edges, and with its loose parts beside it."""
    try:
        builder, top = _Reader(fields, is_strict=False).build()
        return partial_graph(top, *builder.parts())
    except InputError:
        return None


class _Reader:
    def __init__(self, fields: dict[str, Any], *, is_strict: bool = True) -> None:
        nodes, edges = (expect_list(fields.get(key), dict, f"the {key}") for key in ("nodes", "edges"))
        if len(nodes) > MAX_NODES or len(edges) > MAX_EDGES:
            raise InputError(f"The graph has more than {MAX_NODES:,} nodes or {MAX_EDGES:,} edges: split it")
        self._is_strict = is_strict
        self._nodes: dict[int, dict[str, Any]] = {}
        self._labels: dict[int, str] = {}
        self._links: list[_Link] = []
        self._top: int | None = None
        for node in nodes:
            with self._faults():
                self._add_node(node)
        for edge in edges:
            with self._faults():
                role = _role(expect(edge.get("label"), str, "An edge's label"))
                self._links.append((self._known(edge.get("source")), role, self._known(edge.get("target"))))
        with self._faults():
            self._top = next(map(self._known, expect_list(fields.get("tops"), int, "the tops")), None)
        self.constants = self._find_constants()
        # Where all of them are the top's first branches, a file with constants as nodes can be the very same text.
        if _is_our_export(fields, edges) and self.constants != set(range(1, len(self.constants) + 1)):
            self.constants = {number for number in self.constants if self._labels[number] in _SIGNS}
        self.ids: dict[int, list[str]] = {}

    def build(self) -> tuple[GraphBuilder, str]:
        builder = GraphBuilder()
        variables = {n: builder.add_concept(label) for n, label in self._labels.items() if n not in self.constants}
        if not variables:
            raise InputError("This JSON object has no nodes: it is not an MRP graph, or an empty one")
        self.ids = {number: [variables[number]] if number in variables else [] for number in self._labels}
        for number, variable in variables.items():
            with self._faults():
                for role, value in self._properties(number):
                    builder.add_constant(variable, role, _constant(self._labels[number], role, value))
        for source, role, target in map(_forwards, self._links):
            if target in self.constants:
                label = self._labels[target]
                label = label if unquote(label) != label else _constant(self._labels[source], role, label)
                self.ids[target].append(builder.add_constant(variables[source], role, label))
        for source, role, target in self._links:
            if source in variables and target in variables:
                builder.add_edge(variables[source], role, variables[target])
        return builder, variables[next(iter(variables)) if self._top is None else self._top]

    @contextmanager
    def _faults(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            if self._is_strict:
                raise

    def _add_node(self, node: dict[str, Any]) -> None:
        number = expect(node.get("id"), int, "A node's id")
        if number in self._nodes:
            raise InputError(f"Two nodes have the id {number}")
        self._nodes[number], self._labels[number] = node, NO_CONCEPT
        label = str(node["label"]) if type(node.get("label")) in (int, float) else node.get("label")
        self._labels[number] = expect(label or None, str, f"The label of node {number}")

    def _known(self, number: object) -> int:
        if not isinstance(number, int) or number not in self._nodes:
            raise InputError(f"An edge or the top names node {number}, which is not among the nodes")
        return number

    def _properties(self, number: int) -> list[tuple[str, str]]:
        node = self._nodes[number]
        roles = [_role(name) for name in expect_list(node.get("properties"), str, "a node's properties")]
        values = expect(node.get("values") or [], list, "A node's values")
        if len(roles) != len(values):
            raise InputError(f"Node {number} has {len(roles)} properties but {len(values)} values")
        return list(zip(roles, map(str, values), strict=True))

    def _find_constants(self) -> set[int]:
        """A leaf is a constant if its spelling or its role says so. Where properties are in use, only a sign is."""
        has_properties = any(node.get("properties") for node in self._nodes.values())
        concepts = {n for n, node in self._nodes.items() if node.get("properties") or node.get("concept") is True}
        leaves = set()
        for source, role, target in map(_forwards, self._links):
            concepts.add(source)
            label = self._labels[target]
            if label in _SIGNS or (not has_properties and _is_constant(self._labels[source], role, label)):
                leaves.add(target)
        return leaves - concepts - {self._top}


def _is_our_export(fields: dict[str, Any], edges: list[dict[str, Any]]) -> bool:
    """Version 0.1.0 did not mark its concepts. Its header, and its numbering in written order, tell its files."""
    header = [("flavor", 2), ("framework", "amr"), ("version", 1.1), ("time", fields.get("time"))]
    if list(fields.items())[1:5] != header or fields.get("tops") != [0]:
        return False
    path, declared = [0], 1
    for number, edge in enumerate(edges):
        if edge.get("id") != number or edge.get("source") not in path:
            return False
        del path[path.index(edge["source"]) + 1 :]
        if edge.get("target") == declared:
            path.append(declared)
            declared += 1
    return declared == len(fields.get("nodes") or ())


def _forwards(link: _Link) -> _Link:
    source, role, target = link
    return (target, invert_role(role), source) if is_inverted(role) else link


def _is_constant(parent: str, role: str, label: str) -> bool:
    if _BARE_VALUE.fullmatch(label) or _STRING_VALUE.fullmatch(label):
        return True
    takes_strings = _is_in_name(parent, role) or (role == ":value" and parent in _HOLDERS_OF_STRINGS)
    return label != "amr-unknown" and (takes_strings or role in _ROLES_OF_CONSTANTS)


def _is_in_name(concept: str, role: str) -> bool:
    return concept == "name" and role.startswith(":op")


def _role(name: str) -> str:
    role = normalize_role(f":{name.removeprefix(':')}")
    if not is_role(role):
        raise InputError(f"{name[:40]!r} is not a role: a role is letters, digits and hyphens")
    return role


def _constant(concept: str, role: str, value: str) -> str:
    """MRP has no quotation marks, so they go back where AMR's conventions have them."""
    is_bare = _BARE_VALUE.fullmatch(value) or (role == ":mode" and value)
    return value if is_bare and not _is_in_name(concept, role) else quote(value)
