"""The syntax-based translation parser behind the engine interface."""

from __future__ import annotations

from dataclasses import fields, replace
from pathlib import Path
from typing import Self

from amrcore._training import Stages
from amrcore.engine import Parser, Progress, Training
from amrcore.errors import AmrError, TrainingError
from amrcore.model_folder import ModelCard
from amrcore.record import Record
from amrcore.sentence import Sentence
from parsing._common.training import dev_scores
from parsing.sbmt._decoder import Decoder
from parsing.sbmt._model import Model
from parsing.sbmt._parsing import parse
from parsing.sbmt._settings import Settings


class SbmtParser(Parser):
    """Translates English to an AMR's tree with string-to-tree rules. docs/sbmt.md has the method and the settings."""

    name = "sbmt"
    format_version = 1

    def __init__(self, card: ModelCard, decoder: Decoder) -> None:
        """Use `load` or `train`."""
        self.card = card
        self._decoder = decoder

    @classmethod
    def train(cls, training: Training, base: Self | None = None) -> Self:
        """Train from nothing, or add corrections to ``base``, whose n-gram models and weights stay."""
        from parsing.sbmt._training import plan, train  # parsing needs no tuning and no scorer

        start = base._decoder if base else None
        defaults = replace(start.settings, tuning_rounds=0) if start else Settings()
        settings = defaults.changed(training.settings, is_onward=start is not None)
        tuning_sample, costs = plan(training, settings, is_onward=start is not None)
        stages = Stages(cls.name, training, costs)
        decoder = train(training, settings, start, tuning_sample, stages)
        parser = cls(cls.new_card(training, base, settings.stored()), decoder)
        scores = dev_scores(parser, training.dev, stages.enter("Scoring"))
        parser.card = replace(parser.card, dev_scores=scores)
        training.report(Progress("Done", 1.0, scores))
        return parser

    def with_beam(self, beam: int) -> Self:
        """The same model with another beam. Time grows about in step with it."""
        try:
            settings = self._decoder.settings.changed({"beam": beam})
        except TrainingError as error:
            raise AmrError(str(error)) from None
        return type(self)(replace(self.card, settings=settings.stored()), self._decoder.with_beam(beam))

    @classmethod
    def read_model(cls, folder: Path, card: ModelCard) -> Self:
        known = {entry.name: card.settings[entry.name] for entry in fields(Settings) if entry.name in card.settings}
        try:
            settings = Settings().changed(known)
        except TrainingError as error:
            raise ValueError(error) from None
        return cls(card, Decoder(Model.read(folder, settings), settings))

    def write_model(self, folder: Path) -> None:
        self._decoder.model.write(folder)

    def run_one(self, item: Sentence) -> Record:
        return parse(self._decoder, item)
