"""Gradient descent over a plan of batches, with checkpoints."""

from __future__ import annotations

import hashlib
import os
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import torch
from safetensors import SafetensorError
from safetensors.torch import load_file, save_file

from amrcore.errors import TrainingError, TrainingStopped
from parsing.neural._batches import Batcher
from parsing.neural._examples import Example
from parsing.neural._lexicon import Lexicon
from parsing.neural._loss import batch_loss
from parsing.neural._network import Network
from parsing.neural._settings import Settings

_WARM_UP_SHARE = 0.04
_SECONDS_BETWEEN_CHECKPOINTS = 120
_SECONDS_BETWEEN_REPORTS = 1


def optimise(
    network: Network,
    plan: Sequence[Sequence[Example]],
    batcher: Batcher,
    *,
    lexicon: Lexicon,
    settings: Settings,
    seed: int,
    checkpoints: Path | None,
    report: Callable[[float, float], None],
) -> None:
    """Train the network in place. ``report`` is given the share that is done and the recent loss."""
    optimiser = _optimiser(network, settings)
    peak_rates = [group["lr"] for group in optimiser.param_groups]
    checkpoint = _Checkpoint(checkpoints, _fingerprint(network, plan, settings), network, optimiser)
    closed_kinds = torch.tensor([piece.kind for piece in lexicon.vocabulary[: lexicon.closed_count]])
    losses: list[float] = []
    saved_at = reported_at = time.monotonic()
    network.train()
    for step in range(checkpoint.restore(), len(plan)):
        torch.manual_seed(seed * len(plan) + step)
        done = (step + 1) / len(plan)
        for group, peak in zip(optimiser.param_groups, peak_rates, strict=True):
            group["lr"] = peak * min(done / _WARM_UP_SHARE, (1 - step / len(plan)) / (1 - _WARM_UP_SHARE))
        with torch.autocast("cpu", torch.bfloat16, enabled=_has_fast_bfloat16()):
            batch = batcher.batch(plan[step], np.random.default_rng([seed, step]))
            loss = batch_loss(network, batch, closed_kinds, settings.correction_margin)
        if not loss.isfinite():
            raise TrainingError(f"The loss is not finite at step {step + 1}: try lower learning rates")
        optimiser.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1.0, foreach=True)
        optimiser.step()
        losses = [*losses[-99:], loss.item()]
        if time.monotonic() - saved_at > _SECONDS_BETWEEN_CHECKPOINTS:
            checkpoint.save(step + 1)
            saved_at = time.monotonic()
        if time.monotonic() - reported_at > _SECONDS_BETWEEN_REPORTS or done == 1:
            try:
                report(done, sum(losses) / len(losses))
            except TrainingStopped:
                checkpoint.save(step + 1)
                raise
            reported_at = time.monotonic()


@contextmanager
def torch_threads(count: int) -> Iterator[None]:
    """Use this many threads, or PyTorch's own choice for 0."""
    before = torch.get_num_threads()
    torch.set_num_threads(min(count, os.cpu_count() or 1) or before)
    try:
        yield
    finally:
        torch.set_num_threads(before)


def _has_fast_bfloat16() -> bool:
    # Where the processor only emulates it, bfloat16 is slower than float32.
    return bool(getattr(torch.cpu, "_is_avx512_bf16_supported", bool)())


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


def _fingerprint(network: Network, plan: Sequence[Sequence[Example]], settings: Settings) -> str:
    """Tells this run from one with other data, settings or starting weights."""
    rates = settings.encoder_rate, settings.head_rate, settings.piece_rate
    digest = hashlib.sha256(repr((rates, settings.leave_out, settings.correction_margin, len(plan))).encode())
    digest.update(network.concepts.pieces.weight.detach().numpy().tobytes())
    for example in {id(example): example for batch in plan for example in batch}.values():
        analysis = example.analysis
        digest.update(ascii((analysis.sentence.words, analysis.spans, analysis.arcs, analysis.top)).encode())
    return digest.hexdigest()[:16]


class _Checkpoint:
    """The weights and the optimiser's state, in one file that is replaced whole."""

    def __init__(self, folder: Path | None, run: str, network: Network, optimiser: torch.optim.AdamW) -> None:
        self._path = folder / f"neural-{run}.safetensors" if folder else None
        self._network = network
        self._optimiser = optimiser

    def save(self, steps: int) -> None:
        if self._path is None:
            return
        tensors = {"steps": torch.tensor(steps)}
        for name, parameter in self._network.named_parameters():
            tensors[name] = parameter.detach()
            tensors |= {f"{name}/{key}": value for key, value in self._optimiser.state.get(parameter, {}).items()}
        self._path.parent.mkdir(parents=True, exist_ok=True)
        draft = self._path.with_suffix(".part")
        save_file(tensors, draft)
        draft.replace(self._path)

    def restore(self) -> int:
        """Load the checkpoint, if there is one, and give the number of steps that it has taken."""
        if self._path is None or not self._path.is_file():
            return 0
        try:
            tensors = load_file(self._path)
        except SafetensorError as error:
            raise TrainingError(f"The checkpoint {self._path} is damaged: delete it to start again") from error
        for name, parameter in self._network.named_parameters():
            parameter.data.copy_(tensors[name])
            prefix = f"{name}/"
            if state := {key.removeprefix(prefix): v.clone() for key, v in tensors.items() if key.startswith(prefix)}:
                self._optimiser.state[parameter] = state
        return int(tensors["steps"])
