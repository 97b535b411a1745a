"""The transition system as an engine: its model folder, and its way in and out."""

from __future__ import annotations

from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import Any, Self

from amrcore.abilities.introspection import Decisions, Introspective
from amrcore.engine import Candidate, Generation, Generator, Training
from amrcore.errors import AmrError, TrainingError
from amrcore.graph import Graph
from amrcore.model_folder import ModelCard, read_json, write_json
from amrcore.ngram import LanguageModel
from amrcore.record import Record
from generation.explanation import ExplainedCandidate
from generation.tense import Tensed, check_tense
from generation.transition import _files
from generation.transition._generating import generate, second_phase
from generation.transition._lexicon import Lexicon
from generation.transition._settings import STARTING_WEIGHTS, Settings
from generation.transition._system import System


class TransitionGenerator(Generator, Tensed, Introspective):
    """Turns a graph into an ordered tree by transitions. docs/transition.md describes the method and the settings.

    Its candidates are `ExplainedCandidate`s.
    """

    name = "transition"
    format_version = 1

    def __init__(self, card: ModelCard, system: System, tense: str | None = None) -> None:
        self.card = card
        self._system = system
        self._tense = tense

    @classmethod
    def train(cls, training: Training, base: Self | None = None) -> Self:
        """Train from nothing, or add corrected sentences to ``base``, whose language model and weights stay."""
        from generation.transition._training import train  # generating needs no aligner, parser or numba

        start = base._system if base else None
        settings = (replace(start.settings, tuning_rounds=0) if start else Settings()).changed(training.settings)
        system, scores = train(training, start, settings)
        return cls(replace(cls.new_card(training, base, asdict(system.settings)), dev_scores=scores), system)

    def with_settings(self, **changes: Any) -> Self:
        """The same model with other settings for generating, such as ``candidates=50`` or ``beam=12``."""
        try:
            settings = self._system.settings.changed(changes)
        except TrainingError as error:
            raise AmrError(str(error)) from None
        card = replace(self.card, settings=asdict(settings))
        return type(self)(card, replace(self._system, settings=settings), self._tense)

    def in_tense(self, tense: str) -> Self:
        """The same model, with every finite clause in the past, the present or the future."""
        return type(self)(self.card, self._system, check_tense(tense))

    def decisions(self, gold: Record) -> Decisions:
        """The first phase's transitions, where more than one was allowed, and every model's choices."""
        from generation.transition._decisions import decisions  # generating needs no aligner or parser

        return decisions(self._system, gold)

    @classmethod
    def read_model(cls, folder: Path, card: ModelCard) -> Self:
        known = {entry.name: card.settings[entry.name] for entry in fields(Settings) if entry.name in card.settings}
        stored = read_json(folder / _files.WEIGHTS_FILE)
        weights = {name: float(stored.get(name, start)) for name, start in STARTING_WEIGHTS.items()}
        tables, models = _files.read_tables(folder), _files.read_models(folder)
        language_model = LanguageModel.load(folder / _files.LANGUAGE_MODEL_FILE)
        lexicon = Lexicon(tables, language_model)
        return cls(card, System(lexicon, models, language_model, weights, Settings().changed(known)))

    def write_model(self, folder: Path) -> None:
        _files.write_tables(self._system.lexicon.tables, folder)
        _files.write_models(self._system.models, folder)
        self._system.language_model.save(folder / _files.LANGUAGE_MODEL_FILE)
        write_json(folder / _files.WEIGHTS_FILE, self._system.weights)

    def run_one(self, item: Graph) -> Generation:
        sentences, first_phase = generate(self._system, item, self._system.settings.candidates, self._tense)
        candidates: dict[str, Candidate] = {}
        for sentence in sentences:
            text, sources = sentence.written()
            transitions = (*first_phase, *second_phase(sentence))
            candidates.setdefault(text, ExplainedCandidate(text, round(sentence.score, 3), sources, transitions))
        return Generation(tuple(candidates.values()))
