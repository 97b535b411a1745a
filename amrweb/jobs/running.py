"""Claiming a job and doing it."""

from __future__ import annotations

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pkgutil import resolve_name

from django.conf import settings
from django.db import connection, transaction
from django.db.models import F
from django.utils import timezone

from amrcore.errors import AmrError
from amrweb import storage
from amrweb.children import count_cores, start_child, stop_child
from amrweb.jobs.dispatch import requeue, send_again
from amrweb.jobs.kinds import KINDS
from amrweb.jobs.models import Job, JobQuerySet, JobState
from amrweb.storage import OUTAGES

_logger = logging.getLogger(__name__)
_KILLED = (-9, -15)  # by SIGKILL or SIGTERM: no fault of the job's own, so it may resume
TRY_AGAIN = 75  # the exit status of an isolated job that met one
_SECONDS_BETWEEN_TRIES = 1


class JobLost(Exception):
    """The job was cancelled, deleted or given to another worker."""


class Claim:
    """A worker's hold on a job."""

    def __init__(self, job: Job) -> None:
        self.job = job

    @classmethod
    def take(cls, job_id: str, worker: str) -> Claim | None:
        """Claim a job, unless it is not waiting any more."""
        with transaction.atomic():
            won = Job.objects.filter(pk=job_id, state=JobState.QUEUED).update(
                state=JobState.RUNNING, worker=worker, attempt=F("attempt") + 1, started_at=timezone.now()
            )
            return cls(Job.objects.get(pk=job_id)) if won else None

    @property
    def row(self) -> JobQuerySet:
        """The job's row, for as long as this claim holds."""
        return Job.objects.filter(pk=self.job.pk, state=JobState.RUNNING, attempt=self.job.attempt)

    def report(self, stage: str, progress: float, **fields: object) -> None:
        """Store progress, or raise `JobLost`. Inside a transaction, that undoes the writes of a lost claim."""
        if not self.row.update(stage=stage, progress=min(max(float(progress), 0), 1), **fields):
            raise JobLost

    def hold(self) -> None:
        """Raise `JobLost`, or else keep the job from being lost until the transaction ends."""
        if not self.row.update(attempt=self.job.attempt):
            raise JobLost


def run(job_id: str, worker: str) -> None:
    """Do a job in this process, if it is still queued. A repeated message finds nothing to do."""
    with _outlasting_outages(job_id, Job.objects.filter(pk=job_id, worker=worker)):
        if claim := Claim.take(job_id, worker):
            _perform_anywhere(claim)


def resume(job_id: str, attempt: int) -> None:
    """Do a job that this worker's scheduler has claimed, unless that claim has been lost since."""
    row = Job.objects.filter(pk=job_id, attempt=attempt, state=JobState.RUNNING)
    with _outlasting_outages(job_id, row):
        if job := row.first():
            _perform_anywhere(Claim(job))


def is_isolated(kind: str) -> bool:
    return kind in KINDS and KINDS[kind].isolated and settings.AMRWEB_ISOLATE_JOBS


def _perform_anywhere(claim: Claim) -> None:
    (_perform_in_child if is_isolated(claim.job.kind) else perform)(claim)


@contextmanager
def _outlasting_outages(job_id: str, own_row: JobQuerySet) -> Iterator[None]:
    """If the database fails, wait for it and queue the job again. Nobody else rescues the job of a live worker."""
    try:
        yield
    except OUTAGES as error:
        _logger.error("The database failed during job %s, which will be queued again: %s", job_id, error)
        while not _give_back(job_id, own_row, f"The database failed: {error}"):
            time.sleep(_SECONDS_BETWEEN_TRIES)


def _give_back(job_id: str, own_row: JobQuerySet, cause: str) -> bool:
    try:
        connection.close()
        send_again(Job.objects.filter(pk=job_id))  # if it could not even be claimed
        requeue(own_row, crashed=True, cause=cause)
    except OUTAGES:
        return False
    return True


def perform(claim: Claim) -> None:
    """Do the work, and store its result or its error."""
    try:
        if claim.job.upload and not claim.job.upload.storage.exists(claim.job.upload.name or ""):
            raise AmrError(f"The worker {claim.job.worker} cannot find the upload: {storage.ADVICE}")
        result = resolve_name(KINDS[claim.job.kind].work)(claim)
        claim.row.end(JobState.DONE, result=result, progress=1, stage="")
    except JobLost:
        pass
    except OUTAGES:
        raise
    except AmrError as error:
        if claim.row.end(JobState.FAILED, error=str(error)):
            _logger.warning("The %s failed: %r", claim.job, str(error))
    except Exception as error:
        message = f"The job failed with {error!r}. The server's log has the details"
        if storage.is_full(error):
            message = f"A disk of the worker {claim.job.worker} is full: make room, and start the job again"
        # Deleting a corpus pulls the rows from under its job, which is no fault.
        if claim.row.end(JobState.FAILED, error=message):
            _logger.exception("The %s failed", claim.job)


def _perform_in_child(claim: Claim) -> None:
    threads = str(max(1, count_cores() - 1))  # one core stays free for parsing
    limits = dict.fromkeys(("OMP_NUM_THREADS", "MKL_NUM_THREADS", "OPENBLAS_NUM_THREADS"), threads)
    child = start_child("amrweb.jobs._isolated", str(claim.job.pk), str(claim.job.attempt), defaults=limits)
    try:
        while child.poll() is None and claim.row.exists():
            time.sleep(0.25)
    finally:
        stop_child(child)
    if child.returncode == TRY_AGAIN:
        requeue(claim.row, crashed=True, cause="The database failed")
    if child.returncode in _KILLED:
        requeue(claim.row, crashed=True)
    message = f"The job's process ended early, with status {child.returncode}. It may have run out of memory"
    if claim.row.end(JobState.FAILED, error=message):
        _logger.error("The %s failed: %s", claim.job, message)
