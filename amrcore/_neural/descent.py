"""Gradient descent in PyTorch that reports its progress, and can be stopped and resumed with the same result.

This module needs the ``train`` extra: import it only once training has begun.
"""

from __future__ import annotations

import os
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import torch
from safetensors import SafetensorError
from safetensors.torch import load_file, save_file

from amrcore.errors import TrainingError, TrainingStopped

_WARM_UP_SHARE = 0.04
_RECENT_STEPS = 100
_SECONDS_BETWEEN_CHECKPOINTS = 120
_SECONDS_BETWEEN_REPORTS = 1


def descend(
    network: torch.nn.Module,
    optimiser: torch.optim.Optimizer,
    loss_at: Callable[[int], torch.Tensor],
    *,
    steps: int,
    seed: int,
    checkpoint: Path | None,
    report: Callable[[float, float], None],
) -> None:
    """Train a network in place, with rates that rise to the optimiser's and then fall to nothing.

    ``loss_at`` gives a step's loss, and ``report`` is given the share that is done and the recent loss.
    The name of ``checkpoint`` must tell this run from one with other data, settings or starting weights.
    """
    peaks = [group["lr"] for group in optimiser.param_groups]
    device = next(network.parameters()).device
    kept = _Checkpoint(checkpoint, network, optimiser)
    recent: deque[float] = deque(maxlen=_RECENT_STEPS)
    saved_at = reported_at = time.monotonic()
    network.train()
    for step in range(kept.restore(), steps):
        torch.manual_seed(seed * steps + step)
        done = (step + 1) / steps
        height = min(done / _WARM_UP_SHARE, (1 - step / steps) / (1 - _WARM_UP_SHARE))
        for group, peak in zip(optimiser.param_groups, peaks, strict=True):
            group["lr"] = peak * height
        with torch.autocast("cpu", torch.bfloat16, enabled=device.type == "cpu" and _has_fast_bfloat16()):
            loss = loss_at(step)
        if not loss.isfinite():
            raise TrainingError(f"The loss is not finite at step {step + 1}: try lower learning rates")
        optimiser.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1.0, foreach=True)
        optimiser.step()
        recent.append(loss.item())
        if time.monotonic() - saved_at > _SECONDS_BETWEEN_CHECKPOINTS or done == 1:
            kept.save(step + 1)
            saved_at = time.monotonic()
        if time.monotonic() - reported_at > _SECONDS_BETWEEN_REPORTS or done == 1:
            try:
                report(done, sum(recent) / len(recent))
            except TrainingStopped:
                kept.save(step + 1)
                raise
            reported_at = time.monotonic()


@contextmanager
def torch_threads(count: int) -> Iterator[None]:
    """Use this many threads, or PyTorch's own choice for 0."""
    usual = torch.get_num_threads()
    torch.set_num_threads(min(count, os.cpu_count() or 1) or usual)
    try:
        yield
    finally:
        torch.set_num_threads(usual)


def usable_device(name: str) -> torch.device:
    """The device that a setting names, such as ``cuda:0``, once a sum has been done on it."""
    try:
        device = torch.device(name)
        torch.ones(1, device=device).sum().item()
    except Exception as error:  # each of PyTorch's back ends has its own way to say that it is absent
        raise TrainingError(f"The device {name!r} cannot be used: {str(error).splitlines()[0]}") from error
    return device


def _has_fast_bfloat16() -> bool:
    # Where the processor only emulates it, bfloat16 is slower than float32.
    return bool(getattr(torch.cpu, "_is_avx512_bf16_supported", bool)())


class _Checkpoint:
    """The weights and the optimiser's state, in one file that is replaced whole."""

    def __init__(self, path: Path | None, network: torch.nn.Module, optimiser: torch.optim.Optimizer) -> None:
        self._path = path
        self._parameters = dict(network.named_parameters())
        self._states = optimiser.state

    def save(self, steps: int) -> None:
        if self._path is None:
            return
        tensors = {name: parameter.detach() for name, parameter in self._parameters.items()}
        for name, parameter in self._parameters.items():
            tensors |= {f"{name}/{key}": value for key, value in self._states.get(parameter, {}).items()}
        self._path.parent.mkdir(parents=True, exist_ok=True)
        draft = self._path.with_suffix(".part")
        save_file({**tensors, "steps": torch.tensor(steps)}, draft)
        draft.replace(self._path)

    def restore(self) -> int:
        """Load the checkpoint, if there is one, and give the number of steps that it has taken."""
        if self._path is None or not self._path.is_file():
            return 0
        try:
            tensors = load_file(self._path)
        except SafetensorError as error:
            raise TrainingError(f"The checkpoint {self._path} is damaged: delete it to start again") from error
        steps = int(tensors.pop("steps"))
        for entry, value in tensors.items():
            name, _, key = entry.partition("/")
            if key:
                self._states[self._parameters[name]][key] = value.to(self._parameters[name].device, copy=True)
            else:
                self._parameters[name].data.copy_(value)
        return steps
