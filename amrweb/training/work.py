"""A retraining, as a worker does it. It only ever adds model folders, so a failure cannot harm the active model."""

import shutil
import time
from collections.abc import Iterable, Sequence
from dataclasses import replace
from uuid import UUID, uuid4

from django.db import transaction

from amrcore.engine import Progress, Training
from amrcore.errors import AmrError, ModelError, TrainingError, TrainingStopped
from amrcore.open_data import open_data_folder
from amrcore.record import Record
from amrweb import engines
from amrweb.api.errors import Conflict
from amrweb.graphs.values import Json
from amrweb.jobs.running import Claim, JobLost
from amrweb.storage import OUTAGES
from amrweb.training import activation, comparing
from amrweb.training.forecast import foresee
from amrweb.training.holding_out import Example, can_hold_out, in_slice, is_held_out, read_examples
from amrweb.training.keeping import keeping
from amrweb.training.learnt import seen_by
from amrweb.training.models import Report, TrainingRun, Verdict
from amrweb.training.progress import Reporter, finite
from amrweb.versions import store
from amrweb.versions.models import TASK_NOUNS, LearntTexts, ModelVersion


def train(claim: Claim) -> Json:
    """Train onward from each base, and report on it. After a crash, what is done is skipped and the rest resumes."""
    run = TrainingRun.objects.get(job=claim.job)
    claim.report("Reading the corrected sentences", claim.job.progress)
    examples = read_examples(run.revisions.all())
    if not examples:
        raise TrainingError("The corrected sentences were deleted before training began")

    for versions in (run.bases, run.incumbents):  # a run may have waited through an upgrade
        versions.set([version.or_successor() for version in versions.all()])
    bases = in_training_order(run.bases.all())
    try:
        for base in bases:
            _train_and_report(claim, run, base, examples, Reporter(claim, run, bases, base))
    except (JobLost, TrainingStopped, *OUTAGES):  # the run may yet resume
        raise
    except Exception:
        store.drop_checkpoints(claim.job.pk)  # they may be what has filled the disk
        raise
    store.drop_checkpoints(claim.job.pk)
    if not run.versions.exists():
        raise TrainingError("None of the chosen engines can learn from this kind of graph: choose other corpora")

    with transaction.atomic():
        claim.report("Finishing", 1)
        run.refresh_from_db()
        _activate_as_asked(run)
    return {"run": run.pk, "versions": list(run.versions.values_list("pk", flat=True))}


def in_training_order(versions: Iterable[ModelVersion]) -> list[ModelVersion]:
    """As the engines are registered."""
    places = {(entry.task, entry.name): place for place, entry in enumerate(engines.specs())}
    return sorted(versions, key=lambda version: places.get((version.task, version.engine), len(places)))


def _train_and_report(
    claim: Claim, run: TrainingRun, base: ModelVersion, examples: Sequence[Example], report: Reporter
) -> None:
    engine = engines.engine_class(base.task, base.engine)
    usable = [example for example in examples if engine.can_learn_from(example.record)]
    seen, sliced = seen_by(base), {example.key for example in usable if example.sliced}
    hold_out = run.hold_out and can_hold_out((example.key for example in usable), sliced)
    taught = [example for example in usable if not (hold_out and is_held_out(example.key, sliced, seen))]
    if not taught:
        engine_name = f"{base.engine} {TASK_NOUNS.get(base.task, base.task)}"
        run.note(f"The {engine_name} was left out: no sentence to learn has the kind of graph that it needs.")
        return
    version = run.versions.filter(task=base.task, engine=base.engine).first()
    version = version or _train_one(claim, run, base, taught, report)
    if not run.reports.filter(new=version).exists():
        _report_on(claim, run, version, usable, taught, report.scoring)


def _first_weights(run: TrainingRun, base: ModelVersion) -> ModelVersion:
    """Go back past the ancestors whose sentences are all taught again, or each run would forget a little more."""
    taught = run.revisions.values("annotation__sentence")
    first = base
    while base.run and base.parent:
        if base.run.revisions.filter(annotation__sentence__in=taught).count() < base.run.sentences:
            break
        base = base.parent.or_successor()
        first = first if base.deleted else base
    return first


