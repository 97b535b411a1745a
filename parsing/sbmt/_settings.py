"""The parser's settings, as a model's card holds them. docs/sbmt.md explains each."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from amrcore.errors import TrainingError
from amrcore.settings import overridden
from parsing.sbmt._transforms import RESTRUCTURINGS

_MOST_ALIGNMENTS = 2
# A model's rules and labels were made with these, so rules that are added to it must be too.
_FIXED = ("restructuring", "relabelling", "reordering", "categories", "alignments")


@dataclass(frozen=True)
class Settings:
    restructuring: str = field(default="role", metadata={"choices": RESTRUCTURINGS})
    relabelling: bool = True
    reordering: bool = True
    amr_model: bool = True
    special_rules: bool = True
    categories: bool = True
    alignments: tuple[str, ...] = field(default=("combined", "em"), metadata={"choices": ("combined", "em", "rules")})
    composed: int = field(default=3, metadata={"least": 1, "most": 5})
    most_rules: int = field(default=600_000, metadata={"least": 1000})
    silver_weight: float = field(default=0.4, metadata={"least": 0.01, "most": 1})
    beam: int = field(default=15, metadata={"least": 2, "most": 200})
    objective: str = field(default="triples", metadata={"choices": ("triples", "bleu")})
    tuning_rounds: int = 3
    tuning_words: int = 2500

    def changed(self, changes: Mapping[str, Any], *, is_onward: bool = False) -> Settings:
        """These settings with some replaced. A wrong name or value is an error."""
        settings = overridden(self, changes, "The sbmt parser")
        if not 1 <= len(set(settings.alignments)) == len(settings.alignments) <= _MOST_ALIGNMENTS:
            raise TrainingError(f"The setting alignments must name one aligner or two, not {changes['alignments']!r}")
        for name in _FIXED if is_onward else ():
            if getattr(settings, name) != getattr(self, name):
                raise TrainingError(f"The setting {name} cannot be changed in a trained model: train from nothing")
        return settings

    def stored(self) -> dict[str, Any]:
        return {**asdict(self), "alignments": list(self.alignments)}
