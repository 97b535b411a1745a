"""Suggestions that nobody has touched, and that a version made which no longer serves their corpus."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.db.models import Count

from amrweb.accounts.models import User
from amrweb.engines import engine_names
from amrweb.jobs.dispatch import submit
from amrweb.jobs.models import Job
from amrweb.versions.models import ModelVersion
from amrweb.versions.serving import serving
from annotation.models import Corpus, Role, Sentence
from annotation.suggestions import is_untouched


@dataclass(frozen=True)
class Stale:
    """``version`` serves the corpus, and would parse the sentences again."""

    corpus: Corpus
    engine: str
    sentences: int
    version: ModelVersion
    made_by: list[ModelVersion]


def stale_suggestions(user: User) -> Iterator[Stale]:
    """In the corpora that a user manages. Each engine's suggestions are measured against its own versions."""
    for corpus in Corpus.objects.open_to(user, Role.MANAGER):
        untouched = Sentence.objects.filter(is_untouched(), corpus=corpus).order_by()
        counts = list(untouched.values_list("current__version__engine", "current__version").annotate(Count("pk")))
        for engine in sorted({engine for engine, _, _ in counts}.intersection(engine_names("parse"))):
            active = serving("parse", engine, corpus=corpus)
            if stale := {version: count for own, version, count in counts if own == engine and version != active.pk}:
                made_by = list(ModelVersion.objects.filter(pk__in=stale))
                yield Stale(corpus, engine, sum(stale.values()), active, made_by)


def refresh(user: User) -> list[Job]:
    """Queue the parsing of them all. A second click gives the jobs that the first has left waiting."""
    jobs = []
    for stale in stale_suggestions(user):
        arguments = {"engine": stale.engine, "refresh": True, "same_engine": True}
        waiting = (
            job for job in stale.corpus.jobs.filter(kind="suggest", state="queued") if job.arguments == arguments
        )
        jobs.append(next(waiting, None) or submit("suggest", user, arguments, corpus=stale.corpus))
    return jobs
