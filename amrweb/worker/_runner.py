"""A runner's own code. Django is set up here, so its models are imported late.

Its main thread takes the scheduler's commands, and each job has a thread of its own. On Linux a thread has its own
priority, which an ordinary user can lower but never raise. So a heavy job gives way, and the next starts afresh.
"""

import os
import signal
import sys
import threading
import time
from contextlib import suppress
from multiprocessing.connection import Connection
from multiprocessing.reduction import recv_handle
from pkgutil import resolve_name
from typing import NamedTuple, NoReturn

import django
import psutil

from amrweb.children import lower_priority

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "MKL_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")

ModelKey = tuple[str, str, str]  # task, engine and folder


class Run(NamedTuple):
    """The command to do a job that the scheduler has claimed. Unless it is ``urgent``, it gives way."""

    job: str
    attempt: int
    urgent: bool


class Fork(NamedTuple):
    """The command to make a twin. The descriptor of its connection follows."""


class Idle(NamedTuple):
    """The report that a runner is free, with the models that it has loaded."""

    pid: int
    models: frozenset[ModelKey]
    can_fork: bool


class Started(NamedTuple):
    """The report of a job's thread, as the system knows it."""

    thread: int


class Loading(NamedTuple):
    """The report that loading a model has begun or, with None, ended."""

    model: ModelKey | None


def main(scheduler: Connection, warm: bool) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the scheduler ends its runners
    for name, value in (_ONE_THREAD | {"TOKENIZERS_PARALLELISM": "false"}).items():
        os.environ.setdefault(name, value)
    django.setup()
    if warm:
        _warm_up()
    _Runner(scheduler).serve()


def _warm_up() -> None:
    from django.db import connection

    from amrweb.jobs.kinds import KINDS
    from amrweb.versions.loading import warm_up

    resolve_name(KINDS["parse"].work)
    warm_up()
    connection.close()  # a twin must not share it


class _Runner:
    def __init__(self, scheduler: Connection) -> None:
        from amrweb.versions.loading import loading_changed

        self._scheduler = scheduler
        self._thread: threading.Thread | None = None
        self._twins: list[int] = []
        loading_changed.connect(self._report_loading)

    def serve(self) -> NoReturn:
        """Until the scheduler has gone, however it ends."""
        try:
            self._report_idle(own_threads=1)
            while True:
                command = self._scheduler.recv()
                if self._thread:
                    self._thread.join()
                self._twins = [pid for pid in self._twins if not os.waitpid(pid, os.WNOHANG)[0]]
                if isinstance(command, Fork):
                    self._fork()
                else:
                    self._thread = threading.Thread(target=self._run, args=[command], name="job", daemon=True)
                    self._thread.start()
        except (EOFError, OSError):
            os._exit(0)

    def _fork(self) -> None:
        """The twin shares this process's memory, so it has the same models at no cost."""
        theirs = Connection(recv_handle(self._scheduler))
        try:
            pid = os.fork()
        except OSError:  # the scheduler sees a twin that has ended
            theirs.close()
            return
        if pid:
            theirs.close()
            self._twins.append(pid)
        else:
            self._scheduler.close()
            self._scheduler, self._thread, self._twins = theirs, None, []
            self._report_idle(own_threads=1)

    def _run(self, command: Run) -> None:
        from django.db import connection

        from amrweb.jobs.running import resume

        try:
            if not command.urgent and sys.platform == "linux":
                lower_priority()
            self._scheduler.send(Started(threading.get_native_id()))
            resume(command.job, command.attempt)
            connection.close()
            self._report_idle(own_threads=2)
        except BaseException:  # as a library's exit(): the scheduler must see an end, and queues the job again
            sys.excepthook(*sys.exc_info())
            os._exit(1)

    def _report_loading(self, model: ModelKey | None, **_: object) -> None:
        with suppress(OSError):
            self._scheduler.send(Loading(model))

    def _report_idle(self, *, own_threads: int) -> None:
        from amrweb.versions.loading import loaded_models

        self._scheduler.send(Idle(os.getpid(), loaded_models(), _can_fork(own_threads)))


def _can_fork(own_threads: int) -> bool:
    """A fork has none of a library's threads, such as PyTorch's, and would wait for them for ever."""
    if sys.platform != "linux":
        return False
    if psutil.Process().num_threads() > own_threads:
        time.sleep(0.005)  # the last job's thread may be on its way out
    return psutil.Process().num_threads() <= own_threads
