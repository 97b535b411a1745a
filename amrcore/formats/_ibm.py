"""The three formats of IBM's transition-amr-parser: inline ``~3``, ``::alignments s~3``, and node lines."""

from __future__ import annotations

import re
from collections.abc import Iterable

from amrcore.alignment import CONCEPT, Alignment
from amrcore.errors import InputError
from amrcore.formats._blocks import Field
from amrcore.formats._metadata import comment, header
from amrcore.formats._node_lines import write_node_lines
from amrcore.formats._printing import write_graph, write_marked_graph
from amrcore.formats._spans import group_links, node_tokens, span_tokens, unbroken_spans
from amrcore.formats._syntax import Mark
from amrcore.graph import Graph
from amrcore.record import Record

_ITEM = re.compile(r"([^~]+)~(\d{1,6}(?:,\d{1,6})*)")


def fits(mark: Mark) -> bool:
    """Tell whether IBM could have written a mark: on a node, with no ``e.``, one token or a rising range."""
    numbers = mark.numbers
    is_span = len(numbers) == 1 or (len(numbers) == 2 and numbers[0] < numbers[1])
    return is_span and isinstance(mark.target, str) and mark.text[1].isdigit()


def read_marks(marks: Iterable[Mark]) -> list[Alignment]:
    """Read inline marks, where ``~2,5`` is tokens 2, 3 and 4."""
    return group_links(
        (CONCEPT, mark.target, span_tokens(*mark.numbers) if len(mark.numbers) == 2 else mark.numbers) for mark in marks
    )


def read_alignments(entry: Field, graph: Graph) -> list[Alignment]:
    """Read an ``::alignments`` line, where ``s~2,5`` is tokens 2 and 5."""
    node_of = {name: node_id for node_id, name in _names(graph).items()}
    links = []
    for item in entry.value.split():
        match = _ITEM.fullmatch(item)
        if match is None:
            raise InputError(f"{item[:40]!r} is not an IBM alignment such as s~3", line=entry.line)
        if match[1] not in node_of:
            raise InputError(f"The alignment {item} names node {match[1]}, which is not in the graph", line=entry.line)
        links.append((CONCEPT, node_of[match[1]], map(int, match[2].split(","))))
    return group_links(links)


def write_inline(record: Record) -> str:
    """Write IBM's default format."""
    marks = [
        Mark(f"~{span.start}" if len(span.tokens) == 1 else f"~{span.start},{span.end}", node_id)
        for span in reversed(unbroken_spans(record))
        for node_id in span.nodes
    ]
    return f"{header(record)}{write_marked_graph(record.graph, marks)}\n\n"


def write_with_alignments_line(record: Record) -> str:
    """Write what IBM's ``--no-isi`` does."""
    names, tokens_of = _names(record.graph), node_tokens(record.alignments)
    aligned = [node.id for node in record.graph.nodes if node.id in tokens_of]
    items = " ".join(f"{names[node_id]}~{','.join(map(str, tokens_of[node_id]))}" for node_id in aligned)
    return f"{header(record)}{comment('alignments', items)}{write_graph(record.graph)}\n\n"


def write_with_node_lines(record: Record) -> str:
    """Write what IBM's ``--jamr`` does."""
    lines = write_node_lines(record.graph, unbroken_spans(record), _names(record.graph), blank_span=False)
    return f"{header(record)}{lines}{write_graph(record.graph)}\n\n"


def _names(graph: Graph) -> dict[str, str]:
    """A concept goes by its variable. Constants are numbered in order of parent, role and value."""
    names = {node.id: node.id for node in graph.nodes if not node.constant}
    attributes = [edge for edge in graph.edges if graph[edge.target].constant]
    attributes.sort(key=lambda edge: (edge.source, edge.role, graph[edge.target].label))
    free_numbers = [str(number) for number in range(len(graph.nodes)) if str(number) not in names]
    return names | {edge.target: number for edge, number in zip(attributes, free_numbers, strict=False)}
