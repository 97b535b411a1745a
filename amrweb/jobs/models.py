"""Jobs, and the workers that run them."""

from __future__ import annotations

import uuid
from datetime import timedelta

from django.conf import settings
from django.db import models
from django.db.models.functions import Now
from django.utils import timezone

_ALIVE_FOR = timedelta(seconds=20)


class Queue(models.TextChoices):
    SHORT = "short"
    LONG = "long"


class JobState(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"
    CANCELLED = "cancelled"


UNFINISHED = [JobState.QUEUED, JobState.RUNNING]


class JobQuerySet(models.QuerySet["Job"]):
    def unfinished(self) -> JobQuerySet:
        return self.filter(state__in=UNFINISHED)

    def end(self, state: JobState, **fields: object) -> int:
        """End those that have not ended yet, and count them. Their chunks are cancelled."""
        now = timezone.now()
        ended = self.unfinished().update(state=state, finished_at=now, **fields)
        if ended and state != JobState.DONE:
            orphans = Job.objects.unfinished().filter(parent__finished_at__isnull=False)
            Job.objects.unfinished().filter(pk__in=orphans).update(state=JobState.CANCELLED, finished_at=now)
        return ended


class Job(models.Model):
    """One piece of work. Every change of state is one conditional UPDATE, so racing processes cannot both win.

    ``attempt`` counts claims, and shuts out a worker that has lost the job. ``crashes`` counts workers that died on it.
    A job with a ``parent`` is one chunk of that job, which users never see.
    A ``heavy`` one is on the short queue, but has more text than a sentence or two.
    """

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    kind = models.CharField(max_length=30)
    queue = models.CharField(max_length=30)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="jobs")
    corpus = models.ForeignKey("annotation.Corpus", models.CASCADE, null=True, related_name="jobs")
    parent = models.ForeignKey("self", models.CASCADE, null=True, related_name="chunks")
    arguments = models.JSONField(default=dict)
    heavy = models.BooleanField(default=False)
    upload = models.FileField(upload_to="uploads", blank=True)

    state = models.CharField(max_length=20, choices=JobState, default=JobState.QUEUED, db_index=True)
    progress = models.FloatField(default=0)
    stage = models.TextField(blank=True)
    result = models.JSONField(null=True)
    error = models.TextField(blank=True)

    worker = models.CharField(max_length=300, blank=True)
    attempt = models.PositiveIntegerField(default=0)
    crashes = models.PositiveIntegerField(default=0)
    created_at = models.DateTimeField(default=timezone.now, db_index=True)
    sent_at = models.DateTimeField(default=timezone.now)
    started_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)

    objects = JobQuerySet.as_manager()

    class Meta:
        ordering = ["-created_at"]
        constraints = [
            models.UniqueConstraint(
                fields=["kind"],
                condition=models.Q(kind="train", state__in=["queued", "running"]),
                name="one_training_at_a_time",
            )
        ]

    def __str__(self) -> str:
        return f"{self.kind} job {self.id}"

    @property
    def finished(self) -> bool:
        return self.state not in UNFINISHED

    def cancel(self) -> None:
        """End the job now. A worker that is on it stops at its next report, or is made to."""
        Job.objects.filter(pk=self.pk).end(JobState.CANCELLED)
        self.refresh_from_db()


class WorkerQuerySet(models.QuerySet["Worker"]):
    def alive(self) -> WorkerQuerySet:
        return self.filter(seen_at__gte=Now() - _ALIVE_FOR)

    def live_queues(self) -> set[str]:
        return set(self.alive().values_list("queue", flat=True))


class Worker(models.Model):
    """The last heartbeat of a worker on one of its queues, by the database's clock, and its slots there."""

    name = models.CharField(max_length=300)
    queue = models.CharField(max_length=30)
    seen_at = models.DateTimeField()
    slots = models.PositiveIntegerField(default=1)

    objects = WorkerQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["name", "queue"], name="one_row_for_a_worker_and_queue")]

    def __str__(self) -> str:
        return self.name
