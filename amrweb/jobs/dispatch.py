"""Putting jobs on their queues: new ones, and those whose worker or message was lost."""

import logging
from collections.abc import Mapping
from functools import partial
from typing import Any

from django.conf import settings
from django.core.files import File
from django.db import transaction
from django.db.models import F
from django.utils import timezone

from amrweb.accounts.corpus_access import CorpusRow
from amrweb.accounts.models import User
from amrweb.api.errors import Throttled
from amrweb.jobs import broker
from amrweb.jobs.kinds import KINDS
from amrweb.jobs.models import Job, JobQuerySet, JobState, Queue, Worker

_logger = logging.getLogger(__name__)
_MOST_CRASHES = 3
_RETRY_SECONDS = 5
_MOST_LIGHT_CHARACTERS = 2000


def submit(
    kind: str,
    owner: User | None,
    arguments: Mapping[str, Any],
    *,
    corpus: CorpusRow | None = None,
    upload: "File[bytes] | None" = None,
    parent: Job | None = None,
) -> Job:
    """Store a job, and send it once the transaction, if any, has been committed."""
    job = Job(kind=kind, queue=KINDS[kind].queue, owner=owner, parent=parent, arguments=arguments)
    job.corpus_id = corpus.pk if corpus else None
    characters = sum(len(value) for value in arguments.values() if isinstance(value, str))
    job.heavy = job.queue == Queue.SHORT and characters > _MOST_LIGHT_CHARACTERS
    if owner is not None:
        _throttle(owner, job.queue)
    if upload is not None:
        job.upload.save(job.id.hex, upload, save=False)
    job.save(force_insert=True)
    transaction.on_commit(partial(_send, job))
    return job


def send_again(jobs: JobQuerySet) -> None:
    """Send those that are queued, oldest first. A second message for a job does nothing."""
    for job in list(jobs.filter(state=JobState.QUEUED).order_by("created_at").only("queue")):
        if not _send(job):
            return  # each of the others would wait for the broker too
        Job.objects.filter(pk=job.pk).update(sent_at=timezone.now())


def requeue(jobs: JobQuerySet, *, crashed: bool, cause: str = "It may have run out of memory") -> None:
    """Take running jobs from their workers and queue them again, but give up on one that keeps killing workers."""
    for job in list(jobs.filter(state=JobState.RUNNING).only("kind", "queue", "attempt", "crashes")):
        same = Job.objects.filter(pk=job.pk, state=JobState.RUNNING, attempt=job.attempt)
        if crashed and job.crashes + 1 >= _MOST_CRASHES:
            message = f"A worker broke down {_MOST_CRASHES} times on this job. {cause}"
            if same.end(JobState.FAILED, error=message):
                _logger.error("The %s failed: %s", job, message)
        elif same.update(state=JobState.QUEUED, worker="", crashes=F("crashes") + int(crashed), sent_at=timezone.now()):
            _send(job)


def retire_worker(name: str, *, crashed: bool) -> None:
    """Forget a worker that has ended, and pass on its job."""
    Worker.objects.filter(name=name).delete()
    requeue(Job.objects.filter(worker=name), crashed=crashed)


def abandoned_jobs() -> JobQuerySet:
    """Running jobs whose worker has no heartbeat."""
    return Job.objects.filter(state=JobState.RUNNING).exclude(worker__in=Worker.objects.alive().values("name"))


def _throttle(owner: User, queue: str) -> None:
    """Limit a user's backlog and not their rate, so that a script which waits for its results is never refused."""
    most, waiting = settings.AMRWEB_MAX_WAITING_JOBS, Job.objects.unfinished().filter(queue=queue)
    # Asked for the owner's at once, SQLite would read all of that owner's finished jobs too.
    if waiting.count() >= most and waiting.filter(owner=owner).count() >= most:
        _logger.warning("Job refused: %r has %s waiting on the %s queue", owner.username, most, queue)
        raise Throttled(f"You have {most:,} jobs waiting: let some finish, or cancel them", _RETRY_SECONDS)


def _send(job: Job) -> bool:
    try:
        broker.send(str(job.pk), job.queue)
    except Exception as error:  # each broker has its own errors, and the row is safe
        _logger.error("Job %s could not be sent to the broker, and will be sent again: %s", job.pk, error)
        return False
    return True
