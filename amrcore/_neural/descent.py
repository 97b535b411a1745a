"""Gradient descent in PyTorch that reports its progress, and can be stopped and resumed with the same result.

This module needs the ``train`` extra: import it only once training has begun.
"""

from __future__ import annotations

import os
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import torch

from amrcore._training import Arrays, Checkpoint
from amrcore.errors import TrainingError

_WARM_UP_SHARE = 0.04
_RECENT_STEPS = 100
_SECONDS_BETWEEN_REPORTS = 1  # the loss is new at every step, and a new measure is always passed on


def descend(
    network: torch.nn.Module,
    optimiser: torch.optim.Optimizer,
    loss_at: Callable[[int], torch.Tensor],
    *,
    steps: int,
    seed: int,
    checkpoint: Checkpoint | None,
    report: Callable[[float, float], None],
) -> None:
    """Train a network in place, with rates that rise to the optimiser's and then fall to nothing.

    ``loss_at`` gives a step's loss, and ``report`` is given the share that is done and the recent loss.
    """
    peaks = [group["lr"] for group in optimiser.param_groups]
    device = next(network.parameters()).device
    checkpoint = checkpoint or Checkpoint()
    taken = _restore(checkpoint.load(), network, optimiser)
    recent: deque[float] = deque(maxlen=_RECENT_STEPS)
    reported_at = time.monotonic()
    network.train()
    with checkpoint.saving(lambda: _state(taken, network, optimiser)) as save_if_due:
        for step in range(taken, steps):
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
            taken = step + 1
            save_if_due()
            if time.monotonic() - reported_at > _SECONDS_BETWEEN_REPORTS or done == 1:
                report(done, sum(recent) / len(recent))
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


def _state(steps: int, network: torch.nn.Module, optimiser: torch.optim.Optimizer) -> Arrays:
    """The weights, the optimiser's state for each, and the number of steps taken."""
    tensors = {"steps": torch.tensor(steps)}
    for name, parameter in network.named_parameters():
        tensors[name] = parameter
        tensors |= {f"{name}/{key}": value for key, value in optimiser.state.get(parameter, {}).items()}
    return {name: tensor.detach().cpu().numpy() for name, tensor in tensors.items()}


def _restore(state: Arrays | None, network: torch.nn.Module, optimiser: torch.optim.Optimizer) -> int:
    """Go back to a `_state`, if there is one, and give the number of steps that it had taken."""
    if state is None:
        return 0
    parameters = dict(network.named_parameters())
    for entry in state.keys() - {"steps"}:
        name, _, key = entry.partition("/")
        value = torch.from_numpy(state[entry]).to(parameters[name].device, copy=True)
        if key:
            optimiser.state[parameters[name]][key] = value
        else:
            parameters[name].data.copy_(value)
    return int(state["steps"])
