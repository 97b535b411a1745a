"""A training run from end to end: examples, network, plan, descent and export."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import replace
from random import Random

import numpy as np
import torch

from amrcore._neural.descent import descend, torch_threads
from amrcore._training import Stages
from amrcore.engine import Training
from amrcore.errors import TrainingError
from amrcore.record import Record
from generation._common.corpus import with_sentences
from generation.coverage import coverage
from generation.neural._linearising import choose_marks
from generation.neural._loss import batch_loss, encode, false_twin
from generation.neural._model import Model
from generation.neural._network import Network
from generation.neural._onnx import read_weights, write_weights
from generation.neural._pretrained import read_pretrained
from generation.neural._rehearsal import rehearsal
from generation.neural._schedule import Batch, plan_batches
from generation.neural._sentences import written_form
from generation.neural._settings import Settings
from generation.neural._splitting import split
from generation.neural._vocabulary import Vocabulary
from generation.neural._wording import updated_uses, updated_wordings

_logger = logging.getLogger(__name__)

STAGES = {"preparing": 1.0, "rehearsing": 1.0, "training": 94.0, "scoring": 4.0}

_LONGEST_SENTENCE = 150
_NEW_VECTOR_GAIN = 5
_SMALLEST_SCALE = 0.02


def train_model(training: Training, settings: Settings, base: Model | None, stages: Stages) -> Model:
    """Train from the pretrained T5, or onward from ``base``."""
    random = np.random.default_rng(training.seed)
    torch.manual_seed(training.seed)
    stages.begin("preparing")
    gold, silver = _usable(training.examples, stages), _usable(training.silver, stages)
    if not gold:
        raise TrainingError("There is nothing to train on: no graph has a sentence, or all are too large")
    if base is None:
        marks = choose_marks(record.graph for record in gold + silver)
        size, vocabulary, weights = read_pretrained(settings.pretrained, marks)
    else:
        size, old = base.size, base.vocabulary
        wordings = updated_wordings(old.wordings, gold)
        vocabulary = Vocabulary(
            old.pieces, old.marks, old.concepts, wordings, updated_uses(old.wordings, old.uses, gold)
        )
        stored = read_weights(base.files, len(vocabulary.pieces), random)
        weights = {name: torch.from_numpy(weight) for name, weight in stored.items()}
        stages.begin("rehearsing")
        silver += rehearsal(base, gold, settings, random, stages)
    network = Network(size, weights, settings.dropout)
    plan = plan_batches(gold, silver, settings, random)
    trusted = set(map(id, gold))

    def loss_at(step: int) -> torch.Tensor:
        records, is_finishing = plan[step]
        # A silver graph with a name, number or negation that its sentence lacks would teach unfaithfulness.
        sound = [record for record in records if id(record) in trusted or _is_faithful(record)] or records
        draws, choices = np.random.default_rng([training.seed, step]), Random(f"{training.seed} {step}")
        examples, twins = [], {}
        for number, record in enumerate(sound):
            is_contrasted = id(record) in trusted and choices.random() < settings.contrasted_share
            if is_contrasted and (twin := false_twin(record, choices)):
                twins[number] = encode(twin, vocabulary, deepcopy(draws))  # with the same controls
            examples.append(encode(record, vocabulary, draws))
        return batch_loss(network, examples, 0 if is_finishing else settings.sampled_pieces, twins)

    checkpoint = stages.checkpoint("generator", _inputs(network, plan, settings, training.seed))
    stages.begin("training")
    with torch_threads(settings.threads):
        descend(
            network,
            _optimiser(network, settings.rate),
            loss_at,
            steps=len(plan),
            seed=training.seed,
            checkpoint=checkpoint,
            report=lambda done, loss: stages.report(done, {"loss": loss}),
        )
    shown = {node.label for batch in plan for r in batch.records for node in r.graph.nodes if not node.constant}
    files = write_weights({name: weight.numpy() for name, weight in network.state_dict().items()}, size)
    concepts = vocabulary.concepts | shown
    learnt = Vocabulary(vocabulary.pieces, vocabulary.marks, concepts, vocabulary.wordings, vocabulary.uses)
    return Model(size, learnt, files)


def _usable(records: Sequence[Record], stages: Stages) -> list[Record]:
    records = with_sentences(records)
    usable = [
        record
        for record in stages.each(records, 0, 0)
        if len(record.require_sentence().tokens) <= _LONGEST_SENTENCE and len(split(record.graph)) == 1
    ]
    if len(usable) < len(records):
        _logger.warning("Left out of training, as too large for one sentence: %d graphs", len(records) - len(usable))
    return usable


def _is_faithful(record: Record) -> bool:
    return not coverage(record.graph, written_form(record.require_sentence().text)).faults


def _optimiser(network: Network, rate: float) -> torch.optim.Optimizer:
    """T5 was pretrained with steps relative to each matrix, and its matrices differ in size a hundredfold."""
    groups = []
    for name, parameter in network.named_parameters():
        # Queries, keys and values share a matrix, and the median row is a key's.
        scale = max(float(parameter.detach().square().mean(-1).median().sqrt()), _SMALLEST_SCALE)
        gain = _NEW_VECTOR_GAIN if name in ("marks", "features") else 1
        groups.append({"params": [parameter], "lr": rate * scale * gain})
    return torch.optim.Adam(groups, betas=(0.9, 0.98), fused=True)


def _inputs(network: Network, plan: Sequence[Batch], settings: Settings, seed: int) -> list[object]:
    """What tells this run from one with other data, settings or starting weights."""
    usual = Settings()
    learning = replace(
        settings,
        **{name: getattr(usual, name) for name in ("threads", "scoring_words", "beam", "length_power", "full_stops")},
    )
    return [network.marks.detach().numpy(), learning, seed, *(record for batch in plan for record in batch.records)]
