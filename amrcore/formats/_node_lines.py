"""The tab-separated ``::node``, ``::root`` and ``::edge`` lines of JAMR, which IBM writes with ids of its own."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping

from amrcore.alignment import CONCEPT, Alignment
from amrcore.errors import InputError
from amrcore.formats._blocks import Block, Field
from amrcore.formats._spans import group_links, span_tokens
from amrcore.formats._syntax import normalize_role
from amrcore.graph import Graph, invert_role, unquote
from amrcore.layout import walk

_SPACED_FIELD = re.compile(r'"(?:[^"\\]|\\.)*+"|\S+')
_SPAN = re.compile(r"(\d{1,6})-(\d{1,6})")
_COMPARED_DEPTH = 8

_Links = dict[str, list[tuple[str, str]]]
"""Each node's roles and neighbours, in both directions."""


def write_node_lines(graph: Graph, spans: Iterable[Alignment], ids: Mapping[str, str], *, blank_span: bool) -> str:
    """Write the lines. With ``blank_span``, an unaligned node has an empty last field, as in JAMR."""
    span_of = {node_id: f"\t{span.start}-{span.end}" for span in reversed(list(spans)) for node_id in span.nodes}
    labels = {node.id: " ".join(node.label.split()) for node in graph.nodes}
    branches = list(walk(graph))
    unaligned = "\t" if blank_span else ""
    lines = [
        f"node\t{ids[node_id]}\t{labels[node_id]}{span_of.get(node_id, unaligned)}"
        for node_id in (graph.top, *(branch.child for branch in branches if branch.declares))
    ]
    lines.append(f"root\t{ids[graph.top]}\t{labels[graph.top]}")
    for branch in branches:
        parent, child = branch.parent, branch.child
        lines.append(f"edge\t{labels[parent]}\t{branch.role[1:]}\t{labels[child]}\t{ids[parent]}\t{ids[child]}\t")
    return "".join(f"# ::{line}\n" for line in lines)


def read_node_lines(block: Block, graph: Graph) -> list[Alignment]:
    """Read the spans of the ``::node`` lines, whose ids need have nothing to do with the graph's variables."""
    nodes = [(entry, _fields(entry, 2, "an id, a label and a span")) for entry in block.all("node")]
    labels = {listed: _plain(label) for _, (listed, label, *_) in nodes}
    links: _Links = {listed: [] for listed in labels}
    for entry in block.all("edge"):
        _, role, _, source, target, *_ = _fields(entry, 5, "a label, a role, a label and two ids")
        if source in links and target in links:
            _link(links, source, normalize_role(f":{role.removeprefix(':')}"), target)
    root = (block.get("root") or "").split()[:1] or list(labels)
    node_of = _match_nodes(graph, root[0], labels, links)
    found = []
    for entry, (listed, label, *rest) in nodes:
        if rest:
            with entry.locating_errors():
                span = _SPAN.fullmatch(rest[0])
                if span is None:
                    raise InputError(f"{rest[0][:40]!r} is not a span such as 2-4")
                if listed not in node_of:
                    raise InputError(f"The node {listed} ({label}) is not at that place in the graph below")
                found.append((CONCEPT, node_of[listed], span_tokens(int(span[1]), int(span[2]))))
    return group_links(found)


def _fields(entry: Field, least: int, expected: str) -> list[str]:
    # An editor may have turned the tabs into spaces.
    fields = entry.value.split("\t") if "\t" in entry.value else _SPACED_FIELD.findall(entry.value)
    if len(fields) < least:
        raise InputError(f"A ::{entry.key} line holds {expected}, with tabs between", line=entry.line)
    return [text.strip() for text in fields]


def _plain(label: str) -> str:
    return " ".join(unquote(label).split())


def _link(links: _Links, source: str, role: str, target: str) -> None:
    links[source].append((role, target))
    links[target].append((invert_role(role), source))


def _match_nodes(graph: Graph, root: str, labels: Mapping[str, str], links: _Links) -> dict[str, str]:
    """Walk down both graphs from their tops. Among like-named children, ids decide, and then surroundings."""
    own_labels = {node.id: _plain(node.label) for node in graph.nodes}
    own_links: _Links = {node_id: [] for node_id in own_labels}
    for edge in graph.edges:
        _link(own_links, edge.source, edge.role, edge.target)
    if labels.get(root) != own_labels[graph.top]:
        return {}
    shapes, own_shapes = _shapes(labels, links), _shapes(own_labels, own_links)
    listed_as, node_of = {graph.top: root}, {root: graph.top}
    for branch in walk(graph):
        child = branch.child
        if branch.declares and branch.parent in listed_as:
            candidates = [
                listed
                for role, listed in links[listed_as[branch.parent]]
                if role == branch.role and listed not in node_of and labels[listed] == own_labels[child]
            ]
            if candidates:
                best = max(candidates, key=lambda listed: (shapes[listed] == own_shapes[child], listed == child))
                listed_as[child], node_of[best] = best, child
    return node_of


def _shapes(labels: Mapping[str, str], links: _Links) -> dict[str, int]:
    """Give nodes equal numbers where their surroundings are equal."""
    shapes = {node_id: hash(label) for node_id, label in labels.items()}
    for _ in range(_COMPARED_DEPTH):
        shapes = {
            node_id: hash((shape, *sorted((role, shapes[other]) for role, other in links[node_id])))
            for node_id, shape in shapes.items()
        }
    return shapes
