"""A retraining, as a worker does it. It only ever adds model folders, so a failure cannot harm the active model."""

import math
import shutil
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from django.conf import settings
from django.db import transaction
from django.db.models import Max

from amrcore.engine import Progress, Training
from amrcore.errors import TrainingError, TrainingStopped
from amrcore.open_data import open_data_folder
from amrcore.record import Record
from amrweb.engines import engine_class
from amrweb.graphs.values import Json
from amrweb.jobs.running import Claim, JobLost
from amrweb.training.models import ModelVersion, TrainingRun
from amrweb.training.starting import TASKS

_NOUNS = {"parse": "Parser", "generate": "Generator"}
_SECONDS_BETWEEN_REPORTS = 0.5


def train(claim: Claim) -> Json:
    """Train onward from each base. After a crash, finished engines are skipped and the other resumes."""
    run = TrainingRun.objects.get(job=claim.job)
    claim.report("Reading the corrected sentences", 0)
    revisions = run.revisions.select_related("annotation__sentence").order_by("pk")
    examples = [revision.record() for revision in revisions]
    if not examples:
        raise TrainingError("The corrected sentences were deleted before training began")

    checkpoints = _checkpoints_of(run)
    bases = sorted(run.bases.all(), key=lambda base: TASKS.index(base.task))
    for index, base in enumerate(bases):
        if not run.versions.filter(task=base.task, engine=base.engine).exists():
            report = _reporter(claim, run, _NOUNS[base.task], index / len(bases), 1 / len(bases))
            _train_one(claim, run, base, examples, checkpoints / f"{base.task}-{base.engine}", report)
    shutil.rmtree(checkpoints, ignore_errors=True)

    if run.activate_when_done:
        with transaction.atomic():
            claim.report("Activating", 1)
            run.activate()
    return {"run": run.pk, "versions": list(run.versions.values_list("pk", flat=True))}


def _train_one(
    claim: Claim,
    run: TrainingRun,
    base: ModelVersion,
    examples: Sequence[Record],
    checkpoints: Path,
    report: Callable[[Progress], None],
) -> None:
    report(Progress("loading the model", 0))
    checkpoints.mkdir(parents=True, exist_ok=True)
    training = Training(
        examples=examples,
        open_data=open_data_folder(),
        sources=tuple(f"corrections in {corpus.name}" for corpus in run.corpora.all()),
        checkpoints=checkpoints,
        report=report,
    )
    engine = engine_class(base.task, base.engine)
    trained = engine.train(training, engine.load(base.path))

    report(Progress("saving the model", 1))
    # Only a model that loads leaves the checkpoints, where the remains of a failure get cleared away.
    draft = checkpoints.with_name(f"{checkpoints.name}-model")
    trained.save(draft)
    card = engine.load(draft).card
    folder = f"models/{base.task}-{base.engine}-{run.job_id.hex[:12]}"
    destination = settings.AMRWEB_HOME / folder
    with transaction.atomic():
        if not claim.row.exists():
            raise JobLost
        shutil.rmtree(destination, ignore_errors=True)  # left by a crash between the move and the commit
        destination.parent.mkdir(exist_ok=True)
        shutil.move(draft, destination)
        ModelVersion.objects.create(
            task=base.task,
            engine=base.engine,
            number=base.siblings().aggregate(last=Max("number"))["last"] + 1,
            folder=folder,
            parent=base,
            run=run,
            dev_scores=_finite(card.dev_scores),
        )


def _checkpoints_of(run: TrainingRun) -> Path:
    """The run's own folder. One run goes at a time, so the others were left by runs that failed or were cancelled."""
    own: Path = settings.AMRWEB_HOME / "checkpoints" / run.job_id.hex
    for other in own.parent.glob("*"):
        if other != own:
            shutil.rmtree(other, ignore_errors=True)
    return own


def _reporter(claim: Claim, run: TrainingRun, noun: str, start: float, share: float) -> Callable[[Progress], None]:
    last_stage, last_time = "", 0.0

    def report(progress: Progress) -> None:
        nonlocal last_stage, last_time
        if progress.stage == last_stage and time.monotonic() - last_time < _SECONDS_BETWEEN_REPORTS:
            return
        last_stage, last_time = progress.stage, time.monotonic()
        try:
            claim.report(f"{noun}: {progress.stage}", start + share * progress.fraction)
        except JobLost as error:
            raise TrainingStopped("The run was cancelled") from error
        if progress.measures:
            TrainingRun.objects.filter(pk=run.pk).update(measures=_finite(progress.measures))

    return report


def _finite(measures: Mapping[str, float]) -> dict[str, float]:
    """JSON has no NaN."""
    return {name: float(value) for name, value in measures.items() if math.isfinite(value)}
