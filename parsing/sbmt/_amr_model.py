"""The AMR language model (Pust et al. 2015, sections 5 and 6.2), Witten-Bell interpolated.

With s for a semantic category, an edge from p to c by the role l costs
P(l | s_p, p) P(s_c | l, s_p, p) P(c | s_c, l, s_p, p), and each instance costs P(STOP | s_c, c) once.
With one category for all concepts this is section 5's model.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from parsing.sbmt._hashing import MISSING, Floats, Integers, extend, extended, find, inner, new_table
from parsing.sbmt._instances import Instance
from parsing.sbmt._tally import Tally
from parsing.sbmt._vocabulary import END, ROOT, ROOT_ROLE, Numbering

_STOP = END
_ROLES, _CATEGORIES, _CONCEPTS = -1, -2, -3  # each distribution's first key
_OUTCOME = -10  # parts an outcome's key from those of longer contexts


class AmrModel(NamedTuple):
    """``values`` has a context's weight for the order below it, or an outcome's own share in a context.

    ``alone`` is a symbol's log probability with no context. A concept pays it at once, with its STOP, so that
    unfinished parses can be compared; it gets it back when its parent is known.
    """

    table: Integers
    values: Floats
    category: Integers
    alone: Floats
    stop: Floats
    floor: float


def amr_events(instance: Instance, symbols: Numbering) -> Iterator[tuple[int, int, int]]:
    """Each parent, role and child of a tree."""
    yield ROOT, ROOT_ROLE, symbols.add(instance.symbol)
    for node in instance:
        parent = symbols.add(node.symbol)
        yield parent, _STOP, END
        for label, filler in node.roles:
            yield parent, symbols.add(label), symbols.add(filler.symbol)


def estimate_amr_model(events: Tally, category: Integers) -> AmrModel:
    """``category`` has a number for every symbol."""
    parent, role, child = events.rows.T
    roles, edges = role != ROOT_ROLE, role != _STOP
    above = (role[edges], category[parent[edges]], parent[edges])
    below = child[edges]
    distributions = (
        (_ROLES, role[roles], (category[parent[roles]], parent[roles]), events.counts[roles]),
        (_CATEGORIES, category[below], above, events.counts[edges]),
        (_CONCEPTS, below, (category[below], *above), events.counts[edges]),
    )
    entries = [entry for distribution in distributions for entry in _witten_bell(*distribution)]
    keys, values = map(np.concatenate, zip(*entries, strict=True))
    floor = 1 / (len(category) + 1)

    order = np.argsort(keys)

    def value(wanted: Integers, default: float) -> Floats:
        rows = order[np.minimum(np.searchsorted(keys, wanted, sorter=order), len(keys) - 1)]
        return np.where(keys[rows] == wanted, values[rows], default)

    def log_probabilities(first: int, outcomes: Integers, contexts: Sequence[Integers]) -> Floats:
        probability = np.full(len(outcomes), floor)
        for key in _context_keys(first, contexts, len(outcomes)):
            probability = value(extended(key, _OUTCOME - outcomes), 0.0) + value(key, 1.0) * probability
        return np.log(probability)

    symbols = np.arange(len(category))
    alone = log_probabilities(_CATEGORIES, category, ()) + log_probabilities(_CONCEPTS, symbols, (category,))
    alone[role] = log_probabilities(_ROLES, symbols, ())[role]
    stop = log_probabilities(_ROLES, np.full_like(symbols, _STOP), (category, symbols))
    alone[: END + 1] = stop[: END + 1] = 0
    return AmrModel(new_table(keys), values, category, alone, stop, floor)


def _context_keys(first: int, contexts: Sequence[Integers], size: int) -> Iterator[Integers]:
    key = extended(np.full(size, first, dtype=np.int64), 0)
    yield key
    for context in contexts:
        key = extended(key, context)
        yield key


def _witten_bell(
    first: int, outcomes: Integers, contexts: Sequence[Integers], counts: Floats
) -> Iterator[tuple[Integers, Floats]]:
    for key in _context_keys(first, contexts, len(outcomes)):
        events, rows, groups = np.unique(extended(key, _OUTCOME - outcomes), return_index=True, return_inverse=True)
        seen = np.bincount(groups, counts)
        context_keys, owners = np.unique(key[rows], return_inverse=True)
        types = np.bincount(owners, np.minimum(seen, 1))  # a silver graph is less than one sighting
        mass = np.bincount(owners, seen) + types
        yield context_keys, types / mass
        yield events, seen / mass[owners]


@inner
def _probability(model: AmrModel, first: int, outcome: int, contexts: tuple[int, int, int, int], depth: int) -> float:
    probability, key = model.floor, extend(first, np.int64(0))
    for level in range(depth + 1):
        if level:
            key = extend(key, contexts[level - 1])
        row = find(model.table, key)
        if row == MISSING:
            break
        probability *= model.values[row]
        row = find(model.table, extend(key, _OUTCOME - outcome))
        if row != MISSING:
            probability += model.values[row]
    return probability


@inner
def edge_scores(model: AmrModel, parent: int, role: int, child: int) -> tuple[float, float]:
    """The log probability of the role, and what the edge adds to that of the child `alone`."""
    own, theirs = model.category[parent], model.category[child]
    roles, categories, concepts = np.int64(_ROLES), np.int64(_CATEGORIES), np.int64(_CONCEPTS)
    of_role = 1.0 if role == ROOT_ROLE else _probability(model, roles, role, (own, parent, own, own), np.int64(2))
    of_child = _probability(model, categories, theirs, (role, own, parent, own), np.int64(3))
    of_child *= _probability(model, concepts, child, (theirs, role, own, parent), np.int64(4))
    return math.log(of_role), math.log(of_child) - model.alone[child]
