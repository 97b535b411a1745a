"""The transducer as an engine: its model folder, and its way in and out."""

from __future__ import annotations

from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import Any, Self

from amrcore.engine import Candidate, Generation, Generator, Training
from amrcore.errors import AmrError, TrainingError
from amrcore.graph import Graph
from amrcore.model_folder import ModelCard, read_json, write_json
from amrcore.ngram import LanguageModel
from generation._common.surface import write_sentence
from generation.transducer._grammar import Grammar
from generation.transducer._rule import STARTING_WEIGHTS
from generation.transducer._settings import Settings
from generation.transducer._transducer import Transducer

_LANGUAGE_MODEL_FILE = "language-model.arpa.gz"
_WEIGHTS_FILE = "weights.json"


class TransducerGenerator(Generator):
    """Generates English from a graph's spanning tree. docs/generator.md describes the method and the settings."""

    name = "transducer"
    format_version = 1

    def __init__(self, card: ModelCard, transducer: Transducer) -> None:
        self.card = card
        self._transducer = transducer

    @classmethod
    def train(cls, training: Training, base: Self | None = None) -> Self:
        """Train from nothing, or add corrected sentences to ``base``, whose language model and weights stay."""
        from generation.transducer._training import train  # generating needs no aligner and no scorer

        start = base._transducer if base else None
        settings = (replace(start.settings, tuning_rounds=0) if start else Settings()).changed(training.settings)
        transducer, scores = train(training, start, settings)
        return cls(replace(cls.new_card(training, base, _stored(settings)), dev_scores=scores), transducer)

    def with_settings(self, **changes: Any) -> Self:
        """The same model with other settings for generating, such as ``candidates=50`` or fewer kinds of ``rules``."""
        old = self._transducer
        try:
            settings = old.settings.changed(changes)
        except TrainingError as error:
            raise AmrError(str(error)) from None
        card = replace(self.card, settings=_stored(settings))
        return type(self)(card, Transducer(old.grammar, old.language_model, old.weights, settings))

    @classmethod
    def read_model(cls, folder: Path, card: ModelCard) -> Self:
        known = {entry.name: card.settings[entry.name] for entry in fields(Settings) if entry.name in card.settings}
        stored = read_json(folder / _WEIGHTS_FILE)
        weights = {name: float(stored.get(name, 0.0)) for name in STARTING_WEIGHTS}
        model = LanguageModel.load(folder / _LANGUAGE_MODEL_FILE)
        return cls(card, Transducer(Grammar.read(folder), model, weights, Settings().changed(known)))

    def write_model(self, folder: Path) -> None:
        self._transducer.grammar.write(folder)
        self._transducer.language_model.save(folder / _LANGUAGE_MODEL_FILE)
        write_json(folder / _WEIGHTS_FILE, self._transducer.weights)

    def run_one(self, item: Graph) -> Generation:
        candidates: dict[str, Candidate] = {}
        for derivation in self._transducer.derive(item, self._transducer.settings.candidates):
            text = write_sentence(derivation.words)
            candidates.setdefault(text, Candidate(text, round(derivation.score, 3)))
        return Generation(tuple(candidates.values()))


def _stored(settings: Settings) -> dict[str, Any]:
    return {**asdict(settings), "rules": list(settings.rules)}
