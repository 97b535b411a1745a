"""Model versions, who may use them, which are active, the runs that make them and the reports that compare them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from pathlib import Path

from django.conf import settings
from django.db import models, transaction

from amrcore.errors import ModelError
from amrweb.accounts.models import User
from amrweb.engines import engine_names
from amrweb.training import store

TASK_NOUNS = {"parse": "parser", "generate": "generator", "align": "aligner"}


class SourceQuerySet(models.QuerySet["Source"]):
    def members(self) -> dict[int, set[int]]:
        """The ids of each source's members."""
        members = defaultdict(set)
        for path in ("corpus__memberships__user", "last_members"):
            for source, user in self.values_list("pk", path):
                members[source].update([user] if user else [])
        return dict(members)

    def closed_to(self, people: Collection[int]) -> list[int]:
        """The ids of those that one of these users is no member of."""
        return [source for source, members in self.members().items() if not members.issuperset(people)]


class Source(models.Model):
    """A corpus that models have learnt from. It outlives the corpus, and then keeps the members that that last had.

    One that never had a corpus stands for an upload's unknown data, and has no members.
    """

    corpus = models.OneToOneField("annotation.Corpus", models.SET_NULL, null=True, related_name="+")
    last_name = models.CharField(max_length=200, blank=True)
    last_members = models.ManyToManyField(settings.AUTH_USER_MODEL, related_name="+")

    objects = SourceQuerySet.as_manager()

    def __str__(self) -> str:
        return self.corpus.name if self.corpus else self.last_name


class VersionQuerySet(models.QuerySet["ModelVersion"]):
    def undeleted(self) -> VersionQuerySet:
        return self.filter(deleted=False)

    def public(self) -> VersionQuerySet:
        return self.filter(models.Q(number=0) | models.Q(shared=True))

    def open_to(self, user: User) -> VersionQuerySet:
        """The versions that a user may run, download and read about."""
        return self.all() if user.is_administrator else self.without(Source.objects.closed_to([user.pk]))

    def without(self, sources: Collection[int]) -> VersionQuerySet:
        """Those that are shared, or owe nothing to any of these sources."""
        owing = ModelVersion.sources.through.objects.filter(source__in=sources).values("modelversion")
        return self.filter(models.Q(shared=True) | ~models.Q(pk__in=owing))


