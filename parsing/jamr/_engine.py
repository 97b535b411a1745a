"""JAMR behind the engine interface."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Self

from amrcore._training import Stages
from amrcore.abilities.assistance import Alternative, Assistant, Vocabulary
from amrcore.engine import Parser, Progress, Training
from amrcore.graph import Edge
from amrcore.model_folder import ModelCard
from amrcore.record import Record
from amrcore.sentence import Sentence
from parsing._common.fragments import Placed, assemble, decompose
from parsing._common.training import fit_calibration, parse_dev, scores_by_corpus
from parsing._common.words import check_length
from parsing.jamr._given import Given, read_spans, vocabulary
from parsing.jamr._model import Model
from parsing.jamr._settings import settings_of
from parsing.jamr._training import STAGES, Run
from parsing.jamr._words import Words


class JamrParser(Parser, Assistant):
    """Concept identification by a semi-Markov model, then relation identification by MSCG, both linear."""

    name = "jamr"
    format_version = 1

    def __init__(self, card: ModelCard, model: Model) -> None:
        """Use `load` or `train`."""
        self.card = card
        self._model = model

    @classmethod
    def train(cls, training: Training, base: Self | None = None) -> Self:
        """Train from nothing, or onward from ``base``. ``dev`` chooses the epochs and calibrates the confidences."""
        settings = settings_of(training, base.card if base else None)
        stages = Stages(cls.name, training, STAGES)
        model = Run(training, settings, base._model if base else None, stages).model()
        card = cls.new_card(training, base, asdict(settings))
        pairs = parse_dev(_Uncalibrated(card, model), training.dev, stages.enter("Scoring"))
        calibration = fit_calibration(pairs) or (base._model.calibration if base else None)
        card = replace(card, dev_scores=scores_by_corpus(pairs))
        training.report(Progress("Done", 1.0, card.dev_scores))
        return cls(card, replace(model, calibration=calibration))

    def parse_spans(self, sentence: Sentence, spans: Sequence[tuple[int, int, str]]) -> Record:
        """Run the second stage alone, on fragments given for the tokens ``start:end``. Bad ones raise `InputError`.

        A fragment is a concept (``want-01``), a constant (``-``, ``5``, ``"3/4"``) or a graph in PENMAN.
        """
        return self._connect(sentence, read_spans(sentence, spans))

    def parse_given_concepts(self, record: Record) -> Record:
        """Run the second stage alone, on the concept spans of an aligned record. Its unaligned nodes are left out."""
        if not record.concept_spans:
            raise record.error("The record has no concept spans: align it first")
        return replace(self._connect(record.require_sentence(), decompose(record).spans), metadata=record.metadata)

    def vocabulary(self) -> Vocabulary:
        return vocabulary(self._model)

    def concept_alternatives(self, record: Record, node_id: str) -> list[Alternative]:
        return Given(self._model, record).concept_alternatives(node_id)

    def span_alternatives(self, record: Record, start: int, end: int) -> list[Alternative]:
        return Given(self._model, record).span_alternatives(start, end)

    def role_alternatives(self, record: Record, edge: Edge) -> list[Alternative]:
        return Given(self._model, record).role_alternatives(edge)

    def redo_edges(self, record: Record, keep: Collection[Edge] = ()) -> Record:
        # The calibration is for whole parses, so these edges get no confidence.
        return replace(Given(self._model, record).redo_edges(keep), confidence=None)

    def _connect(self, sentence: Sentence, spans: Sequence[Placed]) -> Record:
        check_length(sentence)
        return assemble(self._model.identify_relations(Words.of(sentence), spans).parse)

    @classmethod
    def read_model(cls, folder: Path, card: ModelCard) -> Self:
        return cls(card, Model.read(folder))

    def write_model(self, folder: Path) -> None:
        self._model.write(folder)

    def run_one(self, item: Sentence) -> Record:
        return self._model.parse(item)


class _Uncalibrated(JamrParser):
    """Gives margins as confidences, for a calibration to be fitted to."""

    def run_one(self, item: Sentence) -> Record:
        return self._model.parse_uncalibrated(item)
