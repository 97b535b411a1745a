"""Which version serves whom, and changing that.

Activations pile up. The latest for the corpus counts, then the latest for all corpora, but a private version is
passed over for those whom it is closed to. The shipped model lies at the bottom.
"""

from collections.abc import Collection, Iterable

from django.db import transaction
from django.db.models import F, Q

from amrcore.errors import ModelError
from amrweb.accounts.models import User
from amrweb.api.errors import Conflict
from amrweb.engines import engine_names
from amrweb.training import store
from amrweb.training.models import Activation, ModelVersion, Source, TrainingRun, VersionQuerySet
from annotation.models import Corpus, Membership


def members_of(corpora: Iterable[int]) -> set[int]:
    """The ids of those who read these corpora by right of membership alone."""
    memberships = Membership.objects.filter(corpus__in=corpora, user__is_active=True, user__is_superuser=False)
    return set(memberships.values_list("user", flat=True))


def open_to_corpus(corpus: Corpus) -> VersionQuerySet:
    """Every member sees a corpus's suggestions, so a version that makes them must be open to every member."""
    return ModelVersion.objects.without(Source.objects.closed_to(members_of([corpus.pk])))


def serving(
    task: str, engine: str | None = None, *, corpus: Corpus | None = None, user: User | None = None
) -> ModelVersion:
    """The version for a user, or for a corpus and all its members. With neither, the one that is open to anyone."""
    versions = ModelVersion.objects.all() if corpus is None else open_to_corpus(corpus)
    if user:
        versions = versions.open_to(user)
    return _latest(task, engine, versions if user or corpus else versions.public(), corpus)


def incumbent(task: str, engine: str | None, corpora: Collection[int], for_corpus: Corpus | None) -> ModelVersion:
    """The version that a run on these corpora goes on from.

    It passes over one that owes something to another team's corpus, or the result would be closed to its own people.
    """
    foreign = Source.objects.exclude(corpus__in=corpora).closed_to(members_of(corpora))
    return _latest(task, engine, ModelVersion.objects.without(foreign), for_corpus)


def _latest(task: str, engine: str | None, versions: VersionQuerySet, corpus: Corpus | None) -> ModelVersion:
    engine = engine or engine_names(task)[0]
    activations = Activation.objects.of(task, engine).filter(Q(corpus=corpus) | Q(corpus=None), version__in=versions)
    latest = activations.order_by(F("corpus").asc(nulls_last=True), "-pk").select_related("version").first()
    return latest.version if latest else ModelVersion.shipped_for(task, engine)


@transaction.atomic
def activate(version: ModelVersion, corpus: Corpus | None = None) -> None:
    """Use this version from the next job on, in one corpus or in all that have none of their own."""
    _check_files(version)
    if corpus and not open_to_corpus(corpus).filter(pk=version.pk).exists():
        raise Conflict(f"{version} is private, and closed to some members of {corpus.name}: share it first")
    version.lock_engine()
    latest = Activation.objects.of(version.task, version.engine).filter(corpus=corpus).first()
    if latest is None or latest.version_id != version.pk:
        Activation.objects.create(version=version, corpus=corpus)


@transaction.atomic
def activate_run(run: TrainingRun, corpus: Corpus | None) -> None:
    """Activate all of a run's versions, or none."""
    for version in run.versions.all():
        activate(version, corpus)


@transaction.atomic
def roll_back(version: ModelVersion, corpus: Corpus | None = None) -> ModelVersion:
    """Undo the activation of the version that is active, and give the one that is then."""
    version.lock_engine()
    activations = Activation.objects.of(version.task, version.engine).filter(corpus=corpus)
    latest = activations.first()
    if latest is None or latest.version_id != version.pk:
        raise Conflict(f"{version} was not the last to be activated for {corpus.name if corpus else 'all corpora'}")
    latest.delete()
    return _check_files(_latest(version.task, version.engine, ModelVersion.objects.all(), corpus))


def _check_files(version: ModelVersion) -> ModelVersion:
    if not version.shipped:
        try:
            store.require(version.folder)
        except ModelError as error:
            raise ModelError(f"{version.label} cannot be activated. {error}") from error
    return version


def outlive_corpus(instance: Corpus, **_: object) -> None:
    """As a corpus is deleted: its models stay its members', and a run that was meant for it alone activates nothing."""
    for source in Source.objects.filter(corpus=instance):
        source.last_name = f"{instance.name[:190]} (deleted)"
        source.save(update_fields=["last_name"])
        source.last_members.set(instance.memberships.values_list("user", flat=True))
    TrainingRun.objects.filter(for_corpus=instance).update(activate_when_done=False, activate_if_not_worse=False)
