"""Decoding: the transducer intersected with the language model, by cube pruning (Flanigan 2018, section 5.3.2).

The thesis calls cdec; this is our own. Nodes are decoded bottom up, with no recursion. Each keeps its best
derivations, one for each pair of ends, since the language model sees no more of a phrase than its ends.
"""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import log
from typing import NamedTuple

from amrcore.ngram import LanguageModel
from generation._common.words import model_text
from generation.transducer._rule import Rule
from generation.transducer._tree import Tree

_LN_10 = log(10)
_FULL_BEAM_VARIABLES = 6


@dataclass(slots=True, eq=False)
class _Hypothesis:
    """``score`` leaves out the language model's score of ``ends``, which the parent works out in their context."""

    rule: Rule
    children: tuple[_Hypothesis, ...]
    ends: str
    score: float


class _Cube(NamedTuple):
    """A rule, with the hypotheses for each variable. ``template`` has the rule's words, and %s for each variable."""

    rule: Rule
    template: str
    beams: list[list[_Hypothesis]]
    score: float


class Derivation(NamedTuple):
    words: list[str]
    features: dict[str, float]
    score: float


class Decoder:
    """``beam`` is the number of derivations that are popped at each node."""

    def __init__(self, language_model: LanguageModel, weights: Mapping[str, float], beam: int) -> None:
        self._model = language_model
        self._weights = weights
        self._beam = beam
        self._model_weight = weights["language model"] * _LN_10
        self._context = language_model.order - 1

    def decode(self, root: Tree, rules_at: Callable[[Tree], Sequence[Rule]], mark: str, n: int) -> list[Derivation]:
        """Up to ``n`` derivations of different sentences, best first. Each ends with ``mark``."""
        rules = {root: [Rule((*rule.items, mark), rule.features) for rule in rules_at(root)]}
        nodes = root.top_down()
        needed = {root}
        for node in nodes:
            if node in needed:
                if node not in rules:
                    rules[node] = list(rules_at(node))
                needed.update(item for rule in rules[node] for item in rule.items if isinstance(item, Tree))
        beams: dict[Tree, list[_Hypothesis]] = {}
        for node in reversed(nodes[1:]):
            if node in needed:
                beams[node] = self._beam_of(self._cubes(rules.pop(node), beams))
        found = self._pop(self._cubes(rules[root], beams), max(2 * self._beam, 2 * n), whole=True)
        derivations: dict[tuple[str, ...], Derivation] = {}
        for score, rule, children, _ in sorted(found, key=lambda entry: -entry[0]):
            top = _Hypothesis(rule, children, "", score)
            words = _words(top)
            if tuple(words) not in derivations:
                derivations[tuple(words)] = Derivation(words, self._features(top, words), score)
                if len(derivations) == n:
                    break
        return list(derivations.values())

    def _cubes(self, rules: Sequence[Rule], beams: Mapping[Tree, list[_Hypothesis]]) -> list[_Cube]:
        weights = self._weights
        best: dict[tuple[str | Tree, ...], tuple[float, Rule]] = {}
        for rule in rules:
            score = sum([weights[name] * value for name, value in rule.features.items()])
            if rule.items not in best or score > best[rule.items][0]:
                best[rule.items] = score, rule
        return [
            _Cube(
                rule,
                model_text([item.replace("%", "%%") if isinstance(item, str) else "%s" for item in items]),
                [beams[item] for item in items if not isinstance(item, str)],
                score,
            )
            for items, (score, rule) in best.items()
        ]

    def _pop(
        self, cubes: Sequence[_Cube], limit: int, *, whole: bool
    ) -> Iterator[tuple[float, Rule, tuple[_Hypothesis, ...], str]]:
        """Yield derivations, roughly best first, each with its score and its text for the language model."""
        heap: list[tuple[float, int, tuple[int, ...], tuple[_Hypothesis, ...], str]] = []
        pushed = set()
        model_score, model_weight = self._model.score, self._model_weight

        def push(number: int, ranks: tuple[int, ...]) -> None:
            _, template, beams, score = cubes[number]
            children = tuple([beam[rank] for beam, rank in zip(beams, ranks, strict=True)])
            text = template % tuple([child.ends for child in children])
            for child in children:
                score += child.score
            score += model_weight * model_score(text, begins=whole, ends=whole)
            heapq.heappush(heap, (-score, number, ranks, children, text))

        for number, cube in enumerate(cubes):
            push(number, (0,) * len(cube.beams))
        # A pop costs the square of the number of variables, so a very wide node gets fewer.
        widest = max(_FULL_BEAM_VARIABLES, *(len(cube.beams) for cube in cubes))
        for left in reversed(range(max(limit * _FULL_BEAM_VARIABLES**2 // widest**2, 1))):
            if not heap:
                return
            cost, number, ranks, children, text = heapq.heappop(heap)
            yield -cost, cubes[number].rule, children, text
            for place, beam in enumerate(cubes[number].beams if left else ()):
                if ranks[place] + 1 < len(beam):
                    stepped = (*ranks[:place], ranks[place] + 1, *ranks[place + 1 :])
                    if (number, stepped) not in pushed:
                        pushed.add((number, stepped))
                        push(number, stepped)

    def _beam_of(self, cubes: Sequence[_Cube]) -> list[_Hypothesis]:
        size = self._context
        beam: dict[str, _Hypothesis] = {}
        for score, rule, children, text in sorted(
            self._pop(cubes, self._beam, whole=False), key=lambda entry: -entry[0]
        ):
            words = text.split()
            ends = " ".join(words if len(words) <= 2 * size else words[:size] + words[-size:])
            if ends not in beam:
                score -= self._model_weight * self._model.score(ends, begins=False, ends=False)
                beam[ends] = _Hypothesis(rule, children, ends, score)
        return list(beam.values())

    def _features(self, top: _Hypothesis, words: Sequence[str]) -> dict[str, float]:
        features = {"language model": _LN_10 * self._model.score(model_text(words))}
        used = [top]
        for hypothesis in used:
            used.extend(hypothesis.children)
            for name, value in hypothesis.rule.features.items():
                features[name] = features.get(name, 0.0) + value
        return features


def _words(top: _Hypothesis) -> list[str]:
    words = []
    waiting: list[str | _Hypothesis] = [top]
    while waiting:
        entry = waiting.pop()
        if isinstance(entry, str):
            words.append(entry)
        else:
            children = list(entry.children)
            waiting += [item if isinstance(item, str) else children.pop() for item in reversed(entry.rule.items)]
    return words
