"""Training the tagger: Collins's (2002) averaged perceptron, with a margin and feature dropout added."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from amrcore.english._tagger import FEATURE_ROWS, Tagger, dictionary_key, features, viterbi
from amrcore.english._treebank import TreebankWord

_FOLDS = 10
_HELD_OUT_FOLDS = 5


class Example(NamedTuple):
    """Each word's feature rows and right label. A corpus that marks only the first labels says how many."""

    rows: NDArray[np.int32]
    gold: NDArray[np.int64]
    known_labels: int | None = None


@dataclass(frozen=True)
class TaggerSettings:
    """``margin`` is how far a right tag must lead; weights under ``floor`` of 127 are dropped to save space."""

    epochs: int = 10
    margin: float = 25.0
    dropout: float = 0.15
    floor: int = 3


class _Averaged:
    """Weights that can give their mean over all steps without being summed at each."""

    def __init__(self, rows: int, columns: int) -> None:
        self.current = np.zeros((rows, columns), dtype=np.float32)
        self._weighted = np.zeros((rows, columns), dtype=np.float32)

    def add(self, rows: NDArray[np.integer], columns: NDArray[np.integer], amount: float, elapsed: float) -> None:
        np.add.at(self.current, (rows, columns), amount)
        np.add.at(self._weighted, (rows, columns), amount * elapsed)

    def mean(self) -> NDArray[np.float32]:
        return self.current - self._weighted


def train_tagger(sentences: Sequence[list[TreebankWord]], settings: TaggerSettings, seed: int) -> Tagger:
    """Train on a treebank's sentences."""
    tags = sorted({word.tag for sentence in sentences for word in sentence})
    weights, transitions = fit_sequences(list(_examples(sentences, tags)), len(tags), settings, seed)
    return Tagger(tags, _tag_dictionary(sentences), weights, transitions)


def held_out_tags(sentences: Sequence[list[TreebankWord]], seed: int) -> list[list[str]]:
    """Tag each part of a treebank with a tagger trained on the rest, so that its errors are those of new text."""
    tags = sorted({word.tag for sentence in sentences for word in sentence})
    examples = list(_examples(sentences, tags))
    tagged: list[list[str]] = []
    for fold in range(_HELD_OUT_FOLDS):
        start, end = (part * len(examples) // _HELD_OUT_FOLDS for part in (fold, fold + 1))
        rest = examples[:start] + examples[end:]
        weights, transitions = fit_sequences(rest, len(tags), TaggerSettings(epochs=2), seed)
        for example in examples[start:end]:
            path = viterbi(weights[example.rows].sum(axis=1, dtype=np.float32), transitions)
            tagged.append([tags[index] for index in path])
    return tagged


def fit_sequences(
    examples: Sequence[Example], labels: int, settings: TaggerSettings, seed: int
) -> tuple[NDArray[np.int8], NDArray[np.float32]]:
    """The weights of each feature row and label, and of each label and previous label."""
    weights, transitions = _Averaged(FEATURE_ROWS, labels), _Averaged(labels, labels)
    random = np.random.default_rng(seed)
    order = np.concatenate([random.permutation(len(examples)) for _ in range(settings.epochs)])
    for step, index in enumerate(order):
        rows, gold, known_labels = examples[index]
        kept = random.random(rows.shape) >= settings.dropout
        scores = (weights.current[rows] * kept[:, :, None]).sum(axis=1)
        scores[np.arange(len(gold)), gold] -= settings.margin
        guess = np.array(viterbi(scores[:, :known_labels], transitions.current[:known_labels, :known_labels]))
        if (guess == gold).all():
            continue
        positions, slots = np.nonzero(kept & (guess != gold)[:, None])
        for path, amount in ((gold, 1), (guess, -1)):
            weights.add(rows[positions, slots], path[positions], amount, step / len(order))
            transitions.add(path[1:], path[:-1], amount, step / len(order))

    mean = weights.mean()
    scale = 127 / np.abs(mean).max()
    rounded = np.rint(mean * scale).astype(np.int8)
    rounded[np.abs(rounded) < settings.floor] = 0
    return rounded, transitions.mean() * scale


def accuracy(tagger: Tagger, sentences: Iterable[list[TreebankWord]]) -> float:
    """The share of words that get the treebank's tag."""
    right = [
        guess == word.tag
        for sentence in sentences
        for guess, word in zip(tagger.tag([word.form for word in sentence]), sentence, strict=True)
    ]
    return sum(right) / len(right)


def _examples(sentences: Sequence[list[TreebankWord]], tags: list[str]) -> Iterable[Example]:
    """Each part is described by the other parts' dictionary, so that training meets unknown words as use will."""
    for fold in range(_FOLDS):
        start, end = fold * len(sentences) // _FOLDS, (fold + 1) * len(sentences) // _FOLDS
        dictionary = _tag_dictionary([*sentences[:start], *sentences[end:]])
        for sentence in sentences[start:end]:
            gold = np.array([tags.index(word.tag) for word in sentence])
            yield Example(features([word.form for word in sentence], dictionary), gold)


def _tag_dictionary(sentences: Iterable[list[TreebankWord]]) -> dict[str, str]:
    """Each word's commonest tag, and then its other usual ones."""
    counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for (form, tag), count in Counter((word.form, word.tag) for words in sentences for word in words).items():
        counts[dictionary_key(form)][tag] += count
    dictionary = {}
    for key, tags in sorted(counts.items()):
        commonest, *others = (tag for tag, count in tags.most_common() if count * 20 >= max(tags.values()))
        dictionary[key] = " ".join([commonest, *sorted(others)])
    return dictionary
