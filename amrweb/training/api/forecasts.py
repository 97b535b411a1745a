"""The routes that show which suggestions a run's new parser would change."""

from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrweb.accounts.requests import IsAdministrator, user_of
from amrweb.graphs.serializers import GraphViewSerializer
from amrweb.graphs.values import Json
from amrweb.graphs.view import graph_view
from amrweb.suggestions.wording import ChangeSerializer, NamedSentenceSerializer, named
from amrweb.training.api.reports import output_record
from amrweb.training.models import Forecast, ForecastRow, Report
from annotation.access import blind_sentences
from annotation.schemes.loading import scheme_of
from annotation.search.serializers import MarkSerializer
from annotation.team.api.comparisons import DifferenceSerializer, difference_to_json


class ForeseenSentenceSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(help_text="For the route that shows both graphs.")
    sentence = NamedSentenceSerializer()
    corpus_name = serializers.CharField()
    marks = MarkSerializer(many=True)


class ForeseenChangeSerializer(ChangeSerializer):
    sentences = ForeseenSentenceSerializer(many=True)


class ForecastSerializer(serializers.Serializer[Any]):
    untouched = serializers.IntegerField(help_text="How many untouched suggestions of this engine there were.")
    checked = serializers.IntegerField(help_text="How many of them the new version has parsed.")
    changed = serializers.IntegerField(help_text="How many of those would change.")
    changes = ForeseenChangeSerializer(many=True, help_text="Those in the most sentences first.")


class ForeseenGraphsSerializer(serializers.Serializer[Any]):
    old = GraphViewSerializer()
    new = GraphViewSerializer()
    difference = DifferenceSerializer()


def _rows(request: Request, pk: int) -> QuerySet[ForecastRow]:
    """The new parser may have learnt a colleague's graph for a sentence that is to be annotated blind."""
    rows = ForecastRow.objects.filter(forecast=pk).select_related("revision__annotation__sentence__corpus")
    return rows.exclude(revision__annotation__sentence__in=blind_sentences(user_of(request)).values("pk"))


class ForecastView(APIView):
    permission_classes = [IsAdministrator]

    @extend_schema(responses=ForecastSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """The untouched suggestions that a run's new parser would change, grouped by change."""
        forecast = Forecast.objects.filter(report=get_object_or_404(Report, pk=pk)).first()
        rows = list(_rows(request, pk).defer("output").order_by("pk"))
        groups: dict[object, Json] = {}
        for row in rows:
            sentence = row.revision.annotation.sentence
            for change in row.changes:
                first = change["group"] | {"words": change["words"], "sentences": {}}
                group = groups.setdefault(tuple(sorted(change["group"].items())), first)
                entry = {"id": row.pk, "sentence": named(sentence), "corpus_name": sentence.corpus.name, "marks": []}
                marks = group["sentences"].setdefault(row.pk, entry)["marks"]
                marks[:] = sorted([*marks, *change["marks"]], key=lambda mark: mark["start"])
        changes = [group | {"sentences": list(group["sentences"].values())} for group in groups.values()]
        changes.sort(key=lambda group: -len(group["sentences"]))
        counts = {name: getattr(forecast, name, 0) for name in ("untouched", "checked")}
        return Response({**counts, "changed": len(rows), "changes": changes})


class ForecastRowView(APIView):
    permission_classes = [IsAdministrator]

    @extend_schema(operation_id="training_reports_suggestion_retrieve", responses=ForeseenGraphsSerializer)
    def get(self, request: Request, pk: int, row: int) -> Response:
        """A suggestion, beside what the new parser would put in its place."""
        found = get_object_or_404(_rows(request, pk), pk=row)
        old, scheme = found.revision.record(), scheme_of(found.revision.annotation.sentence.corpus)
        new = output_record(found.output, old)
        assert new is not None
        views = {"old": graph_view(old, scheme), "new": graph_view(new, scheme)}
        return Response({**views, "difference": difference_to_json(old, new)})
