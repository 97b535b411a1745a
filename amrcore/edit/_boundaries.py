"""Moving a sentence boundary: splitting a record in two, and joining two."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import count

import networkx as nx

from amrcore.edit._draft import follow
from amrcore.edit._marks import Marks, marks_of
from amrcore.edit._wording import Wording, join_sentences, split_sentence
from amrcore.formats import read_graph, write_graph
from amrcore.graph import Edge, Graph, GraphBuilder, Node
from amrcore.record import Record
from amrcore.sentence import Sentence

_SEVERAL = "multi-sentence"
_MEMBER = re.compile(r":op\d+")


def split_record(record: Record, offset: int) -> tuple[Record | None, Record | None]:
    """Cut a record in two. Each node goes with its words, and one that has none goes with its branch.

    Edges across the cut are lost, except a re-entrancy, whose concept is copied. Branches that the cut has parted are
    put under ``multi-sentence``.

    Args:
        record: A record that has a sentence.
        offset: The character that the second part begins at.

    Returns:
        The two parts. One that has no node is None.

    >>> from amrcore.alignment import Alignment
    >>> from amrcore.english import tokenize
    >>> graph = read_graph("(m / multi-sentence :snt1 (o / owl) :snt2 (b / bat))")
    >>> record = Record(graph, tokenize("Owls. Bats."), (Alignment((0,), ("o",)), Alignment((2,), ("b",))))
    >>> [(part.sentence.text, write_graph(part.graph)) for part in split_record(record, 6)]
    [('Owls.', '(o / owl)'), ('Bats.', '(b / bat)')]
    """
    first, second = split_sentence(record.require_sentence(), offset)
    # Read back, so that each edge knows whether it declares its child.
    record = replace(record, graph=read_graph(write_graph(record.graph)))
    sides = _sides(record, first)
    early, late = ({node for node in sides if sides[node] == side} for side in (0, 1))
    return _part(record, early, first), _part(record, late, second)


def join_records(first: Record | Sentence, second: Record | Sentence, gap: str = " ") -> Record:
    """Make one record of two, with both graphs under ``multi-sentence``.

    Args:
        first: The earlier record, or only its sentence if it has no graph.
        second: The later one, likewise. Its variables are renamed where they clash. One of the two must have a graph.
        gap: What stands between the two texts.

    >>> from amrcore.english import tokenize
    >>> owl, otter = (Record(read_graph(f"(o / {word})"), tokenize(word)) for word in ("owl", "otter"))
    >>> [node.id for node in join_records(owl, otter).graph.nodes]
    ['m', 'o', 'o2']
    """
    one, other = (each.require_sentence() if isinstance(each, Record) else each for each in (first, second))
    parts = [
        replace(each, sentence=wording.sentence, alignments=wording.move(each.alignments))
        for each, wording in zip((first, second), join_sentences(one, other, gap), strict=True)
        if isinstance(each, Record)
    ]
    if len(parts) == 1:
        return parts[0]
    early, late = parts[0], _renamed_apart(parts[1], parts[0].graph)
    nodes, edges = [*early.graph.nodes, *late.graph.nodes], [*early.graph.edges, *late.graph.edges]
    own, theirs = marks_of(early), marks_of(late)
    marks = Marks({**own.nodes, **theirs.nodes}, {**own.edges, **theirs.edges}, own.by_person | theirs.by_person)
    graph = _under_one_top(nodes, edges, [early.graph.top, late.graph.top])
    return replace(early, graph=graph, alignments=early.alignments + late.alignments, confidence=marks or None)


def _written(edge: Edge) -> tuple[str, str]:
    """An edge's parent and child in PENMAN."""
    return (edge.target, edge.source) if edge.inverted else (edge.source, edge.target)


def _sides(record: Record, first: Wording) -> dict[str, int]:
    """0 or 1 for each node, but for a ``multi-sentence`` top that has branches on both sides."""
    graph = record.graph
    tree = nx.DiGraph(_written(edge) for edge in graph.edges if edge.declares)
    tree.add_node(graph.top)
    spoken = {node: int(not first.places[span.start]) for span in record.concept_spans for node in span.nodes}
    sides: dict[str, int] = {}
    for node in nx.dfs_preorder_nodes(tree, graph.top):
        parent = next(tree.predecessors(node), "")
        own = [] if graph[node].constant else [node] if node in spoken else sorted(nx.descendants(tree, node))
        votes = Counter(spoken[each] for each in own if each in spoken)
        sides[node] = int(votes[1] > votes[0]) if votes else sides.get(parent, 0)
    branches = {sides[child] for child in tree.successors(graph.top) if not graph[child].constant}
    if graph[graph.top].label == _SEVERAL and len(branches) == 2:
        dropped = {graph.top, *(child for child in tree.successors(graph.top) if graph[child].constant)}
        return {node: side for node, side in sides.items() if node not in dropped}
    return sides


