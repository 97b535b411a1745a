"""The synthetic rule model: its features, its K-best search and its training (Flanigan 2018, section 5.4.2).

Departures: table 5.2 gains features of the argument itself; the weights are averaged; and the search is exact
only up to `MOST_EXACT_SLOTS` arguments, since there are (m + 1)! orders of m arguments and a concept.
"""

from __future__ import annotations

import heapq
import random
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import permutations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from amrcore.learn import AdaGrad, LinearModel, perceptron_gradient
from generation.transducer._counts import Counts
from generation.transducer._rule import Arrangement, Placement

MOST_EXACT_SLOTS = 6
SIDES = ("L", "R")
_RIVALS_A_SIDE = 4
_LEAST_WEIGHT = 0.02


class Argument(NamedTuple):
    """What the features see of a slot: the concept realisation c with its POS, the role A, and the subtree."""

    text: str
    tag: str
    role: str
    kind: str
    head: str

    def side_features(self, side: str) -> tuple[str, ...]:
        text, tag, role, kind, head = self
        return (
            f"1 {tag} {role} {side}",
            f"2 {text} {role} {side}",
            f"3 {tag} {role} {kind} {side}",
            f"4 {role} {head} {side}",
        )

    def distance_features(self, side: str) -> tuple[str, ...]:
        text, tag, role, kind, head = self
        return (
            f"5 {tag} {role}",
            f"6 {tag} {role} {side}",
            f"7 {text} {role}",
            f"8 {text} {role} {side}",
            f"9 {text} {tag} {role} {side}",
            f"10 {role} {kind} {side}",
            f"11 {role} {head} {side}",
        )

    def word_feature(self, placement: Placement) -> str:
        return f"12 {self.tag} {self.role} {placement.side}~{placement.before}~{placement.after}"

    def features(self, placement: Placement, distance: int) -> list[tuple[str, float]]:
        """The thesis's g."""
        indicators = (*self.side_features(placement.side), self.word_feature(placement))
        weighted = self.distance_features(placement.side)
        return [*((name, 1.0) for name in indicators), *((name, distance) for name in weighted)]

    def line(self, model: LinearModel, side: str) -> tuple[float, float]:
        """The score of standing on a side, and what each step from the concept adds to it."""
        weight = model.weights.get
        return (
            sum([weight(name, 0.0) for name in self.side_features(side)]),
            sum([weight(name, 0.0) for name in self.distance_features(side)]),
        )


class Side(NamedTuple):
    """An argument's choices on one side: scored placements, best first, and the score of each step of distance."""

    options: Sequence[tuple[float, Placement]]
    slope: float


_Order = Sequence[tuple[int, int]]  # slot and side, from left to right


def k_best(
    slots: Sequence[tuple[Side, Side]], openings: Sequence[tuple[float, str]], k: int
) -> Iterator[tuple[float, Arrangement]]:
    """Solve equation 5.10. ``openings`` are best first, and each slot has an option on at least one side.

    Given the order, the choices are independent. So the K best rules use only the K best orders, and each is
    one step, in one choice, from a better rule.
    """
    orders = _exact_orders(slots, k) if len(slots) <= MOST_EXACT_SLOTS else _likely_orders(slots)
    start = (0,) * (len(slots) + 1)
    heap = [(-score - openings[0][0], number, start, 0) for number, (score, _) in enumerate(orders)]
    heapq.heapify(heap)
    for _ in range(k):
        if not heap:
            return
        cost, number, ranks, first_open = heapq.heappop(heap)
        order = orders[number][1]
        options = [slots[slot][side].options for slot, side in order]
        arguments = tuple(
            [(slot, option[rank][1]) for (slot, _), option, rank in zip(order, options, ranks, strict=False)]
        )
        yield -cost, Arrangement(openings[ranks[-1]][1], arguments)
        # Only choices from the last one changed onward may change, so no rule is reached twice.
        for place in range(first_open, len(ranks)):
            scored, rank = options[place] if place < len(options) else openings, ranks[place]
            if rank + 1 < len(scored):
                stepped = (*ranks[:place], rank + 1, *ranks[place + 1 :])
                heapq.heappush(heap, (cost + scored[rank][0] - scored[rank + 1][0], number, stepped, place))


