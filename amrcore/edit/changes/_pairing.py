"""Which node of a corrected graph is which of the old one.

Smatch's mapping would not do: it pairs nodes of unrelated words whenever that gains a triple.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable

from amrcore.edit.changes._values import Part
from amrcore.edit.changes._words import Words
from amrcore.graph import Edge, Graph


class Pairing:
    """Both graphs over one set of parts. A part that the old graph has goes by its id there."""

    def __init__(self, old: Words, new: Words) -> None:
        self._old, self._new = old, new
        self._words = _in_old_tokens(old, new)
        self._keys = self._pair_concepts()
        self._pair_constants()
        keys = {node.id: self._keys.get(node.id, f"new {node.id}") for node in new.graph.nodes}
        labels = {keys[node.id]: node.label for node in new.graph.nodes}
        words = {keys[node]: tokens for node, tokens in self._words.items()}
        self.parts = {
            node.id: Part(
                node.label,
                labels.get(node.id),
                node.constant,
                frozenset(old.tokens(node.id)),
                words.get(node.id, frozenset()),
            )
            for node in old.graph.nodes
        } | {
            keys[node.id]: Part(None, node.label, node.constant, new_words=self._words[node.id])
            for node in new.graph.nodes
            if node.id not in self._keys
        }
        self.old_edges = list(old.graph.edges)
        self.new_edges = [
            Edge(keys[edge.source], edge.role, keys[edge.target], edge.inverted, edge.declares)
            for edge in new.graph.edges
        ]
        self.old_top, self.new_top = old.graph.top, keys[new.graph.top]

    def _pair_concepts(self) -> dict[str, str]:
        """Greedily, those with the most in common first."""
        old_links, new_links = _links(self._old.graph), _links(self._new.graph)
        ranked = []
        for one in (node for node in self._old.graph.nodes if not node.constant):
            for other in (node for node in self._new.graph.nodes if not node.constant):
                own, others = self._old.tokens(one.id), self._words[other.id]
                same_label, same_words = one.label == other.label, bool(own & others)
                links = len(old_links[one.id] & new_links[other.id])
                apart = bool(own and others) and not same_words
                in_place = links > 0 or one.id == other.id
                if same_words or (same_label and (in_place or not apart)) or (in_place and not apart):
                    rank = (same_label and same_words, same_label, same_words, links, one.id == other.id)
                    ranked.append((rank, one.id, other.id))
        keys: dict[str, str] = {}
        taken = set()
        for _, old_id, new_id in sorted(ranked, key=lambda each: each[0], reverse=True):
            if old_id not in taken and new_id not in keys:
                keys[new_id] = old_id
                taken.add(old_id)
        return keys

    def _pair_constants(self) -> None:
        """Under paired concepts: by role and value, and then by role."""
        old, new = self._old.graph, self._new.graph
        clues: tuple[Callable[[Graph, Edge], Hashable], ...] = (
            lambda graph, edge: (edge.role, graph[edge.target].label),
            lambda graph, edge: graph[edge.target].label,
            lambda graph, edge: edge.role,
        )
        for new_id, old_id in list(self._keys.items()):
            free = [edge for edge in old.outgoing(old_id) if old[edge.target].constant]
            for clue in clues:
                for edge in new.outgoing(new_id):
                    twin = next((each for each in free if clue(old, each) == clue(new, edge)), None)
                    if twin and new[edge.target].constant and edge.target not in self._keys:
                        self._keys[edge.target] = twin.target
                        free.remove(twin)


def _in_old_tokens(old: Words, new: Words) -> dict[str, frozenset[int]]:
    """The words of each new node. A correction may have split or joined tokens."""
    before, after = old.record.require_sentence().tokens, new.record.require_sentence().tokens
    if before == after:
        return {node.id: frozenset(new.tokens(node.id)) for node in new.graph.nodes}
    under = [
        {index for index, other in enumerate(before) if other.start < token.end and token.start < other.end}
        for token in after
    ]
    return {
        node.id: frozenset(index for token in new.tokens(node.id) for index in under[token]) for node in new.graph.nodes
    }


def _links(graph: Graph) -> dict[str, set[tuple[bool, str, str]]]:
    """Each node's edges, by direction, role and the label at the other end."""
    links: dict[str, set[tuple[bool, str, str]]] = {node.id: set() for node in graph.nodes}
    for edge in graph.edges:
        links[edge.source].add((True, edge.role, graph[edge.target].label))
        links[edge.target].add((False, edge.role, graph[edge.source].label))
    return links
