"""A checkpoint: named arrays in one ``.npz`` file, which is replaced whole and carries its own checksums."""

from __future__ import annotations

import logging
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from amrcore.errors import TrainingError, TrainingStopped

_logger = logging.getLogger(__name__)

_SECONDS_BETWEEN_CHECKPOINTS = 60

_T = TypeVar("_T")
Arrays = Mapping[str, NDArray[Any]]


class Checkpoint:
    """The state of one step of training. With no ``path``, nothing is kept.

    A damaged file costs only time: it is reported and deleted, and its step starts again.
    """

    def __init__(self, path: Path | None = None) -> None:
        self._path = path
        self._saved_at = time.monotonic()

    def load(self) -> Arrays | None:
        """The arrays that were saved last, or None."""
        if self._path is None or not self._path.is_file():
            return None
        try:
            with self._path.open("rb") as file, np.load(file, allow_pickle=False) as stored:
                # numpy reads as many bytes as a header says, so a damaged header could escape the checksum.
                if member := stored.zip.testzip():
                    raise ValueError(f"{member} has the wrong checksum")
                return dict(stored)
        except Exception as error:  # zipfile and numpy each have their own
            _logger.warning("The checkpoint %s is damaged, so its step starts again: %s", self._path, error)
            self._path.unlink(missing_ok=True)
            return None

    def save(self, state: Callable[[], Arrays]) -> None:
        """Replace the file. ``state`` is called only if there is one to write."""
        if self._path is not None:
            draft = self._path.with_suffix(".draft")
            try:
                self._path.parent.mkdir(parents=True, exist_ok=True)
                with draft.open("wb") as file:
                    np.savez(file, **state())  # type: ignore[arg-type]
                draft.replace(self._path)
            except OSError as error:
                if draft.is_file():
                    draft.unlink()
                raise TrainingError(f"The checkpoint {self._path} cannot be written: {error.strerror}") from error
        self._saved_at = time.monotonic()

    @contextmanager
    def saving(self, state: Callable[[], Arrays]) -> Iterator[Callable[[], None]]:
        """Save when a loop ends or is stopped. It calls what is yielded after each step, which saves once a minute.

        The loop must report only between steps, where ``state`` is whole.
        """

        def save_if_due() -> None:
            if time.monotonic() - self._saved_at >= _SECONDS_BETWEEN_CHECKPOINTS:
                self.save(state)

        try:
            yield save_if_due
        except TrainingStopped:
            self.save(state)
            raise
        self.save(state)

    def result(self, make: Callable[[], _T], write: Callable[[_T, Path], None], read: Callable[[Path], _T]) -> _T:
        """Read back the result of a step that is done in one go, or else make it and keep it.

        ``write`` and ``read`` are given a temporary folder, whose files are the checkpoint's arrays.
        """
        if self._path is None:
            return make()
        if (files := self.load()) is not None:
            with TemporaryDirectory() as folder:
                for name, content in files.items():
                    Path(folder, Path(name).name).write_bytes(content.data)
                return read(Path(folder))
        result = make()

        def written() -> Arrays:
            with TemporaryDirectory() as folder:
                write(result, Path(folder))
                return {path.name: np.fromfile(path, np.uint8) for path in Path(folder).iterdir()}

        self.save(written)
        return result
