"""The triples of faulty PENMAN, as parsers that write a token at a time leave it. Only scoring uses them."""

from __future__ import annotations

import re
from collections.abc import Iterator

from amrcore.errors import InputError
from amrcore.formats._printing import write_graph
from amrcore.formats._syntax import MAX_EDGES, MAX_NODES, TOKEN, is_role, normalize_role, read_graph
from amrcore.graph import Graph, GraphBuilder, quote

NO_CONCEPT = "amr-missing"
"""Stands for a concept that was left out."""

UNQUOTED = re.compile(r"\d+(?:[:/]\d+)+(?![^\s()~])|https?://[^\s()\"]+")  # 3/4, 10:30, a URL
_VALUES = ("symbol", "string")


def salvage_graph(text: str) -> Graph | None:
    """Read what can be read. After an unclosed string nothing is sure, so that gives None.

    >>> print(write_graph(salvage_graph("(b / bark-01 :ARG0 (b / dog :quant 3/4) :time")))
    (b / bark-01
        :ARG0 (d / dog :quant "3/4"))
    """
    tokens = list(_tokens(text))
    if ("stray", '"') in tokens or [kind for kind, _ in tokens[:3]] != ["open", "symbol", "slash"]:
        return None
    tokens += [("end", "")] * 3
    builder = GraphBuilder(reserved=[token for kind, token in tokens if kind == "symbol"])
    nodes: dict[str, str] = {}
    unclosed: list[str] = []
    branches: list[tuple[str, str, str, str]] = []  # parent, role, the child if it is known, the value as written
    role, position, count = "", 0, 0
    while tokens[position][0] != "end":
        kind, token = tokens[position]
        position += 1
        if kind == "open" and tokens[position][0] == "symbol" and tokens[position + 1][0] == "slash":
            variable, has_concept = tokens[position][1], tokens[position + 2][0] in _VALUES
            concept = tokens[position + 2][1] if has_concept else NO_CONCEPT
            # A variable that is declared again is a new node, and references after that mean the new one.
            nodes[variable] = builder.add_concept(concept, None if variable in nodes else variable)
            if unclosed:
                branches.append((unclosed[-1], role or ":missing", nodes[variable], ""))
            unclosed.append(nodes[variable])
            position, count = position + 2 + has_concept, count + 1
        elif kind == "open":  # brackets around a bare value
            unclosed.append(unclosed[-1])
            continue
        elif kind == "close" and len(unclosed) > 1:
            unclosed.pop()
        elif kind in _VALUES and role:
            branches.append((unclosed[-1], role, nodes.get(token, ""), token))
        role = (normalize_role(token) if is_role(token) else ":missing") if kind == "role" else ""
        if count > MAX_NODES or len(branches) > MAX_EDGES:
            return None
    for parent, role, child, value in branches:
        if child or value in nodes:
            builder.add_edge(parent, role, child or value, declares=not value)
        else:
            builder.add_constant(parent, role, value)
    try:
        return read_graph(write_graph(builder.build()))
    except InputError:
        return None


def _tokens(text: str) -> Iterator[tuple[str, str]]:
    position = 0
    while (match := TOKEN.match(text, position)) and (kind := match.lastgroup) and kind != "end":
        position = match.end()
        if value := UNQUOTED.match(text, match.start(kind)):
            position = value.end()
            yield "string", quote(value[0])
        elif kind not in ("comment", "mark"):
            yield kind, match[kind]
