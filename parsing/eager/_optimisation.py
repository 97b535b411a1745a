"""The training loop of one classifier, which can stop after any batch and resume to the very same weights."""

from __future__ import annotations

import hashlib
import logging
import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from amrcore.errors import TrainingStopped
from parsing.eager._classifier import UNKNOWN
from parsing.eager._features import CONCEPT, WORD
from parsing.eager._network import Floats, Learner, Network, Rows
from parsing.eager._settings import Settings

_logger = logging.getLogger(__name__)

_STEPS_BETWEEN_REPORTS = 50
_SECONDS_BETWEEN_CHECKPOINTS = 20
_FINISHING_SHARE = 0.25
_SILVER_WHEN_FINISHING = 0.25
_WORD_DROPOUT = 0.3
"""The chance of hiding a word or a concept, as a share of the dropout."""
_REHEARSED_FOR_EACH = 3


@dataclass(frozen=True)
class Lesson:
    """Rows with their right classes, of which the first ``trusted`` are not silver.

    Onward, each batch also has some ``rehearsed`` rows, whose targets are the base model's own probabilities.
    """

    rows: Rows
    answers: NDArray[np.int32]
    trusted: int
    rehearsed: tuple[Rows, Floats] | None = None


def optimise(
    network: Network,
    lesson: Lesson,
    settings: Settings,
    seed: int,
    checkpoint: Path | None,
    report: Callable[[float, float], None],
) -> None:
    """Train a network in place. ``report`` is given the share that is done and the loss."""
    if not len(lesson.rows):
        return
    learner = Learner(network, settings.dropout)
    saver = _Checkpoint(checkpoint, learner, _fingerprint(network, lesson, settings, seed))
    done = saver.restore()
    steps, batches = _plan(lesson, settings, seed)
    losses = []
    for step, batch in enumerate(batches):
        if step < done:
            continue
        random = np.random.default_rng([seed, step])
        rows, targets = _batch(network, lesson, batch, settings, random)
        losses.append(learner.learn(rows, targets, settings.rate * (1 - step / steps), random))
        if len(losses) == _STEPS_BETWEEN_REPORTS:
            try:
                report((step + 1) / steps, sum(losses) / len(losses))
            except TrainingStopped:
                saver.save()
                raise
            saver.save_if_due()
            losses = []
    saver.save()


def _plan(lesson: Lesson, settings: Settings, seed: int) -> tuple[int, Iterator[NDArray[np.int64]]]:
    """The number of batches, and each one's rows. An epoch has every trusted row, and silver that thins at the end."""
    silver = len(lesson.rows) - lesson.trusted
    sizes: list[int] = []
    for epochs in count(settings.epochs):
        shares = (1 if epoch < epochs * (1 - _FINISHING_SHARE) else _SILVER_WHEN_FINISHING for epoch in range(epochs))
        sizes = [max(lesson.trusted + math.ceil(silver * settings.silver_share * share), 1) for share in shares]
        if (steps := sum(math.ceil(size / settings.batch) for size in sizes)) >= settings.least_steps:
            break

    def batches() -> Iterator[NDArray[np.int64]]:
        random = np.random.default_rng(seed)
        deck, dealt = lesson.trusted + random.permutation(silver), 0
        for size in sizes:
            drawn = deck.take(np.arange(dealt, dealt := dealt + size - lesson.trusted), mode="wrap")
            order = random.permutation(np.concatenate([np.arange(lesson.trusted), drawn]))
            yield from np.array_split(order, math.ceil(size / settings.batch))

    return steps, batches()


def _batch(
    network: Network, lesson: Lesson, numbers: NDArray[np.int64], settings: Settings, random: np.random.Generator
) -> tuple[Rows, Floats]:
    rows = lesson.rows[numbers]
    targets = np.eye(len(network.weights["output_bias"]), dtype=np.float32)[lesson.answers[numbers]]
    lexical = np.array([kind in (WORD, CONCEPT) for kind in network.kinds])
    rows[(random.random(rows.shape, np.float32) < settings.dropout * _WORD_DROPOUT) & lexical] = UNKNOWN
    if lesson.rehearsed and len(lesson.rehearsed[0]):
        old_rows, old_targets = lesson.rehearsed
        drawn = random.integers(len(old_rows), size=_REHEARSED_FOR_EACH * settings.batch)
        return np.vstack([rows, old_rows[drawn]]), np.vstack([targets, old_targets[drawn]])
    return rows, targets


def _fingerprint(network: Network, lesson: Lesson, settings: Settings, seed: int) -> str:
    digest = hashlib.sha256(repr((settings, seed, lesson.trusted)).encode())
    for values in (lesson.rows, lesson.answers, *network.weights.values()):
        digest.update(np.ascontiguousarray(values).data)
    return digest.hexdigest()


class _Checkpoint:
    """A learner's weights and state in one file, which serves only a run with the same fingerprint."""

    def __init__(self, path: Path | None, learner: Learner, fingerprint: str) -> None:
        self._path, self._learner, self._fingerprint = path, learner, fingerprint
        self._saved_at = time.monotonic()

    def restore(self) -> int:
        """Load the file if it is this run's, and give the number of steps that it had taken."""
        if self._path is None or not self._path.is_file():
            return 0
        weights, state = self._learner.network.weights, self._learner.state
        try:
            with self._path.open("rb") as file, np.load(file, allow_pickle=False) as stored:
                if str(stored["fingerprint"]) != self._fingerprint:
                    _logger.warning("The checkpoint %s is of other data or settings: starting afresh", self._path)
                    return 0
                arrays = {name: stored[name] for name in (*weights, *state)}
        except Exception as error:  # zipfile and numpy each have their own
            _logger.warning("The checkpoint %s cannot be read (%s): starting afresh", self._path, error)
            return 0
        for own in (weights, state):
            own.update({name: arrays[name] for name in own})
        return int(state["steps"][0])

    def save_if_due(self) -> None:
        if time.monotonic() - self._saved_at > _SECONDS_BETWEEN_CHECKPOINTS:
            self.save()

    def save(self) -> None:
        if self._path is not None:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            draft = self._path.with_suffix(".draft.npz")
            arrays = {**self._learner.network.weights, **self._learner.state}
            np.savez(draft, allow_pickle=False, fingerprint=self._fingerprint, **arrays)
            draft.replace(self._path)
        self._saved_at = time.monotonic()
