"""A worker's runners, as its scheduler sees them: starting, choosing and ending them within the memory budget."""

from __future__ import annotations

import ctypes
import logging
import multiprocessing
import os
import sys
import time
from contextlib import suppress
from dataclasses import dataclass, field
from multiprocessing.reduction import send_handle
from typing import Any

import psutil
from django.conf import settings

from amrweb.worker import _runner
from amrweb.worker._runner import Fork, Idle, Loading, ModelKey, Run, Started

_logger = logging.getLogger(__name__)
_SPARE_SECONDS = 3  # how long more than one idle runner is kept
_SECONDS_BETWEEN_FAILED_STARTS = 5
_GROWTH = 50 * 2**20  # beyond which a runner that has long been idle is replaced
_PR_SET_CHILD_SUBREAPER = 36


@dataclass(eq=False)
class Runner:
    """One process. It is ``ready`` from its first report on, and ``busy`` from a command to run until it is idle."""

    connection: Any
    process: psutil.Process | None = None
    forked: bool = False
    ready: bool = False
    busy: bool = False
    loading: ModelKey | None = None
    can_fork: bool = False
    models: frozenset[ModelKey] = frozenset()
    thread: int | None = None
    since: float = field(default_factory=time.monotonic)  # when it last became idle, began a job or loaded a model

    def memory(self, *, shares: bool = False) -> int:
        """Its resident bytes. With ``shares``, a page that it has in common with twins counts in part."""
        if (process := self.process) is None:
            return 0
        try:
            return process.memory_full_info().pss if shares and sys.platform == "linux" else process.memory_info().rss
        except psutil.Error:
            return 0

    def give_way(self, niceness: int) -> None:
        """Lower the priority of its job."""
        if sys.platform == "linux" and self.thread:
            with suppress(OSError):  # it has ended, or is lower already
                os.setpriority(os.PRIO_PROCESS, self.thread, os.getpriority(os.PRIO_PROCESS, 0) + niceness)


