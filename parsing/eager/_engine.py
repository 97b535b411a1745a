"""The eager parser behind the engine interface."""

from __future__ import annotations

from dataclasses import asdict, replace
from pathlib import Path
from typing import Self

from amrcore._training import Stages
from amrcore.abilities.tracing import Trace, Tracer
from amrcore.engine import Parser, Progress, Training
from amrcore.errors import TrainingError
from amrcore.model_folder import ModelCard
from amrcore.record import Record
from amrcore.sentence import Sentence
from amrcore.settings import overridden
from parsing._common.graphs import empty_parse
from parsing._common.training import fit_calibration, parse_dev, scores_by_corpus
from parsing.eager._model import Model
from parsing.eager._settings import ONWARD, Settings
from parsing.eager._trace import trace_of, trace_of_wordless
from parsing.eager._training import STAGES, train_model


class EagerParser(Parser, Tracer):
    """AmrEager (Damonte, Cohen and Satta 2017): Shift, LArc, RArc and Reduce, chosen by feed-forward networks."""

    name = "eager"
    format_version = 1

    def __init__(self, card: ModelCard, model: Model) -> None:
        """Use `load` or `train`."""
        self.card = card
        self._model = model

    @classmethod
    def train(cls, training: Training, base: Self | None = None) -> Self:
        """Train from nothing, or onward from ``base``. Neither needs PyTorch or the open data."""
        settings = cls._settings(training, base)
        stages = Stages(cls.name, training, STAGES)
        model = train_model(training, settings, base._model if base else None, stages)
        parser = cls(cls.new_card(training, base, asdict(settings)), model)
        parses = parse_dev(parser, training.dev, stages.enter("Scoring"))
        model.calibration = fit_calibration(parses) or (base._model.calibration if base else None)
        parser.card = replace(parser.card, dev_scores=scores_by_corpus(parses))
        training.report(Progress("Done", 1.0, parser.card.dev_scores))
        return parser

    def trace(self, sentence: Sentence) -> Trace:
        if derivation := self._model.derive(sentence):
            return trace_of(derivation, self._model.record(derivation))
        return trace_of_wordless(empty_parse(sentence))

    @classmethod
    def _settings(cls, training: Training, base: Self | None) -> Settings:
        fixed = {name: base.card.settings[name] for name in ("hidden", "features")} if base else {}
        settings = overridden(replace(ONWARD, **fixed) if base else Settings(), training.settings, "The eager parser")
        for name, value in fixed.items():
            if getattr(settings, name) != value:
                raise TrainingError(f"The setting {name} cannot change when training onward: the model has {value!r}")
        return settings

    @classmethod
    def read_model(cls, folder: Path, card: ModelCard) -> Self:
        return cls(card, Model.read(folder))

    def write_model(self, folder: Path) -> None:
        self._model.write(folder)

    def run_one(self, item: Sentence) -> Record:
        return self._model.parse(item)
