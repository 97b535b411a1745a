"""Sentences and revisions as the API shows and takes them."""

from typing import Any

from django.db.models import Q, QuerySet
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request

from amrweb.api.requests import CommaSeparated, validated
from amrweb.graphs.serializers import AlignmentSerializer, GraphViewSerializer, TokenSerializer, text_field
from amrweb.graphs.values import Json
from amrweb.graphs.view import graph_view
from amrweb.training.serializers import ShortVersionSerializer
from annotation.models import Revision, Role, Sentence, State

SAVED_STATES = [State.DRAFT.value, State.DONE.value, State.REVIEWED.value, State.SKIPPED.value]
IMPORTED_STATES = [State.SUGGESTED.value, State.DONE.value]


class SentenceFilterSerializer(serializers.Serializer[Any]):
    state = CommaSeparated(serializers.ChoiceField(State.values), help_text="States joined by commas.")
    q = serializers.CharField(required=False, allow_blank=True, max_length=1000, help_text="In the text or the id.")


def filtered_sentences(request: Request, corpus_id: int) -> QuerySet[Sentence]:
    """The sentences of a corpus that the request's query asks for, in order."""
    filters = validated(SentenceFilterSerializer, request.query_params)
    sentences = Sentence.objects.filter(corpus=corpus_id)
    if states := filters.get("state"):
        sentences = sentences.filter(state__in=states)
    if words := filters.get("q"):
        sentences = sentences.filter(Q(text__icontains=words) | Q(identifier__icontains=words))
    return sentences


class ShortRevisionSerializer(serializers.ModelSerializer[Revision]):
    author = serializers.CharField(source="author.username", allow_null=True, read_only=True)
    annotator = serializers.CharField(source="annotation.annotator.username", allow_null=True, read_only=True)
    version = ShortVersionSerializer(allow_null=True)

    class Meta:
        model = Revision
        fields = ["id", "state", "origin", "author", "annotator", "base", "version", "created_at"]


class RevisionSerializer(ShortRevisionSerializer):
    view = serializers.SerializerMethodField()

    class Meta(ShortRevisionSerializer.Meta):
        fields = [*ShortRevisionSerializer.Meta.fields, "view"]

    @extend_schema_field(GraphViewSerializer)
    def get_view(self, revision: Revision) -> Json:
        return graph_view(revision.record())


class ShortSentenceSerializer(serializers.ModelSerializer[Sentence]):
    class Meta:
        model = Sentence
        fields = ["id", "corpus", "position", "identifier", "text", "state", "error"]


class SentenceSerializer(ShortSentenceSerializer):
    """A sentence as one user sees it."""

    tokens = TokenSerializer(many=True)
    metadata = serializers.SerializerMethodField()
    role = serializers.SerializerMethodField()
    previous = serializers.SerializerMethodField()
    next = serializers.SerializerMethodField()
    revision = serializers.SerializerMethodField()

    class Meta(ShortSentenceSerializer.Meta):
        fields = [*ShortSentenceSerializer.Meta.fields, "tokens", "metadata", "role", "previous", "next", "revision"]

    def get_metadata(self, sentence: Sentence) -> dict[str, str]:
        return dict(sentence.metadata)

    @extend_schema_field(serializers.ChoiceField(Role.choices))
    def get_role(self, sentence: Sentence) -> str | None:
        return sentence.corpus.role_of(self.context["request"].user)

    def get_previous(self, sentence: Sentence) -> int | None:
        return self._listed(sentence).filter(position__lt=sentence.position).values_list("pk", flat=True).last()

    def get_next(self, sentence: Sentence) -> int | None:
        return self._listed(sentence).filter(position__gt=sentence.position).values_list("pk", flat=True).first()

    @extend_schema_field(RevisionSerializer(allow_null=True))
    def get_revision(self, sentence: Sentence) -> Json | None:
        revision = sentence.revision_for(self.context["request"].user)
        return RevisionSerializer(revision).data if revision else None

    def _listed(self, sentence: Sentence) -> QuerySet[Sentence]:
        return filtered_sentences(self.context["request"], sentence.corpus_id)


class SaveSerializer(serializers.Serializer[Any]):
    base = serializers.IntegerField(allow_null=True, min_value=1, max_value=2**62)
    penman = text_field()
    alignments = AlignmentSerializer(many=True)
    tokens = TokenSerializer(many=True, required=False, help_text="Those of the base if left out.")
    state = serializers.ChoiceField(SAVED_STATES, default=State.DONE.value)


class StaleSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    message = serializers.CharField()
    current = SentenceSerializer()


class ParseResultSerializer(serializers.Serializer[Any]):
    job = serializers.UUIDField()
    index = serializers.IntegerField(min_value=0, default=0)
