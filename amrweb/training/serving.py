"""Which version serves whom, and changing that.

Activations pile up. The latest for the corpus counts, then the latest for all corpora, but a private version is
passed over for those whom it is closed to. The shipped model lies at the bottom.
"""

from collections.abc import Collection, Iterable
from uuid import UUID, uuid4

from django.db import transaction
from django.db.models import F, Q, QuerySet

from amrcore.errors import ModelError
from amrweb.accounts.models import User
from amrweb.api.errors import Conflict
from amrweb.engines import engine_names
from amrweb.training import store
from amrweb.training.models import Activation, ModelVersion, Source, TrainingRun, VersionQuerySet
from annotation.models import Corpus, Membership


def readers() -> QuerySet[Membership]:
    """The memberships of those who read a corpus by right of membership alone."""
    return Membership.objects.filter(user__is_active=True, user__is_superuser=False)


def members_of(corpora: Iterable[int]) -> set[int]:
    return set(readers().filter(corpus__in=corpora).values_list("user", flat=True))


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
def activate(version: ModelVersion, corpus: Corpus | None = None, step: UUID | None = None) -> None:
    """Use this version from the next job on, in one corpus or in all that have none of their own."""
    version.lock_engine()
    version.refresh_from_db(fields=["deleted"])
    _check_files(version)
    if corpus and not open_to_corpus(corpus).filter(pk=version.pk).exists():
        raise Conflict(f"The {version} is private, and closed to some members of {corpus.name}: share it first")
    if not _on_top(version, corpus):
        Activation.objects.create(version=version, corpus=corpus, step=step)
    ModelVersion.objects.filter(pk=version.pk).update(ever_active=True)


@transaction.atomic
def activate_together(versions: Iterable[ModelVersion], corpus: Corpus | None) -> None:
    """Activate all of these, or none, as one step."""
    step = uuid4()
    for version in sorted(versions, key=lambda version: (version.task, version.engine)):  # one order of locks
        activate(version, corpus, step)


@transaction.atomic
def roll_back(version: ModelVersion, corpus: Corpus | None = None, *, whole_step: bool = False) -> list[ModelVersion]:
    """Undo the activation of a version that is active. Give those that are then, this engine's first.

    The ``whole_step`` takes in the versions that were activated with it, unless others have replaced them since.
    """
    steps = Activation.objects.filter(version=version, corpus=corpus).values_list("step", flat=True)
    step = steps.first() if whole_step else None
    others = list(ModelVersion.objects.filter(activations__step=step).exclude(pk=version.pk)) if step else []
    for each in sorted([version, *others], key=lambda each: (each.task, each.engine)):
        each.lock_engine()
    latest = _on_top(version, corpus)
    if latest is None:
        where = corpus.name if corpus else "all corpora"
        raise Conflict(f"The {version} was not the last to be activated for {where}")
    undone = [latest, *(top for each in others if (top := _on_top(each, corpus)) and top.step == step)]
    Activation.objects.filter(pk__in=[each.pk for each in undone]).delete()
    versions = open_to_corpus(corpus) if corpus else ModelVersion.objects.all()
    return [_check_files(_latest(each.version.task, each.version.engine, versions, corpus)) for each in undone]


def _on_top(version: ModelVersion, corpus: Corpus | None) -> Activation | None:
    """Its engine's latest activation, if that is this version's."""
    latest = Activation.objects.of(version.task, version.engine).filter(corpus=corpus).select_related("version").first()
    return latest if latest and latest.version_id == version.pk else None


def require_undeleted(version: ModelVersion) -> ModelVersion:
    if version.deleted:
        raise Conflict(f"The {version} has been deleted")
    return version


def _check_files(version: ModelVersion) -> ModelVersion:
    if not require_undeleted(version).shipped:
        try:
            store.require(version.folder)
        except ModelError as error:
            raise ModelError(f"The {version} cannot be activated. {error}") from error
    return version


def outlive_corpus(instance: Corpus, **_: object) -> None:
    """As a corpus is deleted: its models stay its members', and a run that was meant for it alone activates nothing."""
    for source in Source.objects.filter(corpus=instance):
        source.last_name = f"{instance.name[:190]} (deleted)"
        source.save(update_fields=["last_name"])
        source.last_members.set(instance.memberships.values_list("user", flat=True))
    TrainingRun.objects.filter(for_corpus=instance).update(activate_when_done=False, activate_if_not_worse=False)
