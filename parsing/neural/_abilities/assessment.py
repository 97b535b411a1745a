"""The two stages as a judge: the probability of each part of a given graph."""

from __future__ import annotations

from dataclasses import replace
from math import log

import numpy as np

from amrcore.abilities.assessment import Assessment
from amrcore.graph import Edge
from amrcore.record import Confidence
from parsing._common.graphs import unnumbered
from parsing.neural._abilities.assistance import Given
from parsing.neural._candidates import Floats
from parsing.neural._inputs import OUTSIDE

# A label that is no candidate has no probability, but must not make the whole graph's score infinite.
_LEAST = 1e-4


class Assessed(Given):
    """A record to be scored."""

    def assessment(self) -> Assessment:
        """Score the nodes, the edges, the top, and the words that have no node."""
        evokes = 1 - self._model.concepts.tags(self._words)[:, OUTSIDE]
        nodes, stops = self._node_probabilities(evokes)
        top, edges = self._edge_probabilities()
        aligned = {token for span in self._record.alignments for token in span.tokens}
        aligned.update(token for span in self.analysis.spans for token in range(span.start, span.end))
        unexplained = {token: float(share) for token, share in enumerate(evokes) if token not in aligned}
        factors = (*nodes.values(), *stops, top, *edges.values(), *(1 - share for share in unexplained.values()))
        score = sum(log(max(factor, _LEAST)) for factor in factors)
        raw, calibration = self._confidence(nodes, edges), self._model.calibration
        calibrated = calibration and calibration.apply(replace(self._record, confidence=raw)).confidence
        return Assessment(calibrated or raw, score, unexplained, raw)

    def _node_probabilities(self, evokes: Floats) -> tuple[dict[str, float], list[float]]:
        """Each node's, and each span's of having no more nodes."""
        shares, stops = [], []
        for span in self.analysis.spans:
            *pieces, stop = self._model.concepts.piece_probabilities(self._sentence, self._words, span)
            is_evoked, recalled = float(np.max(evokes[span.start : span.end])), self._recalled(span.start, span.end)
            shares += [recalled.get(piece, is_evoked * share) for piece, share in zip(span.pieces, pieces, strict=True)]
            stops.append(stop)
        return dict(zip(self._node_ids, shares, strict=True)), stops

    def _edge_probabilities(self) -> tuple[float, dict[Edge, float]]:
        graph, numbers = self._record.graph, self._numbers
        edges = [edge for edge in graph.edges if edge.target in numbers]
        numbered = [(numbers[edge.source], unnumbered(edge.role), numbers[edge.target]) for edge in edges]
        tops, shares = self._model.relations.probabilities(self._mentions, self._words, numbered)
        return float(tops[numbers[graph.top]]), dict(zip(edges, shares, strict=True))

    def _confidence(self, nodes: dict[str, float], edges: dict[Edge, float]) -> Confidence:
        """The constants of a name or a date, and ``:wiki``, are as sure as the node that holds them."""
        held = {edge: nodes[edge.source] for edge in self._record.graph.edges if edge not in edges}
        return Confidence(nodes | {edge.target: share for edge, share in held.items()}, edges | held)
