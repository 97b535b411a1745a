"""A record under conversion. Unlike a person's edits, these claim no edge and no span."""

from __future__ import annotations

from dataclasses import replace

from amrcore.edit._draft import Draft
from amrcore.english import tag
from amrcore.graph import Edge
from amrcore.record import Record

BE = frozenset("be am is are was were been being 'm 's 're".split())


class UmrDraft(Draft):
    """A draft with its sentence's words and tags. ``heirs`` names the node that took each removed one's place."""

    def __init__(self, record: Record) -> None:
        super().__init__(record)
        words = record.sentence.words if record.sentence else ()
        self.words = [word.lower().replace("’", "'") for word in words]
        self.tags = tag(words) if words else []
        self.heirs: dict[str, str] = {}

    def label(self, node: str) -> str:
        return self.nodes[node].label

    def concepts(self) -> list[str]:
        return [node.id for node in self.nodes.values() if not node.constant]

    def outgoing(self, node: str, *roles: str) -> list[Edge]:
        """The edges from a node: all, or those with one of ``roles``."""
        return [edge for edge in self.edges if edge.source == node and (not roles or edge.role in roles)]

    def incoming(self, node: str) -> list[Edge]:
        return [edge for edge in self.edges if edge.target == node]

    def children(self, node: str, *roles: str) -> list[str]:
        """The concepts under these roles."""
        return [edge.target for edge in self.outgoing(node, *roles) if not self.nodes[edge.target].constant]

    def values(self, node: str, role: str) -> list[str]:
        """The labels under a role."""
        return [self.label(edge.target) for edge in self.outgoing(node, role)]

    def span_of(self, node: str) -> tuple[tuple[int, ...], list[str]]:
        """The tokens that evoke a node, and all the concepts that they evoke."""
        for span in self.alignments:
            if node in span.nodes and self.tags:
                return span.tokens, [n for n in span.nodes if n in self.nodes and not self.nodes[n].constant]
        return (), []

    def word_of(self, node: str) -> int | None:
        """A node's main token: its verb, or else its last."""
        tokens, _ = self.span_of(node)
        return next((token for token in tokens if self.tags[token].startswith("VB")), tokens[-1] if tokens else None)

    def tag_of(self, node: str) -> str:
        word = self.word_of(node)
        return "" if word is None else self.tags[word]

    def rename(self, node: str, label: str) -> None:
        self.nodes[node] = replace(self.nodes[node], label=label)

    def change(self, old: Edge, new: Edge) -> None:
        """Put an edge in the place of another, with its words and marks. One that says nothing new is dropped."""
        if old == new:
            return
        place = self.cut(old)
        if new.source != new.target and not self.twin_of(new):
            self.edges.insert(place, new)
            self.pass_words(old, new)
            if old in self.edge_confidence:
                self.edge_confidence[new] = self.edge_confidence[old]
            if old in self.by_person:
                self.by_person.add(new)

    def set_attribute(self, node: str, role: str, value: str) -> None:
        """Add an attribute that the node lacks. It shares the node's words, unless a person chose those."""
        if not self.outgoing(node, role):
            constant = self.new_node(value, constant=True)
            self.edges.append(Edge(node, role, constant, declares=True))
            self.alignments = [
                replace(span, nodes=(*span.nodes, constant)) if node in span.nodes and not span.by_person else span
                for span in self.alignments
            ]

    def absorb(self, node: str, heir: str) -> None:
        """Remove a node, and give its edges to another."""
        for edge in [edge for edge in self.edges if node in (edge.source, edge.target)]:
            source, target = (heir if end == node else end for end in (edge.source, edge.target))
            self.change(edge, replace(edge, source=source, target=target))
        del self.nodes[node]
        self.top = heir if self.top == node else self.top
        self.heirs = {old: heir if new == node else new for old, new in self.heirs.items()} | {node: heir}
