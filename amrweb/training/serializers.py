"""Model versions, runs and reports as the API shows them."""

from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from amrweb.graphs.values import Json
from amrweb.jobs.serializers import JobSerializer
from amrweb.training.models import Report, TrainingRun
from amrweb.training.standing import Standing
from amrweb.versions.models import ModelVersion, Source, VersionQuerySet
from amrweb.versions.serializers import ShortVersionSerializer
from annotation.models import Corpus


class NamedCorpusSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(allow_null=True)
    name = serializers.CharField()


class StepSerializer(serializers.Serializer[Any]):
    corpus = serializers.IntegerField(allow_null=True, help_text="Null stands for all corpora.")
    versions = serializers.ListField(child=serializers.IntegerField())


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


def described(versions: VersionQuerySet) -> VersionQuerySet:
    """Fetch at once all that `VersionSerializer` reads."""
    return versions.prefetch_related("run", "sources__corpus", "reports__old", "reports__new")


class VersionSerializer(serializers.ModelSerializer[ModelVersion]):
    """Every user may know that a version exists. Its sources and its report are for those who may use it."""

    sentences = serializers.IntegerField(source="run.sentences", allow_null=True, read_only=True)
    dev_scores = serializers.DictField(child=serializers.FloatField())
    active = serializers.SerializerMethodField()
    active_in = serializers.SerializerMethodField()
    serves = serializers.SerializerMethodField()
    serves_you = serializers.SerializerMethodField()
    activated_with = serializers.SerializerMethodField()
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
            *("serves", "serves_you", "activated_with", "ever_active"),
        ]

    @property
    def _standing(self) -> Standing:
        if "standing" not in self.context:
            self.context["standing"] = Standing(self.context["request"].user)  # type: ignore[index]
        standing: Standing = self.context["standing"]
        return standing

    def get_active(self, version: ModelVersion) -> bool:
        """It is the one last activated for all corpora."""
        if self._standing.latest(version, None) is None:
            return version.shipped and not version.superseded
        return self.get_can_roll_back(version)

    def get_can_roll_back(self, version: ModelVersion) -> bool:
        """It is active for all corpora by an activation that can be undone."""
        return self._standing.is_latest(version, None)

    @extend_schema_field(NamedCorpusSerializer(many=True))
    def get_active_in(self, version: ModelVersion) -> list[Json]:
        """Those of your corpora that it was activated for, each by itself."""
        return [_named(each) for each in self._standing.corpora if self._standing.is_latest(version, each)]

    @extend_schema_field(NamedCorpusSerializer(many=True))
    def get_serves(self, version: ModelVersion) -> list[Json]:
        """Those of your corpora that really get this version of its engine."""
        return [_named(each) for each in self._standing.corpora if self._standing.serves_corpus(version, each)]

    def get_serves_you(self, version: ModelVersion) -> bool:
        """You get this version of its engine when you name no corpus."""
        return self._standing.serves_user(version, self._standing.user)

    @extend_schema_field(StepSerializer(many=True))
    def get_activated_with(self, version: ModelVersion) -> list[Json]:
        """For each place where it is active, the versions that rolling back its whole step would undo too."""
        found = ((corpus, self._standing.companions(version, corpus)) for corpus in (None, *self._standing.corpora))
        return [{"corpus": corpus and corpus.pk, "versions": versions} for corpus, versions in found if versions]

    def get_usable(self, version: ModelVersion) -> bool:
        return self._standing.is_open_to_user(version.pk, self._standing.user)

    @extend_schema_field(NamedCorpusSerializer(many=True))
    def get_private_to(self, version: ModelVersion) -> list[Json]:
        """The corpora that one must be a member of, all of them, to use it."""
        return [{"id": source.corpus_id, "name": str(source)} for source in self._restrictions(version)]

    @extend_schema_field(NamedCorpusSerializer(many=True))
    def get_closed_to(self, version: ModelVersion) -> list[Json]:
        """Those of your corpora that it cannot serve, because it is closed to one of their members."""
        corpora = self._standing.corpora if self.get_usable(version) else {}
        return [_named(each) for each, members in corpora.items() if not self._standing.is_open(version.pk, members)]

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