def _train_one(
    claim: Claim, run: TrainingRun, base: ModelVersion, taught: Sequence[Example], report: Reporter
) -> ModelVersion:
    report(Progress("loading the model", 0))
    started = time.monotonic()
    checkpoints = store.checkpoints_of(claim.job.pk) / f"{base.task}-{base.engine}"
    resumed = checkpoints.exists()
    checkpoints.mkdir(parents=True, exist_ok=True)
    records = [example.record for example in taught]
    # There is no dev set: an engine would make its choices on it, and the held-out slice must judge those.
    training = Training(
        examples=records if base.task == "align" else _aligned(records, run.aligner, report),
        open_data=open_data_folder(),
        sources=tuple(f"corrections in {corpus.name}" for corpus in run.corpora.all()),
        checkpoints=checkpoints,
        report=report,
    )
    engine = engines.engine_class(base.task, base.engine)
    trained = engine.train(training, engine.load(_first_weights(run, base).path))

    report(Progress("saving the model", 1))
    # Only a model that loads leaves the checkpoints, where the remains of a failure get cleared away.
    draft = checkpoints.with_name(f"{checkpoints.name}-model")
    trained.save(draft)
    card = engine.load(draft).card
    with keeping(claim, draft, card) as version:
        version.parent, version.run = base, run
        version.dev_scores = finite(card.dev_scores)
        version.seen = sorted({*base.seen, *(example.key for example in taught if in_slice(example.key))})
        version.learnt = len(taught)
        version.seconds = None if resumed else time.monotonic() - started
        version.save()
        version.inherit_sources()
        LearntTexts.objects.create(version=version, keys=sorted({example.key for example in taught}))
    shutil.rmtree(draft)
    return version


def _aligned(records: Sequence[Record], version: ModelVersion | None, report: Reporter) -> Sequence[Record]:
    """Complete the alignments with a retrained aligner. Left to themselves, engines use the shipped one."""
    if version is None or version.shipped:
        return records
    aligner, completed = engines.load_engine(version.task, version.engine, version.path), []
    for record in records:
        report(Progress("aligning", 0))
        (result,) = [record] if record.is_fully_aligned else aligner.run([record])
        completed.append(record if isinstance(result, AmrError) else replace(record, alignments=result.alignments))
    return completed


def _report_on(
    claim: Claim,
    run: TrainingRun,
    new: ModelVersion,
    usable: Sequence[Example],
    taught: Sequence[Example],
    tell: comparing.Tell,
) -> None:
    old = run.incumbents.filter(task=new.task, engine=new.engine).first() or new.parent
    assert old is not None
    try:
        outcome = comparing.on_held_out(old, new, usable, tell)
        fit = None if outcome.rows else comparing.on_learnt(old, new, taught, tell)
    except ModelError as error:  # starting again from the shipped model is the way out of a damaged one
        run.note(f"The {new} could not be compared with {old}. {error}")
        outcome, fit = comparing.on_held_out(old, new, (), tell), None
    foreseen = foresee(run, new, (example.record for example in taught), tell)
    with transaction.atomic():
        claim.hold()
        outcome.report.run = run
        outcome.report.fit = fit.store() if fit and fit.rows else None
        outcome.store()
        if foreseen:
            foreseen.store(outcome.report)


def _activate_as_asked(run: TrainingRun) -> None:
    try:
        if run.activate_when_done:
            activation.activate_together(run.versions.all(), run.for_corpus)
    except Conflict as error:
        run.note(f"Nothing was activated. {error}.")
    if not run.activate_if_not_worse:
        return
    corpora, step = list(run.corpora.values_list("pk", flat=True)), uuid4()
    for report in run.reports.all():
        try:
            _activate_if_not_worse(report, run, corpora, step)
        except Conflict as error:
            run.note(f"The {report.new} was not activated. {error}.")


def _activate_if_not_worse(report: Report, run: TrainingRun, corpora: Sequence[int], step: UUID) -> None:
    if report.verdict == Verdict.TOO_FEW:
        raise Conflict("There are too few held-out sentences to tell whether it is worse")
    if report.verdict == Verdict.WORSE:
        raise Conflict(f"It scores below {report.old}")
    current = activation.incumbent(report.new.task, report.new.engine, corpora, run.for_corpus)
    if current not in (report.old, report.new):
        raise Conflict(f"It was compared with {report.old}, and {current} has been activated since")
    activation.activate(report.new, run.for_corpus, step)
