"""Training one stage: AdaGrad on a structured loss, with early stopping (Flanigan 2018, sections 3.3 and 4.5).

Unlike the thesis, we keep the average of the weights over all steps.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Any, Generic, Protocol, TypeVar

import numpy as np

from amrcore._training import Arrays, Checkpoint, Report
from amrcore.learn import ArrayAdaGrad, EarlyStopping, Loss
from amrcore.score import Counts
from parsing.jamr._features import Features, Floats
from parsing.jamr._weights import Weights

_Example = TypeVar("_Example")
_Part = TypeVar("_Part")


class Search(Protocol[_Part]):
    """An example under some weights. An output is a set of parts, whose features add up. Costs are up to a constant."""

    gold: frozenset[_Part]

    def decode(self, cost_weight: float) -> frozenset[_Part]: ...
    def features(self, output: frozenset[_Part]) -> Features: ...
    def cost(self, output: frozenset[_Part]) -> float: ...
    def counts(self, output: frozenset[_Part]) -> Counts: ...


@dataclass(frozen=True)
class Stage(Generic[_Example]):
    """What to train on. ``epochs`` has each one's examples in order, and ``dev`` pairs a corpus with an example."""

    search: Callable[[_Example, Floats], Search[Any]]
    epochs: Sequence[Sequence[_Example]]
    dev: Sequence[tuple[str, _Example]]
    loss: Callable[[_Example], Loss]
    rate: float
    patience: int


class Optimisation(Generic[_Example]):
    """A stage's training, which ``checkpoint`` lets go on from the example where it stopped.

    ``report`` is given the share that is done and the latest measures, before each example.
    """

    def __init__(self, stage: Stage[_Example], start: Weights, checkpoint: Checkpoint, report: Report) -> None:
        self._stage = stage
        self._checkpoint = checkpoint
        self._report = report
        self._optimiser = ArrayAdaGrad(start.values.copy(), rate=stage.rate, squares=start.squares())
        self._stopping = EarlyStopping(stage.patience)
        self._best = start.values
        self._epoch = self._place = 0
        self._losses = np.zeros(len(stage.epochs))
        if state := checkpoint.load():
            self._restore(state)

    def run(self) -> Weights:
        """The averaged weights of the epoch that is best on dev, or with no dev, of the last."""
        with self._checkpoint.saving(self._state) as save_if_due:
            while self._epoch < len(self._stage.epochs) and not self._stopping.should_stop:
                self._run_epoch(self._stage.epochs[self._epoch], save_if_due)
        return Weights.rounded(self._best if self._stage.dev else self._optimiser.averaged(), self._optimiser.squares)

    def _run_epoch(self, examples: Sequence[_Example], save_if_due: Callable[[], None]) -> None:
        while self._place < len(examples):
            self._tell()
            self._losses[self._epoch] += self._learn(examples[self._place]) / len(examples)
            self._place += 1
            save_if_due()
        if self._stage.dev:
            averaged = self._optimiser.averaged()
            if self._stopping.is_best(self._dev_f1(averaged)):
                self._best = averaged
        self._epoch, self._place = self._epoch + 1, 0

    def _learn(self, example: _Example) -> float:
        """Take a step, and give the loss before it: by how much hope fell short of beating fear by its margin."""
        search = self._stage.search(example, self._optimiser.weights)
        own_loss = self._stage.loss(example)
        hope, fear = own_loss.hope_and_fear(search.decode, search.gold)
        feared, hoped = search.features(fear - hope), search.features(hope - fear)
        slots, values = np.concatenate((feared.slots, hoped.slots)), np.concatenate((feared.values, -hoped.values))
        margin = own_loss.beta * (search.cost(fear) - search.cost(hope))
        loss = float(self._optimiser.weights[slots] @ values) + margin
        self._optimiser.step(slots, values)
        return loss

    def _dev_f1(self, weights: Floats) -> float:
        """The mean over the corpora, so that one of long sentences does not decide alone."""
        counts: dict[str, Counts] = defaultdict(Counts)
        for corpus, example in self._stage.dev:
            self._tell()
            search = self._stage.search(example, weights)
            counts[corpus] += search.counts(search.decode(0.0))
        return fmean(own.f1 for own in counts.values())

    def _tell(self) -> None:
        epochs, scores = self._stage.epochs, self._stopping.scores
        done = (self._epoch + self._place / max(len(epochs[self._epoch]), 1)) / len(epochs)
        measures: dict[str, float] = {"epoch": self._epoch + 1}
        if self._epoch:
            measures["loss"] = float(self._losses[self._epoch - 1])
        if scores:
            measures["dev F1"] = scores[-1]
        self._report(done, measures)

    def _state(self) -> Arrays:
        state, used = self._optimiser.state(), np.flatnonzero(self._best)
        state.update(position=np.array([self._epoch, self._place]), scores=np.array(self._stopping.scores))
        state.update(best_used=used, best=self._best[used], losses=self._losses)
        return state

    def _restore(self, state: Arrays) -> None:
        self._optimiser.restore(state)
        self._epoch, self._place = state["position"].tolist()
        self._stopping.scores, self._losses = state["scores"].tolist(), state["losses"]
        self._best = np.zeros_like(self._best)
        self._best[state["best_used"]] = state["best"]
