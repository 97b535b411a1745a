"""Concept identification (Flanigan 2018, section 4.3): the best labelling of spans under a semi-Markov model."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from amrcore.graph import strip_sense
from amrcore.score import Counts
from parsing._common.fragments import Fragment, Placed
from parsing.jamr._candidates import Candidates
from parsing.jamr._concept_features import TABLES, describe
from parsing.jamr._features import Atoms, Features, Floats, Scores
from parsing.jamr._lexicon import Lexicon
from parsing.jamr._words import Words

Span = Sequence[int]
"""A start and an end."""

_OTHER_BOUNDS = 0.25


def best_labelling(length: int, spans: Sequence[Span], scores: Sequence[float]) -> list[int]:
    """The candidates of the best labelling, by the recurrence for S(i). ∅ scores 0. ``spans`` are sorted.

    >>> best_labelling(3, [(0, 1), (0, 2), (1, 2), (2, 3)], [1.0, 3.0, 1.5, -1.0])
    [1]
    """
    _, last = _forward(length, spans, scores)
    chosen, end = [], length
    while end:
        if last[end] < 0:
            end -= 1
        else:
            chosen.append(last[end])
            end = spans[last[end]][0]
    return chosen[::-1]


def _forward(length: int, spans: Sequence[Span], scores: Sequence[float]) -> tuple[list[float], list[int]]:
    """S(i) for each i, and the candidate that ends there, or -1."""
    best, last = [0.0] * (length + 1), [-1] * (length + 1)
    candidate = 0
    for start in range(length):
        if best[start] >= best[start + 1]:
            best[start + 1], last[start + 1] = best[start], -1
        while candidate < len(spans) and spans[candidate][0] == start:
            end, score = spans[candidate][1], best[start] + scores[candidate]
            if score > best[end]:
                best[end], last[end] = score, candidate
            candidate += 1
    return best, last


def margins(length: int, spans: Sequence[Span], scores: Sequence[float], chosen: Sequence[int]) -> list[float]:
    """For each chosen candidate, by how much the best labelling beats the best one without it."""
    before, _ = _forward(length, spans, scores)
    mirrored = sorted(
        ((length - end, length - start), score) for (start, end), score in zip(spans, scores, strict=True)
    )
    after = _forward(length, [span for span, _ in mirrored], [score for _, score in mirrored])[0][::-1]
    # A labelling without the candidate gives its first word ∅, or another candidate.
    rivals = [before[word] + after[word + 1] for word in range(length)]
    taken = set(chosen)
    for candidate, (start, end) in enumerate(spans):
        if candidate not in taken:
            for word in range(start, end):
                rivals[word] = max(rivals[word], before[start] + scores[candidate] + after[end])
    return [before[length] - rivals[spans[candidate][0]] for candidate in chosen]


@dataclass(frozen=True, slots=True)
class ConceptExample:
    """A sentence's candidates, ready to train on. Gold spans that clex lacks follow the first ``reachable``.

    ``right`` and ``wrong`` say how much of each candidate is in the gold labelling, whose own size is ``gold_size``.
    """

    length: int
    spans: NDArray[np.int16]
    atoms: Atoms
    quantities: Floats
    reachable: int
    gold: frozenset[int]
    right: Floats
    wrong: Floats
    gold_size: int

    @classmethod
    def of(cls, words: Words, candidates: Candidates, gold: Sequence[Placed], lexicon: Lexicon) -> ConceptExample:
        missing = {
            (span.start, span.end): {span.fragment: 0}
            for span in gold
            if span.fragment not in candidates.get((span.start, span.end), ())
        }
        rows = [(*span, fragment) for own in (candidates, missing) for span in own for fragment in own[span]]
        atoms, quantities = describe(words, candidates, lexicon)
        if missing:
            more_atoms, more_quantities = describe(words, missing, lexicon)
            atoms, quantities = np.vstack((atoms, more_atoms)), np.vstack((quantities, more_quantities))
        at_word = {word: (span, _facts(span.fragment)) for span in gold for word in range(span.start, span.end)}
        wanted = {(span.start, span.end, span.fragment) for span in gold}
        facts = [_facts(fragment) for _, _, fragment in rows]
        right = np.array([_right(*row[:2], own, at_word) for row, own in zip(rows, facts, strict=True)], np.float32)
        return cls(
            len(words),
            np.array([row[:2] for row in rows], np.int16).reshape(-1, 2),
            atoms,
            quantities,
            len(rows) - len(missing),
            frozenset(number for number, row in enumerate(rows) if row in wanted),
            right,
            np.array([len(own) for own in facts], np.float32) - right,
            sum(len(_facts(span.fragment)) for span in gold),
        )


class ConceptSearch:
    """An example under some weights. An output is a set of candidates."""

    def __init__(self, example: ConceptExample, weights: Floats, *, extensions: bool, recall_weight: float) -> None:
        self.gold = example.gold
        self._example = example
        self._features = TABLES[extensions].features(example.atoms, example.quantities, weights)
        self._scores: Scores = self._features.dot(weights)
        self._spans = example.spans[: example.reachable].tolist()
        # Up to a constant, the cost is what is predicted wrongly, and what is missed times the recall weight.
        self._costs = (example.wrong - recall_weight * example.right.astype(np.float64)) / len(_facts(_ONE_CONCEPT))

    def decode(self, cost_weight: float) -> frozenset[int]:
        scores = self._scores + cost_weight * self._costs
        return frozenset(best_labelling(self._example.length, self._spans, scores.tolist()))

    def features(self, output: frozenset[int]) -> Features:
        rows = sorted(output)
        return Features(self._features.slots[rows].ravel(), self._features.values[rows].ravel())

    def cost(self, output: frozenset[int]) -> float:
        return float(self._costs[sorted(output)].sum())

    def counts(self, output: frozenset[int]) -> Counts:
        """The output's facts, in hundredths, against the gold ones."""
        right, wrong = (float(own[sorted(output)].sum()) for own in (self._example.right, self._example.wrong))
        return Counts(round(100 * right), round(100 * (right + wrong)), 100 * self._example.gold_size)


_ONE_CONCEPT = Fragment.concept("thing")


@lru_cache(maxsize=50_000)
def _facts(fragment: Fragment) -> frozenset[str]:
    """What a fragment can get right. That the words evoke something counts too, since edges can then reach it."""
    labels = [label.strip('"').lower() for label in fragment.labels]
    attached = {target for _, _, target in fragment.edges if fragment.constants[target]}
    listed = ["a node"]
    for node, label in enumerate(labels):
        if node not in attached:
            listed += label, f"stem {strip_sense(label)}"
    for _, role, target in fragment.edges:
        listed += [f"{role} {labels[target]}"] * (2 if target in attached else 1)
    facts: set[str] = set()
    for fact in listed:
        while fact in facts:
            fact += " again"
        facts.add(fact)
    return frozenset(facts)


def _right(start: int, end: int, facts: frozenset[str], at_word: dict[int, tuple[Placed, frozenset[str]]]) -> float:
    """A gold span's facts are shared among its words, so that two candidates are never both paid for them."""
    right = 0.0
    for word in range(start, end):
        if word in at_word:
            gold, gold_facts = at_word[word]
            if (gold.start, gold.end) == (start, end):
                return len(facts & gold_facts)
            right += len(facts & gold_facts) / (gold.end - gold.start)
    return max(0.0, min(right, len(facts)) - _OTHER_BOUNDS)
