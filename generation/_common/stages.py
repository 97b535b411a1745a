"""A training run's stages: reports of their progress, and checkpoints of their results."""

from __future__ import annotations

import hashlib
import shutil
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TypeVar

from amrcore.engine import Progress, Training
from amrcore.errors import ModelError

_SECONDS_BETWEEN_REPORTS = 1.0

_T = TypeVar("_T")


def fingerprint(parts: Iterable[object]) -> str:
    digest = hashlib.sha256()
    for part in parts:
        digest.update(repr(part).encode("utf-8", "backslashreplace"))
    return digest.hexdigest()[:16]


class Stages:
    """``costs`` names the stages in order, each with a guess at its share of the time."""

    def __init__(self, engine: str, training: Training, costs: Mapping[str, float]) -> None:
        self._engine = engine
        self._training = training
        self._costs = costs
        self._stage = ""
        self._reported = 0.0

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
        if self._training.checkpoints is None:
            return make()
        folder = self._training.checkpoints / f"{self._engine}-{stage.replace(' ', '-')}-{inputs}"
        if folder.is_dir():
            try:
                return read(folder)
            except ModelError:
                shutil.rmtree(folder)
        result = make()
        draft = folder.with_suffix(".draft")
        draft.mkdir(parents=True, exist_ok=True)
        write(result, draft)
        draft.rename(folder)
        return result

    def begin(self, stage: str) -> None:
        self._stage, self._reported = stage, float("-inf")
        self.report(0.0)

    def report(self, done: float, measures: Mapping[str, float] | None = None) -> None:
        """Say how much of the stage is done. Cheap enough to call for each sentence."""
        if time.monotonic() - self._reported >= _SECONDS_BETWEEN_REPORTS:
            costs = list(self._costs.values())
            before = sum(costs[: list(self._costs).index(self._stage)])
            fraction = (before + done * self._costs[self._stage]) / sum(costs)
            self._training.report(Progress(self._stage, min(fraction, 1.0), measures or {}))
            self._reported = time.monotonic()

    def each(self, items: Sequence[_T], start: float = 0.0, end: float = 1.0) -> Iterator[_T]:
        """Yield the items, as the part of the stage from ``start`` to ``end``."""
        for done, item in enumerate(items):
            self.report(start + (end - start) * done / len(items))
            yield item
