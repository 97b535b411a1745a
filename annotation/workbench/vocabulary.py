"""A parser's vocabulary in the web process, which loads no model: a job fetches it, and it is then kept."""

from collections import deque
from datetime import datetime, timedelta

from django.db import models
from django.utils import timezone

from amrcore.abilities.assistance import Vocabulary
from amrcore.completion import Completer
from amrweb.accounts.models import User
from amrweb.jobs.dispatch import submit
from amrweb.jobs.models import Job, JobState
from amrweb.versions.models import ModelVersion
from amrweb.versions.serving import default_engine, serving
from annotation.models import Corpus
from annotation.schemes.loading import scheme_of

_PAUSE_AFTER_FAILURE = timedelta(minutes=5)
_MOST_KEPT = 8
_EMPTY = Vocabulary((), ())


class Supply(models.TextChoices):
    READY = "ready"
    LOADING = "loading"
    UNAVAILABLE = "unavailable"


_supplied: dict[tuple[int, datetime], Vocabulary] = {}
_completers: deque[Completer] = deque(maxlen=_MOST_KEPT)


def current_completer(user: User, corpus: Corpus | None) -> tuple[Completer, Supply]:
    """A completer with whatever is at hand now. This never waits for a worker."""
    scheme, vocabulary, supply = scheme_of(corpus), _EMPTY, Supply.UNAVAILABLE
    if default_engine("parse", scheme.language):
        vocabulary, supply = _vocabulary(serving("parse", corpus=corpus, user=user))
    for completer in list(_completers):
        if completer.scheme is scheme and completer.vocabulary is vocabulary:
            return completer, supply
    _completers.append(completer := Completer(scheme.frames, vocabulary, scheme=scheme))
    return completer, supply


def _vocabulary(version: ModelVersion) -> tuple[Vocabulary, Supply]:
    key = (version.pk, version.created_at)
    if kept := _supplied.get(key):
        return kept, Supply.READY
    jobs = Job.objects.filter(kind="vocabulary")
    if result := jobs.filter(state=JobState.DONE, result__version=version.pk).values_list("result", flat=True).first():
        vocabulary = Vocabulary(tuple(result["concepts"]), tuple(result["roles"]))
        if len(_supplied) >= _MOST_KEPT:
            _supplied.clear()
        _supplied[key] = vocabulary
        return vocabulary, Supply.READY
    failures = jobs.filter(state=JobState.FAILED, arguments__version=version.pk)
    if failures.filter(finished_at__gt=timezone.now() - _PAUSE_AFTER_FAILURE).exists():
        return _EMPTY, Supply.UNAVAILABLE
    if not jobs.unfinished().filter(arguments__version=version.pk).exists():
        submit("vocabulary", None, {"version": version.pk})
    return _EMPTY, Supply.LOADING
