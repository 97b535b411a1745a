"""Waiting for a job's end. One thread of each web process asks the database, for all who wait."""

import threading
import time
from dataclasses import dataclass, field
from uuid import UUID

from django.db import close_old_connections
from django.http import Http404

from amrweb.jobs.models import Job, JobQuerySet, Worker
from amrweb.threads import only_waiting

_LONGEST_PAUSE = 0.25


def wait_for(job: Job, seconds: float) -> Job:
    """The job as it stands once it has ended, its workers have gone, or the time is up."""
    deadline = time.monotonic() + seconds
    while (left := deadline - time.monotonic()) > 0 and _under_way().filter(pk=job.pk).exists():
        with only_waiting():
            if _watcher.wait(job.pk, left):
                break
    if latest := Job.objects.filter(pk=job.pk).defer("arguments").first():
        return latest
    raise Http404


def _under_way() -> JobQuerySet:
    return Job.objects.unfinished().filter(queue__in=Worker.objects.alive().values("queue")).order_by()


@dataclass(eq=False)
class _Waiter:
    job: UUID
    since: float = field(default_factory=time.monotonic)
    woken: threading.Event = field(default_factory=threading.Event)
    is_over: bool = False


class _Watcher:
    """It looks often at a job that is new to it, since most end at once, and at all the others four times a second."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._waiters: set[_Waiter] = set()
        self._thread: threading.Thread | None = None

    def wait(self, job: UUID, seconds: float) -> bool:
        """Sleep, and tell whether the job is no longer under way. A failure of the database ends the sleep too."""
        waiter = _Waiter(job)
        with self._changed:
            self._waiters.add(waiter)
            self._changed.notify()
            if self._thread is None:
                self._thread = threading.Thread(target=self._watch, name="job watcher", daemon=True)
                self._thread.start()
        try:
            waiter.woken.wait(seconds)
        finally:
            with self._changed:
                self._waiters.remove(waiter)
        return waiter.is_over

    def _watch(self) -> None:
        looked = looked_at_all = time.monotonic()
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._waiters)
                now = time.monotonic()
                age = now - max(waiter.since for waiter in self._waiters)
                if (early := looked + min(0.01 + age / 20, _LONGEST_PAUSE) - now) > 0:
                    self._changed.wait(early)
                    continue
                looked = now
                if now - looked_at_all >= _LONGEST_PAUSE:
                    looked_at_all = now
                due = [waiter for waiter in self._waiters if looked_at_all == now or now - waiter.since < 1]
            if due:
                self._look(due)

    def _look(self, waiters: list[_Waiter]) -> None:
        try:
            going = set(_under_way().filter(pk__in={each.job for each in waiters}).values_list("pk", flat=True))
        except Exception:  # each request then asks for itself, and answers for the failure
            close_old_connections()
            going = None
        for waiter in waiters:
            waiter.is_over = going is not None and waiter.job not in going
            if going is None or waiter.is_over:
                waiter.woken.set()


_watcher = _Watcher()
