"""Structured losses (Flanigan 2018, section 3.2).

Each is the score of a *fear* output less that of a *hope* output, so its gradient is the difference of their features.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import TypeVar

_Output = TypeVar("_Output")

# The thesis has 1e12, at which the rounding of fractional costs would outweigh the model in breaking ties.
_INFINITE_ALPHA = 1e6


@dataclass(frozen=True)
class Loss:
    """Hope maximises score - ``alpha`` · cost, or is the gold output if that is None. Fear, score + ``beta`` · cost.

    >>> scores, costs = {"near": 0.0, "likely": 5.0, "awful": 4.0}, {"near": 1, "likely": 2, "awful": 4}
    >>> def decode(weight):
    ...     return max(scores, key=lambda output: scores[output] + weight * costs[output])
    >>> LOSSES["perceptron"].hope_and_fear(decode, "gold"), LOSSES["infinite-ramp"].hope_and_fear(decode, "gold")
    (('gold', 'likely'), ('near', 'awful'))
    """

    alpha: float | None
    beta: float

    def hope_and_fear(self, decode: Callable[[float], _Output], gold: _Output) -> tuple[_Output, _Output]:
        """``decode(weight)`` gives the output that maximises score + weight · cost. It need not reach ``gold``."""
        return gold if self.alpha is None else decode(-self.alpha), decode(self.beta)


LOSSES: Mapping[str, Loss] = MappingProxyType(
    {
        "perceptron": Loss(alpha=None, beta=0.0),
        "svm": Loss(alpha=None, beta=1.0),
        "ramp": Loss(alpha=1.0, beta=1.0),
        "infinite-ramp": Loss(alpha=_INFINITE_ALPHA, beta=1.0),
    }
)
"""Equations 3.5, 3.4, 3.8 and 3.10."""
