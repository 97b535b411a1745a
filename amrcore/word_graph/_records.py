"""A word graph as a record, so that whatever stores, edits or trains on records can carry it.

The top is ``(g / word-graph)``. Under it each token is a ``:word``, whose concept is its lemma and whose span is
that token, and each top is also a ``:top``. An edge between two words is an arc, and a constant is a fact about a word.
"""

from __future__ import annotations

from collections.abc import Mapping

from amrcore.alignment import Alignment
from amrcore.english import tokenize
from amrcore.graph import Edge, Graph, GraphBuilder, is_symbol, quote, unquote
from amrcore.graph_kind import WORD_GRAPH_CONCEPT, GraphKind
from amrcore.record import Confidence, Record
from amrcore.sentence import Sentence
from amrcore.word_graph._labels import label_of_role, role_of_label
from amrcore.word_graph._values import Arc, Word, WordGraph

TOP_ROLE = ":top"
"""The role from the record's top to each top of its word graph."""


def is_word_graph(graph: Graph) -> bool:
    """Tell whether a graph's `kind` is ``WORDS``."""
    return graph.kind is GraphKind.WORDS


def to_record(graph: WordGraph, probabilities: Mapping[Arc, float] | None = None) -> Record:
    """Give the record, with the arcs' probabilities as its confidences.

    >>> from amrcore.formats import write_graph
    >>> owls = WordGraph(tokenize("Owls hunt"), (Word("owl", "NNS"), Word("hunt")), (Arc(1, 0, "ARG1"),), (1,), "dm")
    >>> print(write_graph(to_record(owls).graph))
    (g / word-graph :framework "dm"
        :word (w1 / owl :pos "NNS")
        :word (w2 / hunt
            :ARG1 w1)
        :top w2)
    >>> from_record(to_record(owls)) == owls
    True
    """
    builder = GraphBuilder()
    top = builder.add_concept(WORD_GRAPH_CONCEPT, "g")
    if graph.framework:
        builder.add_constant(top, ":framework", quote(graph.framework))
    arcs_from: dict[int, list[Arc]] = {}
    for arc in graph.arcs:
        arcs_from.setdefault(arc.source, []).append(arc)
    spans = []
    edges: dict[Arc, Edge] = {}
    for token, word in enumerate(graph.words):
        node = builder.add_concept(_concept(word.lemma), _variable(token))
        builder.add_edge(top, ":word", node, declares=True)
        facts = [(name, value) for name, value in (("pos", word.tag), ("frame", word.frame)) if value]
        constants = [
            builder.add_constant(node, role_of_label(name), quote(value)) for name, value in (*facts, *word.notes)
        ]
        spans.append(Alignment((token,), (node, *constants)))
        for arc in arcs_from.get(token, ()):
            edges[arc] = builder.add_edge(node, role_of_label(arc.label), _variable(arc.target))
    for token in graph.tops:
        builder.add_edge(top, TOP_ROLE, _variable(token))
    confidence = Confidence({}, {edges[arc]: value for arc, value in probabilities.items()}) if probabilities else None
    return Record(builder.build(), graph.sentence, tuple(spans), confidence=confidence)


def from_record(record: Record) -> WordGraph:
    """Give the word graph that a record carries, or else what its AMR says about its aligned words.

    A node stands for the word that `place_nodes` gives it. One without a word is left out, and so are its edges.
    """
    graph, places = record.graph, place_nodes(record)
    is_carried = graph.kind is GraphKind.WORDS
    sentence = record.sentence or _sentence_of_lemmas(graph, places)
    words = [Word(word) for word in sentence.words]
    for node, token in reversed(places.items()):
        if not graph[node].constant:
            words[token] = _word(graph, node) if is_carried else Word(unquote(graph[node].label))
    arcs = [
        Arc(places[edge.source], places[edge.target], label_of_role(edge.role) if is_carried else edge.role[1:])
        for edge in graph.edges
        if edge.source in places and edge.target in places
        if places[edge.source] != places[edge.target] or edge.source == edge.target
    ]
    tops = [edge.target for edge in graph.outgoing(graph.top) if edge.role == TOP_ROLE] if is_carried else [graph.top]
    framework = dict(_facts(graph, graph.top)).get("framework", "") if is_carried else ""
    return WordGraph(
        sentence, tuple(words), tuple(arcs), tuple(places[top] for top in tops if top in places), framework
    )


def place_nodes(record: Record) -> dict[str, int]:
    """The token of each node that has one, in the graph's order: the first of its span.

    The words of a word graph without alignments stand in their written order.
    """
    graph = record.graph
    if not graph.kind.has_own_tokens:
        nodes = [node.id for node in graph.nodes] if record.sentence else []
    else:
        nodes = [node.id for node in graph.nodes if not node.constant and node.id != graph.top]
        if not (record.concept_spans and record.sentence):
            count = len(record.sentence.tokens) if record.sentence else len(nodes)
            return dict(zip(nodes, range(count), strict=False))
    starts = {node: span.start for span in reversed(record.concept_spans) for node in span.nodes}
    return {node: starts[node] for node in nodes if node in starts}


def _variable(token: int) -> str:
    return f"w{token + 1}"


def _concept(lemma: str) -> str:
    return lemma if is_symbol(lemma) and lemma.isprintable() and lemma[0] not in "“”„‘’«»" else quote(lemma)


def _facts(graph: Graph, node: str) -> list[tuple[str, str]]:
    constants = (edge for edge in graph.outgoing(node) if graph[edge.target].constant)
    return [(label_of_role(edge.role), unquote(graph[edge.target].label)) for edge in constants]


def _word(graph: Graph, node: str) -> Word:
    facts = _facts(graph, node)
    named, notes = dict(facts), tuple(fact for fact in facts if fact[0] not in ("pos", "frame"))
    return Word(unquote(graph[node].label), named.get("pos", ""), named.get("frame", ""), notes)


def _sentence_of_lemmas(graph: Graph, places: Mapping[str, int]) -> Sentence:
    lemmas = [unquote(graph[node].label) for node in places]
    return tokenize(" ".join(lemmas), lemmas)