class ModelVersion(models.Model):
    """One model of an engine. Number 0 is the shipped one, and serves whenever no other does.

    ``folder`` is its name in `store`, and its files never change. Until it is ``shared``, it is open only to those who
    are members of all its ``sources``: its run's, and those of its ancestors back to a shared one.
    ``seen`` has the keys of the held-out slice's texts that it or an ancestor has learnt.
    A ``deleted`` one has lost its files. Its row stays, since suggestions, reports and evaluations name it.
    """

    task = models.CharField(max_length=30)
    engine = models.CharField(max_length=50)
    number = models.PositiveIntegerField()
    folder = models.CharField(max_length=200, blank=True)
    parent = models.ForeignKey("self", models.SET_NULL, null=True, related_name="children")
    run = models.ForeignKey("TrainingRun", models.SET_NULL, null=True, related_name="versions")
    dev_scores = models.JSONField(default=dict)
    created_at = models.DateTimeField(auto_now_add=True)
    shared = models.BooleanField(default=False)
    sources = models.ManyToManyField(Source, related_name="versions")
    seen = models.JSONField(default=list)
    learnt = models.PositiveIntegerField(null=True)
    seconds = models.FloatField(null=True)
    ever_active = models.BooleanField(default=False)
    deleted = models.BooleanField(default=False)

    objects = VersionQuerySet.as_manager()

    class Meta:
        ordering = ["-number", "id"]
        constraints = [models.UniqueConstraint(fields=["task", "engine", "number"], name="one_version_for_a_number")]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def shipped_for(cls, task: str, engine: str | None = None) -> ModelVersion:
        """The shipped model of an engine, or of the task's default."""
        return cls.objects.get_or_create(task=task, engine=engine or engine_names(task)[0], number=0)[0]

    @classmethod
    def active_for(cls, task: str, engine: str | None = None) -> ModelVersion:
        """The version last activated for all corpora. It may be private: `serving` says which one a user gets."""
        engine = engine or engine_names(task)[0]
        latest = Activation.objects.of(task, engine).filter(corpus=None).select_related("version").first()
        return latest.version if latest else cls.shipped_for(task, engine)

    @classmethod
    def next_number(cls, task: str, engine: str) -> int:
        """Take the engine's next number, which holds until the transaction ends."""
        shipped = cls.shipped_for(task, engine)
        shipped.lock_engine()
        return int(shipped.siblings().aggregate(last=models.Max("number"))["last"]) + 1

    @property
    def shipped(self) -> bool:
        return self.number == 0

    @property
    def uploaded(self) -> bool:
        return not self.shipped and self.run_id is None

    @property
    def label(self) -> str:
        """Such as "neural v4", for where the task is known. Exports and signatures hold it."""
        return f"{self.engine} {self._edition}"

    @property
    def name(self) -> str:
        """Such as "parser v4" or "jamr parser v2". Unlike the label, no other task's version has it."""
        noun = TASK_NOUNS.get(self.task, self.task)
        is_default = engine_names(self.task)[:1] == [self.engine]
        return f"{noun} {self._edition}" if is_default else f"{self.engine} {noun} {self._edition}"

    @property
    def _edition(self) -> str:
        return "(shipped)" if self.shipped else f"v{self.number}"

    @property
    def active(self) -> bool:
        return self == ModelVersion.active_for(self.task, self.engine)

    @property
    def path(self) -> Path | None:
        """The model's folder on this machine, fetched if need be, or None for the shipped one."""
        if self.deleted:
            raise ModelError(f"The {self} has been deleted")
        return None if self.shipped else store.local_folder(self.folder)

    def lineage(self) -> Iterator[ModelVersion]:
        """This version and its ancestors, the oldest last."""
        version: ModelVersion | None = self
        while version:
            yield version
            version = version.parent

    def siblings(self) -> VersionQuerySet:
        """Every version of this engine."""
        return ModelVersion.objects.filter(task=self.task, engine=self.engine)

    def lock_engine(self) -> None:
        """Hold off other changes to this engine's versions until the transaction ends."""
        list(self.siblings().select_for_update().filter(number=0).values_list("pk"))

    def inherit_sources(self) -> None:
        """Work out the sources of a version that a run made. Its parent's must be right already."""
        if self.run:
            inherited = self.parent.sources.all() if self.parent and not self.parent.shared else []
            self.sources.set([*self.run.sources.all(), *inherited])

    @transaction.atomic
    def share(self, shared: bool) -> None:
        """Open it to every user, or close it again. What its descendants owe to it opens and closes with it."""
        self.lock_engine()
        self.shared = shared
        self.save(update_fields=["shared"])
        for later in self.siblings().filter(number__gt=self.number).order_by("number"):
            later.inherit_sources()


class LearntTexts(models.Model):
    """The keys of the corrected texts that a version itself was taught, or that an upload came with.

    They outlast the sentences. An upload's are not ``complete`` if its own server did not know them all.
    """

    version = models.OneToOneField(ModelVersion, models.CASCADE, related_name="+")
    keys = models.JSONField()
    complete = models.BooleanField(default=True)

    def __str__(self) -> str:
        return f"The texts of {self.version}"


class ActivationQuerySet(models.QuerySet["Activation"]):
    def of(self, task: str, engine: str) -> ActivationQuerySet:
        return self.filter(version__task=task, version__engine=engine)


class Activation(models.Model):
    """That a version was activated, for one corpus or for all. The latest counts, and rolling back deletes it.

    Those that were made together have the same ``step``.
    """

    version = models.ForeignKey(ModelVersion, models.CASCADE, related_name="activations")
    corpus = models.ForeignKey("annotation.Corpus", models.CASCADE, null=True, related_name="+")
    step = models.UUIDField(null=True)

    objects = ActivationQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.version} for {self.corpus or 'all corpora'}"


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
