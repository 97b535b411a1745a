"""Model versions, who may use them, and which are active.

Their app label is ``training``, which has their migrations: stored tables, permissions and backups bear that name.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from pathlib import Path

from django.conf import settings
from django.db import models, transaction

from amrcore.errors import ModelError
from amrweb.accounts.models import User
from amrweb.engines import engine_names, registry
from amrweb.versions import editions, store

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

    class Meta:
        app_label = "training"

    def __str__(self) -> str:
        return self.corpus.name if self.corpus else self.last_name


class VersionQuerySet(models.QuerySet["ModelVersion"]):
    def undeleted(self) -> VersionQuerySet:
        return self.filter(deleted=False, superseded=False)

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
    Each release's shipped model has a row of its own, with its ``digest``. The earlier ones are ``superseded``.
    """

    task = models.CharField(max_length=30)
    engine = models.CharField(max_length=50)
    number = models.PositiveIntegerField()
    folder = models.CharField(max_length=200, blank=True)
    parent = models.ForeignKey("self", models.SET_NULL, null=True, related_name="children")
    run = models.ForeignKey("training.TrainingRun", models.SET_NULL, null=True, related_name="versions")
    dev_scores = models.JSONField(default=dict)
    created_at = models.DateTimeField(auto_now_add=True)
    shared = models.BooleanField(default=False)
    sources = models.ManyToManyField(Source, related_name="versions")
    seen = models.JSONField(default=list)
    learnt = models.PositiveIntegerField(null=True)
    seconds = models.FloatField(null=True)
    ever_active = models.BooleanField(default=False)
    deleted = models.BooleanField(default=False)
    digest = models.CharField(max_length=32, blank=True, default="")
    superseded = models.BooleanField(default=False)

    objects = VersionQuerySet.as_manager()

    class Meta:
        app_label = "training"
        ordering = ["-number", "id"]
        constraints = [
            models.UniqueConstraint(fields=["task", "engine", "number", "digest"], name="one_version_for_a_model")
        ]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def shipped_for(cls, task: str, engine: str | None = None) -> ModelVersion:
        """The shipped model of an engine, or of the task's default."""
        engine = engine or engine_names(task)[0]
        spec, rows = registry().get(task, engine), cls.objects.filter(task=task, engine=engine, number=0)
        digest, current = editions.stored_digest(spec) if spec else "", rows.undeleted().first()
        if current and (spec is None or current.digest == digest):
            return current
        with transaction.atomic():
            list(rows.select_for_update().order_by("pk").values_list("pk"))
            version, _ = rows.update_or_create(
                task=task, engine=engine, number=0, digest=digest, defaults={"superseded": False}
            )
            earlier = rows.exclude(pk=version.pk)
            earlier.update(superseded=True)
            Activation.objects.filter(version__in=earlier).update(version=version)
        return version

    @classmethod
    def shipped_with(cls, task: str, engine: str, digest: str) -> ModelVersion:
        """The shipped model that another server's data names. One row stands for all that this server never had."""
        rows = cls.shipped_for(task, engine).siblings().filter(number=0)
        unknown = {"task": task, "engine": engine, "number": 0, "digest": editions.unknown_like(digest)}
        return rows.filter(digest=digest).first() or rows.get_or_create(**unknown, defaults={"superseded": True})[0]

    def or_successor(self) -> ModelVersion:
        """This version, or in the place of an earlier release's shipped model, this release's."""
        return self.shipped_for(self.task, self.engine) if self.shipped else self

    @classmethod
    def active_for(cls, task: str, engine: str | None = None) -> ModelVersion:
        """The version last activated for all corpora. It may be private: `serving` says which one a user gets."""
        engine = engine or engine_names(task)[0]
        latest = Activation.objects.of(task, engine).filter(corpus=None).select_related("version").first()
        return latest.version.or_successor() if latest else cls.shipped_for(task, engine)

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
    def remote(self) -> bool:
        return editions.is_remote(self.digest)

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
        if not self.shipped:
            return f"v{self.number}"
        return "(remote)" if self.remote else "(shipped)"

    @property
    def active(self) -> bool:
        return self == ModelVersion.active_for(self.task, self.engine)

    @property
    def path(self) -> Path | None:
        """The model's folder on this machine, fetched if need be, or None for the shipped one."""
        if self.deleted:
            raise ModelError(f"The {self} has been deleted")
        if self.superseded:
            raise ModelError(f"That {self} has been replaced by another model")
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
        list(self.siblings().select_for_update().filter(number=0).order_by("pk").values_list("pk"))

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

    class Meta:
        app_label = "training"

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
        app_label = "training"
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.version} for {self.corpus or 'all corpora'}"
