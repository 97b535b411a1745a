"""The server's own Celery worker, as a child process that is restarted when it dies."""

import logging
import shutil
import socket
import time
import uuid
from collections.abc import Sequence

from django.conf import settings
from django.db import Error as DatabaseFault
from django.db import close_old_connections

from amrcore.errors import AmrError
from amrweb.children import Child, start_child, stop_child
from amrweb.jobs.dispatch import abandoned_jobs, requeue, retire_worker, send_again
from amrweb.jobs.models import Job, Queue, Worker

_logger = logging.getLogger(__name__)
_SECONDS_BETWEEN_STARTS = 5  # a worker that cannot start must not eat the machine


def recover_jobs() -> None:
    """Queue again what the last server left unfinished. The broker forgets a message once it is taken."""
    if settings.AMRWEB_EMBEDDED_BROKER:
        Worker.objects.all().delete()
        shutil.rmtree(settings.AMRWEB_QUEUE_FOLDER, ignore_errors=True)
    requeue(abandoned_jobs(), crashed=False)
    send_again(Job.objects.all())


def queues_served_here() -> set[str]:
    """The queues that have a live worker on this machine."""
    return Worker.objects.filter(name__endswith=f"@{socket.gethostname()}").live_queues()


class WorkerProcess:
    """A worker with a slot for each entry of ``queues``. With no entries, there is none."""

    def __init__(self, queues: Sequence[str]) -> None:
        if unknown := set(queues).difference(Queue.values):
            raise AmrError(f"AMRWEB_WORKERS names {min(unknown)!r}, but the queues are {' and '.join(Queue.values)}")
        self._queues, self._name = queues, ""
        self._child: Child | None = None
        self._next_start = 0.0

    def ready(self) -> bool:
        """Tell whether every queue has a worker with a heartbeat."""
        return set(self._queues) <= Worker.objects.live_queues()

    def tend(self) -> None:
        """Start it, if it is not running."""
        if self._child and self._child.poll() is not None:
            _logger.warning("The worker ended with status %s: restarting it", self._child.returncode)
            self._retire(crashed=True)
        if self._queues and self._child is None and time.monotonic() >= self._next_start:
            self._name = f"worker-{uuid.uuid4().hex[:8]}@{socket.gethostname()}"
            self._child = start_child("amrweb.server._worker", self._name, *self._queues)
            self._next_start = time.monotonic() + _SECONDS_BETWEEN_STARTS

    def stop(self) -> None:
        """End it. Its jobs go back on the queue."""
        self._retire(crashed=False)

    def _retire(self, *, crashed: bool) -> None:
        if self._child is None:
            return
        stop_child(self._child)
        self._child = None
        try:
            close_old_connections()
            retire_worker(self._name, crashed=crashed)
        except DatabaseFault:
            _logger.exception("The jobs of %s will be queued again once the database answers", self._name)
