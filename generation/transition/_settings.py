"""The generator's settings, as a model's card holds them, and the weights of equation 6."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from amrcore.settings import overridden

_POSITIVE = {"least": 1}

LANGUAGE_MODEL, WORDS, DEFAULT, REORDER, BETWEEN = "language model", "words", "default", "reorder", "insert-between"
LINKING_WORDS, UNLIKE, FAULT = "linking words", "unlike conjuncts", "fault"

WEIGHT_RANGES = {
    LANGUAGE_MODEL: (1.0, 1.0, 1.0),  # it sets the scale
    WORDS: (0.0, 2.5, 5.0),
    "pos": (0.2, 1.5, 4.0),
    "number": (0.5, 2.0, 5.0),
    "denom": (0.2, 1.5, 4.0),
    "voice": (0.5, 2.5, 5.0),
    "tense": (0.2, 1.5, 4.0),
    "real": (0.5, 2.0, 5.0),
    DEFAULT: (-6.0, -2.0, 0.0),
    "insert-child": (0.5, 2.0, 5.0),
    REORDER: (1.0, 2.5, 6.0),
    BETWEEN: (0.5, 2.0, 5.0),
    LINKING_WORDS: (0.0, 1.5, 4.0),
    "pause": (0.2, 1.5, 4.0),
    "form": (0.5, 1.5, 4.0),
    UNLIKE: (-8.0, -4.0, -1.0),
    FAULT: (-20.0, -20.0, -20.0),
}
"""Each weight's least value, its value before tuning, and its greatest value."""
STARTING_WEIGHTS = {name: start for name, (_, start, _) in WEIGHT_RANGES.items()}


@dataclass(frozen=True)
class Settings:
    realisations: int = field(default=8, metadata=_POSITIVE)
    orders: int = field(default=3, metadata=_POSITIVE)
    insertions: int = field(default=3, metadata=_POSITIVE)
    partials: int = field(default=4, metadata=_POSITIVE)
    beam: int = field(default=6, metadata=_POSITIVE)
    margin: float = 10.0
    candidates: int = field(default=10, metadata=_POSITIVE)
    epochs: int = field(default=4, metadata=_POSITIVE)
    second_pass: bool = True
    tuning_rounds: int = 3
    pruning_trials: int = 2
    tuning_words: int = field(default=2500, metadata=_POSITIVE)

    def changed(self, changes: Mapping[str, Any]) -> Settings:
        """These settings with some replaced. A wrong name or value is an error."""
        return overridden(self, changes, "The transition generator")
