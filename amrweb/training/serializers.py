"""Engines, model versions and runs as the API shows them."""

from typing import Any

from rest_framework import serializers

from amrweb.engines import engine_names
from amrweb.jobs.serializers import JobSerializer
from amrweb.training.models import ModelVersion, TrainingRun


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


class VersionSerializer(serializers.ModelSerializer[ModelVersion]):
    sentences = serializers.IntegerField(source="run.sentences", allow_null=True, read_only=True)
    dev_scores = serializers.DictField(child=serializers.FloatField())

    class Meta:
        model = ModelVersion
        fields = [
            *ShortVersionSerializer.Meta.fields,
            *("shipped", "active", "parent", "run", "sentences", "dev_scores", "created_at"),
        ]


class RunSerializer(serializers.ModelSerializer[TrainingRun]):
    job = JobSerializer()
    author = serializers.CharField(source="job.owner.username", allow_null=True, read_only=True)
    measures = serializers.DictField(child=serializers.FloatField())
    bases = VersionSerializer(many=True)
    versions = VersionSerializer(many=True)

    class Meta:
        model = TrainingRun
        fields = ["id", "job", "author", "sentences", "corpora", "measures", "bases", "versions", "created_at"]
