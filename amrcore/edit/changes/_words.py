"""The words of a record's nodes, in a form that compares across sentences."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass

from amrcore.english import lemmas
from amrcore.record import Record


@dataclass(frozen=True)
class Language:
    """What it takes to see that two phrases are alike. `ENGLISH` and `ANY_LANGUAGE` are ready made.

    Attributes:
        lemma: Gives the form that a word shares with its inflections.
        determiners: Words in lower case that may differ between two uses of one phrase.
        negations: Words in lower case that make a nearby concept negative.
    """

    lemma: Callable[[str], str] = str.casefold
    determiners: frozenset[str] = frozenset()
    negations: frozenset[str] = frozenset()


ANY_LANGUAGE = Language()
ENGLISH = Language(
    lambda word: lemmas(word)[0],
    frozenset("a an the my your his her its our their this that these those".split()),
    frozenset("not n't n’t never no nor neither without hardly barely scarcely cannot".split()),
)


class Words:
    """A record's tokens as lemmas, and the tokens of each of its nodes.

    Args:
        record: A graph with its sentence and alignments.
        language: That of the sentence.
    """

    def __init__(self, record: Record, language: Language) -> None:
        self.record, self.graph, self.language = record, record.graph, language
        self.lower = [word.lower() for word in record.require_sentence().words]
        self.lemmas = [language.lemma(word) for word in record.require_sentence().words]
        self.aligned = {token for span in record.concept_spans for token in span.tokens}
        self._tokens: dict[str, set[int]] = {node.id: set() for node in self.graph.nodes}
        for span in record.concept_spans:
            for node in span.nodes:
                self._tokens[node].update(span.tokens)

    def tokens(self, node: str) -> set[int]:
        """The tokens of a node. A name, or its entity, that has none takes those of the name's parts."""
        if self._tokens[node]:
            return self._tokens[node]
        is_name = self.graph[node].label == "name"
        below = [edge.target for edge in self.graph.outgoing(node) if is_name or edge.role == ":name"]
        ends = [*below, *(edge.target for each in below for edge in self.graph.outgoing(each))]
        return {token for each in ends for token in self._tokens[each]}

    def content(self, tokens: Collection[int]) -> list[int]:
        """Some tokens in order, without their determiners unless that would leave none."""
        return sorted([token for token in tokens if self.lower[token] not in self.language.determiners] or tokens)

    def phrase(self, node: str) -> tuple[str, ...]:
        """The lemmas of a node's words."""
        return tuple(self.lemmas[token] for token in self.content(self.tokens(node)))

    def marker(self, head: str, dependent: str) -> tuple[str, bool]:
        """The function word, if any, that opens a dependent's phrase, and whether the phrase follows its head."""
        own, heads = self.tokens(dependent), self.tokens(head)
        if not own or not heads:
            return "", False
        modifiers = {token for edge in self.graph.outgoing(dependent) for token in self.tokens(edge.target)} - heads
        before = min(own) - 1
        while before >= 0 and (before in modifiers or self.lower[before] in self.language.determiners):
            before -= 1
        is_marker = before >= 0 and before not in self.aligned and self.lower[before].isalpha()
        return self.lemmas[before] if is_marker else "", min(own) > min(heads)

    def is_entity(self, node: str) -> bool:
        """Whether a node has a name."""
        return any(edge.role == ":name" for edge in self.graph.outgoing(node))
