"""The neural generator behind the engine interface."""

from __future__ import annotations

from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import Any, Self

from amrcore._training import Stages
from amrcore.engine import Generation, Generator, Progress, Training, missing_train_packages
from amrcore.errors import AmrError, TrainingError
from amrcore.graph import Graph
from amrcore.model_folder import ModelCard
from generation._common.corpus import with_sentences
from generation._common.tuning import dev_scores, sample_by_corpus
from generation.faithful import Faithful
from generation.neural._model import Model
from generation.neural._settings import Settings
from generation.tense import Tensed, check_tense


class NeuralGenerator(Generator, Tensed):
    """Writes a linearised graph's sentence with a fine-tuned T5, in int8 on onnxruntime."""

    name = "neural"
    format_version = 1

    def __init__(self, card: ModelCard, model: Model, tense: str | None = None) -> None:
        """Use `load` or `train`."""
        self.card = card
        self._model = model
        self._tense = tense
        known = {entry.name for entry in fields(Settings)}
        self._settings = Settings().changed({name: value for name, value in card.settings.items() if name in known})

    @classmethod
    def train(cls, training: Training, base: Self | None = None) -> Self:
        """Train from a pretrained T5, or onward from ``base``. This needs the ``train`` extra.

        The dev scores are of the sentences that `Faithful` puts first, as users get them.
        """
        settings = (base._settings.onward(len(training.examples)) if base else Settings()).changed(training.settings)
        if missing := missing_train_packages():
            raise TrainingError(f"Training this generator needs {', '.join(missing)}: install amrweb's 'train' extra")
        from generation.neural._training import STAGES, train_model

        stages = Stages(cls.name, training, STAGES)
        model = train_model(training, settings, base._model if base else None, stages)
        generator = cls(cls.new_card(training, base, asdict(settings)), model)
        if corpora := sample_by_corpus(with_sentences(training.dev), settings.scoring_words, training.seed):
            generator.card = replace(generator.card, dev_scores=dev_scores(generator._most_faithful, corpora, stages))
        training.report(Progress("done", 1.0, generator.card.dev_scores))
        return generator

    def with_settings(self, **changes: Any) -> Self:
        """The same model with another ``beam``, ``length_power`` or ``full_stops``."""
        try:
            card = replace(self.card, settings=asdict(self._settings.changed(changes)))
        except TrainingError as error:
            raise AmrError(str(error)) from None
        return type(self)(card, self._model, self._tense)

    def in_tense(self, tense: str) -> Self:
        """The same model, writing in the past, the present or the future."""
        return type(self)(self.card, self._model, check_tense(tense))

    @classmethod
    def read_model(cls, folder: Path, card: ModelCard) -> Self:
        return cls(card, Model.read(folder))

    def write_model(self, folder: Path) -> None:
        self._model.write(folder)

    def run_one(self, item: Graph) -> Generation:
        return self._model.generate(item, self._settings, self._tense)

    def _most_faithful(self, graph: Graph) -> str:
        (result,) = Faithful(self).run([graph])
        return "" if isinstance(result, AmrError) else result.text
