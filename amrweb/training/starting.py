"""What a retraining would learn from, whether it can start, and starting it."""

from collections.abc import Sequence

from django.db import IntegrityError, transaction
from django.db.models import QuerySet

from amrcore.engine import missing_train_packages
from amrweb.accounts.models import User
from amrweb.api.errors import Conflict
from amrweb.jobs.dispatch import submit
from amrweb.jobs.models import UNFINISHED
from amrweb.training.models import ModelVersion, TrainingRun
from annotation.models import CORRECTED, Corpus, Sentence, State

TASKS = ("parse", "generate")
_INSTALL = (
    "Retraining the parser needs PyTorch: install amrweb again with its train extra "
    "(in its source folder, pip install '.[train]') and restart the server"
)
_BUSY = "A retraining is under way: wait for it, or cancel it"


def training_sentences(corpora: QuerySet[Corpus], *, include_drafts: bool = False) -> QuerySet[Sentence]:
    """The sentences that a person has vouched for. A suggestion is never one of them."""
    return Sentence.objects.filter(
        corpus__in=corpora, state__in=[*CORRECTED, State.DRAFT] if include_drafts else CORRECTED
    )


def missing_extra() -> bool:
    """Tell whether the packages that train a neural model are missing, without importing them."""
    return bool(missing_train_packages())


def unfinished_run() -> TrainingRun | None:
    return TrainingRun.objects.filter(job__state__in=UNFINISHED).first()


def obstacle(corpora: QuerySet[Corpus], tasks: Sequence[str] = TASKS, *, include_drafts: bool = False) -> str:
    """Why a run cannot start and what to do about it, or nothing if it can."""
    if "parse" in tasks and missing_extra():
        return _INSTALL
    if unfinished_run():
        return _BUSY
    if training_sentences(corpora, include_drafts=include_drafts).exists():
        return ""
    if training_sentences(corpora, include_drafts=True).exists():
        return "There are only drafts so far: save them as done, or include the drafts"
    return "There is nothing to learn from yet: correct a sentence and save it as done"


def start_run(
    user: User,
    corpora: QuerySet[Corpus],
    *,
    tasks: Sequence[str] = TASKS,
    include_drafts: bool = False,
    from_shipped: bool = False,
    activate: bool = False,
) -> TrainingRun:
    """Freeze the revisions and the base models, and queue the work.

    Every run takes all corrected sentences, not only the new ones, so that it keeps what earlier runs learnt.
    """
    with transaction.atomic():
        if reason := obstacle(corpora, tasks, include_drafts=include_drafts):
            raise Conflict(reason)
        chosen = list(training_sentences(corpora, include_drafts=include_drafts).values_list("corpus", "current"))
        try:
            job = submit("train", user, {})
        except IntegrityError as error:
            raise Conflict(_BUSY) from error
        run = TrainingRun.objects.create(job=job, sentences=len(chosen), activate_when_done=activate)
        base_for = ModelVersion.shipped_for if from_shipped else ModelVersion.active_for
        run.bases.add(*(base_for(task) for task in tasks))
        run.corpora.add(*{corpus for corpus, _ in chosen})
        through = TrainingRun.revisions.through
        through.objects.bulk_create(through(trainingrun=run, revision_id=revision) for _, revision in chosen)
    return run
