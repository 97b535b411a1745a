"""Where a parser's reading of a sentence differs from the graph that the sentence is meant to say."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from amrcore.graph import Edge, Graph, strip_sense
from amrcore.record import Record

OTHER_ROLE, OTHER_CHILD, OTHER_PARENT = "other role", "other child", "other parent"


class Rival(NamedTuple):
    """An edge of the parse that stands where the graph has another, and the parser's confidence in it."""

    difference: str
    edge: Edge
    confidence: float


class Reading:
    """A parse beside an aligned graph of the same sentence. Their nodes are compared by the words that evoke them."""

    def __init__(self, meant: Record, parse: Record) -> None:
        self.meant, self.parse = meant, parse
        self._places = {node: number for number, span in enumerate(meant.concept_spans) for node in span.nodes}
        places = self._parsed = self._parsed_places()
        self._read = {
            edge: (places.get(edge.source), _plain(edge.role), places.get(edge.target)) for edge in parse.graph.edges
        }
        self._given = {self._key(edge) for edge in meant.graph.edges}

    def rivals(self, edge: Edge) -> Iterator[Rival]:
        """What the parse has in place of one of the graph's edges. There is nothing if it has that edge too."""
        source, role, target = key = self._key(edge)
        if key in self._read.values() or source is None or target is None:
            return
        confidences = self.parse.confidence.edges if self.parse.confidence else {}
        for other, read in self._read.items():
            if read in self._given or None in read or (read[0] == read[2]) != (source == target):
                continue
            if (read[0], read[2]) == (source, target):
                yield Rival(OTHER_ROLE, other, confidences.get(other, 1.0))
            elif read[:2] == (source, role):
                yield Rival(OTHER_CHILD, other, confidences.get(other, 1.0))
            elif read[1:] == (role, target):
                yield Rival(OTHER_PARENT, other, confidences.get(other, 1.0))

    def is_one_word(self, edge: Edge) -> bool:
        """Tell whether both ends of one of the graph's edges come from the same words."""
        return self._places.get(edge.source) == self._places.get(edge.target)

    def has_concept(self, concept: str) -> bool:
        """Tell whether the parse has a concept, in any sense."""
        return any(strip_sense(node.label) == strip_sense(concept) for node in self.parse.graph.nodes)

    def new_concept_at(self, token: int) -> float:
        """The parser's confidence in a concept that a token evokes and the graph lacks, or 0 if there is none."""
        known = {strip_sense(node.label) for node in self.meant.graph.nodes}
        nodes = [node for span in self.parse.concept_spans if token in span.tokens for node in span.nodes]
        if any(strip_sense(self.parse.graph[node].label) in known for node in nodes):
            return 0.0
        return max(map(self._sureness, nodes), default=0.0)

    def confidence_near(self, node: str) -> float:
        """How sure the parser is of the words where one of the graph's nodes should be: its own and its neighbours'."""
        near = {self._places.get(each) for each in (node, *self.meant.graph.neighbours(node))}
        parsed = [each for each, place in self._parsed.items() if place in near]
        return min(map(self._sureness, parsed), default=1.0)

    def _sureness(self, node: str) -> float:
        return self.parse.confidence.nodes.get(node, 1.0) if self.parse.confidence else 1.0

    def _key(self, edge: Edge) -> tuple[int | None, str, int | None]:
        return self._places.get(edge.source), _plain(edge.role), self._places.get(edge.target)

    def _parsed_places(self) -> dict[str, int]:
        """The span of the graph that each node of the parse stands for.

        A word that each graph has once is the same node, even where the two align different mentions of it.
        """
        by_token = {token: number for number, span in enumerate(self.meant.concept_spans) for token in span.tokens}
        places = {}
        for span in self.parse.concept_spans:
            if shared := [by_token[token] for token in span.tokens if token in by_token]:
                places.update(dict.fromkeys(span.nodes, shared[0]))
        meant = _lone_words(self.meant.graph)
        for word, node in _lone_words(self.parse.graph).items():
            if meant.get(word) in self._places:
                places[node] = self._places[meant[word]]
        return places


def _plain(role: str) -> str:
    return role.rstrip("0123456789") if role.startswith((":op", ":snt")) else role


def _lone_words(graph: Graph) -> dict[str, str]:
    counts = Counter(strip_sense(node.label) for node in graph.nodes)
    return {word: node.id for node in graph.nodes if counts[word := strip_sense(node.label)] == 1}
