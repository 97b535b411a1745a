"""Workers without a web server. Django is set up here, so its models are imported late."""

import os
from collections.abc import Sequence

from amrcore.errors import AmrError
from amrweb.server._lifetime import command, opening, preparing, stop_signal

_SHARED = ("DATABASE_URL", "CELERY_BROKER_URL")


def work(queues: Sequence[str]) -> None:
    """Keep a worker running with a slot for each entry of ``queues``, until Ctrl-C or SIGTERM."""
    _require_shared_services()
    with command():
        with preparing():
            from amrweb.server._workers import WorkerProcess

        worker, stopping = WorkerProcess(queues), stop_signal()
        try:
            worker.tend()
            print(f"amrweb is running workers for: {', '.join(queues)}. Press Ctrl-C to stop.", flush=True)
            while not stopping.wait(0.5):
                worker.tend()
        finally:
            worker.stop()


def check_workers(queues: Sequence[str]) -> None:
    """Fail unless each queue has a live worker on this machine."""
    _require_shared_services()
    with command(), opening():
        from amrweb.server._workers import queues_served_here

        if missing := set(queues) - queues_served_here():
            raise AmrError(f"This machine has no live worker for the {min(missing)} queue")


def _require_shared_services() -> None:
    if unset := [name for name in _SHARED if not os.environ.get(name)]:
        raise AmrError(f"Set {' and '.join(unset)} as for the web server. On one machine, amrweb serve has the workers")
