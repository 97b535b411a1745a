"""Choosing the model version for a user or a corpus.

Activations pile up. The latest for the corpus counts, then the latest for all corpora, but a private version is
passed over for those whom it is closed to. The shipped model lies at the bottom.
"""

from django.db.models import F, Q

from amrweb.accounts.corpus_access import CorpusRow, members_of
from amrweb.accounts.models import User
from amrweb.api.errors import Conflict
from amrweb.engines import engine_names, specs
from amrweb.versions.models import TASK_NOUNS, Activation, ModelVersion, Source, VersionQuerySet


def open_to_corpus(corpus: CorpusRow) -> VersionQuerySet:
    """Every member sees a corpus's suggestions, so a version that makes them must be open to every member."""
    return ModelVersion.objects.without(Source.objects.closed_to(members_of([corpus.pk])))


def default_engine(task: str, language: str) -> str | None:
    """The first engine that is meant for a language. Any other, or a remote one, runs only for someone who names it."""
    return next((spec.name for spec in specs(task) if spec.knows(language) and not spec.remote), None)


def require_engine(task: str, language: str) -> str:
    if engine := default_engine(task, language):
        return engine
    if remote := [spec.name for spec in specs(task) if spec.knows(language)]:
        raise Conflict(f"Only a remote {TASK_NOUNS[task]} knows this corpus's language: choose {' or '.join(remote)}")
    raise Conflict(f"No {TASK_NOUNS[task]} on this server is meant for this corpus's language ({language})")


def serving(
    task: str, engine: str | None = None, *, corpus: CorpusRow | None = None, user: User | None = None
) -> ModelVersion:
    """The version for a user, or for a corpus and all its members. With neither, the one that is open to anyone.

    With no engine named, a corpus gets only one that is meant for its language.
    """
    if engine is None and corpus is not None:
        engine = require_engine(task, corpus.language)
    versions = ModelVersion.objects.all() if corpus is None else open_to_corpus(corpus)
    if user:
        versions = versions.open_to(user)
    return latest_activated(task, engine, versions if user or corpus else versions.public(), corpus)


def latest_activated(
    task: str, engine: str | None, versions: VersionQuerySet, corpus: CorpusRow | None
) -> ModelVersion:
    """Of these versions, the one last activated for the corpus or else for all, or else the shipped one."""
    engine = engine or engine_names(task)[0]
    activations = Activation.objects.of(task, engine).filter(
        Q(corpus=corpus and corpus.pk) | Q(corpus=None), version__in=versions
    )
    latest = activations.order_by(F("corpus").asc(nulls_last=True), "-pk").select_related("version").first()
    return latest.version.or_successor() if latest else ModelVersion.shipped_for(task, engine)


def require_undeleted(version: ModelVersion) -> ModelVersion:
    if version.superseded:
        raise Conflict(f"That {version} has been replaced by another model: reload, and choose again")
    if version.deleted:
        raise Conflict(f"The {version} has been deleted")
    return version
