"""JAMR's format: ``::alignments 0-1|0.0+0.0.0`` with ``::node``, ``::root`` and ``::edge`` lines."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from amrcore.alignment import REENTRANCY, Alignment
from amrcore.errors import InputError
from amrcore.formats._addresses import Addresses
from amrcore.formats._blocks import Block, Field
from amrcore.formats._metadata import comment, header
from amrcore.formats._node_lines import write_node_lines
from amrcore.formats._printing import write_graph
from amrcore.formats._spans import check_link_count, span_tokens, unbroken_spans
from amrcore.graph import Graph
from amrcore.layout import walk
from amrcore.record import Record

_ITEM = re.compile(r"(\*?)(\d{1,6})-(\d{1,6})\|([\d.]+(?:\+[\d.]+)*)")
_COREFERENCE = "coref"


def read_alignments(block: Block, graph: Graph) -> list[Alignment]:
    """Read every ``::alignments`` line. Where lines disagree, a ``::gold`` one wins, and then the later one."""
    addresses = Addresses.jamr(graph)
    gold_lines = {entry.line for entry in block.all("gold")}
    alignments: list[Alignment] = []
    tokens: set[int] = set()
    nodes: set[str] = set()
    count = 0
    for entry in sorted(block.all("alignments"), key=lambda entry: (entry.line not in gold_lines, -entry.line)):
        taken = []
        with entry.locating_errors():
            for new in _read_line(entry, graph, addresses, by_person=entry.line in gold_lines):
                check_link_count(count := count + len(new.tokens) * max(len(new.nodes), 1))
                if tokens.isdisjoint(new.tokens) and nodes.isdisjoint(new.nodes):
                    taken.append(new)
        tokens.update(token for new in taken for token in new.tokens)
        nodes.update(node_id for new in taken for node_id in new.nodes)
        alignments += taken
    return alignments


def write_record(record: Record) -> str:
    """Write a record. A person's spans are also on a ``::gold`` line, unless all are theirs and one line will do."""
    graph, spans = record.graph, unbroken_spans(record)
    addresses = Addresses.jamr(graph)
    items = [(span, _item(span, span.nodes, addresses)) for span in spans] + _coreference_items(record, addresses)
    by_person = [text for alignment, text in items if alignment.by_person]
    lines = comment("alignments", " ".join([*by_person, "::gold"])) if by_person else ""
    if not by_person or len(by_person) < len(items):
        lines += comment("alignments", " ".join(text for _, text in items))
    lines += write_node_lines(graph, spans, addresses.of_node, blank_span=True)
    return f"{header(record)}{lines}{write_graph(graph)}\n\n"


def write_items(spans: Iterable[Alignment], graph: Graph) -> str:
    """Give unbroken concept spans as the value of an ``::alignments`` line."""
    addresses = Addresses.jamr(graph)
    return " ".join(_item(span, span.nodes, addresses) for span in spans)


def _item(span: Alignment, nodes: Iterable[str], addresses: Addresses) -> str:
    paths = sorted((addresses.of_node[node_id] for node_id in nodes), key=lambda path: [*map(int, path.split("."))])
    return f"{span.start}-{span.end}|{'+'.join(paths)}"


def _coreference_items(record: Record, addresses: Addresses) -> list[tuple[Alignment, str]]:
    mentions = [found for found in record.alignments if (found.kind, found.subtype) == (REENTRANCY, _COREFERENCE)]
    child_of = {branch.edge: branch.child for branch in walk(record.graph)} if mentions else {}
    return [(found, "*" + _item(found, {child_of[edge] for edge in found.edges}, addresses)) for found in mentions]


def _read_line(entry: Field, graph: Graph, addresses: Addresses, *, by_person: bool) -> Iterator[Alignment]:
    for item in entry.value.split():
        match = _ITEM.fullmatch(item)
        if match is None:
            raise InputError(f"{item[:40]!r} is not a JAMR alignment such as 2-4|0.1+0.1.0")
        tokens = tuple(span_tokens(int(match[2]), int(match[3])))
        nodes = tuple(addresses.node_at(address) for address in match[4].split("+"))
        if match[1]:
            yield _coreference(tokens, nodes, graph, by_person=by_person)
        else:
            yield Alignment(tokens, nodes, by_person=by_person)


def _coreference(tokens: tuple[int, ...], nodes: tuple[str, ...], graph: Graph, *, by_person: bool) -> Alignment:
    """JAMR names the node, not the mention: take its bare references, or else the edge that declares it."""
    leading_to = [branch for branch in walk(graph) if branch.child in nodes]
    edges = tuple(branch.edge for branch in [branch for branch in leading_to if not branch.declares] or leading_to)
    if not edges:
        return Alignment(tokens, nodes, subtype=_COREFERENCE, by_person=by_person)
    return Alignment(tokens, edges=edges, kind=REENTRANCY, subtype=_COREFERENCE, by_person=by_person)
