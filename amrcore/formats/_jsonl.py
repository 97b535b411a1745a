"""A record as plain data, in the shape of the API's graph view, and as a line of JSON."""

from __future__ import annotations

import json
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from amrcore import english
from amrcore.alignment import Alignment
from amrcore.errors import InputError
from amrcore.formats import _exact, _penman
from amrcore.formats._blocks import split_blocks
from amrcore.formats._json import dump_line, expect, expect_list
from amrcore.formats._limits import checked_sentence
from amrcore.formats._printing import write_graph
from amrcore.formats._syntax import read_graph
from amrcore.graph import Edge, Graph, GraphBuilder, invert_role, is_symbol
from amrcore.language import ENGLISH, tokenize
from amrcore.record import Confidence, Record
from amrcore.sentence import Sentence

Json = dict[str, Any]

OWN_KEYS = frozenset({"metadata", "error", "tokens", "penman", "top", "nodes", "edges", "alignments"})
_ENDS = ("source", "role", "target")


def tokens_to_json(sentence: Sentence) -> list[Json]:
    """Each token's text and offsets."""
    return [{"text": token.text, "start": token.start, "end": token.end} for token in sentence.tokens]


def edge_to_json(edge: Edge) -> Json:
    """An edge's source, role and target."""
    return {"source": edge.source, "role": edge.role, "target": edge.target}


def alignments_to_json(alignments: Iterable[Alignment]) -> list[Json]:
    """Each alignment's fields."""
    return [
        {
            "tokens": list(alignment.tokens),
            "nodes": list(alignment.nodes),
            "edges": [edge_to_json(edge) for edge in alignment.edges],
            "kind": alignment.kind,
            "subtype": alignment.subtype,
            "by_person": alignment.by_person,
        }
        for alignment in alignments
    ]


def write_record(record: Record) -> str:
    return dump_line(to_json(record))


def to_json(record: Record) -> Json:
    """See `Record.to_dict`."""
    graph, sentence, confidence = record.graph, record.sentence, record.confidence or Confidence({}, {})
    by_person = getattr(confidence, "by_person", ())
    return {
        "id": record.id,
        "text": sentence.text if sentence else None,
        "metadata": {key: value for key, value in record.metadata.items() if key not in ("id", "error")},
        "error": record.metadata.get("error"),
        "tokens": tokens_to_json(sentence) if sentence else [],
        "penman": write_graph(graph),
        "top": graph.top,
        "nodes": [
            {"id": node.id, "label": node.label, "constant": node.constant}
            | {"confidence": _rounded(confidence.nodes.get(node.id))}
            for node in graph.nodes
        ],
        "edges": [
            edge_to_json(edge)
            | {"inverted": edge.inverted, "declares": edge.declares}
            | {"confidence": _rounded(confidence.edges.get(edge)), "by_person": edge in by_person}
            for edge in graph.edges
        ],
        "alignments": alignments_to_json(record.alignments),
    }


def _rounded(probability: float | None) -> float | None:
    return None if probability is None else round(float(probability), 4)


def from_json(fields: Mapping[str, Any], line: int | None = None) -> Record:
    """The graph is ``penman``, or without that ``nodes`` and ``edges``. Any other key may be left out."""
    nodes, edges = (expect_list(fields.get(key), dict, f"the {key}") for key in ("nodes", "edges"))
    ids: Mapping[Hashable, str] = {}
    if fields.get("penman") is not None:
        record = _written(expect(fields["penman"], str, "The graph"))
        record = replace(record, graph=_in_order(record.graph, nodes, edges))
    elif nodes:
        graph, ids = _built(fields.get("top"), nodes, edges)
        record = Record(graph)
    else:
        raise InputError("The record has no graph: parse its sentence to get one")
    graph, sentence = record.graph, sentence_from_json(fields.get("text"), fields.get("tokens"))
    alignments = [_renamed(each, ids) for each in expect_list(fields.get("alignments"), dict, "the alignments")]
    if record.alignments and not alignments:  # of the comments in the graph's text, and they count its tokens
        sentence = record.sentence or sentence
    return Record(
        graph,
        sentence or record.sentence,
        tuple(_exact.load_alignments(alignments, graph)) or record.alignments,
        {**record.metadata, **metadata_from_json(fields)},
        _confidence(graph, nodes, edges, ids),
        line,
    )


def metadata_from_json(fields: Mapping[str, Any]) -> dict[str, str]:
    others = expect(fields.get("metadata") or {}, dict, "The metadata")
    every = {"id": fields.get("id"), **others, "error": fields.get("error")}
    return {str(key): as_text(value) for key, value in every.items() if value is not None}


def as_text(value: object) -> str:
    """Metadata is text, so any other value is kept as its JSON."""
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False, default=str)


def sentence_from_json(text: object, tokens: object, language: str = ENGLISH) -> Sentence | None:
    """``tokens`` are strings, or have their offsets. Without them, the text is tokenised."""
    listed = expect([] if tokens is None else tokens, list, "The tokens")
    if text is None and not listed:
        return None
    if listed and all(isinstance(token, str) for token in listed):
        written = " ".join(listed) if text is None else expect(text, str, "The text")
        return english.tokenize(checked_sentence(written), listed)
    written = checked_sentence(expect(text, str, "The text"))
    if not listed:
        return tokenize(written, language)
    spelt = [[each.get(key) for key in ("text", "start", "end")] for each in expect_list(listed, dict, "the tokens")]
    return _exact.load_sentence({"text": written, "tokens": spelt})


