"""The JSON of the Meaning Representation Parsing shared tasks, for AMR and word graphs: one object a line."""

from __future__ import annotations

import json
import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from datetime import date
from typing import Any

from amrcore.alignment import CONCEPT, Alignment
from amrcore.english import tokenize
from amrcore.errors import InputError
from amrcore.formats import _word_mrp
from amrcore.formats._json import expect, expect_list, parse_json
from amrcore.formats._limits import MAX_RECORD_CHARACTERS, checked_sentence, record_too_large
from amrcore.formats._long_json import JsonReader
from amrcore.formats._printing import write_graph
from amrcore.formats._spans import group_links
from amrcore.formats._streaming import Text, head, numbered_lines
from amrcore.formats._syntax import MAX_EDGES, MAX_NODES, is_role, normalize_role, read_graph
from amrcore.formats._tables import carrying_record
from amrcore.graph import Graph, GraphBuilder, invert_role, is_inverted, quote, unquote
from amrcore.layout import walk
from amrcore.record import Record
from amrcore.sentence import Sentence
from amrcore.word_graph import from_record, is_word_graph

_METADATA = ("time", "source", "provenance")
_BARE_VALUE = re.compile(r"[-+]|[-+]?\d+(\.\d+)?([eE][-+]?\d+)?")


def read_records(text: Text, source: str | None) -> Iterator[Record | InputError]:
    """Read an object a line, or indented objects, or a list of objects."""
    for line, value in _values(text):
        try:
            if isinstance(value, InputError):
                raise value
            yield _read_record(expect(value, dict, "An MRP graph"), line)
        except InputError as error:
            error.source, error.line = source, error.line or line
            error.record = str(value["id"]) if isinstance(value, dict) and "id" in value else None
            yield error


def write_record(record: Record, position: int) -> str:
    """Write one line. A record without an id is named by its position."""
    sentence: Sentence | None
    if is_word_graph(record.graph):
        words = from_record(record)
        kind = {"flavor": 0, "framework": words.framework or "sdp", "version": 1.0}
        sentence, content = words.sentence, _word_mrp.graph_fields(words)
    else:
        kind = {"flavor": 2, "framework": "amr", "version": 1.1}
        sentence, content = record.sentence, _amr_fields(record.graph)
    fields = {"id": record.id or str(position), **kind, "time": date.today().isoformat()}
    fields.update({key: record.metadata[key] for key in _METADATA if key in record.metadata})
    if sentence is not None:
        fields["input"] = sentence.text
    line = json.dumps({**fields, **content}, ensure_ascii=False)
    return re.sub("[\x85\u2028\u2029]", lambda separator: f"\\u{ord(separator[0]):04x}", line) + "\n"


def _amr_fields(graph: Graph) -> dict[str, Any]:
    branches = list(walk(graph))
    concepts = [graph.top, *(b.child for b in branches if b.declares and not graph[b.child].constant)]
    nodes: dict[str, dict[str, Any]] = {
        node_id: {"id": number, "label": graph[node_id].label} for number, node_id in enumerate(concepts)
    }
    edges: list[dict[str, Any]] = []
    for branch in branches:
        parent = nodes[branch.parent]
        if graph[branch.child].constant:
            parent.setdefault("properties", []).append(branch.role[1:])
            parent.setdefault("values", []).append(unquote(graph[branch.child].label))
            continue
        edge = {"id": len(edges), "source": parent["id"], "target": nodes[branch.child]["id"], "label": branch.role[1:]}
        if branch.role == ":mod":
            edge["normal"] = "domain"
        elif is_inverted(branch.role) and not branch.role.startswith(":prep-"):
            edge["normal"] = invert_role(branch.role)[1:]
        edges.append(edge)
    return {"tops": [0], "nodes": list(nodes.values()), "edges": edges}


def _values(text: Text) -> Iterator[tuple[int, object]]:
    """Yield each graph's JSON, or its error, with its line. A title above the first is passed over."""
    start = head(text)
    first = re.search(r"(?m)^[^\S\n]*(?:(\[\s*\{|\{[ \t]*\n)|\{)", start)
    first_line = start.count("\n", 0, first.start() if first else 0) + 1
    if first and first[1]:
        try:
            yield from JsonReader(text, first_line).values()
        except InputError as error:
            yield first_line, error
        return
    for number, line in numbered_lines(text):
        if len(line) > MAX_RECORD_CHARACTERS:
            yield number, record_too_large(number)
        elif number >= first_line and line.strip()[:1] not in ("", "#", "`"):
            yield number, _parsed(line, number)


