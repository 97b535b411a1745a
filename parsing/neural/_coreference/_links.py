"""Chains of mentions as links between nodes, through the alignments of the mentions' heads."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from amrcore.alignment import REENTRANCY
from amrcore.document import Link, NodeRef, chain_links, identity_relation
from amrcore.layout import walk
from amrcore.record import Record
from parsing.neural._coreference._encoder import Encoder
from parsing.neural._coreference._features import PERSONAL
from parsing.neural._coreference._model import Model


class Linker:
    """The shipped coreference model with its encoder. `amrweb.suggest_links` keeps one, and has an example."""

    def __init__(self) -> None:
        self._encoder, self._model = Encoder(), Model.read()

    def links(self, records: Sequence[Record]) -> list[Link]:
        """Suggest the identity links of a document."""
        worded = [(index, record) for index, record in enumerate(records) if record.sentence and record.sentence.tokens]
        if not worded:
            return []
        sentences = [record.require_sentence().words for _, record in worded]
        text = self._model.text(sentences, np.concatenate([self._encoder.encode(words) for words in sentences]))
        speakers = [record.metadata.get("speaker") for _, record in worded]
        chains = self._model.chains(text, *self._model.mentions(text), speakers)
        nodes = [NodeRef(index, node) if node else None for index, record in worded for node in nodes_by_token(record)]
        links, used = [], set[NodeRef]()
        for chain in chains:
            members: list[NodeRef] = []
            for mention in chain:
                if (node := nodes[mention.head]) is None or node in used:
                    continue
                # GUM also joins "X is a Y" and appositions, which a sentence's own graph says better.
                if text.lowered[mention.head] in PERSONAL or not members or members[-1].sentence != node.sentence:
                    members.append(node)
                    used.add(node)
            links += chain_links(members, identity_relation(records[m.sentence].graph[m.node].label for m in members))
        return links


def nodes_by_token(record: Record) -> list[str | None]:
    """Give the node that each token refers to: the topmost of its span, as ``person`` is for a name or "teacher"."""
    graph = record.graph
    declared = [graph.top, *(branch.child for branch in walk(graph) if branch.declares)]
    order = {node: place for place, node in enumerate(declared) if not graph[node].constant}
    nodes: list[str | None] = [None] * len(record.require_sentence().tokens)
    for span in sorted(record.alignments, key=lambda span: bool(span.nodes)):
        found = [edge.target for edge in span.edges] if span.kind == REENTRANCY else span.nodes
        if node := min((node for node in found if node in order), key=order.__getitem__, default=None):
            named = next((edge.source for edge in graph.incoming(node) if edge.role == ":name"), node)
            for token in span.tokens:
                nodes[token] = named
    return nodes