@cache
def _all_orders(size: int) -> tuple[list[_Order], NDArray[np.float64]]:
    """Every order, with a matrix that turns each side's score and slope into the orders' scores."""
    orders: list[_Order] = []
    rows = []
    for permutation in permutations(range(size)):
        for on_left in range(size, -1, -1):
            orders.append([(slot, int(place >= on_left)) for place, slot in enumerate(permutation)])
            row = np.zeros((size, 2, 2))
            for place, (slot, side) in enumerate(orders[-1]):
                row[slot, side] = 1, place - on_left + 1 if side else on_left - place
            rows.append(row.ravel())
    return orders, np.array(rows)


_IMPOSSIBLE = -1e12


def _best(side: Side) -> float:
    return side.options[0][0] if side.options else _IMPOSSIBLE


def _exact_orders(slots: Sequence[tuple[Side, Side]], k: int) -> list[tuple[float, _Order]]:
    orders, matrix = _all_orders(len(slots))
    scores = matrix @ np.array([value for sides in slots for side in sides for value in (_best(side), side.slope)])
    best = [int(scores.argmax())] if k == 1 else (-scores).argsort(kind="stable")[:k].tolist()
    return [(float(scores[number]), orders[number]) for number in best if scores[number] > _IMPOSSIBLE / 2]


def _likely_orders(slots: Sequence[tuple[Side, Side]]) -> list[tuple[float, _Order]]:
    """Each argument on its better side, or one doubtful argument on its other. Within a side, the order is the best."""
    margins = [_best(right) + right.slope - _best(left) - left.slope for left, right in slots]
    better = [int(margin > 0) for margin in margins]
    doubtful = sorted(range(len(slots)), key=lambda slot: abs(margins[slot]))[:MOST_EXACT_SLOTS]
    found: list[tuple[float, _Order]] = []
    for turned in (None, *doubtful):
        sides = [side ^ (slot == turned) for slot, side in enumerate(better)]
        score, order = 0.0, []
        for side in (0, 1):
            outward = sorted((slots[slot][side].slope, slot) for slot in range(len(slots)) if sides[slot] == side)
            score += sum(_best(slots[slot][side]) + slope * step for step, (slope, slot) in enumerate(outward, 1))
            order += [(slot, side) for _, slot in (outward if side else reversed(outward))]
        if score > _IMPOSSIBLE / 2:
            found.append((score, order))
    return found


Example = Sequence[tuple[Argument, Placement]]
"""A basic rule's arguments, from left to right."""


def train_model(
    model: LinearModel,
    examples: Sequence[Example],
    placements: Counts,
    *,
    epochs: int,
    rate: float,
    seed: int,
    report: Callable[[float], None],
) -> LinearModel:
    """AdaGrad on the perceptron loss, from ``model``, which is left as it was."""

    @cache
    def rivals(role: str, tag: str, side: str) -> list[Placement]:
        seen = placements[f"{role} {tag} t"]
        commonest = sorted((text for text in seen if text[0] == side), key=lambda text: -seen[text])
        return [Placement.decode(text) for text in commonest[:_RIVALS_A_SIDE]] or [Placement(side)]

    def choices(argument: Argument, side: str) -> Side:
        score, slope = argument.line(trainer.model, side)
        options = rivals(argument.role, argument.tag, side)
        scores = [trainer.model.weights.get(argument.word_feature(option), 0.0) for option in options]
        return Side([(score + max(scores), options[scores.index(max(scores))])], slope)

    trainer = AdaGrad(LinearModel(model.weights), rate=rate)
    shuffled, shuffler = list(examples), random.Random(seed)
    for epoch in range(epochs):
        shuffler.shuffle(shuffled)
        for done, example in enumerate(shuffled):
            report((epoch + done / len(shuffled)) / epochs)
            # Ties go to the first order tried, which must not always be the right one.
            places = shuffler.sample(range(len(example)), len(example))
            arguments = [example[place][0] for place in places]
            gold = Arrangement("", tuple((places.index(place), pair[1]) for place, pair in enumerate(example)))
            slots = [(choices(argument, "L"), choices(argument, "R")) for argument in arguments]
            _, predicted = next(k_best(slots, [(0.0, "")], 1))
            if predicted == gold:
                trainer.step({})
            else:
                trainer.step(perceptron_gradient(_features(arguments, gold), _features(arguments, predicted)))
    weights = trainer.averaged().weights
    return LinearModel({name: round(weight, 2) for name, weight in weights.items() if abs(weight) >= _LEAST_WEIGHT})


def _features(arguments: Sequence[Argument], arrangement: Arrangement) -> Iterator[tuple[str, float]]:
    for (slot, placement), distance in zip(arrangement.arguments, arrangement.distances(), strict=True):
        yield from arguments[slot].features(placement, distance)
