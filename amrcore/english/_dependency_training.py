"""Training the dependency parser: an averaged perceptron with max-violation updates, a margin and dropout."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from amrcore.english._dependencies import DependencyParser
from amrcore.english._dependency_features import ACTION_TEMPLATES, LABEL_TEMPLATES, compile_templates, word_attributes
from amrcore.english._transitions import ACTION_ROWS, LABEL_ROWS, LEFT, RIGHT, SHIFT, Factor, search, update
from amrcore.english._treebank import TreebankWord

_Treebank = Sequence[list[TreebankWord]]


@dataclass(frozen=True)
class DependencySettings:
    """``dropout`` is the share of templates, and of words, that a sentence goes without.

    Weights under ``floor`` are dropped to save space.
    """

    epochs: int = 14
    width: int = 8
    margin: int = 70
    dropout: float = 0.15
    floor: int = 2


def train_parser(
    sentences: _Treebank, tags: Sequence[Sequence[str]], settings: DependencySettings, seed: int
) -> DependencyParser:
    """Train on a treebank, with tags as a tagger would give them."""
    relations = sorted({word.relation for sentence in sentences for word in sentence if word.head >= 0})
    examples = [
        (word_attributes([word.form for word in sentence], its_tags), _derivation(sentence, relations))
        for sentence, its_tags in zip(sentences, tags, strict=True)
    ]
    factors = (
        Factor(compile_templates(ACTION_TEMPLATES), np.zeros((ACTION_ROWS, 3), dtype=np.int16)),
        Factor(compile_templates(LABEL_TEMPLATES), np.zeros((LABEL_ROWS, 2 * len(relations)), dtype=np.int16)),
    )
    sums = tuple(np.zeros(factor.weights.shape, dtype=np.float32) for factor in factors)
    random = np.random.default_rng(seed)
    order = np.concatenate([random.permutation(len(examples)) for _ in range(settings.epochs)])
    for step, index in enumerate(order):
        words, gold = examples[index]
        words = words.copy()
        words[1:-3, 0][random.random(len(words) - 4) < settings.dropout] = 1
        actions, labels = (
            Factor(templates[random.random(len(templates)) >= settings.dropout], weights)
            for templates, weights in factors
        )
        states, best, rival = search(words, actions, labels, settings.width, gold, settings.margin)
        update(states, best, rival, words, (actions, labels), sums, step / len(order))
    actions, labels = (
        Factor(templates, _rounded(weights - summed, settings))
        for (templates, weights), summed in zip(factors, sums, strict=True)
    )
    return DependencyParser(relations, actions, labels, settings.width)


def attachment_scores(
    parser: DependencyParser, sentences: _Treebank, tags: Sequence[Sequence[str]]
) -> dict[str, float]:
    """The share of all words with the right head, and with the right head and relation, its subtype included."""
    heads, both = [], []
    for sentence, its_tags in zip(sentences, tags, strict=True):
        for guess, word in zip(parser.parse([word.form for word in sentence], its_tags), sentence, strict=True):
            heads.append(guess.head == (word.head if word.head >= 0 else None))
            both.append(heads[-1] and guess.relation == word.relation)
    return {"uas": round(sum(heads) / len(heads), 4), "las": round(sum(both) / len(both), 4)}


def projectivize(heads: Sequence[int]) -> list[int]:
    """Lift each arc that crosses another to its head's head, shortest first, until none crosses.

    >>> projectivize([2, -1, 1, 2])
    [1, -1, 1, 2]
    """
    lifted = list(heads)

    def dominates(head: int, word: int) -> bool:
        while word not in (head, -1):
            word = lifted[word]
        return word == head

    while crossing := [
        (abs(head - child), child)
        for child, head in enumerate(lifted)
        if not all(dominates(head, word) for word in range(min(head, child) + 1, max(head, child)))
    ]:
        _, child = min(crossing)
        lifted[child] = lifted[lifted[child]]
    return lifted


def _derivation(sentence: list[TreebankWord], relations: list[str]) -> NDArray[np.int64]:
    """The table that `search` takes as ``gold``."""
    heads = projectivize([word.head for word in sentence])
    labels = [relations.index(word.relation) if word.head >= 0 else 0 for word in sentence]
    last_child = {head: child for child, head in enumerate(heads)}
    steps, stack = [], []
    for word in range(len(sentence)):
        steps.append((SHIFT, 0))
        stack.append(word)
        while len(stack) > 1:
            if heads[stack[-2]] == stack[-1]:
                steps.append((LEFT, labels[stack.pop(-2)]))
            elif heads[stack[-1]] == stack[-2] and last_child.get(stack[-1], 0) <= word:
                steps.append((RIGHT, labels[stack.pop()]))
            else:
                break
    gold = np.zeros((len(steps), 4), dtype=np.int64)
    gold[:, :2] = steps
    gold[: len(heads), 2], gold[: len(heads), 3] = np.add(heads, 1), labels
    return gold


def _rounded(mean: NDArray[np.float32], settings: DependencySettings) -> NDArray[np.int16]:
    mean[np.abs(mean) < settings.floor] = 0
    return np.rint(mean).clip(-127, 127).astype(np.int16)
