"""A sentence in its document: its neighbours and metadata, and mending it."""

from collections.abc import Callable
from typing import Any

from django.db import transaction
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrweb.accounts.models import User
from amrweb.accounts.requests import user_of
from amrweb.api.requests import validated
from amrweb.graphs.serializers import GraphViewSerializer
from amrweb.graphs.values import Json
from amrweb.graphs.view import graph_view
from amrweb.jobs.serializers import JobSerializer
from annotation import saving
from annotation.access import get_sentence, visible_revisions
from annotation.api.serializers import ShortSentenceSerializer, described_for
from annotation.documents import mends, metadata
from annotation.documents.api.documents import changes_field
from annotation.documents.work import parse_again
from annotation.models import Role, Sentence
from annotation.schemes.loading import scheme_of
from annotation.team.looks import note_shown


class NeighbourSerializer(ShortSentenceSerializer):
    speaker = serializers.SerializerMethodField()

    class Meta(ShortSentenceSerializer.Meta):
        fields = [*ShortSentenceSerializer.Meta.fields, "starts_paragraph", "speaker"]

    def get_speaker(self, sentence: Sentence) -> str:
        return str(dict(sentence.metadata).get("speaker", ""))


class MendSerializer(serializers.Serializer[Any]):
    kind = serializers.ChoiceField(["text", "split", "join"])
    before = serializers.CharField(allow_blank=True, trim_whitespace=False, help_text="The text that it had.")
    author = serializers.CharField()
    created_at = serializers.CharField()


class ContextSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(allow_null=True, help_text="Of its document.")
    metadata = serializers.DictField(child=serializers.CharField())
    starts_paragraph = serializers.BooleanField()
    mends = MendSerializer(many=True)
    before = NeighbourSerializer(many=True)
    after = NeighbourSerializer(many=True)


class ContextQuerySerializer(serializers.Serializer[Any]):
    around = serializers.IntegerField(min_value=0, max_value=50, default=2, help_text="Sentences on each side.")


class ContextChangeSerializer(serializers.Serializer[Any]):
    metadata = changes_field()
    starts_paragraph = serializers.BooleanField(required=False)


class KnownTextSerializer(serializers.Serializer[Any]):
    known = serializers.CharField(
        allow_blank=True, trim_whitespace=False, help_text="The text that you are changing. If it has another, 409."
    )


class RewordSerializer(KnownTextSerializer):
    text = serializers.CharField(max_length=mends.LONGEST)


class SplitSerializer(KnownTextSerializer):
    offset = serializers.IntegerField(min_value=1, max_value=2**31 - 1, help_text="In code points.")


class JoinSentencesSerializer(KnownTextSerializer):
    next = serializers.IntegerField(help_text="The id of the next sentence of its document. If it is not, 409.")
    space = serializers.BooleanField(default=True, help_text="Put a space between the two texts.")


class MendedSerializer(serializers.Serializer[Any]):
    sentences = ShortSentenceSerializer(many=True)
    job = JobSerializer(allow_null=True, help_text="It parses them again, if they had only a model's suggestion.")


def _context(user: User, sentence: Sentence, around: int) -> Json:
    alike = described_for(user, Sentence.objects.filter(corpus=sentence.corpus_id, document=sentence.document_id))
    context = {
        "name": sentence.document and sentence.document.name,
        "metadata": dict(sentence.metadata),
        "starts_paragraph": sentence.starts_paragraph,
        "mends": sentence.mends,
        "before": list(alike.filter(position__lt=sentence.position).reverse()[:around])[::-1],
        "after": alike.filter(position__gt=sentence.position)[:around],
    }
    return ContextSerializer(context).data


class ContextView(APIView):
    @extend_schema(parameters=[ContextQuerySerializer], responses=ContextSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """The sentences around this one in its document, with its metadata and its earlier texts."""
        around = validated(ContextQuerySerializer, request.query_params)["around"]
        return Response(_context(user_of(request), get_sentence(user_of(request), pk), around))

    @extend_schema(request=ContextChangeSerializer, responses=ContextSerializer)
    def patch(self, request: Request, pk: int) -> Response:
        """Change some of a sentence's metadata, such as its speaker, or whether it begins a paragraph."""
        sentence = get_sentence(user_of(request), pk, Role.ANNOTATOR)
        asked = validated(ContextChangeSerializer, request.data)
        with transaction.atomic():
            saving.lock(sentence)
            sentence = get_object_or_404(Sentence, pk=pk)
            sentence.metadata = metadata.changed(sentence.metadata, asked["metadata"])
            sentence.identifier = dict(sentence.metadata).get("id", "")
            sentence.starts_paragraph = asked.get("starts_paragraph", sentence.starts_paragraph)
            sentence.save(update_fields=["metadata", "identifier", "starts_paragraph"])
        return Response(_context(user_of(request), sentence, 0))


def _mend(
    request: Request,
    pk: int,
    shape: type[KnownTextSerializer],
    change: Callable[[Sentence, User, Json], list[Sentence]],
) -> Response:
    user = user_of(request)
    sentence, asked = get_sentence(user, pk, Role.ANNOTATOR), validated(shape, request.data)
    with transaction.atomic():
        mended = change(sentence, user, asked)
        job = parse_again(user, mended, had_failed=bool(sentence.error))
    sentences = described_for(user, Sentence.objects.filter(pk__in=[each.pk for each in mended]))
    return Response(MendedSerializer({"sentences": sentences, "job": job}).data)


class TextView(APIView):
    @extend_schema(request=RewordSerializer, responses=MendedSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Mend a sentence's text. Its graphs and states stay, and alignments follow their words."""

        def change(sentence: Sentence, user: User, asked: Json) -> list[Sentence]:
            return mends.reword(sentence, user, asked["known"], " ".join(asked["text"].splitlines()))

        return _mend(request, pk, RewordSerializer, change)


class SplitView(APIView):
    @extend_schema(request=SplitSerializer, responses=MendedSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Split a sentence in two. Each graph is cut where its words part, and people's become drafts."""

        def change(sentence: Sentence, user: User, asked: Json) -> list[Sentence]:
            return mends.split(sentence, user, asked["known"], asked["offset"])

        return _mend(request, pk, SplitSerializer, change)


class JoinView(APIView):
    @extend_schema(request=JoinSentencesSerializer, responses=MendedSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Join a sentence and the next. Each person's two graphs become one draft, under multi-sentence."""

        def change(sentence: Sentence, user: User, asked: Json) -> list[Sentence]:
            return mends.join(sentence, user, asked["known"], asked["next"], " " if asked["space"] else "")

        return _mend(request, pk, JoinSentencesSerializer, change)


class FittedView(APIView):
    @extend_schema(responses=GraphViewSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """A revision's graph view, moved onto the text that its sentence has now."""
        revision = get_object_or_404(visible_revisions(user_of(request)), pk=pk)
        note_shown(user_of(request), [pk])
        sentence = revision.annotation.sentence
        return Response(graph_view(saving.fitted(revision.record(), sentence), scheme_of(sentence.corpus)))
