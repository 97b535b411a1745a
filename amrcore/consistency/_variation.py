"""Phrases that are annotated in more than one way.

The idea is that of Dickinson and Meurers's variation n-grams (2003): the more context two uses share, the likelier that
a difference is an error. Here shared context weighs a vote, where they grow the longest n-gram.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass

from amrcore.consistency._values import Variation, edge_anchor, token_anchor
from amrcore.edit.changes import Words
from amrcore.graph import Edge

_PRIOR = 2  # votes for what was found, so that one other use is weak evidence
_NESTED = 0.3  # a span with more or fewer nodes is often a matter of alignment alone
_EXAMPLES = 3
_PLUS = " + "


@dataclass(frozen=True, slots=True)
class _Use:
    """One choice that an annotator made. Each context in common with another use is a vote of that one."""

    index: int
    anchors: tuple[str, ...]
    tokens: tuple[int, ...]
    choice: str
    wording: str  # with {} for a choice
    contexts: tuple[Hashable, ...]  # the widest first


class Concordance:
    """The choices in a corpus, by their contexts."""

    def __init__(self) -> None:
        self._uses: list[_Use] = []
        self._records: dict[Hashable, dict[str, set[int]]] = defaultdict(lambda: defaultdict(set))

    def add(self, index: int, words: Words) -> None:
        """Take in one record."""
        for use in (*_concepts(index, words), *_roles(index, words), *_negations(index, words)):
            self._uses.append(use)
            for context in use.contexts:
                self._records[context][use.choice].add(index)

    def variations(self) -> Iterator[tuple[int, Variation]]:
        """Each choice that other records' votes go against, with its record's index."""
        for use in self._uses:
            votes: Counter[str] = Counter()
            for context in use.contexts:
                for choice, records in self._records[context].items():
                    votes[choice] += len(records) - (use.index in records)
            total, own = votes.total(), votes.pop(use.choice, 0)
            if votes and (most := max(votes.values())) > own:
                choice = min(each for each in votes if votes[each] == most)
                strength = most / (total + _PRIOR) / (1 + own) * (_NESTED if _are_nested(use.choice, choice) else 1)
                yield use.index, self._described(use, choice, strength)

    def _described(self, use: _Use, choice: str, strength: float) -> Variation:
        def voters(wanted: str) -> list[int]:
            nearest_first = (sorted(self._records[each].get(wanted, ())) for each in reversed(use.contexts))
            return [*dict.fromkeys(index for own in nearest_first for index in own if index != use.index)]

        against = voters(choice)
        found, expected = (use.wording.replace("{}", each) for each in (use.choice, choice))
        labels, counts = tuple(use.choice.split(_PLUS)), (len(against), len(voters(use.choice)))
        return Variation(
            use.anchors, use.tokens, found, expected, strength, labels, *counts, tuple(against[:_EXAMPLES])
        )


def _are_nested(one: str, other: str) -> bool:
    first, second = set(one.split(_PLUS)), set(other.split(_PLUS))
    return first <= second or second <= first


def _concepts(index: int, words: Words) -> Iterator[_Use]:
    graph = words.graph
    for span in words.record.concept_spans:
        concepts = [node for node in span.nodes if not graph[node].constant and graph[node].label != "name"]
        if concepts:
            phrase = tuple(words.lemmas[token] for token in words.content(span.tokens))
            before, after = words.lemmas[span.start - 1 : span.start], words.lemmas[span.end : span.end + 1]
            contexts = (phrase, (phrase, "after", *before), (phrase, "before", *after), (phrase, 0, *before, *after))
            choice = _PLUS.join(sorted(graph[node].label for node in concepts))
            yield _Use(index, tuple(concepts), span.tokens, choice, "{}", contexts)


def _roles(index: int, words: Words) -> Iterator[_Use]:
    graph = words.graph
    for edge in graph.edges:
        heads, dependents = words.tokens(edge.source), words.tokens(edge.target)
        if heads and dependents and not heads & dependents and _is_chosen(edge) and not graph[edge.target].constant:
            head, dependent = graph[edge.source].label, graph[edge.target].label
            marker = words.marker(edge.source, edge.target)
            adjacent = min(dependents) - min(heads)
            contexts = ((head, marker, adjacent), (head, dependent, marker), (head, dependent, marker, adjacent))
            tokens = tuple(sorted(heads | dependents))
            yield _Use(index, (edge_anchor(edge),), tokens, edge.role, f"{head} {{}} {dependent}", contexts)


def _is_chosen(edge: Edge) -> bool:
    """The number of an operand follows from its place."""
    return not edge.role.startswith((":op", ":snt"))


def _negations(index: int, words: Words) -> Iterator[_Use]:
    has_polarity = any(edge.role == ":polarity" for edge in words.graph.edges)
    for token, word in enumerate(words.lower):
        if word in words.language.negations and (has_polarity or token not in words.aligned):
            contexts = (("negation", word), ("negation", word, *words.lemmas[token + 1 : token + 2]))
            choice = ":polarity -" if has_polarity else "no negation"
            yield _Use(index, (token_anchor(token),), (token,), choice, "{}", contexts)
