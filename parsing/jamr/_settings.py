"""What ``Training.settings`` can change. docs/jamr.md describes each."""

from __future__ import annotations

from dataclasses import dataclass, field

from amrcore.engine import Training
from amrcore.errors import TrainingError
from amrcore.learn import LOSSES
from amrcore.model_folder import ModelCard
from amrcore.settings import overridden


@dataclass(frozen=True)
class Settings:
    loss: str = field(default="infinite-ramp", metadata={"choices": tuple(LOSSES)})
    extensions: bool = True
    window: int = 20
    concept_epochs: int = field(default=10, metadata={"least": 1})
    relation_epochs: int = field(default=8, metadata={"least": 1})
    least_steps: int = 300
    patience: int = field(default=3, metadata={"least": 1})
    silver_per_epoch: int = 4000
    concept_rate: float = field(default=0.05, metadata={"least": 0.02, "most": 10})
    relation_rate: float = field(default=0.06, metadata={"least": 0.02, "most": 10})
    concept_recall: float = 2.5
    relation_recall: float = 1.5
    relaxation_steps: int = field(default=8, metadata={"least": 1})
    rehearsal: int = 6
    table_bits: int = field(default=24, metadata={"least": 12, "most": 26})


# These say what a model's weights mean, so onward training cannot change them.
_FIXED = ("extensions", "table_bits")


def settings_of(training: Training, base: ModelCard | None) -> Settings:
    """The defaults, from nothing or onward, with the user's changes."""
    defaults = Settings()
    if base is not None:
        fixed = {name: base.settings[name] for name in _FIXED}
        # Cut short, relaxation may give the gold edges as the fear output, and a correction is then never learnt.
        defaults = Settings(concept_epochs=5, relation_epochs=5, least_steps=100, relaxation_steps=100, **fixed)
    settings = overridden(defaults, training.settings, "The jamr parser")
    for name in _FIXED if base else ():
        if getattr(settings, name) != getattr(defaults, name):
            raise TrainingError(f"The setting {name} cannot change in onward training: train from nothing")
    return settings
