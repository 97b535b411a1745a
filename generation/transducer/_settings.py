"""The generator's settings, as a model's card holds them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from amrcore.errors import TrainingError
from generation.transducer._rule import RULE_KINDS


@dataclass(frozen=True)
class Settings:
    rules: tuple[str, ...] = RULE_KINDS
    synthetic_rules: int = 30
    beam: int = 60
    candidates: int = 10
    epochs: int = 3
    tuning_rounds: int = 6
    tuning_words: int = 2500

    def changed(self, changes: Mapping[str, Any]) -> Settings:
        """These settings with some replaced. A wrong name or value is an error."""
        names = [entry.name for entry in fields(self)]
        checked: dict[str, Any] = {}
        for name, value in changes.items():
            if name not in names:
                raise TrainingError(f"The transducer has no setting {name!r}: choose from {', '.join(names)}")
            if name == "rules":
                if not isinstance(value, list | tuple) or not all(kind in RULE_KINDS for kind in value):
                    raise TrainingError(f"The setting rules must list some of {', '.join(RULE_KINDS)}, not {value!r}")
                value = tuple(value)
            else:
                least = 0 if name in ("epochs", "tuning_rounds") else 1
                if type(value) is not int or value < least:
                    raise TrainingError(f"The setting {name} must be a whole number from {least} up, not {value!r}")
            checked[name] = value
        return replace(self, **checked)
