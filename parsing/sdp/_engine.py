"""The engine: sentences in, and records that carry word graphs out."""

from __future__ import annotations

import logging
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import Self

from amrcore._training import Stages
from amrcore.engine import Parser, Progress, Training
from amrcore.errors import AmrError, TrainingError
from amrcore.graph_kind import GraphKind
from amrcore.model_folder import ModelCard
from amrcore.record import Record
from amrcore.sentence import Sentence
from amrcore.settings import overridden
from amrcore.word_graph import WordGraph, to_record
from parsing._common.training import rehearsal_sentences
from parsing._common.words import check_length
from parsing.sdp._analysis import analyse
from parsing.sdp._examples import Example, framework_of, read_examples, starting_model
from parsing.sdp._markers import with_markers
from parsing.sdp._model import Model
from parsing.sdp._settings import FIXED, Settings
from parsing.sdp._training import STAGES, train_model

_logger = logging.getLogger(__name__)

_SILVER_WEIGHT = 0.3
_LEAST_EPOCHS, _MOST_EPOCHS, _SENTENCES_TO_SEE = 4, 20, 20_000
_LEAST_CORRECTIONS = 40


class SdpParser(Parser):
    """English to a word graph, in the framework that the model was trained on."""

    name = "sdp"
    format_version = 1
    graph_kind = GraphKind.WORDS

    def __init__(self, model: Model, card: ModelCard) -> None:
        self._model = model
        self.card = card

    @classmethod
    def train(cls, training: Training, base: Self | None = None) -> Self:
        """Train from nothing, or onward from ``base``. Graphs of another framework than its own start from nothing."""
        settings = overridden(base._model.settings if base else Settings(), training.settings, "The sdp parser")
        stages = Stages(cls.name, training, STAGES)
        stages.enter("Analysing sentences")
        examples = read_examples(stages.each(training.examples, 0, 0.7))
        if not examples:
            raise TrainingError(
                "There is nothing to train on: the sdp parser needs word graphs, from SDP, CoNLL-U or MRP files"
            )
        silver = read_examples(stages.each(training.silver, 0.7, 0.9), _SILVER_WEIGHT)
        dev = read_examples(stages.each(training.dev, 0.9, 1))
        framework = framework_of([*examples, *silver, *dev])
        if base and framework and base._model.framework not in ("", framework):
            _logger.warning("Starting from nothing: the base has %s graphs, not %s", base._model.framework, framework)
            base = None
        if base and (changed := [name for name in FIXED if getattr(settings, name) != base.card.settings[name]]):
            raise TrainingError(f"The setting {changed[0]} cannot change in onward training: train from nothing")

        start = starting_model([*examples, *silver], settings, base._model if base else None)
        epochs = settings.epochs or max(_LEAST_EPOCHS, min(_MOST_EPOCHS, _SENTENCES_TO_SEE // len(examples)))
        if base:
            examples = examples * max(1, _LEAST_CORRECTIONS // len(examples)) + base._rehearsal(examples)
        judge = (lambda model: _labelled_f1(model, dev)) if dev else None
        model = train_model(start, [*examples, *silver], epochs, judge, training, stages)
        parser = cls(model, cls.new_card(training, base, asdict(settings)))
        parser.card = replace(parser.card, dev_scores=parser._dev_scores(training.dev, stages))
        training.report(Progress("Done", 1))
        return parser

    @classmethod
    def read_model(cls, folder: Path, card: ModelCard) -> Self:
        stored = {entry.name: card.settings[entry.name] for entry in fields(Settings)}
        return cls(Model.read(folder, Settings(**stored)), card)

    def write_model(self, folder: Path) -> None:
        self._model.write(folder)

    def run_one(self, item: Sentence) -> Record:
        check_length(item)
        if not item.tokens:
            return to_record(WordGraph(item, (), framework=self._model.framework))
        analysis = analyse(item)
        arcs, probabilities, top = self._model.parse(analysis)
        arcs = with_markers(arcs, item.words)
        graph = WordGraph(item, analysis.words, tuple(arcs), (top,), self._model.framework)
        return to_record(graph, dict(zip(arcs, probabilities, strict=True)) if probabilities else None)

    def _rehearsal(self, corrections: Sequence[Example]) -> list[Example]:
        """The model's own parses of varied sentences, which hold it to what it knew."""
        corrected = {example.analysis.words for example in corrections}
        examples = []
        for analysis in map(analyse, rehearsal_sentences()):
            if analysis.words not in corrected:
                arcs, _, top = self._model.parse(analysis)
                examples.append(Example(analysis, arcs, [top], self._model.framework, _SILVER_WEIGHT))
        return examples

    def _dev_scores(self, dev: Sequence[Record], stages: Stages) -> dict[str, float]:
        from amrcore.score import arc_f1  # SciPy is slow to import

        pairs: defaultdict[str, list[tuple[Record | None, Record]]] = defaultdict(list)
        stages.enter("Scoring")
        for record in stages.each(dev):
            if record.sentence and self.can_learn_from(record):
                (parsed,) = self.run([record.sentence])
                corpus = f"/{record.metadata['corpus']}" if "corpus" in record.metadata else ""
                pairs[corpus].append((None if isinstance(parsed, AmrError) else parsed, record))
        return {
            f"{name}{corpus}": round(arc_f1(*zip(*own, strict=True), labelled=labelled).f1, 4)
            for corpus, own in pairs.items()
            for name, labelled in (("labelled_f1", True), ("unlabelled_f1", False))
        }


def _labelled_f1(model: Model, examples: Sequence[Example]) -> float:
    """Of the arcs as the model labels them, which is all that an epoch changes."""
    right = total = 0
    for example in examples:
        arcs, _, _ = model.parse(example.analysis)
        right += len(set(arcs).intersection(example.arcs))
        total += len(arcs) + len(example.arcs)
    return 2 * right / max(total, 1)
