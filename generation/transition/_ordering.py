"""The best REORDER transitions at a vertex (equation 19).

Departure: the thesis lists every order that its constraints allow. Here a beam puts the items in one at a time, and
a vertex with very many children gets one order, so that no graph is too wide.
"""

from __future__ import annotations

from heapq import nlargest
from math import log
from typing import NamedTuple

from generation.transition import _features as f
from generation.transition._clause import Clause
from generation.transition._features import Item
from generation.transition._system import System

_LEAST_CHANCE = log(0.01)
_BROKEN_CONSTRAINT = -30.0
_MOST_FREE_ITEMS = 12


class Order(NamedTuple):
    chance: float
    left: tuple[Item, ...]
    right: tuple[Item, ...]


def best_orders(clause: Clause, system: System, features: f.Features) -> list[Order]:
    pairs: dict[tuple[str, Item, Item], float] = {}

    def before(side: str, one: Item, other: Item) -> float:
        if (side, one, other) not in pairs:
            if (forced := clause.precedes(one, other, side)) is not None:
                ahead, behind = (0.0, _BROKEN_CONSTRAINT) if forced else (_BROKEN_CONSTRAINT, 0.0)
            else:
                model = system.models[f.LEFT if side == "L" else f.RIGHT]
                if f.in_canonical_order(one, other):
                    ahead, behind = model.among(features.pair(clause.choice, one, other), "<>").values()
                else:
                    behind, ahead = model.among(features.pair(clause.choice, other, one), "<>").values()
            pairs[side, one, other], pairs[side, other, one] = ahead, behind
        return pairs[side, one, other]

    is_wide = len(clause.items) > _MOST_FREE_ITEMS
    beam = [Order(0.0, (), ())]
    for item in clause.items:
        sides = _sides(clause, item, system, features)
        grown = []
        for chance, left, right in beam:
            for side, side_chance in sides.items():
                row = left if side == "L" else right
                # The item starts at the end of the row, and moves left a place at a time.
                reach = row[-_MOST_FREE_ITEMS:]
                score = chance + side_chance + sum([before(side, other, item) for other in reach])
                for place in range(len(row), len(row) - len(reach) - 1, -1):
                    if place < len(row):
                        score += before(side, item, row[place]) - before(side, row[place], item)
                    placed = (*row[:place], item, *row[place:])
                    grown.append(Order(score, placed, right) if side == "L" else Order(score, left, placed))
        beam = nlargest(1 if is_wide else 2 * system.settings.orders, grown, key=lambda order: order.chance)
    return [order for order in beam[: system.settings.orders] if order.chance >= beam[0].chance + _LEAST_CHANCE]


def _sides(clause: Clause, item: Item, system: System, features: f.Features) -> dict[str, float]:
    if forced := clause.side(item):
        return {forced: 0.0}
    chances = system.models[f.SIDE].among(features.side(clause.vertex, clause.choice, item), "RL")
    return {side: chance for side, chance in chances.items() if chance >= _LEAST_CHANCE}
