"""The chart's items, and the making of one from a rule and its children, with both kinds of language model."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from parsing.sbmt._amr_model import AmrModel, edge_scores
from parsing.sbmt._amrese_model import MOST_MODELS, ORDER, AmreseModels, advance
from parsing.sbmt._ghkm import MOST_VARIABLES
from parsing.sbmt._grammar import CLOSES, FIRST_VARIABLE, OPENS
from parsing.sbmt._hashing import Floats, Integers, extend, inner, kernel
from parsing.sbmt._vocabulary import END, KEPT, ROOT_ROLE

CONTEXT_FEATURES = ("amrese", "second amrese", "amr concepts", "amr roles", "amr fillers", "repeated roles")
"""The features that depend on a rule's children. The AMR model's log probability is the sum of its three."""
_CONCEPTS, _ROLES, _FILLERS, _REPEATS = range(MOST_MODELS, len(CONTEXT_FEATURES))
_FEATURE_COUNT = len(CONTEXT_FEATURES)
_HISTORY = ORDER - 1

BLANK = 0
"""The item that stands for any child when a rule is scored on its own."""
NO_HEAD = -1

ITEM = np.dtype(
    [
        ("score", "f8"),
        ("label", "i8"),
        ("rule", "i8"),
        ("children", "i8", MOST_VARIABLES),
        ("start", "i8"),
        ("end", "i8"),
        ("head", "i8"),  # the concept of the top instance
        ("filled", "i8"),  # a bit for each of its roles that may not be repeated
        ("left", "i8", _HISTORY),  # the first symbols, whose n-grams are not complete yet
        ("length", "i8"),  # how many those are
        ("guess", "f8", MOST_MODELS),  # their log probability so far
        ("right", "i8", MOST_MODELS),  # each n-gram model's state at the end
        ("state", "i8"),  # the hash of all that a larger item's score can depend on
        ("graph", "i8"),  # the hash of the edges
        ("features", "f8", _FEATURE_COUNT),  # this step's alone
    ]
)
_SLOT = np.dtype([(name, "i8") for name in ("head", "filled", "above", "role")])
_CACHED = np.dtype([("key", "i8"), ("role", "f8"), ("filler", "f8")])
_CACHE_SIZE = 1 << 14

Records = NDArray[Any]


class Rules(NamedTuple):
    """``score`` is the weighted sum of each rule's own features."""

    root: Integers
    starts: Integers
    target: Integers
    score: Floats


class Scorer(NamedTuple):
    """``bits`` has for each role its bit in an item's ``filled``, and the bit that it fills in its filler."""

    amrese: AmreseModels
    amr: AmrModel
    bits: Integers
    weights: Floats


class Scratch(NamedTuple):
    """A slot for each instance in a rule's target, and the scores of recent edges."""

    slots: Records
    cache: Records

    @classmethod
    def new(cls, longest_target: int) -> Scratch:
        return cls(np.zeros(longest_target + 1, _SLOT), np.zeros(_CACHE_SIZE, _CACHED))


def new_items(count: int) -> Records:
    items = np.zeros(count + 1, ITEM)
    items[BLANK]["head"] = NO_HEAD
    return items


@inner
def _score_amrese(models: AmreseModels, rules: Rules, items: Records, item: Any, model: int) -> None:
    """Score the rule's symbols, and score again the first few of each child, now that their history is known."""
    state, length, total, guess = models.empty[model], 0, 0.0, 0.0
    for place in range(rules.starts[item.rule], rules.starts[item.rule + 1]):
        code = rules.target[place]
        if code in (OPENS, CLOSES, ROOT_ROLE):
            continue
        child = items[item.children[FIRST_VARIABLE - code] if code < 0 else BLANK]
        if code < 0 and child.head == NO_HEAD:
            state, length = models.empty[model], _HISTORY
        elif code < 0 and length == 0:
            state, length, guess = child.right[model], child.length, child.guess[model]
            for index in range(length):
                item.left[index] = child.left[index]
        else:
            for index in range(child.length if code < 0 else 1):
                symbol = child.left[index] if code < 0 else code
                probability, state = advance(models, state, models.words[model, symbol])
                total += probability
                if length < _HISTORY:
                    item.left[length] = symbol
                    length, guess = length + 1, guess + probability
            total -= child.guess[model]
            if child.length == _HISTORY:
                state = child.right[model]
    item.length, item.right[model], item.guess[model], item.features[model] = length, state, guess, total


