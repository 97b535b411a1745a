"""An aligned graph as fragments on spans, and links between them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from amrcore.graph import Graph
from amrcore.layout import walk
from amrcore.record import Record
from amrcore.sentence import Sentence
from parsing._common.fragments._fragment import Fragment, role_order
from parsing._common.words import plain_label

Position = tuple[int, int]
"""A span's index, and a node's index in its fragment."""


@dataclass(frozen=True, slots=True)
class Placed:
    """The fragment of the tokens ``start:end``."""

    start: int
    end: int
    fragment: Fragment
    probability: float | None = field(default=None, compare=False)


@dataclass(frozen=True, slots=True)
class Link:
    """An edge between two fragments. ``role`` is as from the source; ``inverted`` has it written under its target."""

    source: Position
    role: str
    target: Position
    inverted: bool = field(default=False, compare=False)
    probability: float | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Decomposition:
    """``top`` is None where the top is not aligned. ``by_person`` has the indexes of a person's spans.

    ``node_ids`` has each span's nodes in the record that was decomposed.
    """

    sentence: Sentence
    spans: tuple[Placed, ...]
    links: tuple[Link, ...] = ()
    top: Position | None = None
    by_person: frozenset[int] = frozenset()
    node_ids: tuple[tuple[str, ...], ...] = field(default=(), compare=False)


def decompose(record: Record) -> Decomposition:
    """Cut an aligned record into spans, in the order of the words. ``:wiki`` and unaligned nodes are left out."""
    graph, places = record.graph, span_of_nodes(record)
    wiki = {edge.target for edge in graph.edges if edge.role == ":wiki" and graph[edge.target].constant}
    branches = list(walk(graph))
    members = defaultdict(list)
    for node_id in (graph.top, *(branch.child for branch in branches if branch.declares)):
        if node_id in places and node_id not in wiki:
            members[places[node_id]].append(node_id)
    ordered = {place: _canonical_order(graph, members[place]) for place in sorted(members)}
    positions = {node_id: (span, n) for span, own in enumerate(ordered.values()) for n, node_id in enumerate(own)}

    inner: list[set[tuple[int, str, int]]] = [set() for _ in ordered]
    links = []
    for branch in branches:
        source, target = positions.get(branch.edge.source), positions.get(branch.edge.target)
        if source is None or target is None or source == target:
            continue
        if source[0] == target[0]:
            inner[source[0]].add((source[1], branch.edge.role, target[1]))
        else:
            links.append(Link(source, branch.edge.role, target, inverted=branch.parent != branch.edge.source))

    spans = []
    for ((start, end), own), edges in zip(ordered.items(), inner, strict=True):
        labels, constants = tuple(plain_label(graph[n].label) for n in own), tuple(graph[n].constant for n in own)
        spans.append(Placed(start, end, Fragment(labels, constants, tuple(sorted(edges)))))
    personal = (n for span in record.concept_spans if span.by_person for n in span.nodes if n in positions)
    return Decomposition(
        record.require_sentence(),
        tuple(spans),
        tuple(dict.fromkeys(links)),
        positions.get(graph.top),
        frozenset(positions[node_id][0] for node_id in personal),
        tuple(map(tuple, ordered.values())),
    )


def span_of_nodes(record: Record) -> dict[str, tuple[int, int]]:
    """Give each aligned node one contiguous span. Where spans overlap, a person's wins, then the first."""
    places: dict[str, tuple[int, int]] = {}
    span_of_token: dict[int, tuple[int, int]] = {}
    for alignment in sorted(record.concept_spans, key=lambda span: (not span.by_person, span.start)):
        run = [token for offset, token in enumerate(alignment.tokens) if token == alignment.start + offset]
        place = next((span_of_token[token] for token in run if token in span_of_token), (run[0], run[-1] + 1))
        span_of_token.update(dict.fromkeys(range(*place), place))
        for node_id in alignment.nodes:
            places.setdefault(node_id, place)
    return places


def _canonical_order(graph: Graph, members: Sequence[str]) -> list[str]:
    """Depth first from the first concept, by role and label, so that equal fragments are written alike."""
    if len(members) == 1:
        return list(members)
    order: dict[str, None] = {}
    waiting = sorted(members, key=lambda node_id: graph[node_id].constant)[::-1]
    while waiting:
        if (node_id := waiting.pop()) in order:
            continue
        order[node_id] = None
        near = [(0, role_order(edge.role), edge.target) for edge in graph.outgoing(node_id)]
        near += [(1, role_order(edge.role), edge.source) for edge in graph.incoming(node_id)]
        near.sort(key=lambda entry: (*entry[:2], graph[entry[2]].label), reverse=True)
        waiting += [other for _, _, other in near if other in members and other not in order]
    return list(order)
