"""The eager parser's training settings."""

from __future__ import annotations

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Settings:
    """What ``Training.settings`` can change. docs/eager.md describes each."""

    epochs: int = field(default=8, metadata={"least": 1})
    least_steps: int = 400
    batch: int = field(default=256, metadata={"least": 1})
    rate: float = field(default=0.002, metadata={"most": 1})
    dropout: float = field(default=0.25, metadata={"most": 0.9})
    silver_share: float = field(default=0.5, metadata={"most": 1})
    silver_weight: float = field(default=0.2, metadata={"least": 0.001, "most": 1})
    hidden: int = field(default=200, metadata={"least": 1, "most": 2000})
    features: str = field(default="all", metadata={"choices": ("all", "paper")})


ONWARD = Settings(epochs=8, least_steps=200, batch=64, rate=0.0005, dropout=0.1)
"""The defaults for training onward. ``hidden`` and ``features`` are then the base model's."""
