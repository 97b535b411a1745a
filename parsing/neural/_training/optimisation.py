"""Gradient descent over a plan of batches, with checkpoints."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
import torch

from amrcore._neural.descent import descend
from amrcore._training import Stages
from parsing.neural._lexicon import Lexicon
from parsing.neural._settings import Settings
from parsing.neural._training.batches import Batcher
from parsing.neural._training.examples import Example
from parsing.neural._training.loss import batch_loss
from parsing.neural._training.network import Network


def optimise(
    network: Network,
    plan: Sequence[Sequence[Example]],
    batcher: Batcher,
    *,
    lexicon: Lexicon,
    settings: Settings,
    seed: int,
    stages: Stages,
) -> None:
    """Train the network in place."""
    device = torch.device(settings.device)
    closed_kinds = torch.tensor([piece.kind for piece in lexicon.vocabulary[: lexicon.closed_count]], device=device)

    def loss_at(step: int) -> torch.Tensor:
        batch = batcher.batch(plan[step], np.random.default_rng([seed, step]))
        return batch_loss(network, batch.to(device), closed_kinds, settings.correction_margin)

    def report(done: float, loss: float) -> None:
        stages.report(done, {"loss": loss})

    stages.enter("Training")
    checkpoint = stages.checkpoint("parser", _inputs(network, plan, settings, seed))
    optimiser = _optimiser(network.to(device), settings)
    descend(network, optimiser, loss_at, steps=len(plan), seed=seed, checkpoint=checkpoint, report=report)
    network.cpu()


def _optimiser(network: Network, settings: Settings) -> torch.optim.AdamW:
    groups: dict[tuple[float, float], list[torch.nn.Parameter]] = {}
    for name, parameter in network.named_parameters():
        if name == "concepts.pieces.weight":
            rate = settings.piece_rate
        elif name.startswith(("encoder.layers", "encoder.positions", "encoder.norm")):
            rate = settings.encoder_rate
        else:
            rate = settings.head_rate
        if parameter.requires_grad:
            groups.setdefault((rate, 0.02 if parameter.ndim > 1 else 0.0), []).append(parameter)
    options = [{"params": group, "lr": rate, "weight_decay": decay} for (rate, decay), group in groups.items()]
    return torch.optim.AdamW(options, betas=(0.9, 0.98), fused=True)


def _inputs(network: Network, plan: Sequence[Sequence[Example]], settings: Settings, seed: int) -> Iterator[object]:
    """What tells this run from one with other data, settings or starting weights."""
    yield settings.encoder_rate, settings.head_rate, settings.piece_rate
    yield settings.leave_out, settings.correction_margin, len(plan), seed
    yield [parameter.requires_grad for parameter in network.parameters()]
    yield network.concepts.pieces.weight.detach().numpy()
    for example in {id(example): example for batch in plan for example in batch}.values():
        analysis = example.analysis
        yield analysis.sentence.words, analysis.spans, analysis.arcs, analysis.top