def _written(text: str) -> Record:
    blocks = list(split_blocks(text))
    try:
        if len(blocks) == 1:
            return _penman.read_record(blocks[0])
        return Record(read_graph(text))
    except InputError as error:
        place = f" (line {error.line}, column {error.column} of the graph)" if error.line and error.column else ""
        fault = InputError(error.message + place)
        fault.salvaged = _penman.salvage_record(blocks[0]) if blocks else None
        raise fault from error


def _in_order(graph: Graph, nodes: list[Json], edges: list[Json]) -> Graph:
    """Graphs are equal only with their parts in the same order, which PENMAN does not keep."""
    own_nodes = {node.id: node for node in graph.nodes}
    own_edges = {(edge.source, edge.role, edge.target): edge for edge in graph.edges}
    try:
        listed = Graph(
            graph.top,
            tuple(own_nodes[node["id"]] for node in nodes),
            tuple(
                replace(
                    own_edges[_ends(edge, {})],
                    inverted=edge.get("inverted") is True,
                    declares=edge.get("declares") is True,
                )
                for edge in edges
            ),
        )
    except (KeyError, TypeError, InputError):  # someone has changed the text, and that counts
        return graph
    return listed if write_graph(listed) == write_graph(graph) else graph


def _built(top: object, nodes: list[Json], edges: list[Json]) -> tuple[Graph, dict[Hashable, str]]:
    """The graph, and its id for each of the nodes' own."""
    labels: dict[Hashable, tuple[str, bool]] = {}
    for node in nodes:
        key = _key(node.get("id"))
        if key in labels:
            raise InputError(f"Node {key} is listed twice")
        labels[key] = expect(node.get("label"), str, f"The label of node {key}"), node.get("constant") is True
    variables = {
        key for key, (_, constant) in labels.items() if not constant and isinstance(key, str) and is_symbol(key)
    }
    builder, ids = GraphBuilder(map(str, variables)), dict[Hashable, str]()
    for key, (label, constant) in labels.items():
        if not constant:
            ids[key] = builder.add_concept(label, str(key) if key in variables else None)
    for edge in edges:
        source, target = _key(edge.get("source")), _key(edge.get("target"))
        role = ":" + expect(edge.get("role"), str, f"The role of the edge from {source} to {target}").removeprefix(":")
        if source not in ids or labels[source][1] or target not in labels:
            raise InputError(f"The edge {source} {role} {target} must lead from a concept to a node that is listed")
        if labels[target][1]:
            ids[target] = builder.add_constant(ids[source], role, labels[target][0])
        elif edge.get("inverted") is True:
            builder.add_edge(ids[target], invert_role(role), ids[source], declares=edge.get("declares") is True)
        else:
            builder.add_edge(ids[source], role, ids[target], declares=edge.get("declares") is True)
    if apart := [str(key) for key in labels if key not in ids]:
        raise InputError(f"The graph is not connected: no edge leads to {', '.join(apart)}")
    if top is not None and _key(top) not in ids:
        raise InputError(f"The top, {top}, is not a node of the graph")
    graph = builder.build(None if top is None else ids[top])
    if set(read_graph(write_graph(graph)).edges) != set(graph.edges):
        raise InputError("The graph cannot be written in PENMAN: check its labels and roles")
    places = {ids[key]: place for place, key in enumerate(labels)}
    return replace(graph, nodes=tuple(sorted(graph.nodes, key=lambda node: places.get(node.id, len(places))))), ids


def _key(value: object) -> Hashable:
    if value is None or not isinstance(value, Hashable):
        raise InputError("A node's id must be a string or a number")
    return value


def _renamed(alignment: Json, ids: Mapping[Hashable, str]) -> Json:
    """In the shape that `_exact` reads."""
    nodes = [ids.get(_key(node), node) for node in expect(alignment.get("nodes") or [], list, "An alignment's nodes")]
    edges = [list(_ends(edge, ids)) for edge in expect_list(alignment.get("edges"), dict, "an alignment's edges")]
    return {**alignment, "nodes": nodes, "edges": edges}


def _ends(edge: Json, ids: Mapping[Hashable, str]) -> tuple[Any, ...]:
    source, role, target = (_key(edge.get(key)) for key in _ENDS)
    return ids.get(source, source), role, ids.get(target, target)


def _confidence(graph: Graph, nodes: list[Json], edges: list[Json], ids: Mapping[Hashable, str]) -> Confidence | None:
    """Only of the parts that the graph still has."""
    own = {(edge.source, edge.role, edge.target): edge for edge in graph.edges}
    of_nodes = {
        node_id: _probability(node["confidence"])
        for node in nodes
        if node.get("confidence") is not None
        and (node_id := ids.get(_key(node.get("id")), node["id"])) in graph
        and graph[node_id].label == node.get("label")
    }
    kept = [(own[ends], edge) for edge in edges if (ends := _ends(edge, ids)) in own]
    of_edges = {edge: _probability(each["confidence"]) for edge, each in kept if each.get("confidence") is not None}
    if by_person := frozenset(edge for edge, each in kept if each.get("by_person") is True):
        from amrcore.edit import Marks

        return Marks(of_nodes, of_edges, by_person)
    return Confidence(of_nodes, of_edges) if of_nodes or of_edges else None


def _probability(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value <= 1:
        raise InputError("A confidence must be a number from 0 to 1")
    return float(value)
