"""A training run's stages: reports of their progress, and their checkpoints."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Protocol, TypeVar

from amrcore._training._checkpoint import Checkpoint
from amrcore._training._fingerprint import fingerprint
from amrcore.engine import Progress, Training

_SECONDS_BETWEEN_REPORTS = 1.0

_T = TypeVar("_T")


class Report(Protocol):
    """Takes the share of a stage that is done, and its latest measures. It may raise `TrainingStopped`."""

    def __call__(self, done: float, measures: Mapping[str, float] | None = None) -> None: ...


class Stages:
    """``costs`` names the stages in order, each with a guess at its share of the time."""

    def __init__(self, engine: str, training: Training, costs: Mapping[str, float]) -> None:
        self._engine = engine
        self._training = training
        self._costs = costs
        self._stage = ""
        self._last = Progress("", 0.0)
        self._reported_at = 0.0

    def begin(self, stage: str) -> None:
        """Go on to a stage, and say so."""
        self.enter(stage)(0.0)

    def enter(self, stage: str) -> Report:
        """Go on to a stage that makes its own first report, since it may resume halfway or have nothing to do."""
        self._stage = stage
        return self.report

    def report(self, done: float, measures: Mapping[str, float] | None = None, *, detail: str = "") -> None:
        """Say how much of the stage is done. Cheap enough to call for each sentence.

        A new stage, ``detail`` or measure is passed on at once, and anything else once a second.
        """
        title, measures = f"{self._stage}, {detail}" if detail else self._stage, dict(measures or {})
        is_new = (title, measures) != (self._last.stage, self._last.measures)
        if is_new or time.monotonic() - self._reported_at >= _SECONDS_BETWEEN_REPORTS:
            costs = list(self._costs.values())
            before = sum(costs[: list(self._costs).index(self._stage)])
            fraction = (before + done * self._costs[self._stage]) / sum(costs)
            self._last = Progress(title, min(max(fraction, self._last.fraction), 1.0), measures)
            self._training.report(self._last)
            self._reported_at = time.monotonic()

    def each(self, items: Sequence[_T], start: float = 0.0, end: float = 1.0) -> Iterator[_T]:
        """Yield the items, as the part of the stage from ``start`` to ``end``."""
        for done, item in enumerate(items):
            self.report(start + (end - start) * done / len(items))
            yield item

    def checkpoint(self, step: str, inputs: Iterable[object]) -> Checkpoint:
        """The checkpoint of a step. Its name has the `fingerprint` of ``inputs``, so no other run takes it up.

        ``inputs`` is read only if the run keeps checkpoints.
        """
        if (folder := self._training.checkpoints) is None:
            return Checkpoint()
        return Checkpoint(Path(folder, f"{self._engine}-{step.replace(' ', '-')}-{fingerprint(inputs)}.npz"))

    def run(
        self,
        stage: str,
        inputs: str,
        make: Callable[[], _T],
        write: Callable[[_T, Path], None],
        read: Callable[[Path], _T],
    ) -> _T:
        """Make a stage's result, or read it back if a run with the same fingerprint of ``inputs`` got that far."""
        self.begin(stage)
        return self.checkpoint(stage, [inputs]).result(make, write, read)
