"""Engines, model versions, runs and reports as the API shows them."""

from functools import cached_property
from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from amrweb.engines import engine_names
from amrweb.graphs.values import Json
from amrweb.jobs.serializers import JobSerializer
from amrweb.training.models import Activation, ModelVersion, Report, Source, TrainingRun, VersionQuerySet
from amrweb.training.serving import members_of
from annotation.models import Corpus


def id_field(**options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=1, max_value=2**62, **options)


def corpus_field() -> serializers.IntegerField:
    return id_field(default=None, allow_null=True, help_text="Use the version that serves this corpus.")


class EngineField(serializers.CharField):
    """The name of an engine for a task. None stands for the default."""

    def __init__(self, task: str) -> None:
        super().__init__(default=None, allow_null=True, help_text="One of /api/engines/. The default if left out.")
        self._task = task

    def to_internal_value(self, data: Any) -> str:
        name, names = super().to_internal_value(data), engine_names(self._task)
        if name not in names:
            raise serializers.ValidationError(f"There is no engine {name!r}: choose from {', '.join(names)}.")
        return name


class ShortVersionSerializer(serializers.ModelSerializer[ModelVersion]):
    class Meta:
        model = ModelVersion
        fields = ["id", "task", "engine", "number", "label"]


class NamedCorpusSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(allow_null=True)
    name = serializers.CharField()


class EstimateSerializer(serializers.Serializer[Any]):
    value = serializers.FloatField()
    low = serializers.FloatField()
    high = serializers.FloatField()


class FiguresSerializer(serializers.Serializer[Any]):
    old = EstimateSerializer()
    new = EstimateSerializer()
    difference = EstimateSerializer()
    p_value = serializers.FloatField()
    signature = serializers.CharField()


class ShortReportSerializer(serializers.ModelSerializer[Report]):
    old = ShortVersionSerializer()
    new = ShortVersionSerializer()
    figures = FiguresSerializer(allow_null=True)

    class Meta:
        model = Report
        fields = [
            *("id", "old", "new", "run", "held_out", "metric", "sentences", "seen", "better", "worse"),
            *("figures", "verdict", "created_at"),
        ]


class ReportSerializer(ShortReportSerializer):
    fit = ShortReportSerializer(allow_null=True)

    class Meta(ShortReportSerializer.Meta):
        fields = [*ShortReportSerializer.Meta.fields, "fit"]


class _Standing:
    """What is the same for every version of an answer, read once."""

    def __init__(self, context: Json) -> None:
        self.user = context["request"].user

    @cached_property
    def corpora(self) -> dict[Corpus, set[int]]:
        return {corpus: members_of([corpus.pk]) for corpus in Corpus.objects.open_to(self.user)}

    @cached_property
    def members(self) -> dict[int, set[int]]:
        return Source.objects.members()

    @cached_property
    def usable(self) -> set[int]:
        return set(ModelVersion.objects.open_to(self.user).values_list("pk", flat=True))

    @cached_property
    def latest(self) -> dict[tuple[str, str, int | None], int]:
        """The version last activated, by task, engine and corpus."""
        rows = Activation.objects.order_by("pk").values_list("version__task", "version__engine", "corpus", "version")
        return {(task, engine, corpus): version for task, engine, corpus, version in rows}


def described(versions: VersionQuerySet) -> VersionQuerySet:
    """Fetch at once all that `VersionSerializer` reads."""
    return versions.prefetch_related("run", "sources__corpus", "reports__old", "reports__new")


