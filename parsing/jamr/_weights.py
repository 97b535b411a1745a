"""A stage's weights as a model folder keeps them."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from parsing.jamr._features import ROW, Floats, Integers

_STEP = np.float32(1 / 32)
_LEAST_SQUARES = 8


@dataclass(frozen=True)
class Weights:
    """The weights, and for the features that training often moved, log2 of AdaGrad's sum of squares.

    With those, onward training goes on where AdaGrad stopped: what a large corpus settled stays, and what is new moves.
    """

    values: Floats
    settled: Integers
    log_squares: NDArray[np.uint8]

    @classmethod
    def zeros(cls, bits: int) -> Weights:
        return cls(np.zeros(2**bits + ROW, np.float32), np.zeros(0, np.int64), np.zeros(0, np.uint8))

    @classmethod
    def rounded(cls, values: Floats, squares: Floats) -> Weights:
        """Round as the file does, so that a model parses alike before and after it is saved."""
        settled = np.flatnonzero(squares >= _LEAST_SQUARES)
        steps = np.clip(np.rint(values / _STEP), -(2**15), 2**15 - 1)
        return cls(steps * _STEP, settled, np.rint(np.log2(squares[settled])).astype(np.uint8))

    def squares(self) -> Floats:
        squares = np.zeros(len(self.values), np.float32)
        squares[self.settled] = np.exp2(self.log_squares, dtype=np.float32)
        return squares

    def write(self, path: Path) -> None:
        """Places are kept as the gaps between them, and numbers a byte at a time, which compresses best."""
        used = np.flatnonzero(self.values)
        np.savez_compressed(
            path,
            size=len(self.values),
            step=_STEP,
            used=_planes(np.diff(used, prepend=0).astype("<u4")),
            steps=_planes(np.abs(self.values[used] / _STEP).astype("<u2")),
            negative=np.packbits(self.values[used] < 0),
            settled=_planes(np.diff(self.settled, prepend=0).astype("<u4")),
            log_squares=self.log_squares,
        )

    @classmethod
    def read(cls, path: Path) -> Weights:
        with path.open("rb") as file, np.load(file) as stored:
            size = int(stored["size"])
            if size <= ROW or (size - ROW).bit_count() != 1:  # compiled code trusts this size
                raise ValueError(f"{path.name} has a table of {size} weights")
            used, settled = (_joined(stored[name], "<u4").cumsum(dtype=np.int64) for name in ("used", "settled"))
            negative = np.unpackbits(stored["negative"], count=len(used))
            values = np.zeros(size, np.float32)
            values[used] = _joined(stored["steps"], "<u2") * np.where(negative, -1, 1) * stored["step"]
            return cls(values, settled, stored["log_squares"])


def _planes(numbers: NDArray[np.unsignedinteger]) -> NDArray[np.uint8]:
    return np.ascontiguousarray(numbers.view(np.uint8).reshape(-1, numbers.itemsize).T)


def _joined(planes: NDArray[np.uint8], dtype: str) -> NDArray[np.unsignedinteger]:
    return np.ascontiguousarray(planes.T).view(dtype).ravel()
