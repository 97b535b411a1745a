"""LEAMR's JSON: alignments by sentence id, for graphs that are kept in another file."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack
from dataclasses import replace
from itertools import chain
from tempfile import TemporaryFile
from typing import Any

from amrcore.alignment import CONCEPT, REENTRANCY, RELATION, Alignment
from amrcore.disk_map import DiskMap
from amrcore.errors import InputError
from amrcore.formats import _penman
from amrcore.formats._addresses import Addresses
from amrcore.formats._blocks import split_blocks
from amrcore.formats._json import expect, expect_list
from amrcore.formats._long_json import JsonReader
from amrcore.formats._losses import Loss, OnLoss
from amrcore.formats._streaming import Text, normalized
from amrcore.formats._syntax import normalize_role
from amrcore.graph import Edge, Graph, invert_role
from amrcore.record import Record

_DUPLICATE = "duplicate"
_FILES = {CONCEPT: "subgraph", RELATION: "relation", REENTRANCY: "reentrancy"}


def read_leamr(
    graphs: Text,
    alignments: Iterable[Text] | Mapping[str, Text],
    *,
    listed_only: bool = False,
    by_person: bool = False,
    source: str | None = None,
) -> Iterator[Record | InputError]:
    """Read the text of an AMR file, with the alignments in the texts of LEAMR's JSON files.

    Records that no JSON file lists come as they are, or with ``listed_only`` not at all. An id with no graph
    gives an error at the end. ``by_person`` says that the files are gold. Tokens are those of ``::tok``,
    or else the words between spaces. Give the texts by file name to have a faulty file named.
    """
    entries: DiskMap[list[Any]] = DiskMap()
    named = alignments.items() if isinstance(alignments, Mapping) else ((None, text) for text in alignments)
    for file, text in named:
        try:
            _collect(JsonReader(normalized(text)), entries)
        except InputError as error:
            error.source = file
            yield error
            return
    names = _Names()
    for block in split_blocks(normalized(graphs)):
        name = names.next(block.get("id"))
        listed = entries.pop(name, None)
        if listed is None and listed_only:
            continue
        try:
            record = _penman.read_record(block, aligned_elsewhere=listed is not None)
            yield record if listed is None else _with_entries(record, listed, by_person=by_person)
        except InputError as error:
            yield block.locate(error, source)
    for name in entries:
        yield InputError("The alignments name this id, but no graph has it", source=source, record=name)


def _collect(reader: JsonReader, entries: DiskMap[list[Any]]) -> None:
    if reader.peek() != "{":
        raise InputError("A LEAMR file must be an object: JSON with a list of alignments for each id")
    in_this_file: DiskMap[bool] = DiskMap()
    for record_id, listed in reader.items():
        if record_id in in_this_file:
            raise InputError("The file lists this id twice", record=record_id)
        in_this_file[record_id] = True
        entries[record_id] = entries.get(record_id, []) + expect(listed, list, f"In a LEAMR file, {record_id}")


def write_records(records: Iterable[Record], on_loss: OnLoss | None) -> Iterator[str]:
    """Write one object with all three kinds of alignment, a record a line."""
    yield "{"
    for position, name, record in _named(records, on_loss, with_graphs=False):
        yield _member(position, name, record, record.alignments)
    yield "\n}\n"


def write_leamr(
    records: Iterable[Record], stem: str = "corpus", *, on_loss: OnLoss | None = None
) -> Iterator[tuple[str, str]]:
    """Yield the name and the chunks of each file of a LEAMR release, a file after another.

    First comes the AMR file, with ids and tokens, and then a JSON file for each kind of alignment.
    """
    with ExitStack() as stack:
        # The records may be too many to hold, and can be read only once.
        spools = {kind: stack.enter_context(TemporaryFile("w+", encoding="utf-8", newline="")) for kind in _FILES}
        yield f"{stem}.txt", ""
        for position, name, record in _named(records, on_loss, with_graphs=True):
            bare = replace(record, alignments=(), metadata={**record.metadata, "id": record.id or name})
            yield f"{stem}.txt", _penman.write_record(bare)
            for kind, spool in spools.items():
                spool.write(_member(position, name, record, [each for each in record.alignments if each.kind == kind]))
        for kind, spool in spools.items():
            spool.seek(0)
            for chunk in chain(["{"], spool, ["\n}\n"]):
                yield f"{stem}.{_FILES[kind]}_alignments.json", chunk


def _named(
    records: Iterable[Record], on_loss: OnLoss | None, *, with_graphs: bool
) -> Iterator[tuple[int, str, Record]]:
    names = _Names()
    for position, record in enumerate(records, 1):
        name = names.next(record.id)
        if on_loss is not None:
            for message in _losses(record, name, with_graphs=with_graphs):
                on_loss(Loss(position, record.id, message))
        yield position, name, record


def _member(position: int, name: str, record: Record, alignments: Iterable[Alignment]) -> str:
    addresses = Addresses.isi(record.graph)
    entries = json.dumps([_entry(alignment, record, addresses) for alignment in alignments], ensure_ascii=False)
    return f"{',' if position > 1 else ''}\n{json.dumps(name, ensure_ascii=False)}: {entries}"


class _Names:
    """Gives each record a key of its own: its id, its place if it has none, and ``id#2`` for a repeat."""

    def __init__(self) -> None:
        self._counts: DiskMap[int] = DiskMap()
        self._position = 0

    def next(self, record_id: str | None) -> str:
        self._position += 1
        name = base = record_id or str(self._position)
        while name in self._counts:
            self._counts[base] += 1
            name = f"{base}#{self._counts[base]}"
        self._counts[name] = 1
        return name


