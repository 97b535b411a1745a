"""Training, step by step (Pust et al. 2015, section 2): align, count the rules and the models, tune the weights."""

from __future__ import annotations

import logging
import time
from collections.abc import Mapping, Sequence

from amrcore.align import CombinedAligner
from amrcore.engine import Progress, Training
from amrcore.errors import TrainingError
from amrcore.record import Record
from parsing._common.training import aligned_examples
from parsing.sbmt._categories import Categories
from parsing.sbmt._checkpoints import Checkpoints
from parsing.sbmt._corrections import learn_corrections
from parsing.sbmt._decoder import Decoder
from parsing.sbmt._estimation import Counts, find_categories
from parsing.sbmt._model import Model
from parsing.sbmt._settings import Settings
from parsing.sbmt._tuning import LEAST_SENTENCES, Report, tune, tuning_sample
from parsing.sbmt._wordnet import find_wordnet

_logger = logging.getLogger(__name__)

_MOST_NODES = 250  # trees are walked by recursion
_CORRECTION_WEIGHT = 2.0
_SECONDS_BETWEEN_REPORTS = 0.5


def train(training: Training, settings: Settings, base: Decoder | None, share: float) -> Decoder:
    """Progress is reported from 0 to ``share``."""
    dev = tuning_sample(training.dev, settings.tuning_words, training.seed) if settings.tuning_rounds else []
    if 0 < len(dev) < LEAST_SENTENCES:
        _logger.warning("The weights are not tuned: that needs %d dev sentences or more", LEAST_SENTENCES)
        dev = []
    counting = len(training.examples) + len(training.silver) / 2 + 1
    counted = share * counting / (counting + 10 * len(dev) * (settings.tuning_rounds + 1))
    checkpoints = Checkpoints(training, settings, base.model if base else None, find_wordnet())
    model = checkpoints.kept(
        "model",
        lambda: _estimate(training, settings, base, counted),
        Model.write,
        lambda folder: Model.read(folder, settings),
    )
    decoder = Decoder(model, settings)
    if not dev:
        return decoder
    if settings.objective == "bleu":
        aligner = CombinedAligner.load()
        aligned = (record if record.is_fully_aligned else aligner.run([record])[0] for record in dev)
        dev = [record for record in aligned if isinstance(record, Record)]
    return tune(decoder, dev, training.seed, checkpoints, _reporter(training, "Tuning", counted, share))


def _estimate(training: Training, settings: Settings, base: Decoder | None, share: float) -> Model:
    aligned, counted = (0.05 * share, 0.2 * share) if base else (0.25 * share, share)
    trusted, silver = map(_small_enough, aligned_examples(training, aligned))
    if not trusted:
        raise TrainingError(f"There is nothing to train on: every graph has more than {_MOST_NODES} nodes")
    report = _reporter(training, "Extracting rules", aligned, counted)
    report(0.0, {})
    if base:
        categories = base.model.categories
    else:
        categories = find_categories([*trusted, *silver]) if settings.categories else Categories({})
    counts = Counts(settings, categories, base.model if base else None)
    for number, record in enumerate([*trusted, *silver]):
        report(0.9 * number / (len(trusted) + len(silver)), {})
        if number < len(trusted):
            counts.add(record, _CORRECTION_WEIGHT if base else 1.0, is_trusted=True)
        else:
            counts.add(record, settings.silver_weight, is_trusted=False)
    model = counts.model(heartbeat=lambda: report(0.9, {}))
    if base:
        report = _reporter(training, "Learning corrections", counted, share)
        return learn_corrections(model, base, settings, trusted, report)
    return model


def _small_enough(records: Sequence[Record]) -> list[Record]:
    for record in records:
        if len(record.graph.nodes) > _MOST_NODES:
            _logger.warning("Left out of training: %s", record.error(f"The graph has over {_MOST_NODES} nodes"))
    return [record for record in records if len(record.graph.nodes) <= _MOST_NODES]


def _reporter(training: Training, stage: str, start: float, end: float) -> Report:
    """A report for one stage that is cheap enough to call for each sentence. New measures are always passed on."""
    last_time = -float("inf")
    last_measures: dict[str, float] = {}

    def report(done: float, measures: Mapping[str, float]) -> None:
        nonlocal last_time, last_measures
        if time.monotonic() - last_time >= _SECONDS_BETWEEN_REPORTS or measures != last_measures:
            last_time, last_measures = time.monotonic(), dict(measures)
            training.report(Progress(stage, start + (end - start) * done, last_measures))

    return report
