"""The graph view: all that a page needs to show a record's words, graph and PENMAN, linked."""

import threading
from dataclasses import replace
from functools import lru_cache

from amrcore.check import check
from amrcore.draw import to_svg
from amrcore.edit import marks_of
from amrcore.errors import AmrError
from amrcore.formats import locate_nodes, read_graph, write_graph
from amrcore.frames import usable_frames
from amrcore.graph import Graph
from amrcore.penman_parser import MENDED
from amrcore.record import Record
from amrcore.scheme import Scheme
from amrcore.word_graph import draw_arcs
from amrweb.graphs import values
from amrweb.graphs.findings import findings_of, graph_of
from amrweb.graphs.values import Json
from amrweb.threads import only_waiting

_MOST_EDGES_OF_A_SENTENCE = 200
_large_turns = threading.Semaphore(2)


def graph_view(record: Record, scheme: Scheme | None = None, *, svg: bool = True) -> Json:
    """Describe a record that has a sentence, with the findings of its corpus's scheme, or else of AMR's."""
    sentence = record.require_sentence()
    penman = write_graph(record.graph)
    # Read back, so that the order and the picture are the same before and after saving.
    graph = graph_of(penman)
    marks = marks_of(record)
    findings = findings_of(penman, record, scheme) if scheme else check(replace(record, graph=graph), usable_frames())
    return {
        "text": sentence.text,
        "tokens": values.tokens_to_json(sentence),
        "penman": penman,
        "top": graph.top,
        "nodes": [
            {
                "id": node.id,
                "label": node.label,
                "constant": node.constant,
                "confidence": _rounded(marks.nodes.get(node.id)),
            }
            for node in graph.nodes
        ],
        "edges": [
            {
                **values.edge_to_json(edge),
                "inverted": edge.inverted,
                "declares": edge.declares,
                "confidence": _rounded(marks.edges.get(edge)),
                "by_person": edge in marks.by_person,
            }
            for edge in graph.edges
        ],
        "mentions": [
            {"node": mention.node, "start": mention.start, "end": mention.end, "declares": mention.declares}
            for mention in locate_nodes(graph)
        ],
        "alignments": values.alignments_to_json(record.alignments),
        "marks": values.confidence_to_json(marks),
        "mended": record.metadata.get(MENDED, ""),
        **_wordless(graph, scheme),
        "findings": [vars(finding) for finding in findings],
        **(_picture(record, penman, graph) if svg else {"svg": "", "svg_error": None}),
    }


def _wordless(graph: Graph, scheme: Scheme | None) -> Json:
    """Where a scheme asks for no alignments, its attributes' values are not to be marked as lacking one."""
    if scheme is None or "unaligned-node" not in scheme.definition.skipped_checks:
        return {}
    return {"wordless": [e.target for e in graph.edges if e.role in scheme.attributes and graph[e.target].constant]}


def _picture(record: Record, penman: str, graph: Graph) -> Json:
    if graph.kind.has_own_tokens:
        return {"svg": draw_arcs(record), "svg_error": None}
    if len(graph.edges) <= _MOST_EDGES_OF_A_SENTENCE:
        return _kept_picture(penman)
    with only_waiting(), _large_turns:
        return _kept_large_picture(penman)


def _draw(penman: str) -> Json:
    """A graph that is too tangled to draw can still be edited as text."""
    try:
        return {"svg": to_svg(graph_of(penman)), "svg_error": None}
    except AmrError as error:
        return {"svg": "", "svg_error": str(error)}


# Kept, since a save follows each edit. There is room for a team's.
_kept_picture = lru_cache(maxsize=512)(_draw)
_kept_large_picture = lru_cache(maxsize=8)(_draw)


def record_of_view(view: Json) -> Record:
    """The record that `graph_view` described."""
    return Record(
        read_graph(view["penman"]),
        values.sentence_from_json(view["text"], view["tokens"]),
        values.alignments_from_json(view["alignments"]),
        {MENDED: view["mended"]} if view.get("mended") else {},
        confidence=values.confidence_from_json(view["marks"]) or None,
    )


def _rounded(probability: float | None) -> float | None:
    return None if probability is None else round(float(probability), 4)
