"""Greedy parsing: the classifiers choose each transition in turn, from left to right."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from parsing.eager._classifier import Classifier
from parsing.eager._concepts import Choice
from parsing.eager._features import Features
from parsing.eager._labels import permits, required_label
from parsing.eager._tokens import Token
from parsing.eager._transitions import ROOT, TOP, Action, Arc, Configuration, Transition

YES, NO = "yes", "no"
_REENTRANT_ABOVE = 0.45
_FALLBACK_LABEL = ":mod"
_SURE = 1.0


@dataclass(frozen=True)
class Move:
    """A transition with the probability of its action, and that of its edge with its label."""

    transition: Transition
    probability: float
    arc_probability: float = 0.0


class Decoder:
    """Parses one sentence."""

    def __init__(
        self,
        tokens: Sequence[Token],
        choices: Sequence[Choice],
        classifiers: Mapping[str, Classifier],
        arguments: Mapping[str, str],
    ) -> None:
        self.tokens, self.choices = tokens, choices
        self.configuration = Configuration([choice.fragment for choice in choices])
        self._features = Features(tokens, self.configuration.fragments)
        self._classifiers = classifiers
        self._arguments = arguments

    def moves(self) -> list[Move]:
        """Go from the initial configuration to the terminal one."""
        moves = []
        while not self.configuration.is_terminal:
            moves.append(self._next_move())
            self.configuration.apply(moves[-1].transition)
        return moves

    def _next_move(self) -> Move:
        action, probability = self._action()
        if action in (Action.LARC, Action.RARC):
            arc, of_label = self.labelled(*self.configuration.ends(action), action)
            return Move(Transition(action, arc), probability, probability * of_label)
        if action == Action.REDUCE:
            sibling, of_edge = self._reentrancy()
            if sibling is not None:
                arc, of_label = self.labelled(self.configuration.stack[-1], sibling, action)
                return Move(Transition(action, arc), probability, of_edge * of_label)
        return Move(Transition(action), probability)

    def _action(self) -> tuple[Action, float]:
        allowed = [action for action in Action if self.configuration.allows(action)]
        if len(allowed) == 1:
            return allowed[0], _SURE
        scores = (
            self._classifiers["transition"].probabilities(self._features.of_transition(self.configuration)).tolist()
        )
        best = max(allowed, key=scores.__getitem__)
        return best, scores[best] / (sum(scores[action] for action in allowed) or _SURE)

    def _reentrancy(self) -> tuple[int | None, float]:
        classifier = self._classifiers["reentrancy"]
        best, highest = None, _REENTRANT_ABOVE
        for sibling in self.configuration.siblings():
            probabilities = classifier.probabilities(self._features.of_reentrancy(self.configuration, sibling))
            if (probability := float(probabilities[classifier.classes.index(YES)])) > highest:
                best, highest = sibling, probability
        return best, highest

    def labelled(self, head: int, dependent: int, action: Action) -> tuple[Arc, float]:
        """An edge with the likeliest label that the rules permit, and that label's probability."""
        start, end = self.configuration.nodes[head], self.configuration.nodes[dependent]
        if head == ROOT:
            return Arc(head, TOP, dependent), _SURE
        assert start.fragment
        assert end.fragment
        if label := required_label(start.fragment, end.fragment):
            return Arc(head, label, dependent), _SURE
        classifier = self._classifiers["label"]
        probabilities = classifier.probabilities(self._features.of_label(self.configuration, head, dependent, action))
        for number in (-probabilities).argsort(kind="stable"):
            if permits(label := classifier.classes[number], start, end, self._arguments):
                return Arc(head, label, dependent), float(probabilities[number])
        return Arc(head, _FALLBACK_LABEL, dependent), 0.0
