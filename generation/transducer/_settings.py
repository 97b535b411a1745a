"""The generator's settings, as a model's card holds them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from amrcore.settings import overridden
from generation.transducer._rule import RULE_KINDS

_POSITIVE = {"least": 1}


@dataclass(frozen=True)
class Settings:
    rules: tuple[str, ...] = field(default=RULE_KINDS, metadata={"choices": RULE_KINDS})
    synthetic_rules: int = field(default=30, metadata=_POSITIVE)
    beam: int = field(default=60, metadata=_POSITIVE)
    candidates: int = field(default=10, metadata=_POSITIVE)
    epochs: int = 3
    tuning_rounds: int = 6
    tuning_words: int = field(default=2500, metadata=_POSITIVE)

    def changed(self, changes: Mapping[str, Any]) -> Settings:
        """These settings with some replaced. A wrong name or value is an error."""
        return overridden(self, changes, "The transducer")
