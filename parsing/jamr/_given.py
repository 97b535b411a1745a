"""The two stages on a person's nodes and spans: alternatives, and edges decoded again."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import exp

import numpy as np

from amrcore.abilities.assistance import Alternative, Vocabulary
from amrcore.alignment import Alignment
from amrcore.errors import InputError
from amrcore.formats import read_graph
from amrcore.graph import is_symbol, quote, unquote
from amrcore.record import Record
from amrcore.sentence import Sentence
from parsing._common.fragments import Fragment, Placed, decompose, span_of_nodes
from parsing._common.graphs import NUMBERED_ROLES, GivenNodes, Relation, best_alternatives
from parsing._common.words import check_length
from parsing.jamr._model import Model
from parsing.jamr._relations import DenseGraph
from parsing.jamr._words import Words
from parsing.mscg import Arc

# Training asks for a margin of 1 over a wrong label. This makes such a label about a twentieth as likely.
_SHARPNESS = 3.0


def vocabulary(model: Model) -> Vocabulary:
    """The concepts seen in training, then the other frames."""
    fragments = (fragment for fragment, _ in model.lexicon.totals.most_common())
    seen = (
        label for own in fragments for label, constant in zip(own.labels, own.constants, strict=True) if not constant
    )
    frames = (frame for senses in model.inventory.senses.values() for frame in senses)
    roles = (f"{role}1" if role in NUMBERED_ROLES else role for role in model.labels.roles)
    return Vocabulary(tuple(dict.fromkeys((*seen, *frames))), tuple(dict.fromkeys((*roles, ":name"))))


def read_spans(sentence: Sentence, spans: Sequence[tuple[int, int, str]]) -> list[Placed]:
    """Check a caller's spans, and read their fragments."""
    placed: list[Placed] = []
    for start, end, text in sorted(spans):
        if not 0 <= start < end <= len(sentence.tokens):
            raise InputError(f"The sentence has no tokens {start} to {end}")
        if placed and start < placed[-1].end:
            raise InputError(f"Token {start} is in two spans")
        try:
            placed.append(Placed(start, end, _fragment(text.strip(), sentence)))
        except InputError as error:
            raise InputError(f"The fragment of tokens {start} to {end} cannot be read: {error}") from error
    return placed


def _fragment(text: str, sentence: Sentence) -> Fragment:
    if text.startswith("("):
        graph = read_graph(text)
        return (
            decompose(Record(graph, sentence, (Alignment((0,), tuple(n.id for n in graph.nodes)),))).spans[0].fragment
        )
    if not is_symbol(text) and quote(unquote(text)) != text:
        raise InputError(f"{text!r} is neither a label nor a graph in brackets")
    is_concept = text[0].isalpha() and text not in ("imperative", "expressive", "interrogative")
    return Fragment.concept(text) if is_concept else Fragment.constant(text)


class Given(GivenNodes):
    """A record as the fragments that the first stage would have passed on."""

    def __init__(self, model: Model, record: Record) -> None:
        super().__init__(record)
        check_length(self._sentence)
        self._model = model
        self._words = Words.of(self._sentence)
        fragments = list(self._fragments())
        self._spans = [span for span, _ in fragments]
        self._places = {node: (span, n) for span, nodes in fragments for n, node in enumerate(nodes)}
        self._graph = DenseGraph.of(self._words, self._spans)
        self._node_ids = [fragments[span][1][node] for span, node in self._graph.nodes.positions]

    def concept_alternatives(self, node_id: str) -> list[Alternative]:
        """What the span's candidates have in this node's place. A constant inside a fragment has none."""
        self._check_node(node_id)
        if node_id not in self._numbers:
            return []
        span, node = self._places[node_id]
        rest = set(span.fragment.labels) - {span.fragment.labels[node]}
        return self._labels(span.start, span.end, rest, constant=span.fragment.constants[node])

    def span_alternatives(self, start: int, end: int) -> list[Alternative]:
        """Concepts for some tokens."""
        self._check_span(start, end)
        return self._labels(start, end, set(), constant=False)

    def _labels(self, start: int, end: int, rest: set[str], *, constant: bool) -> list[Alternative]:
        """Where the span itself has no candidate, those of the spans inside it stand in."""
        found = []
        for span, fragment, score in zip(*self._model.scored_candidates(self._words), strict=True):
            pairs = zip(fragment.labels, fragment.constants, strict=True)
            label = next((label for label, own in pairs if own == constant and label not in rest), None)
            if label and start <= span[0] and span[1] <= end:
                found.append((span == (start, end), label, score))
        found = [entry for entry in found if entry[0]] or found
        best = max((score for _, _, score in found), default=0.0)
        shares = [(label, exp(_SHARPNESS * (score - best))) for _, label, score in found]
        total = sum(share for _, share in shares)
        return best_alternatives((label, share / total) for label, share in shares)

    def _between(self, source: int, target: int) -> list[Relation]:
        edges = self._model.scored_graph(self._graph).edges
        pairs = [(source, target)] if target in self._graph.nodes.constants else [(source, target), (target, source)]
        scores = np.array([edges[pair] for pair in pairs])
        shares = np.exp(_SHARPNESS * (scores - scores.max())).tolist()
        return [
            Relation(tail, role, head, False, share)
            for (tail, head), own in zip(pairs, shares, strict=True)
            for role, share in zip(self._model.labels.roles, own, strict=True)
        ]

    def _decode(self, preserved: Sequence[Relation]) -> list[Relation]:
        """The edges inside a span are its fragment's, so they are preserved too."""
        kept = [Arc(edge.source, edge.target, edge.role, 0.0) for edge in preserved]
        inner = [arc for arc in self._graph.preserved if arc not in kept]
        relations, _ = self._model.scored_graph(replace(self._graph, preserved=(*kept, *inner))).identify()
        return [*(Relation(arc.source, arc.label, arc.target, False, 1.0) for arc in inner), *relations]

    def _fragments(self) -> Iterator[tuple[Placed, list[str]]]:
        """Each fragment with its nodes' ids. An unaligned concept is a fragment of its own, with its constants."""
        aligned, whole = span_of_nodes(self._record), decompose(self._placed)
        for span, node_ids in zip(whole.spans, whole.node_ids, strict=True):
            fragment = span.fragment
            parents = {target: source for source, _, target in fragment.edges if fragment.constants[target]}
            groups: dict[int | None, list[int]] = {}
            for node in range(len(node_ids)):
                owner = parents.get(node, node)
                groups.setdefault(None if node_ids[owner] in aligned else owner, []).append(node)
            for nodes in groups.values():
                yield replace(span, fragment=fragment.only(nodes)), [node_ids[node] for node in nodes]
