"""The active parser's vocabulary in the web process, which loads no model: a job fetches it, and it is then kept."""

from datetime import datetime, timedelta

from django.db import models
from django.utils import timezone

from amrcore.assistance import Vocabulary
from amrcore.completion import Completer
from amrcore.frames import usable_frames
from amrweb.jobs.dispatch import submit
from amrweb.jobs.models import Job, JobState
from amrweb.training.models import ModelVersion

_PAUSE_AFTER_FAILURE = timedelta(minutes=5)
_EMPTY = Vocabulary((), ())


class Supply(models.TextChoices):
    READY = "ready"
    LOADING = "loading"
    UNAVAILABLE = "unavailable"


_supplied: dict[tuple[int, datetime], Vocabulary] = {}
_completer: Completer | None = None


def current_completer() -> tuple[Completer, Supply]:
    """A completer with whatever is at hand now. This never waits for a worker."""
    global _completer
    frames, (vocabulary, supply) = usable_frames(), _vocabulary()
    completer = _completer
    if completer is None or completer.frames is not frames or completer.vocabulary is not vocabulary:
        _completer = completer = Completer(frames, vocabulary)
    return completer, supply


def _vocabulary() -> tuple[Vocabulary, Supply]:
    version = ModelVersion.active_for("parse")
    key = (version.pk, version.created_at)
    if kept := _supplied.get(key):
        return kept, Supply.READY
    jobs = Job.objects.filter(kind="vocabulary")
    if result := jobs.filter(state=JobState.DONE, result__version=version.pk).values_list("result", flat=True).first():
        vocabulary = Vocabulary(tuple(result["concepts"]), tuple(result["roles"]))
        _supplied.clear()
        _supplied[key] = vocabulary
        return vocabulary, Supply.READY
    failures = jobs.filter(state=JobState.FAILED, arguments__version=version.pk)
    if failures.filter(finished_at__gt=timezone.now() - _PAUSE_AFTER_FAILURE).exists():
        return _EMPTY, Supply.UNAVAILABLE
    if not jobs.unfinished().exists():
        submit("vocabulary", None, {"version": version.pk})
    return _EMPTY, Supply.LOADING
