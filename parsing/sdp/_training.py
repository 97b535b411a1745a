"""Training the three stages with AdaGrad (Thomson et al. 2014, sections 3.1 to 3.3)."""

from __future__ import annotations

import hashlib
import logging
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from amrcore.engine import Progress, Training
from amrcore.learn import EarlyStopping
from parsing.sdp._examples import Example
from parsing.sdp._linear import Learner, quantize, score
from parsing.sdp._model import NO_EDGE, Model, decode_svm

_logger = logging.getLogger(__name__)

_TOKEN_EPOCHS, _TOKEN_RATE = 3, 0.5
_EXAMPLES_BETWEEN_REPORTS = 200
PREPARED, TRAINED = 0.3, 0.95
"""How far a run has come before and after the epochs."""


def train_model(
    start: Model, examples: Sequence[Example], epochs: int, judge: Callable[[Model], float] | None, training: Training
) -> Model:
    """Train from the weights of ``start``. With a ``judge``, stop early and keep the epoch that it likes best."""
    model = replace(start, weights={**start.weights, **_train_token_stages(start, examples, training)})
    learner, stopping = Learner(start.weights["edges"], start.settings.rate), EarlyStopping(start.settings.patience)
    checkpoint = _Checkpoint(training, start, examples, epochs)
    done, best = checkpoint.restore(learner, stopping)
    # A word that the graph links is never pruned, or its arcs could not be learnt.
    unpruned = [model.unpruned(example.analysis) | example.linked() for example in examples]
    columns = {label: column for column, label in enumerate(model.labels, NO_EDGE + 1)}
    measures: dict[str, float] = {}
    while done < epochs and not stopping.should_stop:
        loss = 0.0
        for number, index in enumerate(np.random.default_rng([training.seed, done]).permutation(len(examples))):
            if number % _EXAMPLES_BETWEEN_REPORTS == 0:
                share = PREPARED + (TRAINED - PREPARED) * (done + number / len(examples)) / epochs
                training.report(Progress(f"Edges, epoch {done + 1}", share, measures))
            loss += _learn_edges(model, learner, examples[index], unpruned[index], columns)
        learner.regularize(model.settings.l2)
        done, measures = done + 1, {"loss": loss / len(examples)}
        if judge:
            measures["dev labelled F1"] = judge(replace(model, weights={**model.weights, "edges": learner.weights}))
        if not judge or stopping.is_best(measures["dev labelled F1"]):
            best = learner.weights.copy()
        checkpoint.save(learner, stopping, done, best)
    training.report(Progress(f"Edges, epoch {done}", TRAINED, measures))
    # Rounded as they will be stored, so that the model parses the same before and after saving.
    stored = {stage: quantize(weights) for stage, weights in {**model.weights, "edges": best}.items()}
    return replace(model, weights={stage: whole * unit for stage, (whole, unit) in stored.items()})


def _train_token_stages(start: Model, examples: Sequence[Example], training: Training) -> dict[str, NDArray]:
    singletons, tops = (Learner(start.weights[stage], _TOKEN_RATE) for stage in ("singletons", "tops"))
    random = np.random.default_rng(training.seed)
    for _ in range(_TOKEN_EPOCHS):
        training.report(Progress("Singletons and tops", PREPARED))
        for index in random.permutation(len(examples)):
            example = examples[index]
            importance = np.full(len(example.analysis.words), example.weight)
            is_singleton = ~example.linked() & ~example.mask(example.tops)
            singletons.logistic_step(example.analysis.singleton_features(), is_singleton.astype(int), 2, importance)
            could_be = example.mask([*example.tops, *(arc.source for arc in example.arcs)])
            is_top = example.mask(example.tops)[could_be].astype(int)
            tops.logistic_step(example.analysis.top_features()[could_be], is_top, 2, importance[could_be])
    return {"singletons": singletons.weights, "tops": tops.weights}


def _learn_edges(model: Model, learner: Learner, example: Example, unpruned: NDArray, columns: dict[str, int]) -> float:
    pairs = model.candidates(example.analysis, unpruned)
    row_of = np.full((len(unpruned), len(unpruned)), -1)
    row_of[pairs[:, 0], pairs[:, 1]] = np.arange(len(pairs))
    arcs = [(row_of[arc.source, arc.target], columns.get(arc.label, NO_EDGE)) for arc in example.arcs]
    gold = np.array([arc for arc in arcs if arc[0] >= 0 and arc[1] != NO_EDGE], dtype=np.int64).reshape(-1, 2)
    step = _svm_step if model.is_svm else _logistic_step
    return step(model, learner, pairs, model.features(example.analysis, pairs), gold, example.weight)


def _logistic_step(
    model: Model, learner: Learner, pairs: NDArray, features: NDArray, gold: NDArray, weight: float
) -> float:
    """Section 3.2.1: weighted log-likelihood of each pair's label, in which no edge counts for less."""
    labels = np.full(len(pairs), NO_EDGE)
    labels[gold[:, 0]] = gold[:, 1]
    importance = weight * np.where(labels == NO_EDGE, model.settings.no_edge_weight, 1)
    return learner.logistic_step(features, labels, len(model.labels) + 1, importance)


def _svm_step(model: Model, learner: Learner, pairs: NDArray, features: NDArray, gold: NDArray, weight: float) -> float:
    """Section 3.2.2: the structured hinge loss, with a cost for each wrong edge and one for each missed edge."""
    settings, right = model.settings, (gold[:, 0], gold[:, 1])
    scores = score(learner.weights, features, len(model.labels) + 1)
    scores += settings.precision_cost
    scores[right] -= settings.precision_cost + settings.recall_cost
    gradient = decode_svm(scores, pairs[:, 0], model.deterministic_columns()).astype(np.float32)
    gradient[right] -= 1
    learner.step(features, gradient * np.float32(weight))
    return float(np.vdot(gradient, scores))


class _Checkpoint:
    """The edge model after its last whole epoch. One from other data, settings or weights is passed over."""

    def __init__(self, training: Training, start: Model, examples: Sequence[Example], epochs: int) -> None:
        self._path: Path | None = training.checkpoints and training.checkpoints / "sdp.npz"
        digest = hashlib.sha256(repr((start.settings, start.labels, epochs, training.seed, len(training.dev))).encode())
        digest.update(start.weights["edges"].tobytes())
        for example in examples if self._path else ():
            digest.update(example.analysis.table.tobytes() + repr((example.arcs, example.weight)).encode())
        self._run = digest.hexdigest()

    def restore(self, learner: Learner, stopping: EarlyStopping) -> tuple[int, NDArray[np.float32]]:
        """Give the epochs that are done, and the best weights so far."""
        if self._path and self._path.is_file():
            try:
                with np.load(self._path) as file:
                    saved = dict(file)
            except Exception as error:  # zipfile and numpy each have their own
                _logger.warning("Starting again, since the checkpoint %s is damaged: %s", self._path, error)
            else:
                if saved.get("run") == self._run:
                    learner.weights[:], learner.squares[:] = saved["weights"], saved["squares"]
                    stopping.scores = saved["scores"].tolist()
                    return int(saved["done"]), saved["best"]
        return 0, learner.weights

    def save(self, learner: Learner, stopping: EarlyStopping, done: int, best: NDArray[np.float32]) -> None:
        if self._path:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            draft = self._path.with_suffix(".draft.npz")
            weights, squares, scores = learner.weights, learner.squares, stopping.scores
            np.savez(draft, run=self._run, done=done, best=best, weights=weights, squares=squares, scores=scores)
            draft.replace(self._path)
