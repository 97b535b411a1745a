"""Retraining by itself, once enough corrections have come in."""

from contextlib import suppress

from django.db import transaction
from django.db.models import Exists, Max, OuterRef, QuerySet

from amrweb.api.errors import Conflict
from amrweb.jobs.models import Job
from amrweb.training.models import Schedule, TrainingRun
from amrweb.training.starting import start_run, training_sentences
from annotation.models import Corpus, Revision, Sentence


def corpora_of(schedule: Schedule) -> QuerySet[Corpus]:
    chosen = schedule.options.get("corpora")
    return Corpus.objects.filter(pk__in=chosen) if chosen else Corpus.objects.english_amr()


def waiting(schedule: Schedule) -> QuerySet[Sentence]:
    """The corrections that no run has had. A failed or cancelled run has had its own, so it is not repeated at once."""
    sentences = training_sentences(corpora_of(schedule), reviewed_only=schedule.options["reviewed_only"])
    taken = TrainingRun.revisions.through.objects.filter(revision=OuterRef("current"))
    return sentences.filter(~Exists(taken), current__gt=schedule.counted_to)


def retrain_if_due(**_: object) -> None:
    """Start a run if the schedule calls for one, and nothing stands in its way. It waits for the end of an import."""
    schedule = Schedule.objects.first()
    if schedule is None or Job.objects.unfinished().filter(kind__in=["train", "import"]).exists():
        return
    if waiting(schedule)[: schedule.after].count() < schedule.after:
        return
    options = {name: value for name, value in schedule.options.items() if name != "corpora"}
    if options.get("for_corpus"):
        options["for_corpus"] = Corpus.objects.filter(pk=options["for_corpus"]).first()
        if options["for_corpus"] is None:
            return
    with suppress(Conflict), transaction.atomic():
        last = Revision.objects.aggregate(last=Max("pk"))["last"]
        start_run(schedule.owner, corpora_of(schedule), automatic=True, **options)
        Schedule.objects.filter(pk=schedule.pk).update(counted_to=last)
