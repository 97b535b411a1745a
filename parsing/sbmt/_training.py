"""Training, step by step (Pust et al. 2015, section 2): align, count the rules and the models, tune the weights."""

from __future__ import annotations

import logging
from collections.abc import Iterator, Sequence

from amrcore._training import Stages, fingerprint
from amrcore.align import CombinedAligner
from amrcore.engine import Training
from amrcore.errors import TrainingError
from amrcore.record import Record
from parsing._common.training import aligned_examples
from parsing.sbmt._categories import Categories
from parsing.sbmt._corrections import learn_corrections
from parsing.sbmt._decoder import Decoder
from parsing.sbmt._estimation import Counts, find_categories
from parsing.sbmt._model import Model
from parsing.sbmt._settings import Settings
from parsing.sbmt._tuning import LEAST_SENTENCES, tune, tuning_sample
from parsing.sbmt._wordnet import find_wordnet

_logger = logging.getLogger(__name__)

_MOST_NODES = 250  # trees are walked by recursion
_CORRECTION_WEIGHT = 2.0
_SCORING_COST = 0.09  # beside all the other stages


def plan(training: Training, settings: Settings, *, is_onward: bool) -> tuple[list[Record], dict[str, float]]:
    """The dev sample to tune on, and the costs of the stages."""
    dev = tuning_sample(training.dev, settings.tuning_words, training.seed) if settings.tuning_rounds else []
    if 0 < len(dev) < LEAST_SENTENCES:
        _logger.warning("The weights are not tuned: that needs %d dev sentences or more", LEAST_SENTENCES)
        dev = []
    counting = len(training.examples) + len(training.silver) / 2 + 1
    shares = (0.05, 0.15, 0.8) if is_onward else (0.25, 0.75, 0.0)
    names = ("Aligning", "Extracting rules", "Learning corrections")
    costs = {name: counting * share for name, share in zip(names, shares, strict=True)}
    costs["Tuning"] = 10 * len(dev) * (settings.tuning_rounds + 1)
    return dev, {**costs, "Scoring": _SCORING_COST * sum(costs.values())}


def train(
    training: Training, settings: Settings, base: Decoder | None, dev: Sequence[Record], stages: Stages
) -> Decoder:
    """Count the rules and the models, and tune the weights on ``dev`` if it has any sentences."""
    inputs = [fingerprint(_inputs(training, settings, base.model if base else None))] if training.checkpoints else []
    model = stages.checkpoint("model", inputs).result(
        lambda: _estimate(training, settings, base, stages), Model.write, lambda folder: Model.read(folder, settings)
    )
    decoder = Decoder(model, settings)
    if not dev:
        return decoder
    if settings.objective == "bleu":
        aligner = CombinedAligner.load()
        aligned = (record if record.is_fully_aligned else aligner.run([record])[0] for record in dev)
        dev = [record for record in aligned if isinstance(record, Record)]
    return tune(decoder, dev, training.seed, lambda step: stages.checkpoint(step, inputs), stages.enter("Tuning"))


def _estimate(training: Training, settings: Settings, base: Decoder | None, stages: Stages) -> Model:
    trusted, silver = map(_small_enough, aligned_examples(training, stages))
    if not trusted:
        raise TrainingError(f"There is nothing to train on: every graph has more than {_MOST_NODES} nodes")
    stages.begin("Extracting rules")
    if base:
        categories = base.model.categories
    else:
        categories = find_categories([*trusted, *silver]) if settings.categories else Categories({})
    counts = Counts(settings, categories, base.model if base else None)
    for number, record in enumerate(stages.each([*trusted, *silver], 0, 0.9)):
        if number < len(trusted):
            counts.add(record, _CORRECTION_WEIGHT if base else 1.0, is_trusted=True)
        else:
            counts.add(record, settings.silver_weight, is_trusted=False)
    model = counts.model(heartbeat=lambda: stages.report(0.9))
    if base:
        return learn_corrections(model, base, settings, trusted, stages.enter("Learning corrections"))
    return model


def _small_enough(records: Sequence[Record]) -> list[Record]:
    for record in records:
        if len(record.graph.nodes) > _MOST_NODES:
            _logger.warning("Left out of training: %s", record.error(f"The graph has over {_MOST_NODES} nodes"))
    return [record for record in records if len(record.graph.nodes) <= _MOST_NODES]


def _inputs(training: Training, settings: Settings, base: Model | None) -> Iterator[object]:
    """What tells this run from one with other data, settings or starting rules."""
    yield settings, training.seed, find_wordnet(), len(training.examples), len(training.silver)
    yield from (*training.examples, *training.silver, *training.dev)
    if base:
        yield dict(base.weights)
        yield from base.grammar.columns().values()