class VersionSerializer(serializers.ModelSerializer[ModelVersion]):
    """Every user may know that a version exists. Its sources and its report are for those who may use it."""

    sentences = serializers.IntegerField(source="run.sentences", allow_null=True, read_only=True)
    dev_scores = serializers.DictField(child=serializers.FloatField())
    active = serializers.SerializerMethodField()
    active_in = serializers.SerializerMethodField()
    can_roll_back = serializers.SerializerMethodField()
    usable = serializers.SerializerMethodField()
    private_to = serializers.SerializerMethodField()
    closed_to = serializers.SerializerMethodField()
    report = serializers.SerializerMethodField()

    class Meta:
        model = ModelVersion
        fields = [
            *ShortVersionSerializer.Meta.fields,
            *("shipped", "active", "parent", "run", "sentences", "dev_scores", "created_at", "uploaded", "learnt"),
            *("active_in", "can_roll_back", "shared", "usable", "private_to", "closed_to", "report"),
        ]

    @property
    def _standing(self) -> _Standing:
        standing: _Standing = self.context.setdefault("standing", _Standing(self.context))  # type: ignore[attr-defined, arg-type]
        return standing

    def get_active(self, version: ModelVersion) -> bool:
        """It is the one last activated for all corpora."""
        latest = self._standing.latest.get((version.task, version.engine, None))
        return version.shipped if latest is None else latest == version.pk

    def get_can_roll_back(self, version: ModelVersion) -> bool:
        """It is active for all corpora by an activation that can be undone."""
        return self._standing.latest.get((version.task, version.engine, None)) == version.pk

    @extend_schema_field(NamedCorpusSerializer(many=True))
    def get_active_in(self, version: ModelVersion) -> list[Json]:
        """Those of your corpora that it was activated for, each by itself."""
        latest, corpora = self._standing.latest, self._standing.corpora
        return [_named(each) for each in corpora if latest.get((version.task, version.engine, each.pk)) == version.pk]

    def get_usable(self, version: ModelVersion) -> bool:
        return version.pk in self._standing.usable

    @extend_schema_field(NamedCorpusSerializer(many=True))
    def get_private_to(self, version: ModelVersion) -> list[Json]:
        """The corpora that one must be a member of, all of them, to use it."""
        return [{"id": source.corpus_id, "name": str(source)} for source in self._restrictions(version)]

    @extend_schema_field(NamedCorpusSerializer(many=True))
    def get_closed_to(self, version: ModelVersion) -> list[Json]:
        """Those of your corpora that it cannot serve, because it is closed to one of their members."""
        audiences = [self._standing.members[source.pk] for source in self._restrictions(version)]
        corpora = self._standing.corpora
        return [_named(each) for each in corpora if not all(corpora[each] <= audience for audience in audiences)]

    @extend_schema_field(ShortReportSerializer(allow_null=True))
    def get_report(self, version: ModelVersion) -> Json | None:
        """That of the run which made it."""
        report = next((report for report in version.reports.all() if report.run_id), None)
        return ShortReportSerializer(report).data if report and self.get_usable(version) else None

    def _restrictions(self, version: ModelVersion) -> list[Source]:
        return list(version.sources.all()) if self.get_usable(version) and not version.shared else []


def _named(corpus: Corpus) -> Json:
    return {"id": corpus.pk, "name": corpus.name}


class CurvePointSerializer(serializers.Serializer[Any]):
    progress = serializers.FloatField()
    measures = serializers.DictField(child=serializers.FloatField())


class CurveSerializer(serializers.Serializer[Any]):
    task = serializers.CharField()
    engine = serializers.CharField()
    points = CurvePointSerializer(many=True)


class RunSerializer(serializers.ModelSerializer[TrainingRun]):
    job = JobSerializer()
    author = serializers.CharField(source="job.owner.username", allow_null=True, read_only=True)
    measures = serializers.DictField(child=serializers.FloatField())
    bases = VersionSerializer(many=True)
    versions = VersionSerializer(many=True)
    curves = CurveSerializer(many=True)
    seconds_left = serializers.SerializerMethodField()
    untimed = serializers.IntegerField(help_text="Engines still to come that seconds_left leaves out.")
    reports = ReportSerializer(many=True)
    notes = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = TrainingRun
        fields = [
            *("id", "job", "author", "sentences", "corpora", "measures", "bases", "versions", "created_at"),
            *("held_out", "for_corpus", "automatic", "curves", "seconds_left", "untimed", "reports", "notes"),
        ]

    def get_seconds_left(self, run: TrainingRun) -> int | None:
        if run.expected_end is None or run.job.state != "running":
            return None
        return max(0, round((run.expected_end - timezone.now()).total_seconds()))
