"""The three aligners as engines."""

from __future__ import annotations

import logging
from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any, Self

from amrcore.align._combined import align_combined
from amrcore.align._completion import complete
from amrcore.align._draft import Draft
from amrcore.align._jamr import apply_rules
from amrcore.align._lexicon import Derivations, read_derivations
from amrcore.align._translation import Bitext, LinkTable
from amrcore.align._viterbi import align_by_table
from amrcore.engine import Aligner, Progress, Training
from amrcore.errors import InputError, TrainingError
from amrcore.model_folder import ModelCard, read_json, write_json
from amrcore.record import Record

_logger = logging.getLogger(__name__)

_DERIVATIONS_FILE = "derivations.json.gz"
_EM_SETTINGS = {"iterations": 8}
_REPORT_EVERY = 2000


class _DraftAligner(Aligner):
    format_version = 1

    def run_one(self, item: Record) -> Record:
        draft = Draft(item)
        self._align(draft)
        complete(draft)
        return draft.finished()

    @abstractmethod
    def _align(self, draft: Draft) -> None: ...

    def _scored(self, training: Training) -> Self:
        """Put on the card the F1 against those dev records that come with alignments."""
        gold = [record for record in training.dev if record.concept_spans and record.sentence and record.sentence.words]
        if gold:
            from amrcore.score import alignment_f1  # its package loads sacrebleu, which aligning does not need

            predicted = [self.run_one(replace(record, alignments=())) for record in gold]
            self.card = replace(self.card, dev_scores={"alignment_f1": round(alignment_f1(predicted, gold).f1, 4)})
        training.report(Progress("Done", 1.0, self.card.dev_scores))
        return self


class RuleAligner(_DraftAligner):
    """JAMR's rules. Nodes that they leave unaligned join a graph neighbour. There is nothing to learn."""

    name = "rules"

    def __init__(self, card: ModelCard) -> None:
        self.card = card

    @classmethod
    def load(cls, folder: str | PathLike[str] | None = None) -> Self:
        """Load a model folder. The rules need none."""
        return cls(ModelCard(cls.task, cls.name, cls.format_version)) if folder is None else super().load(folder)

    @classmethod
    def train(cls, training: Training, base: Self | None = None) -> Self:
        """Give the same rules whatever the examples, scored on the dev records."""
        card = cls.new_card(replace(training, sources=()), None, _settings(training, {}))
        return cls(card)._scored(training)

    @classmethod
    def read_model(cls, folder: Path, card: ModelCard) -> Self:
        return cls(card)

    def write_model(self, folder: Path) -> None:
        """The card is the whole model."""

    def _align(self, draft: Draft) -> None:
        apply_rules(draft)


class EmAligner(_DraftAligner):
    """Each node goes to its likeliest word under IBM model 1, learnt without labels."""

    name = "em"

    def __init__(self, card: ModelCard, table: LinkTable) -> None:
        self.card = card
        self._table = table

    @classmethod
    def load(cls, folder: str | PathLike[str] | None = None) -> Self:
        """Load a model folder, or the table that ships with the combined aligner."""
        if folder is not None:
            return super().load(folder)
        shipped = CombinedAligner.load()
        return cls(replace(shipped.card, engine=cls.name, dev_scores={}), shipped._table)

    @classmethod
    def train(cls, training: Training, base: Self | None = None) -> Self:
        """Run EM on the examples and the silver graphs. A person's alignments count as labels."""
        settings = _settings(training, _EM_SETTINGS)
        table = _train_table(training, base._table if base else LinkTable(), settings["iterations"])
        return cls(cls.new_card(training, base, settings), table)._scored(training)

    @classmethod
    def read_model(cls, folder: Path, card: ModelCard) -> Self:
        return cls(card, LinkTable.read(folder))

    def write_model(self, folder: Path) -> None:
        self._table.write(folder)

    def _align(self, draft: Draft) -> None:
        align_by_table(draft, self._table)


class CombinedAligner(_DraftAligner):
    """Rules and EM propose links, and closeness in the graph chooses among them."""

    name = "combined"

    def __init__(self, card: ModelCard, table: LinkTable, derivations: Derivations) -> None:
        self.card = card
        self._table = table
        self._derivations = derivations

    @classmethod
    def train(cls, training: Training, base: Self | None = None) -> Self:
        """Run EM as `EmAligner` does, and read derived words from the open data's lists, if there are any."""
        settings = _settings(training, _EM_SETTINGS)
        derivations = read_derivations(training.open_data, base._derivations if base else {})
        table = _train_table(training, base._table if base else LinkTable(), settings["iterations"])
        return cls(cls.new_card(training, base, settings), table, derivations)._scored(training)

    @classmethod
    def read_model(cls, folder: Path, card: ModelCard) -> Self:
        return cls(card, LinkTable.read(folder), dict(read_json(folder / _DERIVATIONS_FILE)))

    def write_model(self, folder: Path) -> None:
        self._table.write(folder)
        write_json(folder / _DERIVATIONS_FILE, self._derivations)

    def _align(self, draft: Draft) -> None:
        align_combined(draft, self._table, self._derivations)


@cache
def shipped_derivations() -> Derivations:
    """For a lemma, the stems of other concepts that it can evoke, as ``death`` does ``die``. No model is loaded."""
    return dict(read_json(Path(__file__).parent / "model" / _DERIVATIONS_FILE))


def _settings(training: Training, defaults: Mapping[str, int]) -> dict[str, Any]:
    for name, value in training.settings.items():
        if name not in defaults:
            raise TrainingError(f"This aligner has no setting {name!r}: it has {', '.join(defaults) or 'none'}")
        if type(value) is not int or value < 1:
            raise TrainingError(f"The setting {name} must be a whole number from 1 up, not {value!r}")
    return {**defaults, **training.settings}


def _train_table(training: Training, base: LinkTable, iterations: int) -> LinkTable:
    records = [*training.examples, *training.silver]
    bitext = Bitext()
    usable = 0
    for index, record in enumerate(records):
        if index % _REPORT_EVERY == 0:
            training.report(Progress("Reading", 0.4 * index / len(records)))
        try:
            bitext.add(Draft(record))
            usable += 1
        except InputError as error:
            _logger.warning("Left out of training: %s", error)
    if not usable:
        raise TrainingError("There is nothing to train on: an aligner needs graphs with their sentences")
    return bitext.estimate(
        base, iterations, lambda done: training.report(Progress("EM", 0.4 + 0.55 * done / iterations))
    )
