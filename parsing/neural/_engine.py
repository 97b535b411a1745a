"""The neural parser behind the engine interface."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import Self

from amrcore._training import Stages
from amrcore.abilities.assessment import Assessment, Assessor
from amrcore.abilities.assistance import Alternative, Assistant, Vocabulary
from amrcore.abilities.memory import Learner, Recalled
from amrcore.abilities.wiki import Wikifier
from amrcore.engine import Parser, Progress, Training, missing_train_packages
from amrcore.errors import AmrError, TrainingError
from amrcore.graph import Edge
from amrcore.model_folder import ModelCard
from amrcore.record import Record
from amrcore.sentence import Sentence
from amrcore.settings import overridden
from parsing._common.training import fit_calibration, parse_dev, scores_by_corpus
from parsing.neural._abilities.assessment import Assessed
from parsing.neural._abilities.assistance import Given, vocabulary
from parsing.neural._abilities.learning import Finished
from parsing.neural._memory.lessons import read_lesson
from parsing.neural._model import Model
from parsing.neural._settings import Settings, onward_settings


class NeuralParser(Parser, Assistant, Assessor, Learner, Wikifier):
    """JAMR's two stages (Flanigan 2018, chapter 4), scored by a small fine-tuned transformer."""

    name = "neural"
    format_version = 3

    def __init__(self, card: ModelCard, model: Model) -> None:
        """Use `load` or `train`."""
        self.card = card
        self._model = model

    @classmethod
    def train(cls, training: Training, base: Self | None = None) -> Self:
        """Train from a pretrained encoder, or onward from ``base``. This needs the ``train`` extra."""
        word_count = sum(len(record.sentence.tokens) for record in training.examples if record.sentence)
        is_onward = base is not None and training.settings.get("warm_start") is not True
        defaults = onward_settings(word_count) if is_onward else Settings()
        settings = overridden(defaults, training.settings, "The neural parser")
        if not all(type(words) is int and words >= 0 for words in settings.file_words.values()):
            raise TrainingError(f"The setting file_words must give each corpus a count, not {settings.file_words!r}")
        if missing := missing_train_packages():
            raise TrainingError(f"Training the parser needs {', '.join(missing)}: install amrweb's 'train' extra")
        from parsing.neural._training.run import STAGES, train_model

        if base:
            settings = replace(settings, encoder=base.card.settings.get("encoder", settings.encoder))
        stages = Stages(cls.name, training, STAGES)
        model = train_model(training, settings, base._model if base else None, stages)
        parser = cls(cls.new_card(training, base, asdict(settings)), model)
        parses = parse_dev(parser, training.dev, stages.enter("Scoring"))
        model.calibration = fit_calibration(parses) or (base._model.calibration if base else None)
        parser.card = replace(parser.card, dev_scores=scores_by_corpus(parses))
        training.report(Progress("Done", 1.0, parser.card.dev_scores))
        return parser

    def wikify(self, record: Record) -> Record:
        """Give each named entity the ``:wiki`` that its name had in training, or else ``-``."""
        return self._model.wiki.link(record)

    def vocabulary(self) -> Vocabulary:
        return vocabulary(self._model)

    def concept_alternatives(self, record: Record, node_id: str) -> list[Alternative]:
        return Given(self._model, record).concept_alternatives(node_id)

    def span_alternatives(self, record: Record, start: int, end: int) -> list[Alternative]:
        return Given(self._model, record).span_alternatives(start, end)

    def role_alternatives(self, record: Record, edge: Edge) -> list[Alternative]:
        return Given(self._model, record).role_alternatives(edge)

    def redo_edges(self, record: Record, keep: Collection[Edge] = ()) -> Record:
        return Given(self._model, record).redo_edges(keep)

    def assess(self, record: Record) -> Assessment:
        return Assessed(self._model, record).assessment()

    def learn(self, correction: Record) -> bytes:
        return Finished(self._model, correction).lesson().to_bytes()

    def run_with(self, batch: Iterable[Sentence], lessons: Mapping[str, bytes]) -> list[Recalled | AmrError]:
        read = {key: read_lesson(stored, self._model.size.word) for key, stored in lessons.items()}
        return [self._attempt(partial(self._model.recall, lessons=read), sentence) for sentence in batch]

    @classmethod
    def read_model(cls, folder: Path, card: ModelCard) -> Self:
        return cls(card, Model.read(folder))

    def write_model(self, folder: Path) -> None:
        self._model.write(folder)

    def run_one(self, item: Sentence) -> Record:
        return self._model.parse(item)
