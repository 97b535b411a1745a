"""The runs that make model versions, the reports that compare them, and the schedule."""

from django.conf import settings
from django.db import models

from amrweb.versions.models import ModelVersion, Source


class TrainingRun(models.Model):
    """A retraining. All that it uses is fixed when it is asked for, so that later edits cannot change it.

    It trains onward from ``bases`` and is compared with ``incumbents``, the versions that it would replace.
    ``aligner`` completes the examples' alignments. ``curves`` has each engine's measures over its training.
    """

    job = models.OneToOneField("jobs.Job", models.PROTECT, related_name="training_run")
    bases = models.ManyToManyField(ModelVersion, related_name="runs_from_it")
    incumbents = models.ManyToManyField(ModelVersion, related_name="+")
    aligner = models.ForeignKey(ModelVersion, models.PROTECT, null=True, related_name="+")
    corpora = models.ManyToManyField("annotation.Corpus", related_name="training_runs")
    sources = models.ManyToManyField(Source, related_name="+")
    revisions = models.ManyToManyField("annotation.Revision", related_name="training_runs")
    sentences = models.PositiveIntegerField()
    hold_out = models.BooleanField(default=False)
    held_out = models.PositiveIntegerField(default=0)
    activate_when_done = models.BooleanField(default=False)
    activate_if_not_worse = models.BooleanField(default=False)
    for_corpus = models.ForeignKey("annotation.Corpus", models.SET_NULL, null=True, related_name="+")
    automatic = models.BooleanField(default=False)
    measures = models.JSONField(default=dict)
    curves = models.JSONField(default=list)
    expected_end = models.DateTimeField(null=True)
    untimed = models.PositiveIntegerField(default=0)
    notes = models.JSONField(default=list)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Run {self.pk}"

    def note(self, text: str) -> None:
        """Tell the administrator something, once however often the run is resumed."""
        if text not in self.notes:
            self.notes.append(text)
            self.save(update_fields=["notes"])


class Verdict(models.TextChoices):
    BETTER = "better"
    NOT_WORSE = "not_worse"
    WORSE = "worse"
    TOO_FEW = "too_few"


class Report(models.Model):
    """Two versions on the same sentences. ``figures`` has their scores and the paired test, if anything was scored.

    ``seen`` counts the slice's texts that were left out because one of the two had learnt them. Where nothing could be
    held out, ``fit`` compares the two on what the new one has learnt: it is not ``held_out``, and proves nothing.
    """

    old = models.ForeignKey(ModelVersion, models.CASCADE, related_name="+")
    new = models.ForeignKey(ModelVersion, models.CASCADE, related_name="reports")
    run = models.ForeignKey(TrainingRun, models.CASCADE, null=True, related_name="reports")
    held_out = models.BooleanField(default=True)
    fit = models.OneToOneField("self", models.SET_NULL, null=True, related_name="+")
    metric = models.CharField(max_length=30)
    sentences = models.PositiveIntegerField(default=0)
    seen = models.PositiveIntegerField(default=0)
    better = models.PositiveIntegerField(default=0)
    worse = models.PositiveIntegerField(default=0)
    figures = models.JSONField(null=True)
    verdict = models.CharField(max_length=20, choices=Verdict, default=Verdict.TOO_FEW)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.new} against {self.old}"


class ReportRow(models.Model):
    """What two versions made of one sentence. It is deleted with the sentence."""

    report = models.ForeignKey(Report, models.CASCADE, related_name="rows")
    revision = models.ForeignKey("annotation.Revision", models.CASCADE, related_name="+")
    old_output = models.JSONField()
    new_output = models.JSONField()
    old_score = models.FloatField()
    new_score = models.FloatField()

    def __str__(self) -> str:
        return f"{self.report}, revision {self.revision_id}"


class Schedule(models.Model):
    """The one setting "retrain after so many corrections". With no row, it is off.

    ``options`` are those of a new run. Revisions up to ``counted_to`` have had their run, or do not qualify.
    """

    after = models.PositiveIntegerField()
    options = models.JSONField(default=dict)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    counted_to = models.BigIntegerField(default=0)

    def __str__(self) -> str:
        return f"Retrain after {self.after} corrections"


class Forecast(models.Model):
    """What a run's new parser would make of the suggestions. Of the ``untouched``, it has parsed ``checked``."""

    report = models.OneToOneField(Report, models.CASCADE, primary_key=True, related_name="forecast")
    untouched = models.PositiveIntegerField()
    checked = models.PositiveIntegerField()

    def __str__(self) -> str:
        return f"Forecast of {self.report}"


class ForecastRow(models.Model):
    """A suggestion that would change, with the new parse and the changes. It is deleted with the sentence."""

    forecast = models.ForeignKey(Forecast, models.CASCADE, related_name="rows")
    revision = models.ForeignKey("annotation.Revision", models.CASCADE, related_name="+")
    output = models.JSONField()
    changes = models.JSONField()

    def __str__(self) -> str:
        return f"{self.forecast}, revision {self.revision_id}"
