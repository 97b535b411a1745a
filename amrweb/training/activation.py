"""Changing which version serves: activating and rolling back."""

from collections.abc import Collection, Iterable
from uuid import UUID, uuid4

from django.db import transaction

from amrcore.errors import ModelError
from amrweb.accounts.corpus_access import members_of
from amrweb.api.errors import Conflict
from amrweb.training.models import TrainingRun
from amrweb.versions import store
from amrweb.versions.models import Activation, ModelVersion, Source
from amrweb.versions.serving import latest_activated, open_to_corpus, require_undeleted
from annotation.models import Corpus


def incumbent(task: str, engine: str | None, corpora: Collection[int], for_corpus: Corpus | None) -> ModelVersion:
    """The version that a run on these corpora goes on from.

    It passes over one that owes something to another team's corpus, or the result would be closed to its own people.
    """
    foreign = Source.objects.exclude(corpus__in=corpora).closed_to(members_of(corpora))
    return latest_activated(task, engine, ModelVersion.objects.without(foreign), for_corpus)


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
    return [_check_files(latest_activated(each.version.task, each.version.engine, versions, corpus)) for each in undone]


def _on_top(version: ModelVersion, corpus: Corpus | None) -> Activation | None:
    """Its engine's latest activation, if that is this version's."""
    latest = Activation.objects.of(version.task, version.engine).filter(corpus=corpus).select_related("version").first()
    return latest if latest and latest.version_id == version.pk else None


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
