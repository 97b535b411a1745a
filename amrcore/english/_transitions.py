"""Beam search over arc-standard transitions, and the perceptron's max-violation update, compiled by numba.

A state is a row of one array, and points at the state that holds the rest of its stack. So a step takes constant time.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from amrcore._numba import njit

SHIFT, LEFT, RIGHT = range(3)  # LEFT makes the top of the stack a head, and RIGHT makes it a dependent
ACTION_ROWS, LABEL_ROWS = 1 << 21, 1 << 16

# A state's columns. Words count from 1, and 0 is no word. The columns from _WORD on describe the top of the stack.
_PREVIOUS, _ACTION, _LABEL, _SCORE, _NEXT, _BELOW, _WORD, _EDGE = range(8)
_CHILDREN, _CHILD_LABELS, _COUNTS, _LABEL_SETS, _COLUMNS = 8, 12, 16, 18, 20  # outermost two left, then right

# What a template can name, in the order in which _describe gives it. See _dependency_features.
WORD_ATTRIBUTES = "wtcpxn"
_ATTRIBUTES = len(WORD_ATTRIBUTES)
_SUBTREES = ("s0", "s1")
_PLACES = ("", "e", "<", ">", "l", "ll", "r", "rr")
_FACTS = ("l.L", "ll.L", "r.L", "rr.L", ".nl", ".nr", ".Ll", ".Lr")
ATOMS = (
    "none",
    "distance",
    "gap",
    *(f"{word}.{attribute}" for word in ("s2", "b0", "b1", "b2") for attribute in WORD_ATTRIBUTES),
    *(f"{item}{place}.{attribute}" for item in _SUBTREES for place in _PLACES for attribute in WORD_ATTRIBUTES),
    *(f"{item}{fact}" for item in _SUBTREES for fact in _FACTS),
)
_ATOM_COUNT = len(ATOMS)


class Factor(NamedTuple):
    """Templates, each a seed and four atoms, and the hashed weights of their features."""

    templates: NDArray[np.int64]
    weights: NDArray[np.int16]


@njit(cache=True)
def search(words: NDArray, actions: Factor, labels: Factor, width: int, gold: NDArray, margin: int) -> tuple:
    """Give the states, the best one and the gold one. State 0 is the start.

    ``gold`` is empty, or in training holds each step's action and label, and each word's head and label.
    Then a wrong arc gains ``margin``, and the two states are from the step where the best leads the gold most.
    """
    length = len(words) - 4
    steps, kinds = 2 * length - 1, labels.weights.shape[1] // 2
    states = np.zeros((1 + steps * (width + 1), _COLUMNS), dtype=np.int64)
    states[0, _NEXT] = 1
    atoms, label_scores = np.zeros(_ATOM_COUNT, dtype=np.int64), np.zeros(2 * kinds, dtype=np.int32)
    rows = np.zeros(max(len(actions.templates), len(labels.templates)), dtype=np.int64)
    scores, beam = np.zeros(3, dtype=np.int64), np.zeros((width + 1, 4), dtype=np.int64)
    first, size, on_gold = np.int64(0), np.int64(1), np.int64(0)
    best, rival, violation = first, first, -1
    for step in range(steps):
        found, gold_score = np.int64(0), 0
        for state in range(first, max(first + size, on_gold + 1)):
            _describe(states, state, words, atoms)
            _score(actions, labels, atoms, rows, scores, label_scores)
            if len(gold) and state == on_gold:
                action, label = gold[step, 0], gold[step, 1]
                gold_score = states[state, _SCORE] + scores[action]
                gold_score += label_scores[(action - 1) * kinds + label] if action != SHIFT else 0
            if state >= first + size:  # the gold state has left the beam
                break
            top, under = states[state, _WORD], states[states[state, _BELOW], _WORD]
            for action in range(SHIFT if states[state, _NEXT] <= length else LEFT, RIGHT + 1 if under else LEFT):
                score, label = states[state, _SCORE] + scores[action], np.int64(0)
                if action != SHIFT:
                    offset = (action - 1) * kinds
                    if len(gold):
                        head, child = (top, under) if action == LEFT else (under, top)
                        score += margin
                        if gold[child - 1, 2] == head:
                            score -= margin // 2
                            label_scores[offset + gold[child - 1, 3]] -= margin // 2
                    for other in range(kinds):
                        if label_scores[offset + other] > label_scores[offset + label]:
                            label = other
                    score += label_scores[offset + label]
                found = _offer(beam, found, score, state, action, label)
        first, size, parent = np.int64(1 + step * (width + 1)), found, on_gold
        for place in range(size):
            score, state, action, label = beam[place, 0], beam[place, 1], beam[place, 2], beam[place, 3]
            _apply(states, first + place, state, action, label, score)
            if len(gold) and state == parent and action == gold[step, 0] and label == gold[step, 1]:
                on_gold = first + place
        if len(gold):
            if on_gold == parent:
                on_gold = first + size
                _apply(states, on_gold, parent, gold[step, 0], gold[step, 1], gold_score)
            if on_gold != first and states[first, _SCORE] - gold_score >= violation:
                best, rival, violation = first, on_gold, states[first, _SCORE] - gold_score
    return (states, best, rival) if len(gold) else (states, first, first)


def arcs_of(states: NDArray[np.int64], last: int) -> list[tuple[int, int, int]]:
    """The head, dependent and label of each arc on the way to a state. Words count from 0."""
    previous, actions, labels, below, tops = states[:, (_PREVIOUS, _ACTION, _LABEL, _BELOW, _WORD)].T
    arcs = []
    while last:
        action, label, last = actions[last], int(labels[last]), previous[last]
        if action != SHIFT:
            top, under = int(tops[last]) - 1, int(tops[below[last]]) - 1
            arcs.append((top, under, label) if action == LEFT else (under, top, label))
    return arcs


@njit(cache=True)
def update(states: NDArray, best: int, gold: int, words: NDArray, factors: tuple, sums: tuple, elapsed: float) -> None:
    """Move the weights toward the gold path and away from the best, back to where they part."""
    atoms = np.zeros(_ATOM_COUNT, dtype=np.int64)
    kinds = factors[1].weights.shape[1] // 2
    while best != gold:
        for state, amount in ((gold, 1), (best, -1)):
            _describe(states, states[state, _PREVIOUS], words, atoms)
            action = states[state, _ACTION]
            for index in range(1 if action == SHIFT else 2):
                templates, weights = factors[index]
                column = (action - 1) * kinds + states[state, _LABEL] if index else action
                for template in range(len(templates)):
                    row = _row(templates, template, atoms, len(weights))
                    weights[row, column] += amount
                    sums[index][row, column] += amount * elapsed
        best, gold = states[best, _PREVIOUS], states[gold, _PREVIOUS]


@njit(cache=True)
def _describe(states: NDArray, state: int, words: NDArray, atoms: NDArray) -> None:
    under = states[state, _BELOW]
    top_word, next_word = states[state, _WORD], states[state, _NEXT]
    atoms[1], atoms[2] = _bucket(top_word - states[under, _WORD]), _bucket(next_word - top_word)
    at = 3
    for word in (states[states[under, _BELOW], _WORD], next_word, next_word + 1, next_word + 2):
        for attribute in range(_ATTRIBUTES):
            atoms[at] = words[word, attribute]
            at += 1
    for item in (state, under):
        head = states[item, _WORD]
        for place in range(8):
            if place < 4:
                word = (head, states[item, _EDGE], head - 1, head + 1)[place] if head else 0
            else:
                word = states[item, _CHILDREN + place - 4]
            for attribute in range(_ATTRIBUTES):
                atoms[at] = words[word, attribute]
                at += 1
    for item in (state, under):
        for column in range(_CHILD_LABELS, _COLUMNS):
            atoms[at] = states[item, column]
            at += 1


@njit(cache=True)
def _bucket(distance: int) -> int:
    return distance if distance < 6 else 6 if distance < 10 else 7 if distance < 20 else 8


@njit(cache=True)
def _row(templates: NDArray, template: int, atoms: NDArray, rows: int) -> int:
    mixed = templates[template, 0]
    for part in range(1, 5):
        # Multiplied unsigned, since numba leaves signed overflow undefined.
        mixed = np.int64(np.uint64(mixed ^ atoms[templates[template, part]]) * np.uint64(0x2545F4914F6CDD1D))
        mixed ^= mixed >> 29
    return (mixed >> 8) & (rows - 1)


@njit(cache=True)
def _score(
    actions: Factor, labels: Factor, atoms: NDArray, rows: NDArray, scores: NDArray, label_scores: NDArray
) -> None:
    # All rows are found before any is read, so that the reads from memory overlap.
    templates, weights = actions
    for template in range(len(templates)):
        rows[template] = _row(templates, template, atoms, len(weights))
    shift = left = right = 0
    for template in range(len(templates)):
        row = rows[template]
        shift, left, right = shift + weights[row, SHIFT], left + weights[row, LEFT], right + weights[row, RIGHT]
    scores[SHIFT], scores[LEFT], scores[RIGHT] = shift, left, right
    templates, weights = labels
    for template in range(len(templates)):
        rows[template] = _row(templates, template, atoms, len(weights))
    label_scores[:] = 0
    for template in range(len(templates)):
        row = rows[template]
        for column in range(len(label_scores)):
            label_scores[column] += weights[row, column]


@njit(cache=True)
def _offer(beam: NDArray, found: int, score: int, state: int, action: int, label: int) -> int:
    """Insert a step among the best so far, and give their number. The beam's last row is spare."""
    place = found
    while place and beam[place - 1, 0] < score:
        for column in range(4):
            beam[place, column] = beam[place - 1, column]
        place -= 1
    beam[place, 0], beam[place, 1], beam[place, 2], beam[place, 3] = score, state, action, label
    return min(found + 1, len(beam) - 1)


@njit(cache=True)
def _apply(states: NDArray, new: int, old: int, action: int, label: int, score: int) -> None:
    states[new, _PREVIOUS], states[new, _ACTION], states[new, _LABEL], states[new, _SCORE] = old, action, label, score
    if action == SHIFT:
        states[new, _BELOW], states[new, _NEXT] = old, states[old, _NEXT] + 1
        states[new, _WORD] = states[new, _EDGE] = states[old, _NEXT]
        return
    under = states[old, _BELOW]
    head, child, side = (old, under, 0) if action == LEFT else (under, old, 1)
    for column in range(_WORD, _COLUMNS):
        states[new, column] = states[head, column]
    states[new, _BELOW], states[new, _NEXT] = states[under, _BELOW], states[old, _NEXT]
    states[new, _EDGE] = states[under, _EDGE]
    for column, value in ((_CHILDREN + 2 * side, states[child, _WORD]), (_CHILD_LABELS + 2 * side, label + 1)):
        states[new, column + 1], states[new, column] = states[new, column], value
    states[new, _COUNTS + side] += 1
    states[new, _LABEL_SETS + side] |= 1 << (label % 63)
