"""From nodes and edges to a record that reads as an annotator would have written it."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from amrcore.alignment import Alignment
from amrcore.formats import MAX_DEPTH
from amrcore.graph import Edge, GraphBuilder, invert_role, is_symbol
from amrcore.record import Confidence, Record
from amrcore.sentence import Sentence
from parsing._common.graphs._roles import NUMBERED_ROLES, unnumbered


@dataclass(frozen=True, slots=True)
class Item:
    """A node that the tokens ``start:end`` evoke. ``attributes`` are the roles and labels of its own constants."""

    label: str
    constant: bool
    start: int
    end: int
    probability: float
    attributes: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True)
class Relation:
    """An edge between two items, by their numbers. ``inverted`` says that it reads best under its target."""

    source: int
    role: str
    target: int
    inverted: bool
    probability: float


class _Line(NamedTuple):
    """A relation as written under its parent."""

    role: str
    child: int
    probability: float


def empty_parse(sentence: Sentence) -> Record:
    """The record of a sentence with nothing in it to represent."""
    builder = GraphBuilder()
    node_id = builder.add_concept("amr-empty")
    alignments = (Alignment(tuple(range(len(sentence.tokens))), (node_id,)),) if sentence.tokens else ()
    return Record(builder.build(), sentence, alignments, confidence=Confidence({node_id: 1.0}, {}))


def write_record(sentence: Sentence, items: Sequence[Item], top: int, relations: Sequence[Relation]) -> Record:
    """Build the graph, its alignments and its confidences. An item that no edge joins to the top is left out."""
    return write_with_ids(sentence, items, top, relations)[0]


def write_with_ids(
    sentence: Sentence, items: Sequence[Item], top: int, relations: Sequence[Relation]
) -> tuple[Record, dict[int, str]]:
    """As `write_record`, with each item's node id."""
    lines, declared_under = _lay_out(items, top, relations)
    _limit_depth(lines, declared_under, top)
    # A variable that is also a bare constant's label would be read back as a reference.
    builder = GraphBuilder(reserved=[item.label for item in items if item.constant and is_symbol(item.label)])
    variables: dict[int, str] = {}
    constants: dict[int, str] = {}
    owners: dict[str, Item] = {}
    edges: dict[Edge, float] = {}

    def variable(number: int) -> str:
        if number not in variables:
            variables[number] = builder.add_concept(items[number].label)
            owners[variables[number]] = items[number]
        return variables[number]

    def add_constant(parent: int, role: str, label: str, owner: Item, probability: float) -> str:
        node_id = builder.add_constant(variable(parent), role, label)
        owners[node_id], edges[Edge(variable(parent), role, node_id)] = owner, probability
        return node_id

    def declare(number: int) -> list[tuple[int, _Line]]:
        variable(number)
        for role, label in items[number].attributes:
            add_constant(number, role, label, items[number], items[number].probability)
        return [(number, line) for line in reversed(lines[number])]

    waiting = declare(top)
    while waiting:
        parent, (role, child, probability) = waiting.pop()
        if items[child].constant:
            constants[child] = add_constant(parent, role, items[child].label, items[child], probability)
            continue
        declares = declared_under.get(child) == parent
        edges[builder.add_edge(variable(parent), role, variable(child), declares=declares)] = probability
        if declares:
            del declared_under[child]
            waiting += declare(child)

    members = defaultdict(list)
    for node_id, item in owners.items():
        members[item.start, item.end].append(node_id)
    alignments = tuple(Alignment(tuple(range(*span)), tuple(nodes)) for span, nodes in sorted(members.items()))
    confidence = Confidence({node_id: item.probability for node_id, item in owners.items()}, edges)
    return Record(builder.build(), sentence, alignments, confidence=confidence), variables | constants


def _lay_out(
    items: Sequence[Item], top: int, relations: Sequence[Relation]
) -> tuple[dict[int, list[_Line]], dict[int, int]]:
    """Give each node's lines, and the parent that declares it: the nearest to the top, turning few edges round."""
    roles = _numbered_roles(items, relations)
    ends = {edge: (edge.target, edge.source) if edge.inverted else (edge.source, edge.target) for edge in relations}
    declared_under = {top: -1}
    while any(parent not in declared_under or child not in declared_under for parent, child in ends.values()):
        level = [pair for pair in ends.values() if pair[0] in declared_under and pair[1] not in declared_under]
        if not level:
            leaving = (e for e, pair in ends.items() if pair[1] in declared_under and pair[0] not in declared_under)
            turned = max(leaving, key=lambda edge: (not items[edge.target].constant, edge.probability))
            ends[turned] = ends[turned][1], ends[turned][0]
            level = [ends[turned]]
        for parent, child in sorted(level):
            declared_under.setdefault(child, parent)

    lines: dict[int, list[_Line]] = {number: [] for number in range(len(items))}
    for edge, (parent, child) in ends.items():
        role = roles[edge] if parent == edge.source else invert_role(roles[edge])
        lines[parent].append(_Line(role, child, edge.probability))
    for own in lines.values():
        own.sort(key=_reading_order)
    return lines, declared_under


def _limit_depth(lines: dict[int, list[_Line]], declared_under: dict[int, int], top: int) -> None:
    """A word repeated many times may be parsed as a chain too deep to be read back. Its tail hangs from the top."""
    depths = {-1: -1}
    for child, parent in declared_under.items():
        if depths[parent] == MAX_DEPTH:
            lines[parent] = [line for line in lines[parent] if line.child != child]
            lines[top].append(_Line(":mod", child, 0.0))
            declared_under[child] = parent = top
        depths[child] = depths[parent] + 1


def _numbered_roles(items: Sequence[Item], relations: Sequence[Relation]) -> dict[Relation, str]:
    """Number ``:op`` and ``:snt`` in the order of the words (thesis, section 4.4, note 4)."""
    counts: Counter[tuple[int, str]] = Counter()
    given = [(number, role) for number, item in enumerate(items) for role, _ in item.attributes]
    for source, role in (*given, *((edge.source, edge.role) for edge in relations)):
        if (stem := unnumbered(role)) != role and stem in NUMBERED_ROLES:
            counts[source, stem] = max(counts[source, stem], int(role.removeprefix(stem)))
    roles = {edge: edge.role for edge in relations}
    for edge in sorted(relations, key=lambda edge: edge.target):
        if edge.role in NUMBERED_ROLES:
            counts[edge.source, edge.role] += 1
            roles[edge] = f"{edge.role}{counts[edge.source, edge.role]}"
    return roles


def _reading_order(line: _Line) -> tuple[int, str, int]:
    if line.role in (":polarity", ":mode", ":name", ":quant"):
        return 0, "", line.child
    if line.role.startswith(":ARG") and not line.role.endswith("-of"):
        return 1, line.role, line.child
    if unnumbered(line.role) in NUMBERED_ROLES:
        return 2, line.role.zfill(12), line.child
    return 3, "", line.child
