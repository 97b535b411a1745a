"""Engines and model versions as other routes take and name them."""

from typing import Any

from rest_framework import serializers

from amrweb.engines import engine_names
from amrweb.versions.models import ModelVersion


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
        fields = ["id", "task", "engine", "number", "label", "name", "deleted", "superseded", "remote"]
