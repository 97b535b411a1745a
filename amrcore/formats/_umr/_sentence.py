"""One sentence of a UMR file as a record: its header, graph and alignments."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from amrcore.alignment import Alignment
from amrcore.document import empty_record, tier_metadata
from amrcore.errors import InputError
from amrcore.formats._limits import MAX_RECORD_CHARACTERS, record_too_large
from amrcore.formats._salvage import salvage_graph
from amrcore.formats._syntax import read_marked_graph
from amrcore.formats._umr._header import Header, read_header
from amrcore.formats._umr._sections import ALIGNMENT, GRAPH, HEADER, Block, Section
from amrcore.graph import Graph
from amrcore.layout import walk
from amrcore.record import Record

_RANGE = re.compile(r"\s*(-1|\d{1,6})(?:\s*[-–]\s*(-1|\d{1,6}))?\s*")
_MARKED_CONCEPT = re.compile(r"(\(\w+ ?/ ?)(#\w+)")  # as #Rcp, from the Prague treebanks
_UNALIGNED = ((0, 0), (-1, -1))


@dataclass(frozen=True)
class UmrSentence:
    """A section as it was read. With a ``graph_fault``, the record has what could be salvaged, or no graph."""

    section: Section
    header: Header
    record: Record
    faults: Sequence[InputError]
    graph_fault: InputError | None


def read_sentence(section: Section, source: str | None) -> UmrSentence:
    """Read a section, whatever is wrong in it."""
    faults: list[InputError] = []
    header = read_header(section[HEADER], faults)
    graph, graph_fault = _read_graph(section.get(GRAPH))
    faults += [graph_fault] if graph_fault else []
    line = section[HEADER].line + len(header.preamble)
    record = replace(empty_record(header.sentence, header.metadata | tier_metadata(header.tiers)), line=line)
    if graph is not None:
        spans = _read_alignments(section[ALIGNMENT], graph, header, faults) if ALIGNMENT in section else []
        record = replace(record, graph=graph, alignments=tuple(spans))
    for fault in faults:
        fault.source, fault.record = source, name_of(header)
    return UmrSentence(section, header, record, faults, graph_fault)


def name_of(header: Header) -> str | None:
    """Name a sentence in a message."""
    return header.metadata.get("id") or (None if header.number is None else f"snt{header.number}")


def _read_graph(block: Block | None) -> tuple[Graph | None, InputError | None]:
    if block is None or not any(block.content()):
        return None, None
    if len(text := block.text) > MAX_RECORD_CHARACTERS:
        return None, record_too_large(block.line)
    try:
        return read_marked_graph(text, block.line).graph, None
    except InputError as error:
        fault = error
        if marked := _MARKED_CONCEPT.search(text):
            line = block.line + text.count("\n", 0, marked.start())
            fault = InputError(f"A concept starts with a letter, so {marked[2][:40]} is read as a string", line=line)
        return salvage_graph(_MARKED_CONCEPT.sub(r'\1"\2"', text)), fault


def _read_alignments(block: Block, graph: Graph, header: Header, faults: list[InputError]) -> list[Alignment]:
    """Nodes with the very same tokens make one span."""
    count = len(header.sentence.tokens) if header.sentence else 0
    tokens_of: dict[str, set[int]] = {}
    for number, line in block.content():
        variable, _, ranges = (part.strip() for part in line.partition(":"))
        try:
            tokens = set(_tokens(ranges, count))
            if variable not in graph:
                raise InputError(f"The alignment names {variable[:40]}, which is not in the sentence's graph")
            tokens_of.setdefault(variable, set()).update(tokens)
        except InputError as fault:
            fault.line = number
            faults.append(fault)
    nodes_of: dict[tuple[int, ...], list[str]] = {}
    for variable, tokens in tokens_of.items():
        nodes_of.setdefault(tuple(sorted(tokens)), []).append(variable)
    by_person = header.is_aligned_by_person
    return [Alignment(span, tuple(nodes), by_person=by_person) for span, nodes in sorted(nodes_of.items()) if span]


def _tokens(ranges: str, count: int) -> Iterator[int]:
    for part in ranges.split(","):
        found = _RANGE.fullmatch(part)
        if found is None:
            raise InputError("An alignment is written like s1p: 2-3, or s1p: 0-0 for a node that has no words")
        first, last = int(found[1]), int(found[2] or found[1])
        if (first, last) in _UNALIGNED:
            continue
        if not 1 <= first <= last <= count:
            raise InputError(f"The alignment names words {first}-{last}, but the sentence has words 1-{count}")
        yield from range(first - 1, last)


def aligned_tokens(record: Record) -> dict[str, list[int]]:
    """Give each variable's tokens, in written order."""
    graph = record.graph
    declared = [graph.top, *(branch.child for branch in walk(graph) if branch.declares)]
    tokens_of: dict[str, set[int]] = {node: set() for node in declared if not graph[node].constant}
    for span in record.concept_spans if record.sentence else ():
        for variable in tokens_of.keys() & span.nodes:
            tokens_of[variable].update(span.tokens)
    return {variable: sorted(tokens) for variable, tokens in tokens_of.items()}


def alignment_lines(tokens_of: Mapping[str, Sequence[int]]) -> list[str]:
    """Write each variable's ranges, which count from 1.

    >>> alignment_lines({"s1p": [0, 1, 3], "s1n": []})
    ['s1p: 1-2,4-4', 's1n: 0-0']
    """
    lines = []
    for variable, tokens in tokens_of.items():
        firsts, lasts = ([token + 1 for token in tokens if token + step not in tokens] for step in (-1, 1))
        ranges = ",".join(f"{first}-{last}" for first, last in zip(firsts, lasts, strict=True))
        lines.append(f"{variable}: {ranges or '0-0'}")
    return lines
