"""Hyperparameter optimisation: random search, then a grid on each hyperparameter in turn (section 4.5).

Departures: the thesis generates the whole dev set for every assignment. Here weights are judged by how they rank the
n-best lists of all rounds so far, and only the best assignment of a round generates anew. The limits on pruning cannot
be judged so: they get a few random trials. The objective is the mean of the dev corpora's BLEU.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from amrcore._training import Report
from amrcore.record import Record
from generation._common.tuning import COLUMNS, bleu_statistics, mean_bleu, ngrams_of
from generation.transition._generating import generate
from generation.transition._settings import WEIGHT_RANGES
from generation.transition._system import System

_LIST_SIZE = 30
_RANDOM_DRAWS = 300
_GRID_STEPS = 15
_LEAST_GAIN, _LEAST_GAIN_OF_PRUNING = 0.05, 0.3
_PRUNING_RANGES = {"realisations": (4, 10), "orders": (2, 4), "insertions": (2, 4), "partials": (3, 6), "beam": (4, 8)}

_Array = NDArray[np.float64]


class _Pool:
    """The sentences that were ever generated for each dev graph, with their features and their BLEU statistics."""

    def __init__(self, corpora: Mapping[str, Sequence[Record]]) -> None:
        self._items = [(block, record) for block, records in enumerate(corpora.values()) for record in records]
        self._blocks = np.eye(len(corpora))[[block for block, _ in self._items]]
        self._references = [ngrams_of(record.require_sentence().words) for _, record in self._items]
        self._entries: list[dict[tuple[float, ...], list[int]]] = [{} for _ in self._items]

    def grow(self, system: System, report: Callable[[float], None]) -> float:
        """Generate from every graph, and give the BLEU of the best sentences."""
        best = []
        for item, (_, record) in enumerate(self._items):
            report(item / len(self._items))
            sentences, _ = generate(system, record.graph, _LIST_SIZE)
            statistics = [bleu_statistics(sentence.tokens, self._references[item]) for sentence in sentences]
            for sentence, own in zip(sentences, statistics, strict=True):
                self._entries[item][tuple(sentence.features.get(name, 0.0) for name in WEIGHT_RANGES)] = own
            best.append(statistics[0])
        return self._bleu(np.array(best, float))

    def scorer(self) -> Callable[[_Array], float]:
        """The BLEU of the sentences that some weights would choose."""
        width = max(map(len, self._entries))
        features = np.zeros((len(self._items), width, len(WEIGHT_RANGES)))
        statistics = np.zeros((len(self._items), width, COLUMNS))
        for item, entries in enumerate(self._entries):
            features[item] = np.resize(np.array(list(entries)), features[item].shape)
            statistics[item] = np.resize(np.array(list(entries.values())), statistics[item].shape)
        items = np.arange(len(self._items))
        return lambda weights: self._bleu(statistics[items, (features @ weights).argmax(axis=1)])

    def _bleu(self, statistics: _Array) -> float:
        return float(mean_bleu((self._blocks.T @ statistics).reshape(1, -1))[0])


def tune(system: System, corpora: Mapping[str, Sequence[Record]], seed: int, report: Report) -> System:
    """The system with the weights and limits that generated best."""
    pool, drawer, settings = _Pool(corpora), np.random.default_rng(seed), system.settings
    steps = settings.tuning_rounds + settings.pruning_trials
    best, trial, measures = system, system, dict[str, float]()
    for step in range(steps):
        is_pruning = step >= settings.tuning_rounds
        if is_pruning:
            limits = {name: int(drawer.integers(least, most + 1)) for name, (least, most) in _PRUNING_RANGES.items()}
            trial = replace(best, settings=settings.changed(limits))
        elif step:
            found = search_weights(pool.scorer(), np.array([trial.weights[name] for name in WEIGHT_RANGES]), drawer)
            trial = replace(trial, weights=dict(zip(WEIGHT_RANGES, found.round(3).tolist(), strict=True)))
        score = pool.grow(trial, lambda done: report((step + done) / steps, measures))  # noqa: B023
        if score > measures.get("bleu", -1.0) + is_pruning * _LEAST_GAIN_OF_PRUNING:
            best, measures = trial, {"bleu": score}
    return best


def search_weights(score: Callable[[_Array], float], start: _Array, drawer: np.random.Generator) -> _Array:
    least, _, most = np.array(list(WEIGHT_RANGES.values())).T
    best, best_score = start, score(start)

    def consider(weights: _Array) -> None:
        nonlocal best, best_score
        if (own := score(weights)) > best_score + _LEAST_GAIN:
            best, best_score = weights, own

    for _ in range(_RANDOM_DRAWS):
        consider(drawer.uniform(least, most, len(start)))
    for index in range(len(start)):
        for value in np.linspace(least[index], most[index], _GRID_STEPS + 1):
            consider(np.where(np.arange(len(start)) == index, value, best))
    return best
