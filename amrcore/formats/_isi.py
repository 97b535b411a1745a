"""ISI's format: ``~e.3`` marks in the graph, and the same links as ``::alignments 3-1.2 4-1.2.2.r``."""

from __future__ import annotations

import re
from collections.abc import Iterable

from amrcore.alignment import CONCEPT, REENTRANCY, RELATION, Alignment
from amrcore.errors import InputError
from amrcore.formats._addresses import Addresses
from amrcore.formats._blocks import Field
from amrcore.formats._metadata import comment, header
from amrcore.formats._printing import write_marked_graph
from amrcore.formats._spans import Link, group_links, node_tokens
from amrcore.formats._syntax import Mark
from amrcore.graph import Edge, Graph
from amrcore.record import Record

_ITEM = re.compile(r"(\d{1,6})-(\d+(?:\.\d+)*)(\.r)?")


def read_marks(marks: Iterable[Mark]) -> list[Alignment]:
    """Read inline marks, whose numbers are lists of tokens."""
    return group_links((_kind(mark), mark.target, mark.numbers) for mark in marks)


def read_alignments(entry: Field, graph: Graph) -> list[Alignment]:
    """Read an ``::alignments`` line."""
    addresses = Addresses.isi(graph)
    with entry.locating_errors():
        return group_links(_read_item(item, addresses) for item in entry.value.split())


def write_record(record: Record) -> str:
    """Write a record with both notations, as ISI's releases do."""
    addresses = Addresses.isi(record.graph)
    of_node = node_tokens(record.alignments)
    of_role, of_reference = _edge_tokens(record, RELATION), _edge_tokens(record, REENTRANCY)
    marks = [Mark(_mark_text(tokens), node_id) for node_id, tokens in of_node.items()]
    items = [(token, addresses.of_node[node_id]) for node_id, tokens in of_node.items() for token in tokens]
    for address, branch in addresses.branches.items():
        if tokens := of_role.get(branch.edge):
            marks.append(Mark(_mark_text(tokens), branch.edge))
            items += [(token, f"{address}.r") for token in tokens]
        if not branch.declares and (tokens := of_reference.get(branch.edge)):
            marks.append(Mark(_mark_text(tokens), branch.edge, on_reference=True))
            items += [(token, address) for token in tokens]
    line = comment("alignments", " ".join(f"{token}-{address}" for token, address in sorted(items)))
    return f"{header(record)}{line}{write_marked_graph(record.graph, marks)}\n\n"


def _kind(mark: Mark) -> str:
    if isinstance(mark.target, str):
        return CONCEPT
    return REENTRANCY if mark.on_reference else RELATION


def _read_item(item: str, addresses: Addresses) -> Link:
    match = _ITEM.fullmatch(item)
    if match is None:
        raise InputError(f"{item[:40]!r} is not an alignment such as 3-1.2 (ISI), 3-4|0.1 (JAMR) or s~3 (IBM)")
    tokens, node_id, branch = [int(match[1])], addresses.node_at(match[2]), addresses.branches.get(match[2])
    if match[3]:
        if branch is None:
            raise InputError(f"The alignment address {match[2]}.r is not in the graph: no edge leads to the top")
        return RELATION, branch.edge, tokens
    if branch is not None and not branch.declares:
        return REENTRANCY, branch.edge, tokens
    return CONCEPT, node_id, tokens


def _edge_tokens(record: Record, kind: str) -> dict[Edge, list[int]]:
    tokens_of: dict[Edge, set[int]] = {}
    for alignment in record.alignments:
        if alignment.kind == kind:
            for edge in alignment.edges:
                tokens_of.setdefault(edge, set()).update(alignment.tokens)
    return {edge: sorted(tokens) for edge, tokens in tokens_of.items()}


def _mark_text(tokens: Iterable[int]) -> str:
    return f"~e.{','.join(map(str, tokens))}"
