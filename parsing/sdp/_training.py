"""Training the three stages with AdaGrad (Thomson et al. 2014, sections 3.1 to 3.3)."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from amrcore._training import Arrays, Stages
from amrcore.engine import Training
from amrcore.learn import EarlyStopping
from parsing.sdp._examples import Example
from parsing.sdp._linear import Learner, quantize, score
from parsing.sdp._model import NO_EDGE, Model, decode_svm

STAGES = {"Analysing sentences": 30, "Singletons and tops": 0, "Edges": 65, "Scoring": 5}

_TOKEN_EPOCHS, _TOKEN_RATE = 3, 0.5


def train_model(
    start: Model,
    examples: Sequence[Example],
    epochs: int,
    judge: Callable[[Model], float] | None,
    training: Training,
    stages: Stages,
) -> Model:
    """Train from the weights of ``start``. With a ``judge``, stop early and keep the epoch that it likes best."""
    model = replace(start, weights={**start.weights, **_train_token_stages(start, examples, training.seed, stages)})
    learner, stopping = Learner(start.weights["edges"], start.settings.rate), EarlyStopping(start.settings.patience)
    checkpoint = stages.checkpoint("edges", _inputs(start, examples, epochs, training))
    done, best = 0, learner.weights
    if saved := checkpoint.load():
        learner.weights[:], learner.squares[:] = saved["weights"], saved["squares"]
        done, best, stopping.scores = int(saved["done"]), saved["best"], saved["scores"].tolist()

    def state() -> Arrays:
        counts = {"done": np.array(done), "scores": np.array(stopping.scores)}
        return {"weights": learner.weights, "squares": learner.squares, "best": best, **counts}

    # A word that the graph links is never pruned, or its arcs could not be learnt.
    unpruned = [model.unpruned(example.analysis) | example.linked() for example in examples]
    columns = {label: column for column, label in enumerate(model.labels, NO_EDGE + 1)}
    measures: dict[str, float] = {}
    stages.enter("Edges")
    while done < epochs and not stopping.should_stop:
        loss = 0.0
        for number, index in enumerate(np.random.default_rng([training.seed, done]).permutation(len(examples))):
            stages.report((done + number / len(examples)) / epochs, measures, detail=f"epoch {done + 1}")
            loss += _learn_edges(model, learner, examples[index], unpruned[index], columns)
        learner.regularize(model.settings.l2)
        done, measures = done + 1, {"loss": loss / len(examples)}
        if judge:
            measures["dev labelled F1"] = judge(replace(model, weights={**model.weights, "edges": learner.weights}))
        if not judge or stopping.is_best(measures["dev labelled F1"]):
            best = learner.weights.copy()
        checkpoint.save(state)
    stages.report(1.0, measures, detail=f"epoch {done}")
    # Rounded as they will be stored, so that the model parses the same before and after saving.
    stored = {stage: quantize(weights) for stage, weights in {**model.weights, "edges": best}.items()}
    return replace(model, weights={stage: whole * unit for stage, (whole, unit) in stored.items()})


def _train_token_stages(start: Model, examples: Sequence[Example], seed: int, stages: Stages) -> dict[str, NDArray]:
    singletons, tops = (Learner(start.weights[stage], _TOKEN_RATE) for stage in ("singletons", "tops"))
    random, report = np.random.default_rng(seed), stages.enter("Singletons and tops")
    for _ in range(_TOKEN_EPOCHS):
        for index in random.permutation(len(examples)):
            report(0.0)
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


def _inputs(start: Model, examples: Sequence[Example], epochs: int, training: Training) -> Iterator[object]:
    """What tells this run from one with other data, settings or starting weights."""
    yield start.settings, start.labels, epochs, training.seed
    yield start.weights["edges"]
    yield from training.dev
    for example in examples:
        yield from (example.analysis.table, (example.arcs, example.weight))