def _parsed(text: str, line: int) -> object:
    try:
        return parse_json(text, line)
    except InputError as error:
        return error


def _read_record(fields: dict[str, Any], line: int) -> Record:
    if _word_mrp.holds_word_graph(fields):
        return carrying_record(_word_mrp.read_graph(fields), _read_metadata(fields), line)
    if str(fields.get("framework", "amr")).strip().lower() != "amr":
        raise InputError(f"This MRP graph's framework is {fields['framework']}: only amr, dm and psd can be read")
    if "nodes" not in fields and fields and all(isinstance(value, list) for value in fields.values()):
        raise InputError(
            "This is LEAMR's JSON, which holds alignments but no graphs: "
            "give its AMR file, and this one beside it as the alignments"
        )
    nodes = expect_list(fields.get("nodes"), dict, "the nodes")
    if not nodes:
        raise InputError("This JSON object has no nodes: it is not an MRP graph, or an empty one")
    graph, variables = _read_graph(nodes, expect_list(fields.get("edges"), dict, "the edges"), fields.get("tops"))
    text = checked_sentence(expect(fields.get("input", ""), str, "The input"))
    sentence = tokenize(text) if text else None
    alignments = _read_anchors(nodes, variables, sentence) if sentence else []
    return Record(graph, sentence, tuple(alignments), _read_metadata(fields), line=line)


def _read_metadata(fields: dict[str, Any]) -> dict[str, str]:
    metadata = {key: fields[key] for key in _METADATA if isinstance(fields.get(key), str)}
    return {"id": str(fields["id"]), **metadata} if "id" in fields else metadata


def _read_graph(nodes: list[dict[str, Any]], edges: list[dict[str, Any]], tops: object) -> tuple[Graph, dict[int, str]]:
    if len(nodes) > MAX_NODES or len(edges) > MAX_EDGES:
        raise InputError(f"The graph has more than {MAX_NODES:,} nodes or {MAX_EDGES:,} edges: split it")
    builder = GraphBuilder()
    variables: dict[int, str] = {}

    def variable_of(number: object) -> str:
        if not isinstance(number, int) or number not in variables:
            raise InputError(f"An edge or the top names node {number}, which is not among the nodes")
        return variables[number]

    for node in nodes:
        number = expect(node.get("id"), int, "A node's id")
        if number in variables:
            raise InputError(f"Two nodes have the id {number}")
        concept = expect(node.get("label") or None, str, f"The label of node {number}")
        variables[number] = builder.add_concept(concept)
        roles = [_role(name) for name in expect_list(node.get("properties"), str, "a node's properties")]
        values = expect(node.get("values") or [], list, "A node's values")
        if len(roles) != len(values):
            raise InputError(f"Node {number} has {len(roles)} properties but {len(values)} values")
        for role, value in zip(roles, values, strict=True):
            builder.add_constant(variables[number], role, _constant(concept, role, str(value)))
    for edge in edges:
        role = _role(expect(edge.get("label"), str, "An edge's label"))
        builder.add_edge(variable_of(edge.get("source")), role, variable_of(edge.get("target")))
    top = next(map(variable_of, expect_list(tops, int, "the tops")), None)
    try:
        # Through its text, the graph gets a written order, and meets the same limits as any other.
        return read_graph(write_graph(builder.build(top))), variables
    except InputError as error:
        raise InputError(error.message) from error


def _role(name: str) -> str:
    role = normalize_role(f":{name.removeprefix(':')}")
    if not is_role(role):
        raise InputError(f"{name[:40]!r} is not a role: a role is letters, digits and hyphens")
    return role


def _constant(concept: str, role: str, value: str) -> str:
    """MRP has no quotation marks, so they go back where AMR's conventions have them."""
    in_name = concept == "name" and role.startswith(":op")
    return value if not in_name and (_BARE_VALUE.fullmatch(value) or (role == ":mode" and value)) else quote(value)


def _read_anchors(nodes: list[dict[str, Any]], variables: dict[int, str], sentence: Sentence) -> list[Alignment]:
    links = []
    starts, ends = [token.start for token in sentence.tokens], [token.end for token in sentence.tokens]
    for node in nodes:
        for anchor in expect_list(node.get("anchors"), dict, "a node's anchors"):
            start, end = (expect(anchor.get(key), int, f"An anchor's '{key}'") for key in ("from", "to"))
            tokens = range(bisect_right(ends, start), bisect_left(starts, end))
            if not tokens:
                raise InputError(f"The anchor {start}-{end} of node {node['id']} covers no word of the input")
            links.append((CONCEPT, variables[node["id"]], tokens))
    return group_links(links)
