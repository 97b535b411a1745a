"""A maximum entropy model over indicator features (section 3.8).

As in OpenNLP, which the thesis uses, a feature has a weight only for the outcomes that it was seen with.
Features are known by their CRC-32, and weights are kept in one byte.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import exp, log
from typing import Any
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

WEIGHT_UNIT = 1 / 16
_NEVER_SEEN = -6.0  # the score of an outcome that a small corpus did not have
_LEAST_LISTED = log(0.002)


def hashed(features: Iterable[str]) -> list[int]:
    return list(map(crc32, "\n".join(features).encode("utf-8", "replace").split(b"\n")))


@dataclass(frozen=True, eq=False)
class Maxent:
    """The sorted feature ``keys[i]`` has its outcomes' ``columns`` and ``weights`` at ``starts[i]:starts[i + 1]``.

    ``evidence`` is the base-2 logarithm of how often each feature was seen, which onward training needs.
    """

    outcomes: Sequence[str] = ()
    keys: NDArray[np.uint32] = field(default_factory=lambda: np.zeros(0, np.uint32))
    evidence: NDArray[np.uint8] = field(default_factory=lambda: np.zeros(0, np.uint8))
    starts: NDArray[np.int64] = field(default_factory=lambda: np.zeros(1, np.int64))
    columns: NDArray[np.int32] = field(default_factory=lambda: np.zeros(0, np.int32))
    weights: NDArray[np.int8] = field(default_factory=lambda: np.zeros(0, np.int8))

    def among(self, features: Sequence[int], outcomes: Sequence[str]) -> dict[str, float]:
        """The log probability of each outcome, given that it is one of these."""
        if len(outcomes) == 1:
            return {outcomes[0]: 0.0}
        scores, columns = self._scores(features), self._columns
        own = [float(scores[columns[outcome]]) if outcome in columns else _NEVER_SEEN for outcome in outcomes]
        best = max(own)
        total = best + log(sum([exp(score - best) for score in own]))
        return {outcome: score - total for outcome, score in zip(outcomes, own, strict=True)}

    def likely(self, features: Sequence[int]) -> dict[str, float]:
        """The log probabilities of all outcomes but the least likely."""
        if not self.outcomes:
            return {}
        scores = self._scores(features)
        scores -= scores.max()
        scores -= log(np.exp(scores).sum())
        listed = np.flatnonzero(scores > _LEAST_LISTED).tolist()
        return {self.outcomes[column]: float(scores[column]) for column in listed}

    def arrays(self) -> dict[str, NDArray[Any]]:
        """The model in a form that compresses well: the gaps between keys, one plane of bytes at a time."""
        gaps = np.diff(self.keys, prepend=np.uint32(0)).astype("<u4")
        return {
            "outcomes": np.frombuffer("".join(f"{name}\n" for name in self.outcomes).encode(), np.uint8),
            "gaps": np.ascontiguousarray(gaps.view(np.uint8).reshape(-1, 4).T),
            "evidence": self.evidence,
            "sizes": _narrow(np.diff(self.starts)),
            "columns": _narrow(self.columns),
            "weights": self.weights,
        }

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, NDArray[Any]]) -> Maxent:
        gaps = np.ascontiguousarray(arrays["gaps"].T).view("<u4").ravel()
        return cls(
            arrays["outcomes"].tobytes().decode().split("\n")[:-1],
            np.cumsum(gaps, dtype=np.uint32),
            arrays["evidence"],
            np.concatenate([[0], np.cumsum(arrays["sizes"], dtype=np.int64)]),
            arrays["columns"].astype(np.int32),
            arrays["weights"],
        )

    @cached_property
    def _columns(self) -> dict[str, int]:
        return {outcome: column for column, outcome in enumerate(self.outcomes)}

    def _scores(self, features: Sequence[int]) -> NDArray[Any]:
        wanted = np.array(features, np.uint32)
        rows = self.keys.searchsorted(wanted)
        rows = rows[self.keys.take(rows, mode="clip") == wanted] if len(self.keys) else rows[:0]
        if not len(rows):
            return np.zeros(len(self.outcomes))
        ends = self.starts[rows + 1]
        sizes = ends - self.starts[rows]
        through = sizes.cumsum()
        places = (ends - through).repeat(sizes) + np.arange(through[-1])
        return np.bincount(self.columns[places], self.weights[places], len(self.outcomes)) * WEIGHT_UNIT


def _narrow(values: NDArray[Any]) -> NDArray[Any]:
    return values.astype(np.min_scalar_type(values.max(initial=0)))
