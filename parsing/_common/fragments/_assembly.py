"""From a parser's fragments and links, whatever their faults, to a valid record."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from amrcore.graph import invert_role, is_inverted
from amrcore.record import Record
from parsing._common.fragments._decomposition import Decomposition, Position
from parsing._common.fragments._fragment import connected_parts
from parsing._common.graphs import Item, Relation, empty_parse, write_with_ids

_ROLES_OF_CONSTANTS = {"-": ":polarity", "+": ":polite", "imperative": ":mode", "expressive": ":mode"}


def assemble(parse: Decomposition) -> Record:
    """Build the graph and its alignments, with confidences if any span has a probability.

    An edge from a constant, a loop and a repeated edge are dropped, and a constant with two parents is written
    twice. A part that nothing joins to the top is hung from it. Spans that overlap must be the same span.
    """
    return assemble_with_ids(parse)[0]


def assemble_with_ids(parse: Decomposition) -> tuple[Record, dict[Position, str]]:
    """As `assemble`, with the id of each fragment's nodes."""
    if not parse.spans:
        return replace(empty_parse(parse.sentence), confidence=None), {}
    items, relations, numbers = _flatten(parse)
    top = None if parse.top is None else numbers[parse.top]
    if all(item.constant for item in items):
        # PENMAN cannot write a constant without a concept above it.
        items.append(replace(items[-1], label="thing", constant=False, probability=0.0))
    relations = _writable(items, relations)
    parts = connected_parts(len(items), ((edge.source, edge.target) for edge in relations))
    targets = {edge.source if edge.inverted else edge.target for edge in relations}
    roots = [min(part, key=lambda n: (items[n].constant, n in targets)) for part in parts]
    if top is None or items[top].constant:
        top = max(zip(parts, roots, strict=True), key=lambda pair: (not items[pair[1]].constant, len(pair[0])))[1]
    for part, root in zip(parts, roots, strict=True):
        if top not in part:
            relations.append(Relation(top, _fallback_role(items[root]), root, False, 0.0))
    record, ids = write_with_ids(parse.sentence, items, top, relations)
    if all(span.probability is None for span in parse.spans):
        record = replace(record, confidence=None)
    return record, {position: ids[number] for position, number in numbers.items()}


def _flatten(parse: Decomposition) -> tuple[list[Item], list[Relation], dict[Position, int]]:
    """Number the nodes in the order of the words."""
    items: list[Item] = []
    relations = []
    numbers = {}
    for index, span in sorted(enumerate(parse.spans), key=lambda entry: entry[1].start):
        fragment, probability = span.fragment, span.probability or 0.0
        for node, (label, constant) in enumerate(zip(fragment.labels, fragment.constants, strict=True)):
            numbers[index, node] = len(items)
            items.append(Item(label, constant, span.start, span.end, probability))
        for source, role, target in fragment.edges:
            inverted = target < source and not fragment.constants[target]
            relations.append(Relation(numbers[index, source], role, numbers[index, target], inverted, probability))
    for link in parse.links:
        source, target = numbers[link.source], numbers[link.target]
        relations.append(Relation(source, link.role, target, link.inverted, link.probability or 0.0))
    return items, relations, numbers


def _writable(items: list[Item], relations: Sequence[Relation]) -> list[Relation]:
    """Keep the edges that PENMAN can write, and add to ``items`` the copies of shared constants."""
    kept: dict[tuple[int, str, int], Relation] = {}
    used_constants: set[int] = set()
    for edge in relations:
        if is_inverted(edge.role) and not items[edge.target].constant:
            edge = Relation(edge.target, invert_role(edge.role), edge.source, True, edge.probability)
        key = edge.source, edge.role, edge.target
        if items[edge.source].constant or edge.source == edge.target or key in kept:
            continue
        if items[edge.target].constant:
            if edge.target in used_constants:
                items.append(items[edge.target])
                edge = replace(edge, target=len(items) - 1)
            used_constants.add(edge.target)
            edge = replace(edge, inverted=False)
        kept[key] = edge
    return list(kept.values())


def _fallback_role(item: Item) -> str:
    if item.constant and item.label[0].isdigit():
        return ":quant"
    return _ROLES_OF_CONSTANTS.get(item.label, ":mod") if item.constant else ":mod"
