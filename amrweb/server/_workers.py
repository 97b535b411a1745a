"""The server's own Celery workers, as child processes that are restarted when they die."""

import logging
import shutil
import socket
import time
import uuid
from collections.abc import Sequence
from dataclasses import dataclass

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


@dataclass
class _Slot:
    queue: str
    name: str = ""
    child: Child | None = None
    next_start: float = 0


class Workers:
    """One worker for each entry of ``queues``."""

    def __init__(self, queues: Sequence[str]) -> None:
        if unknown := set(queues).difference(Queue.values):
            raise AmrError(f"AMRWEB_WORKERS names {min(unknown)!r}, but the queues are {' and '.join(Queue.values)}")
        self._slots = [_Slot(queue) for queue in queues]

    def ready(self) -> bool:
        """Tell whether every queue has a worker with a heartbeat."""
        return {slot.queue for slot in self._slots} <= Worker.objects.live_queues()

    def tend(self) -> None:
        """Start the workers that are not running."""
        for slot in self._slots:
            if slot.child and slot.child.poll() is not None:
                _logger.warning("The %s worker ended with status %s: restarting it", slot.queue, slot.child.returncode)
                self._retire(slot, crashed=True)
            if slot.child is None and time.monotonic() >= slot.next_start:
                slot.name = f"{slot.queue}-{uuid.uuid4().hex[:8]}@{socket.gethostname()}"
                slot.child = start_child("amrweb.server._worker", slot.queue, slot.name)
                slot.next_start = time.monotonic() + _SECONDS_BETWEEN_STARTS

    def stop(self) -> None:
        """End every worker. Their jobs go back on the queue."""
        for slot in self._slots:
            if slot.child:
                slot.child.kill()
        for slot in self._slots:
            self._retire(slot, crashed=False)

    def _retire(self, slot: _Slot, *, crashed: bool) -> None:
        if slot.child is None:
            return
        stop_child(slot.child)
        slot.child = None
        try:
            close_old_connections()
            # It may have taken a message and died before it claimed the job.
            send_again(Job.objects.filter(queue=slot.queue))
            retire_worker(slot.name, crashed=crashed)
        except DatabaseFault:
            _logger.exception("The job of %s will be queued again once the database answers", slot.name)
