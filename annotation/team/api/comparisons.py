"""The annotations of a sentence, and two of them side by side."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from django.db.models import Exists, F, OuterRef, Q
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrcore.difference import CHANGED, ONLY, SAME, Pair, compare
from amrcore.errors import InputError
from amrcore.record import Record
from amrweb.accounts.requests import user_of
from amrweb.graphs.serializers import EdgeSerializer
from amrweb.graphs.values import Json, edge_to_json
from annotation.access import get_sentence, seen_by, visible_revisions
from annotation.api.serializers import RevisionSerializer, ShortRevisionSerializer
from annotation.models import Annotation, Sentence, State
from annotation.team.looks import note_shown
from annotation.team.reviews import says_the_same

STATUSES = [SAME, CHANGED, ONLY]
_Part = TypeVar("_Part")


class AnnotationSerializer(ShortRevisionSerializer):
    standing = serializers.BooleanField(source="stands", help_text="It is the revision of its annotation that counts.")
    blind = serializers.BooleanField(help_text="It is what its annotator handed in blind.")
    counts = serializers.BooleanField(help_text="It is the revision that counts for the sentence.")
    chosen = serializers.BooleanField(help_text="The review that counts says the same, and is another revision.")

    class Meta(ShortRevisionSerializer.Meta):
        fields = [*ShortRevisionSerializer.Meta.fields, "standing", "blind", "counts", "chosen"]


class NodePairSerializer(serializers.Serializer[Any]):
    first = serializers.CharField(allow_null=True)
    second = serializers.CharField(allow_null=True)
    status = serializers.ChoiceField(STATUSES)


class EdgePairSerializer(serializers.Serializer[Any]):
    first = EdgeSerializer(allow_null=True)
    second = EdgeSerializer(allow_null=True)
    status = serializers.ChoiceField(STATUSES)


class AlignmentPairSerializer(serializers.Serializer[Any]):
    first = serializers.IntegerField(allow_null=True)
    second = serializers.IntegerField(allow_null=True)
    status = serializers.ChoiceField(STATUSES)


class DifferenceSerializer(serializers.Serializer[Any]):
    nodes = NodePairSerializer(many=True)
    edges = EdgePairSerializer(many=True)
    alignments = AlignmentPairSerializer(many=True)
    same_top = serializers.BooleanField()
    smatch = serializers.FloatField()
    alignment_f1 = serializers.FloatField(allow_null=True)


class ComparisonSerializer(serializers.Serializer[Any]):
    first = RevisionSerializer()
    second = RevisionSerializer()
    difference = DifferenceSerializer()


class AnnotationListView(APIView):
    @extend_schema(responses=AnnotationSerializer(many=True))
    def get(self, request: Request, pk: int) -> Response:
        """The revisions worth comparing: the one that counts of each annotation, and the one that agreement scores."""
        user = user_of(request)
        sentence = get_sentence(user, pk)
        annotations = Annotation.objects.filter(sentence=sentence)
        wanted = Q(pk__in=annotations.values("standing")) | Q(pk__in=annotations.values("submitted"))
        revisions: list[Any] = list(
            visible_revisions(user)
            .filter(wanted)
            .annotate(
                stands=Exists(annotations.filter(standing=OuterRef("pk"))),
                blind=Exists(annotations.filter(submitted=OuterRef("pk"), sealed=True)),
            )
            .order_by(F("annotation__annotator__username").asc(nulls_last=True), "-pk")
        )
        counting = seen_by(user, Sentence.objects.filter(pk=pk)).values_list("shown_revision", flat=True).first()
        review = next((each for each in revisions if each.pk == counting and each.state == State.REVIEWED), None)
        for revision in revisions:
            revision.counts = revision.pk == counting
            revision.chosen = review is not None and revision != review and says_the_same(revision, review)
        return Response(AnnotationSerializer(revisions, many=True).data)


class ComparisonView(APIView):
    @extend_schema(responses=ComparisonSerializer)
    def get(self, request: Request, pk: int, other: int) -> Response:
        """Two revisions of a sentence with their views, and their nodes, edges and alignments in pairs."""
        first, second = (get_object_or_404(visible_revisions(user_of(request)), pk=each) for each in (pk, other))
        if first.annotation.sentence_id != second.annotation.sentence_id:
            raise InputError(f"Revisions {pk} and {other} belong to different sentences")
        note_shown(user_of(request), [pk, other])
        difference = difference_to_json(first.record(), second.record())
        return Response(ComparisonSerializer({"first": first, "second": second, "difference": difference}).data)


def difference_to_json(first: Record, second: Record) -> Json:
    difference = compare(first, second)
    return {
        "nodes": _pairs(difference.nodes, str, str),
        "edges": _pairs(difference.edges, edge_to_json, edge_to_json),
        "alignments": _pairs(difference.alignments, first.alignments.index, second.alignments.index),
        "same_top": difference.same_top,
        "smatch": difference.smatch.f1,
        "alignment_f1": None if difference.spans.empty else difference.spans.f1,
    }


def _pairs(
    pairs: Iterable[Pair[_Part]], own: Callable[[_Part], object], other: Callable[[_Part], object]
) -> list[Json]:
    return [
        {
            "first": None if pair.first is None else own(pair.first),
            "second": None if pair.second is None else other(pair.second),
            "status": pair.status,
        }
        for pair in pairs
    ]
