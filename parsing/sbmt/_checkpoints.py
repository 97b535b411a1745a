"""A run's checkpoints: the model once its rules are counted, and the candidates of each round of tuning."""

from __future__ import annotations

import hashlib
import shutil
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from amrcore.engine import Training
from parsing.sbmt._model import Model
from parsing.sbmt._settings import Settings

_T = TypeVar("_T")


class Checkpoints:
    """They are named by a hash of all that the run is given, so another run's are never taken up."""

    def __init__(self, training: Training, settings: Settings, base: Model | None, wordnet: Path | None) -> None:
        self._folder = None
        if training.checkpoints is None:
            return
        digest = hashlib.sha256(repr((settings, training.seed, wordnet, base and dict(base.weights))).encode())
        for column in base.grammar.columns().values() if base else ():
            digest.update(column.tobytes())
        for records in (training.examples, training.silver, training.dev):
            digest.update(b"|")
            for record in records:
                words = record.sentence and record.sentence.words
                digest.update(ascii((words, record.graph, record.alignments, record.metadata.get("corpus"))).encode())
        self._folder = training.checkpoints / f"sbmt-{digest.hexdigest()[:16]}"

    def kept(
        self, name: str, make: Callable[[], _T], write: Callable[[_T, Path], None], read: Callable[[Path], _T]
    ) -> _T:
        """Read a step's result back, or else make it and keep it. A damaged checkpoint is made again."""
        if self._folder is None:
            return make()
        place, draft = self._folder / name, self._folder / f"{name}.draft"
        with suppress(Exception):  # each file library has its own for a missing or damaged file
            return read(place)
        result = make()
        for old in (place, draft):
            shutil.rmtree(old, ignore_errors=True)
        draft.mkdir(parents=True)
        write(result, draft)
        draft.rename(place)
        return result
