"""What a retraining would learn from, whether it can start, and starting it."""

from collections.abc import Mapping, Sequence

from django.core.files import File
from django.db import IntegrityError, transaction
from django.db.models import QuerySet

from amrcore.engine import TRAIN_EXTRA
from amrweb.accounts.models import User
from amrweb.api.errors import Conflict
from amrweb.engines import engine_names, engine_spec, registry
from amrweb.graphs.values import Json
from amrweb.jobs.dispatch import submit
from amrweb.jobs.models import UNFINISHED, Job
from amrweb.training.activation import incumbent
from amrweb.training.holding_out import can_hold_out, is_held_out, slice_of
from amrweb.training.learnt import seen_by
from amrweb.training.models import TrainingRun
from amrweb.versions.models import TASK_NOUNS, ModelVersion, Source
from annotation.models import CORRECTED, Corpus, Sentence, State

DEFAULT_TASKS = ("parse", "generate")
TASKS = (*DEFAULT_TASKS, "align")
_INSTALL = (
    "Retraining a neural model needs PyTorch: install amrweb again with its train extra "
    "(in its source folder, make pytorch, or pip install '.[train]') and restart the server"
)
_BUSY = "A retraining is under way: wait for it, or cancel it"

TaskAndEngine = tuple[str, str]


def training_sentences(
    corpora: QuerySet[Corpus], *, include_drafts: bool = False, reviewed_only: bool = False
) -> QuerySet[Sentence]:
    """The sentences that a person has vouched for. A suggestion is never one of them."""
    states = [State.REVIEWED] if reviewed_only else [*CORRECTED, State.DRAFT] if include_drafts else CORRECTED
    return Sentence.objects.filter(corpus__in=corpora, state__in=states).order_by()


def chosen_engines(tasks: Sequence[str] = (), engines: Sequence[Mapping[str, str]] = ()) -> list[TaskAndEngine]:
    """Each task's default and each named engine. With neither, the default parser and generator."""
    defaults = [(task, engine_names(task)[0]) for task in (tasks if tasks or engines else DEFAULT_TASKS)]
    return list(dict.fromkeys([*defaults, *((each["task"], each["engine"]) for each in engines)]))


def missing_extra() -> bool:
    """Tell whether one of the default engines lacks a package to train, without importing any."""
    return any(engine_spec(task).missing_packages() for task in DEFAULT_TASKS)


def why_untrainable(task: str, engine: str) -> str:
    """Why an engine cannot be retrained on this server, or nothing if it can."""
    spec, name = registry().get(task, engine), f"The {engine} {TASK_NOUNS.get(task, task)}"
    if spec is None:
        return f"{name} is no longer on this server"
    if not spec.trainable:
        return f"{name} cannot be retrained{': another server runs it' if spec.remote else ''}"
    if missing := spec.missing_packages():
        needs = f"Retraining the {engine} {TASK_NOUNS[task]} needs {', '.join(missing)}"
        return _INSTALL if spec.training_needs == TRAIN_EXTRA else f"{needs}: install that and restart the server"
    return ""


def require_trainable(engines: Sequence[TaskAndEngine]) -> None:
    if reason := _first_untrainable(engines):
        raise Conflict(reason)


def _first_untrainable(engines: Sequence[TaskAndEngine]) -> str:
    return next(filter(None, (why_untrainable(*engine) for engine in engines)), "")


def unfinished_run() -> TrainingRun | None:
    return TrainingRun.objects.filter(job__state__in=UNFINISHED).first()


@transaction.atomic
def submit_once(kind: str, user: User, arguments: Json, upload: "File[bytes] | None" = None) -> Job:
    """Queue a job, unless the user has the same one under way: a request that is sent twice is meant once."""
    User.objects.select_for_update(no_key=True).get(pk=user.pk)
    same = (job for job in Job.objects.unfinished().filter(kind=kind, owner=user) if job.arguments == arguments)
    return next(same, None) or submit(kind, user, arguments, upload=upload)


def obstacle(
    corpora: QuerySet[Corpus],
    engines: Sequence[TaskAndEngine],
    *,
    include_drafts: bool = False,
    reviewed_only: bool = False,
) -> str:
    """Why a run cannot start and what to do about it, or nothing if it can."""
    if reason := _first_untrainable(engines):
        return reason
    if unfinished_run():
        return _BUSY
    if training_sentences(corpora, include_drafts=include_drafts, reviewed_only=reviewed_only).exists():
        return ""
    if training_sentences(corpora).exists():
        return "Nothing is reviewed yet: review a sentence, or let work that is done count"
    if training_sentences(corpora, include_drafts=True).exists():
        return "There are only drafts so far: save them as done, or include the drafts"
    return "There is nothing to learn from yet: correct a sentence and save it as done"


def count_held_out(sentences: QuerySet[Sentence], bases: Sequence[ModelVersion]) -> int | None:
    """How many sentences some engine would not learn, or None if there are too few to hold any out."""
    keys_and_states, sliced = list(sentences.values_list("text_key", "state")), slice_of(sentences)
    if not can_hold_out((key for key, state in keys_and_states if state in CORRECTED), sliced):
        return None
    seen_by_all = set.intersection(*map(seen_by, bases))
    return sum(is_held_out(key, sliced, seen_by_all) for key, _ in keys_and_states)


@transaction.atomic
def start_run(
    user: User | None,
    corpora: QuerySet[Corpus],
    *,
    tasks: Sequence[str] = (),
    engines: Sequence[Mapping[str, str]] = (),
    include_drafts: bool = False,
    reviewed_only: bool = False,
    from_shipped: bool = False,
    hold_out: bool = True,
    activate: bool = False,
    activate_if_not_worse: bool = False,
    for_corpus: Corpus | None = None,
    automatic: bool = False,
) -> TrainingRun:
    """Freeze the revisions and the models, and queue the work.

    Every run takes all corrected sentences, not only the new ones, so that it keeps what earlier runs learnt.
    """
    wanted = chosen_engines(tasks, engines)
    if reason := obstacle(corpora, wanted, include_drafts=include_drafts, reviewed_only=reviewed_only):
        raise Conflict(reason)
    sentences = training_sentences(corpora, include_drafts=include_drafts, reviewed_only=reviewed_only)
    chosen = list(sentences.values_list("corpus", "current", "text_key", "state"))
    used = {corpus for corpus, *_ in chosen}
    incumbents = [incumbent(task, engine, used, for_corpus) for task, engine in wanted]
    bases = [ModelVersion.shipped_for(*each) for each in wanted] if from_shipped else incumbents
    held_out = count_held_out(sentences, bases) if hold_out else None
    try:
        job = submit("train", user, {})
    except IntegrityError as error:
        raise Conflict(_BUSY) from error
    run = TrainingRun.objects.create(
        job=job,
        sentences=len(chosen),
        hold_out=held_out is not None,
        held_out=held_out or 0,
        aligner=None if from_shipped else incumbent("align", None, used, for_corpus),
        activate_when_done=activate,
        activate_if_not_worse=activate_if_not_worse,
        for_corpus=for_corpus,
        automatic=automatic,
    )
    run.bases.add(*bases)
    run.incumbents.add(*incumbents)
    run.corpora.add(*used)
    run.sources.add(*(Source.objects.get_or_create(corpus_id=corpus)[0] for corpus in used))
    through = TrainingRun.revisions.through
    through.objects.bulk_create(through(trainingrun=run, revision_id=revision) for _, revision, _, _ in chosen)
    return run
