"""The JSON of the Meaning Representation Parsing shared tasks, for AMR and word graphs: one object a line."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from typing import Any

from amrcore.alignment import CONCEPT, Alignment
from amrcore.english import tokenize
from amrcore.errors import InputError
from amrcore.formats import _word_mrp
from amrcore.formats._json import dump_line, expect, expect_list
from amrcore.formats._limits import MAX_SENTENCE_CHARACTERS, checked_sentence
from amrcore.formats._long_json import json_values
from amrcore.formats._mrp_graphs import constant_nodes, read_amr, salvage_amr
from amrcore.formats._spans import group_links
from amrcore.formats._streaming import Text
from amrcore.formats._tables import carrying_record
from amrcore.graph import Graph, invert_role, is_inverted, unquote
from amrcore.graph_kind import GraphKind
from amrcore.layout import walk
from amrcore.record import Record
from amrcore.sentence import Sentence
from amrcore.word_graph import from_record

_METADATA = ("time", "source", "provenance")


def read_records(text: Text, source: str | None) -> Iterator[Record | InputError]:
    """Read an object a line, or indented objects, or a list of objects."""
    for line, value in json_values(text):
        try:
            if isinstance(value, InputError):
                raise value
            yield _read_record(expect(value, dict, "An MRP graph"), line)
        except InputError as error:
            error.source, error.line = source, error.line or line
            error.record = str(value["id"]) if isinstance(value, dict) and "id" in value else None
            error.salvaged = _salvaged(value, line) if isinstance(value, dict) else None
            yield error


def write_record(record: Record, position: int) -> str:
    """Write one line. A record without an id is named by its position."""
    sentence: Sentence | None
    if record.kind is GraphKind.WORDS:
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
    return dump_line({**fields, **content})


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
    fields: dict[str, Any] = {"tops": [0], "nodes": list(nodes.values()), "edges": edges}
    with suppress(InputError):  # a graph past the limits will not be read at all
        for number in constant_nodes(fields):
            fields["nodes"][number]["concept"] = True
    return fields


def _read_record(fields: dict[str, Any], line: int) -> Record:
    if _word_mrp.holds_word_graph(fields):
        return carrying_record(_word_mrp.read_graph(fields), _read_metadata(fields), line)
    if _framework(fields) != "amr":
        raise InputError(f"This MRP graph's framework is {fields['framework']}: only amr, dm and psd can be read")
    if "nodes" not in fields and fields and all(isinstance(value, list) for value in fields.values()):
        raise InputError(
            "This is LEAMR's JSON, which holds alignments but no graphs: "
            "give its AMR file, and this one beside it as the alignments"
        )
    graph, ids = read_amr(fields)
    text = checked_sentence(expect(fields.get("input", ""), str, "The input"))
    sentence = tokenize(text) if text else None
    alignments = _read_anchors(fields["nodes"], ids, sentence) if sentence else []
    return Record(graph, sentence, tuple(alignments), _read_metadata(fields), line=line)


def _read_metadata(fields: dict[str, Any]) -> dict[str, str]:
    metadata = {key: fields[key] for key in _METADATA if isinstance(fields.get(key), str)}
    return {"id": str(fields["id"]), **metadata} if "id" in fields else metadata


def _salvaged(fields: dict[str, Any], line: int) -> Record | None:
    if _word_mrp.holds_word_graph(fields) or _framework(fields) != "amr" or not (graph := salvage_amr(fields)):
        return None
    text = fields.get("input")
    has_text = isinstance(text, str) and 0 < len(text) <= MAX_SENTENCE_CHARACTERS
    return Record(graph, tokenize(str(text)) if has_text else None, (), _read_metadata(fields), line=line)


def _framework(fields: dict[str, Any]) -> str:
    return str(fields.get("framework", "amr")).strip().lower()


def _read_anchors(nodes: list[dict[str, Any]], ids: dict[int, list[str]], sentence: Sentence) -> list[Alignment]:
    links = []
    starts, ends = [token.start for token in sentence.tokens], [token.end for token in sentence.tokens]
    for node in nodes:
        for anchor in expect_list(node.get("anchors"), dict, "a node's anchors"):
            start, end = (expect(anchor.get(key), int, f"An anchor's '{key}'") for key in ("from", "to"))
            tokens = range(bisect_right(ends, start), bisect_left(starts, end))
            if not tokens:
                raise InputError(f"The anchor {start}-{end} of node {node['id']} covers no word of the input")
            links += [(CONCEPT, node_id, tokens) for node_id in ids[node["id"]]]
    return group_links(links)
