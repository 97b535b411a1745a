"""A thread in each worker that says it is alive, even in the midst of long work, and tidies up after the dead."""

import logging
import threading
import time
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from datetime import timedelta

from django.core.files.storage import default_storage
from django.db import close_old_connections
from django.db.models.functions import Now
from django.dispatch import Signal
from django.utils import timezone

from amrweb.jobs.dispatch import abandoned_jobs, requeue, retire_worker, send_again
from amrweb.jobs.models import UNFINISHED, Job, Queue, Worker
from amrweb.storage import files_under

_logger = logging.getLogger(__name__)
_BEAT_SECONDS = 4
_BEATS_BETWEEN_SWEEPS = 8
_KEPT_FOR = timedelta(days=1)

# Sent in every worker, about twice a minute.
sweeping = Signal()


def start_heartbeat(name: str, queues: Sequence[str]) -> None:
    """Announce a worker. A job that bears its name already was left by an earlier worker of that name."""
    retire_worker(name, crashed=True)
    beat(name, queues)
    threading.Thread(target=_keep_beating, args=(name, queues), name="heartbeat", daemon=True).start()


def beat(name: str, queues: Sequence[str]) -> None:
    for queue, slots in Counter(queues).items():
        if not Worker.objects.filter(name=name, queue=queue).update(seen_at=Now()):
            Worker.objects.create(name=name, queue=queue, seen_at=Now(), slots=slots)


def sweep() -> None:
    """Rescue jobs whose worker or message was lost, delete what is spent, and let the other apps do their chores."""
    now = timezone.now()
    requeue(abandoned_jobs(), crashed=True)
    send_again(Job.objects.filter(sent_at__lt=now - timedelta(minutes=1)))
    Job.objects.filter(queue=Queue.SHORT, created_at__lt=now - _KEPT_FOR).only("pk").delete()
    Job.objects.filter(parent__finished_at__isnull=False).only("pk").delete()
    Worker.objects.filter(seen_at__lt=now - _KEPT_FOR).delete()
    _delete_spent_uploads()
    sweeping.send(None)


def _delete_spent_uploads() -> None:
    needed = set(Job.objects.filter(state__in=UNFINISHED).values_list("upload", flat=True))
    previews = Job.objects.filter(kind="import", finished_at__gt=timezone.now() - _KEPT_FOR, result__waiting=True)
    needed.update(previews.values_list("upload", flat=True))
    # A file is stored a moment before its job is.
    settled = timezone.now() - timedelta(minutes=10)
    for path in files_under("uploads"):
        with suppress(FileNotFoundError):  # another worker was quicker
            if path not in needed and default_storage.get_modified_time(path) < settled:
                default_storage.delete(path)


def _keep_beating(name: str, queues: Sequence[str]) -> None:
    steady_beats = 0
    while True:
        before = time.time()
        time.sleep(_BEAT_SECONDS)
        try:
            close_old_connections()
            beat(name, queues)
            # After a laptop's sleep or a database's outage every heartbeat is old. Let the others beat first.
            steady_beats = steady_beats + 1 if time.time() - before < 3 * _BEAT_SECONDS else 0
            if steady_beats == _BEATS_BETWEEN_SWEEPS:
                steady_beats = 0
                sweep()
        except Exception:  # the heartbeat must outlast any one failure
            steady_beats = 0
            _logger.exception("The heartbeat of %s failed", name)