@inner
def _score_amr(scorer: Scorer, rules: Rules, items: Records, item: Any, scratch: Scratch) -> None:
    """Find the concept of each instance in the rule's target, and then score the edges between them."""
    slots, amr = scratch.slots, scorer.amr
    current, count, graph, role = 0, 1, 0, 0
    slots[0].filled = 0
    for place in range(rules.starts[item.rule], rules.starts[item.rule + 1]):
        code = rules.target[place]
        if code == OPENS:
            slots[count].above, slots[count].role, slots[count].filled = current, role, 0
            current, count = count, count + 1
        elif code == CLOSES:
            current = slots[current].above
        elif code < 0:
            child = items[item.children[FIRST_VARIABLE - code]]
            slots[current].head, slots[current].filled = child.head, child.filled
            graph += child.graph
        elif place + 1 < rules.starts[item.rule + 1] and rules.target[place + 1] == OPENS:
            role = code
        elif code != END:
            slots[current].head = code
            item.features[_CONCEPTS] += amr.alone[code]
            item.features[_ROLES] += amr.stop[code]
    for index in range(count - 1, 0, -1):
        below, role = slots[index], slots[index].role
        above = slots[below.above]
        if above.filled & scorer.bits[role, 0] or below.filled & scorer.bits[role, 1]:
            item.features[_REPEATS] += 1
        above.filled |= scorer.bits[role, 0]
        if above.head == NO_HEAD or below.head == NO_HEAD:
            item.features[_ROLES] += amr.alone[role]
            continue
        key = extend(extend(above.head << 32, role), below.head)
        cached = scratch.cache[key & (_CACHE_SIZE - 1)]
        if cached.key != key:
            cached.key = key
            cached.role, cached.filler = edge_scores(amr, above.head, role, below.head)
        item.features[_ROLES] += cached.role
        item.features[_FILLERS] += cached.filler
        graph += key
    item.head, item.filled, item.graph = slots[0].head, slots[0].filled, graph


@inner
def complete(scorer: Scorer, rules: Rules, items: Records, item: Any, scratch: Scratch) -> None:
    """Fill in an item whose rule and children are set."""
    for feature in range(_FEATURE_COUNT):
        item.features[feature] = 0.0
    _score_amr(scorer, rules, items, item, scratch)
    item.label = rules.root[item.rule] if rules.root[item.rule] != KEPT else items[item.children[0]].label
    state = extend(extend(item.label << 32, item.head), item.filled)
    for model in range(len(scorer.amrese.empty)):
        _score_amrese(scorer.amrese, rules, items, item, model)
        state = extend(state, item.right[model])
    for index in range(item.length):
        state = extend(state, item.left[index])
    item.state, item.score = state, rules.score[item.rule]
    for feature in range(_FEATURE_COUNT):
        item.score += scorer.weights[feature] * item.features[feature]
    for index in range(MOST_VARIABLES):
        item.score += items[item.children[index]].score


@kernel
def complete_alone(scorer: Scorer, rules: Rules, items: Records, scratch: Scratch, features: Floats) -> None:
    """Score every rule with blank children. Rule ``n`` becomes item ``n + 1``, as far as there are items."""
    for rule in range(len(rules.root)):
        item = items[min(rule + 1, len(items) - 1)]
        item.rule = rule
        complete(scorer, rules, items, item, scratch)
        for feature in range(_FEATURE_COUNT):
            features[rule, feature] = item.features[feature]
