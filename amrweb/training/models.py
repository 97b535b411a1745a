"""Model versions, and the runs that make them."""

from __future__ import annotations

from pathlib import Path

from django.conf import settings
from django.db import models, transaction

from amrcore.errors import ModelError
from amrcore.model_folder import ModelCard
from amrweb.engines import engine_names


class ModelVersion(models.Model):
    """One model of an engine. Number 0 is the shipped one, and serves whenever no other is activated.

    ``folder`` is relative to the home folder, so that the home can be moved. Its files never change.
    """

    task = models.CharField(max_length=30)
    engine = models.CharField(max_length=50)
    number = models.PositiveIntegerField()
    folder = models.CharField(max_length=200, blank=True)
    activated = models.BooleanField(default=False)
    parent = models.ForeignKey("self", models.SET_NULL, null=True, related_name="children")
    run = models.ForeignKey("TrainingRun", models.SET_NULL, null=True, related_name="versions")
    dev_scores = models.JSONField(default=dict)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-number", "id"]
        constraints = [
            models.UniqueConstraint(fields=["task", "engine", "number"], name="one_version_for_a_number"),
            models.UniqueConstraint(
                fields=["task", "engine"], condition=models.Q(activated=True), name="one_activated_version"
            ),
        ]

    def __str__(self) -> str:
        return self.label

    @classmethod
    def shipped_for(cls, task: str, engine: str | None = None) -> ModelVersion:
        """The shipped model of an engine, or of the task's default."""
        return cls.objects.get_or_create(task=task, engine=engine or engine_names(task)[0], number=0)[0]

    @classmethod
    def active_for(cls, task: str, engine: str | None = None) -> ModelVersion:
        """The version that new jobs of an engine use."""
        engine = engine or engine_names(task)[0]
        return cls.objects.filter(task=task, engine=engine, activated=True).first() or cls.shipped_for(task, engine)

    @property
    def shipped(self) -> bool:
        return self.number == 0

    @property
    def label(self) -> str:
        return f"{self.engine} (shipped)" if self.shipped else f"{self.engine} v{self.number}"

    @property
    def active(self) -> bool:
        return self.activated or (self.shipped and not self.siblings().filter(activated=True).exists())

    @property
    def path(self) -> Path | None:
        """The model's folder, or None for the shipped one."""
        return None if self.shipped else settings.AMRWEB_HOME / self.folder

    def siblings(self) -> models.QuerySet[ModelVersion]:
        """Every version of this engine."""
        return ModelVersion.objects.filter(task=self.task, engine=self.engine)

    def activate(self) -> None:
        """Make this the version of every job that starts from now on."""
        if self.path is not None:
            try:
                ModelCard.read(self.path)
            except ModelError as error:
                raise ModelError(f"{self.label} cannot be activated. {error}") from error
        with transaction.atomic():
            list(self.siblings().select_for_update().order_by("pk"))
            self.siblings().filter(activated=True).update(activated=False)
            self.siblings().filter(pk=self.pk).update(activated=True)
        self.activated = True


class TrainingRun(models.Model):
    """A retraining. Its bases and revisions are fixed when it is asked for, so that later edits cannot change it."""

    job = models.OneToOneField("jobs.Job", models.PROTECT, related_name="training_run")
    bases = models.ManyToManyField(ModelVersion, related_name="runs_from_it")
    corpora = models.ManyToManyField("annotation.Corpus", related_name="training_runs")
    revisions = models.ManyToManyField("annotation.Revision", related_name="training_runs")
    sentences = models.PositiveIntegerField()
    activate_when_done = models.BooleanField(default=False)
    measures = models.JSONField(default=dict)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Run {self.pk}"

    def activate(self) -> None:
        """Activate all of the run's versions, or none."""
        with transaction.atomic():
            for version in self.versions.all():
                version.activate()