def _part(record: Record, own: set[str], wording: Wording) -> Record | None:
    if not own:
        return None
    graph = record.graph
    edges = [
        edge for edge in graph.edges if (ends := _written(edge))[0] in own and (ends[1] in own or not edge.declares)
    ]
    copied = {_written(edge)[1] for edge in edges} - own
    # In UMR, these are all that a pronoun is.
    edges += [
        e for e in graph.edges if e.source in copied and e.role.startswith(":refer-") and graph[e.target].constant
    ]
    stay = _without_gaps(graph, edges)
    edges = list(stay.values())
    kept = own.union(_written(edge)[1] for edge in edges)
    pieces = nx.Graph((edge.source, edge.target) for edge in edges)
    pieces.add_nodes_from(kept)
    order = [node.id for node in graph.nodes if node.id in own and not node.constant]
    tops = sorted(
        (min(piece.intersection(order), key=order.index) for piece in nx.connected_components(pieces)), key=order.index
    )
    part = _under_one_top([node for node in graph.nodes if node.id in kept], edges, tops)
    ids = {node: node for node in own}
    alignments = wording.move(follow(record.alignments, ids, stay.get))
    return Record(part, wording.sentence, alignments, record.metadata, marks_of(record).follow(ids, stay.get) or None)


def _without_gaps(graph: Graph, kept: list[Edge]) -> dict[Edge, Edge]:
    """What each edge becomes, once the lists that have lost members are counted from ``:op1`` again."""
    stay = {edge: edge for edge in kept}
    members = [edge for edge in graph.edges if _MEMBER.fullmatch(edge.role)]
    for owner in {edge.source for edge in members if edge not in stay}:
        left = sorted((e for e in members if e.source == owner and e in stay), key=lambda e: (len(e.role), e.role))
        if not any(graph[edge.target].constant for edge in left):  # a constant's id has its role
            stay.update({edge: replace(edge, role=f":op{number}") for number, edge in enumerate(left, 1)})
    return stay


def _under_one_top(nodes: list[Node], edges: list[Edge], tops: list[str]) -> Graph:
    top, *others = tops
    if others and Node(top, _SEVERAL) not in nodes:
        top, others = _fresh_variable(_SEVERAL, (node.id for node in nodes)), tops
        nodes = [Node(top, _SEVERAL), *nodes]
    taken = {edge.role for edge in edges if edge.source == top}
    roles = (role for number in count(1) if (role := f":snt{number}") not in taken)
    return Graph(top, tuple(nodes), (*edges, *(Edge(top, next(roles), each, declares=True) for each in others)))


def _fresh_variable(concept: str, taken: Iterable[str]) -> str:
    return GraphBuilder(reserved=taken).add_concept(concept)


def _renamed_apart(record: Record, other: Graph) -> Record:
    graph = record.graph
    ids: dict[str, str] = {}
    for node in (node for node in graph.nodes if not node.constant):
        taken = (*(each.id for each in (*graph.nodes, *other.nodes)), *ids.values())
        ids[node.id] = _fresh_variable(node.label, taken) if node.id in other else node.id
    for edge in (edge for edge in graph.edges if graph[edge.target].constant):
        ids[edge.target] = ids[edge.source] + edge.target.removeprefix(edge.source)
    return _renamed(record, ids)


def _renamed(record: Record, ids: Mapping[str, str]) -> Record:
    graph = record.graph
    edges = {edge: replace(edge, source=ids[edge.source], target=ids[edge.target]) for edge in graph.edges}
    nodes = tuple(replace(node, id=ids[node.id]) for node in graph.nodes)
    return replace(
        record,
        graph=Graph(ids[graph.top], nodes, tuple(edges[edge] for edge in graph.edges)),
        alignments=follow(record.alignments, ids, edges.get),
        confidence=marks_of(record).follow(ids, edges.get) or None,
    )