class Pool:
    """With ``warm``, a runner with the default parser is always there."""

    def __init__(self, *, warm: bool) -> None:
        self.runners: list[Runner] = []
        self.over_budget = False
        self._warm = warm
        self._next_start = self._last_used = 0.0
        self._memory_when_new = 0
        self._killed_twins: set[int] = set()
        if sys.platform == "linux":  # a twin whose parent has ended comes to us, for a container may have no init
            ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)

    @property
    def idle(self) -> list[Runner]:
        return [runner for runner in self.runners if runner.ready and not runner.busy]

    def choose(self, engine: str | None, *, light: bool) -> Runner | None:
        """The best idle runner for a job. With none, one is on its way."""

        idle = self.idle
        with_engine = [runner for runner in idle if any(name == engine for _, name, _ in runner.models)]
        best = _best(with_engine or idle) if idle else None
        # The last runner is kept for light jobs, unless it can leave a twin for them.
        if best and (light or best.can_fork or len(idle) > 1 or not self._warm):
            return best
        if all(runner.ready for runner in self.runners):
            self._spawn()
        return None

    def run(self, runner: Runner, command: Run) -> None:
        """Give a runner a job, and leave another with the same models for the next."""
        runner.busy, runner.thread, runner.since = True, None, time.monotonic()
        with suppress(OSError):  # it has died, which `receive` will tell
            if runner.can_fork and not any(not other.busy and other.models >= runner.models for other in self.runners):
                self._fork(runner)
            runner.connection.send(command)

    def receive(self, runner: Runner) -> None:
        """Take in a runner's reports, and drop it if it has died."""
        try:
            while runner.connection.poll():
                self._note(runner, runner.connection.recv())
        except (EOFError, OSError, psutil.NoSuchProcess):
            if not runner.ready and not runner.forked:
                _logger.error("A worker's runner could not start, and will be started again")
                self._next_start = time.monotonic() + _SECONDS_BETWEEN_FAILED_STARTS
            self.end(runner)

    def end(self, runner: Runner) -> None:
        """Kill a runner, whatever it is doing."""
        self.runners.remove(runner)
        if runner.process:
            with suppress(psutil.Error):
                runner.process.kill()
            if runner.forked:
                self._killed_twins.add(runner.process.pid)
        runner.connection.close()

    def tidy(self) -> None:
        """End the runners that are spare or have long been idle, and note whether the rest fit the budget."""
        self._reap()
        now, budget = time.monotonic(), settings.AMRWEB_WORKER_MEMORY * 2**20 - psutil.Process().memory_info().rss
        # Adding up shares takes a while, and plain sizes are never less.
        self.over_budget = all(
            sum(runner.memory(shares=shares) for runner in self.runners) > budget for shares in (False, True)
        )
        idle = sorted(self.idle, key=lambda runner: runner.since)
        is_stale = now - self._last_used > settings.AMRWEB_IDLE_SECONDS
        if idle and len(idle) == len(self.runners) and (is_stale or self.over_budget):
            self._renew(idle, 0 if is_stale else budget)
        elif idle and (self.over_budget or now - idle[-1].since > _SPARE_SECONDS):
            self._end_spares(idle)
        if self._warm and not self.runners:
            self._spawn()

    def _end_spares(self, idle: list[Runner]) -> None:
        """One idle runner is enough, if it can make more."""
        best = _best(idle)
        for runner in idle:
            if runner is not best and (best.can_fork or self.over_budget):
                self.end(runner)

    def _renew(self, idle: list[Runner], room: int) -> None:
        """Keep the newest runner alone, and replace it if it has outgrown ``room``.

        Only a process that ends gives all its memory back. Its successor is ready before it goes.
        """
        *others, newest = idle
        for runner in others:
            self.end(runner)
        if not self._warm and newest.memory() > room:
            self.end(newest)
        elif newest.memory() > max(room, self._memory_when_new + _GROWTH):
            self._spawn()

    def _note(self, runner: Runner, report: Idle | Started | Loading) -> None:
        if isinstance(report, Started):
            runner.thread = report.thread
            return
        runner.since = time.monotonic()
        if isinstance(report, Loading):
            runner.loading = report.model
            return
        if runner.busy or not self._warm:
            self._last_used = runner.since
        runner.models, runner.can_fork = report.models, report.can_fork
        runner.process = runner.process or psutil.Process(report.pid)
        if not runner.ready and not runner.forked:
            self._memory_when_new = runner.memory()
        runner.ready, runner.busy, runner.thread = True, False, None

    def _spawn(self) -> None:
        if time.monotonic() < self._next_start:
            return
        ours, theirs = multiprocessing.Pipe()
        with theirs:
            context = multiprocessing.get_context("spawn")
            process = context.Process(target=_runner.main, args=(theirs, self._warm), daemon=True)
            process.start()
        self.runners.append(Runner(ours, psutil.Process(process.pid)))

    def _fork(self, runner: Runner) -> None:
        ours, theirs = multiprocessing.Pipe()
        with theirs:
            runner.connection.send(Fork())
            send_handle(runner.connection, theirs.fileno(), None)
        self.runners.append(Runner(ours, forked=True, models=runner.models))

    def _reap(self) -> None:
        multiprocessing.active_children()
        for pid in list(self._killed_twins):
            with suppress(ChildProcessError):  # its parent lives, and does this at its next command
                os.waitpid(pid, os.WNOHANG)
            if not psutil.pid_exists(pid):
                self._killed_twins.remove(pid)


def _best(runners: list[Runner]) -> Runner:
    """The one that was used last, unless another has all its models and more."""
    last = max(runners, key=lambda runner: runner.since)
    return max(
        (each for each in runners if each.models >= last.models), key=lambda each: (len(each.models), each.since)
    )