def _with_entries(record: Record, entries: list[Any], *, by_person: bool) -> Record:
    addresses = Addresses.isi(record.graph)
    alignments = []
    for entry in entries:
        if isinstance(entry, list):  # *.spans.json only groups tokens
            continue
        fields = expect(entry, dict, "A LEAMR alignment")
        kind, subtype = _read_type(expect(fields.get("type"), str, "An alignment's type"))
        tokens = tuple(expect_list(fields.get("tokens"), int, "an alignment's tokens"))
        nodes = tuple(map(addresses.node_at, expect_list(fields.get("nodes"), str, "an alignment's nodes")))
        listed = expect_list(fields.get("edges"), list, "an alignment's edges")
        edges = [edge for triple in listed for edge in _read_edges(triple, record.graph, addresses)]
        # A subgraph's own edges follow from its nodes.
        edges = [edge for edge in edges if kind != CONCEPT or not {edge.source, edge.target} <= set(nodes)]
        if tokens and (nodes if kind == CONCEPT else edges):
            person = by_person or fields.get("by_person") is True
            alignments.append(Alignment(tokens, nodes, tuple(dict.fromkeys(edges)), kind, subtype, person))
    return replace(record, alignments=tuple(alignments))


def _read_type(name: str) -> tuple[str, str]:
    kind, _, subtype = name.partition(":")
    if kind in ("subgraph", "dupl-subgraph"):
        return CONCEPT, "" if kind == "subgraph" else _DUPLICATE
    if kind not in (RELATION, REENTRANCY):
        raise InputError(f"{name!r} is not a LEAMR type: use subgraph, dupl-subgraph, relation or reentrancy:KIND")
    return kind, subtype


def _read_edges(triple: list[Any], graph: Graph, addresses: Addresses) -> list[Edge]:
    match triple:
        case [str(first), str() | None as role, str(second)]:
            parent, child = addresses.node_at(first), addresses.node_at(second)
        case _:
            raise InputError("A LEAMR edge is an address, a role or null, and an address")
    role = role and normalize_role(f":{role.removeprefix(':')}")
    forward = [edge for edge in graph.outgoing(parent) if edge.target == child and role in (None, edge.role)]
    backward = [e for e in graph.incoming(parent) if e.source == child and role in (None, invert_role(e.role))]
    written_here = [edge for edge in forward if not edge.inverted] + [edge for edge in backward if edge.inverted]
    if not forward and not backward:
        raise InputError(f"The alignments name an edge from {first} to {second}, which is not in the graph")
    return written_here or forward + backward


def _entry(alignment: Alignment, record: Record, addresses: Addresses) -> dict[str, Any]:
    nodes, edges = set(alignment.nodes), list(alignment.edges)
    if alignment.kind == CONCEPT:
        name = "dupl-subgraph" if alignment.subtype == _DUPLICATE else "subgraph"
        edges += [edge for node in alignment.nodes for edge in record.graph.outgoing(node) if edge.target in nodes]
    else:
        name = f"{alignment.kind}:{alignment.subtype}".removesuffix(":")
    entry: dict[str, Any] = {
        "type": name,
        "tokens": alignment.tokens,
        "nodes": sorted(addresses.of_node[node_id] for node_id in nodes),
        "edges": [
            [addresses.of_node[branch.parent], branch.role, addresses.of_node[branch.child]]
            for branch in addresses.branches.values()
            if branch.edge in edges
        ],
    }
    if record.sentence is not None:
        entry["string"] = " ".join(record.sentence.words[token] for token in alignment.tokens)
    if alignment.by_person:
        entry["by_person"] = True
    return entry


def _losses(record: Record, name: str, *, with_graphs: bool) -> Iterator[str]:
    if not record.id:
        yield "its id is missing, so its position stands for one"
    elif name != record.id:
        yield "its id is repeated, so the JSON lists it as id#2, id#3 and so on"
    sentence = record.sentence
    if not with_graphs and record.alignments and sentence and list(sentence.words) != sentence.text.split():
        yield "its tokens are not the words between spaces: keep an AMR file with ::tok beside the JSON"
    if any(span.subtype not in ("", _DUPLICATE) for span in record.concept_spans):
        yield "the subtypes of its alignments are not kept"
