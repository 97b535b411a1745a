"""The neural parser's sizes and training settings."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from amrcore.errors import TrainingError

NORM_EPSILON = 1e-12
# These bring the parts of each sum in the network to a like size at the start of training.
RECURRENT_GAIN, HISTORY_GAIN, PIECE_GAIN, ARC_GAIN = 2, 4, 8, 0.25


@dataclass(frozen=True)
class Dimensions:
    """The network's sizes. Those of words are the pretrained encoder's."""

    subwords: int
    word: int
    word_inner: int
    word_heads: int
    word_layers: int
    piece: int = 192
    node: int = 256
    node_heads: int = 8
    node_layers: int = 2
    arc: int = 128


@dataclass(frozen=True)
class Settings:
    """What ``Training.settings`` can change. docs/parser.md describes each."""

    encoder: str = "sentence-transformers/all-MiniLM-L6-v2"
    rounds: int = 16
    least_steps: int = 300
    corpus_words: int = 0
    silver_words: int = 130_000
    silver_at_end: float = 0.4
    batch_subwords: int = 512
    encoder_rate: float = 2e-4
    head_rate: float = 1e-3
    piece_rate: float = 2e-3
    threads: int = 0

    def overridden(self, changes: Mapping[str, Any]) -> Settings:
        """Apply a user's settings, refusing those that are unknown or of the wrong type."""
        names = [entry.name for entry in fields(self)]
        for name, value in changes.items():
            if name not in names:
                raise TrainingError(f"The neural parser has no setting {name!r}: choose from {', '.join(names)}")
            expected = type(getattr(self, name))
            if type(value) is not expected and (expected, type(value)) != (float, int):
                raise TrainingError(f"The setting {name} must be of type {expected.__name__}, not {value!r}")
            least = 1 if name in ("rounds", "batch_subwords") else 0
            if expected is not str and value < least:
                raise TrainingError(f"The setting {name} must be at least {least}, not {value!r}")
        return replace(self, **changes)


def onward_settings(word_count: int) -> Settings:
    """The defaults for training onward on so many words: gentle, and with enough rehearsal to balance them."""
    return Settings(
        rounds=6,
        least_steps=40,
        silver_words=max(120, word_count // 2),
        silver_at_end=1.0,
        batch_subwords=320,
        encoder_rate=3e-5,
        head_rate=1e-4,
        piece_rate=1e-2,
    )
