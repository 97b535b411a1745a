"""MRP's JSON for graphs whose nodes are words, such as DM and PSD. It leaves out the words that have no arc."""

from __future__ import annotations

from typing import Any

from amrcore.english import tokenize
from amrcore.errors import InputError
from amrcore.formats._conllu import NOTE
from amrcore.formats._json import expect, expect_list
from amrcore.formats._limits import checked_sentence
from amrcore.formats._syntax import MAX_NODES
from amrcore.sentence import Sentence, Token
from amrcore.word_graph import Arc, Word, WordGraph


def holds_word_graph(fields: dict[str, Any]) -> bool:
    """Tell whether an MRP object is of this kind."""
    framework = _framework(fields)
    return framework in ("dm", "psd", "pas", "eud") or (fields.get("flavor") == 0 and framework not in ("", "amr"))


def read_graph(fields: dict[str, Any]) -> WordGraph:
    """Each node's anchor is a token, and the text between them is tokenised."""
    text = checked_sentence(expect(fields.get("input"), str, "The input"))
    nodes = expect_list(fields.get("nodes"), dict, "the nodes")
    if len(nodes) > MAX_NODES:
        raise InputError(f"The graph has more than {MAX_NODES:,} nodes: split it")
    tokens: list[Token] = []
    words: list[Word] = []
    places: dict[int, int] = {}

    def fill_gap(end: int) -> None:
        start = max((token.end for token in tokens), default=0)
        for token in tokenize(text[start:end]).tokens:
            tokens.append(Token(token.text, start + token.start, start + token.end))
            words.append(Word(token.text))

    def place_of(number: object) -> int:
        if not isinstance(number, int) or number not in places:
            raise InputError(f"An edge or a top names node {number}, which is not among the nodes")
        return places[number]

    for (start, end, number), node in sorted(((_anchor(node, text), node) for node in nodes), key=lambda each: each[0]):
        if number in places:
            raise InputError(f"Two nodes have the id {number}")
        fill_gap(start)
        places[number] = len(tokens)
        words.append(_word(node, text[start:end]))
        tokens.append(Token(text[start:end] or words[-1].lemma or "_", start, end))
    fill_gap(len(text))
    arcs = tuple(
        Arc(
            place_of(edge.get("source")),
            place_of(edge.get("target")),
            expect(edge.get("label"), str, "An edge's label"),
        )
        for edge in expect_list(fields.get("edges"), dict, "the edges")
    )
    tops = tuple(map(place_of, expect_list(fields.get("tops"), int, "the tops")))
    framework = _framework(fields)
    return WordGraph(Sentence(text, tuple(tokens)), tuple(words), arcs, tops, "" if framework == "sdp" else framework)


def graph_fields(graph: WordGraph) -> dict[str, Any]:
    """The tops, nodes and edges. A node's id is its token's number, from 0."""
    nodes, singletons = [], graph.singletons
    for number, (token, word) in enumerate(zip(graph.sentence.tokens, graph.words, strict=True)):
        if number not in singletons:
            facts = [(name, value) for name, value in (("pos", word.tag), ("frame", word.frame)) if value]
            facts += [note for note in word.notes if not note[0].startswith(NOTE)]
            properties = {"properties": [name for name, _ in facts], "values": [value for _, value in facts]}
            anchors = [{"from": token.start, "to": token.end}]
            nodes.append({"id": number, "label": word.lemma, **(properties if facts else {}), "anchors": anchors})
    edges = [{"source": arc.source, "target": arc.target, "label": arc.label} for arc in graph.arcs]
    return {"tops": list(graph.tops), "nodes": nodes, "edges": edges}


def _framework(fields: dict[str, Any]) -> str:
    return str(fields.get("framework", "")).strip().lower()


def _anchor(node: dict[str, Any], text: str) -> tuple[int, int, int]:
    number = expect(node.get("id"), int, "A node's id")
    anchors = expect_list(node.get("anchors"), dict, "a node's anchors")
    if not anchors:
        raise InputError(f"Node {number} has no anchor, so its word is unknown")
    starts, ends = ([expect(each.get(key), int, f"An anchor's '{key}'") for each in anchors] for key in ("from", "to"))
    if not 0 <= min(starts) <= max(ends) <= len(text):
        raise InputError(f"The anchor {min(starts)}-{max(ends)} of node {number} does not lie within the input")
    return min(starts), max(ends), number


def _word(node: dict[str, Any], form: str) -> Word:
    names = expect_list(node.get("properties"), str, "a node's properties")
    values = expect(node.get("values") or [], list, "A node's values")
    if len(names) != len(values):
        raise InputError(f"Node {node['id']} has {len(names)} properties but {len(values)} values")
    facts = dict(zip(names, map(str, values), strict=True))
    lemma = expect(node.get("label") or form, str, f"The label of node {node['id']}")
    return Word(lemma, facts.pop("pos", ""), facts.pop("frame", ""), tuple(facts.items()))
