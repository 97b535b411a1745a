"""The training loop of one classifier, which can stop after any batch and resume to the very same weights."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, islice

import numpy as np
from numpy.typing import NDArray

from amrcore._training import Checkpoint, Report
from parsing.eager._classifier import UNKNOWN
from parsing.eager._features import CONCEPT, WORD
from parsing.eager._network import Floats, Learner, Network, Rows
from parsing.eager._settings import Settings

_STEPS_BETWEEN_REPORTS = 50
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
    network: Network, lesson: Lesson, settings: Settings, seed: int, checkpoint: Checkpoint, report: Report
) -> None:
    """Train a network in place."""
    if not len(lesson.rows):
        return
    learner = Learner(network, settings.dropout)
    done = 0
    if saved := checkpoint.load():
        for own in (network.weights, learner.state):
            own.update({name: saved[name] for name in own})
        done = int(learner.state["steps"][0])
    steps, batches = _plan(lesson, settings, seed)
    losses = []
    with checkpoint.saving(lambda: {**network.weights, **learner.state}) as save_if_due:
        for step, batch in islice(enumerate(batches), done, None):
            random = np.random.default_rng([seed, step])
            rows, targets = _batch(network, lesson, batch, settings, random)
            losses.append(learner.learn(rows, targets, settings.rate * (1 - step / steps), random))
            save_if_due()
            if len(losses) == _STEPS_BETWEEN_REPORTS:
                report((step + 1) / steps, {"loss": sum(losses) / len(losses)})
                losses = []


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
