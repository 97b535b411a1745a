"""The fields of a graph view, for checking requests and for the OpenAPI schema."""

import re
from typing import Any

from rest_framework import serializers

from amrcore.alignment import CONCEPT, REENTRANCY, RELATION

ALIGNMENT_KINDS = [CONCEPT, RELATION, REENTRANCY]

_MOST_CHARACTERS = 200_000
_INDENT = re.compile(r"(?m)^ {1,1000}")


def _limit_length(text: str) -> None:
    """A deep graph, as we write it ourselves, is mostly indents."""
    if len(text) > _MOST_CHARACTERS and len(_INDENT.sub("", text)) > _MOST_CHARACTERS:
        raise serializers.ValidationError(f"The text has more than {_MOST_CHARACTERS:,} characters: send it in parts.")


def text_field(**options: Any) -> serializers.CharField:
    """A sentence or a graph, untrimmed so that offsets and line numbers hold."""
    return serializers.CharField(trim_whitespace=False, validators=[_limit_length], **options)


class TokenSerializer(serializers.Serializer[Any]):
    text = serializers.CharField(trim_whitespace=False)
    start = serializers.IntegerField(min_value=0)
    end = serializers.IntegerField(min_value=0)


class EdgeSerializer(serializers.Serializer[Any]):
    source = serializers.CharField()  # type: ignore[assignment]
    role = serializers.CharField()
    target = serializers.CharField()


class AlignmentSerializer(serializers.Serializer[Any]):
    tokens = serializers.ListField(child=serializers.IntegerField(min_value=0))
    nodes = serializers.ListField(child=serializers.CharField(), required=False)
    edges = EdgeSerializer(many=True, required=False)
    kind = serializers.ChoiceField(ALIGNMENT_KINDS, default=CONCEPT)
    subtype = serializers.CharField(allow_blank=True, default="", max_length=100)
    by_person = serializers.BooleanField(default=False)


class _EdgeConfidenceSerializer(EdgeSerializer):
    confidence = serializers.FloatField(min_value=0, max_value=1)


class MarksField(serializers.Serializer[Any]):
    """The model's confidences and the edges that are a person's, as a view gave them."""

    nodes = serializers.DictField(child=serializers.FloatField(min_value=0, max_value=1), required=False)
    edges = _EdgeConfidenceSerializer(many=True, required=False)
    by_person = EdgeSerializer(many=True, required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"required": False, "allow_null": True, **kwargs})


class WorkSerializer(serializers.Serializer[Any]):
    """An unsaved graph with its sentence."""

    penman = text_field()
    text = text_field(default="", allow_blank=True)
    tokens = TokenSerializer(many=True, required=False)
    alignments = AlignmentSerializer(many=True, required=False)
    marks = MarksField()


class FindingSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    message = serializers.CharField()
    node = serializers.CharField(allow_null=True)
    token = serializers.IntegerField(allow_null=True)


class ViewNodeSerializer(serializers.Serializer[Any]):
    label = serializers.CharField()  # type: ignore[assignment]
    id = serializers.CharField()
    constant = serializers.BooleanField()
    confidence = serializers.FloatField(allow_null=True)


class ViewEdgeSerializer(EdgeSerializer):
    inverted = serializers.BooleanField()
    declares = serializers.BooleanField()
    confidence = serializers.FloatField(allow_null=True)
    by_person = serializers.BooleanField()


class MentionSerializer(serializers.Serializer[Any]):
    node = serializers.CharField()
    start = serializers.IntegerField()
    end = serializers.IntegerField()
    declares = serializers.BooleanField()


class GraphViewSerializer(serializers.Serializer[Any]):
    text = serializers.CharField(allow_blank=True)
    tokens = TokenSerializer(many=True)
    penman = serializers.CharField()
    top = serializers.CharField()
    nodes = ViewNodeSerializer(many=True)
    edges = ViewEdgeSerializer(many=True)
    mentions = MentionSerializer(many=True)
    alignments = AlignmentSerializer(many=True)
    marks = MarksField(required=True, allow_null=False)
    mended = serializers.CharField(default="", allow_blank=True, help_text="The repairs that a model's PENMAN needed.")
    wordless = serializers.ListField(child=serializers.CharField(), required=False, help_text="They need no word.")
    findings = FindingSerializer(many=True)
    svg = serializers.CharField(allow_blank=True)
    svg_error = serializers.CharField(allow_null=True)
