"""The routes that compare two versions, and show a report's sentences."""

from typing import Any

from django.db.models import F, QuerySet
from django.db.models.functions import Abs
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView, RetrieveAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrcore.formats import read_graph
from amrcore.record import Record
from amrweb.accounts.requests import IsAdministrator, user_of
from amrweb.api.paging import Pages
from amrweb.api.requests import validated
from amrweb.graphs.serializers import GraphViewSerializer
from amrweb.graphs.values import Json, alignments_from_json, sentence_from_json
from amrweb.graphs.view import graph_view
from amrweb.jobs.serializers import SUBMITTED, WaitSerializer, patience, submitted
from amrweb.training.api.runs import chosen_corpora
from amrweb.training.models import Report, ReportRow
from amrweb.training.serializers import ReportSerializer
from amrweb.training.starting import submit_once
from amrweb.versions.models import ModelVersion
from amrweb.versions.serializers import id_field
from amrweb.versions.serving import require_undeleted
from annotation.access import visible_revisions
from annotation.team.api.comparisons import DifferenceSerializer, difference_to_json
from annotation.team.looks import note_shown

CHANGES = ["better", "worse", "same"]


class CompareVersionsSerializer(serializers.Serializer[Any]):
    old = id_field()
    new = id_field()
    corpora = serializers.ListField(child=id_field(), required=False, allow_empty=False, max_length=1000)
    reviewed_only = serializers.BooleanField(default=False)

    def validate(self, attrs: Json) -> Json:
        tasks = ModelVersion.objects.filter(pk__in=[attrs["old"], attrs["new"]]).values_list("task", flat=True)
        if len(tasks) != 2 or len(set(tasks)) != 1:
            raise serializers.ValidationError("Choose two different versions of one task.")
        return attrs


class RowFilterSerializer(serializers.Serializer[Any]):
    change = serializers.ChoiceField(CHANGES, required=False)


class ReportRowSerializer(serializers.ModelSerializer[ReportRow]):
    sentence = serializers.IntegerField(source="revision.annotation.sentence_id")
    text = serializers.CharField(source="revision.annotation.sentence.text")

    class Meta:
        model = ReportRow
        fields = ["id", "sentence", "revision", "text", "old_score", "new_score"]


class OutputSerializer(serializers.Serializer[Any]):
    view = GraphViewSerializer(allow_null=True)
    text = serializers.CharField(allow_null=True)
    error = serializers.CharField(allow_null=True)
    difference = DifferenceSerializer(allow_null=True, help_text="From the corrected graph, which is second.")


class ReportSentenceSerializer(serializers.Serializer[Any]):
    corrected = GraphViewSerializer()
    old = OutputSerializer()
    new = OutputSerializer()
    difference = DifferenceSerializer(allow_null=True, help_text="Old is first, and new second.")


def _rows(request: Request, pk: int) -> QuerySet[ReportRow]:
    """An administrator who annotates blind must not find a colleague's graph here."""
    rows = get_object_or_404(Report, pk=pk).rows.filter(revision__in=visible_revisions(user_of(request)).values("pk"))
    return rows.select_related("revision__annotation__sentence")


class ComparisonListView(ListAPIView[Report]):
    """The comparisons that were asked for apart from any run, newest first."""

    permission_classes = [IsAdministrator]
    queryset = Report.objects.filter(run=None, held_out=True).select_related("old", "new").order_by("-pk")
    serializer_class = ReportSerializer
    pagination_class = Pages

    @extend_schema(request=CompareVersionsSerializer, parameters=[WaitSerializer], responses=SUBMITTED)
    def post(self, request: Request) -> Response:
        """Compare two versions on the held-out sentences that neither has learnt. The result names the report."""
        asked, seconds = validated(CompareVersionsSerializer, request.data), patience(request)
        for version in ModelVersion.objects.filter(pk__in=[asked["old"], asked["new"]]):
            require_undeleted(version)
        asked["corpora"] = sorted(chosen_corpora(request, asked.get("corpora")).values_list("pk", flat=True))
        return submitted(submit_once("compare-versions", user_of(request), asked), seconds)


class ReportView(RetrieveAPIView[Report]):
    """Two versions' scores on the same sentences, with the paired test."""

    permission_classes = [IsAdministrator]
    queryset = Report.objects.all()
    serializer_class = ReportSerializer


@extend_schema(parameters=[RowFilterSerializer])
class RowListView(ListAPIView[ReportRow]):
    """A report's sentences, those that changed most first."""

    permission_classes = [IsAdministrator]
    queryset = ReportRow.objects.none()
    serializer_class = ReportRowSerializer
    pagination_class = Pages

    def get_queryset(self) -> QuerySet[ReportRow]:
        rows = _rows(self.request, self.kwargs["pk"]).defer("old_output", "new_output")
        if change := validated(RowFilterSerializer, self.request.query_params).get("change"):
            lookup = {"better": "gt", "worse": "lt", "same": "exact"}[change]
            rows = rows.filter(**{f"new_score__{lookup}": F("old_score")})
        return rows.order_by(Abs(F("new_score") - F("old_score")).desc(), "new_score", "pk")


class RowView(APIView):
    permission_classes = [IsAdministrator]

    @extend_schema(responses=ReportSentenceSerializer)
    def get(self, request: Request, pk: int, row: int) -> Response:
        """What the two versions made of a sentence, beside its corrected graph."""
        found = get_object_or_404(_rows(request, pk), pk=row)
        note_shown(user_of(request), [found.revision_id])
        corrected = found.revision.record()
        old, new = (output_record(output, corrected) for output in (found.old_output, found.new_output))
        return Response(
            {
                "corrected": graph_view(corrected),
                "old": _output(found.old_output, old, corrected),
                "new": _output(found.new_output, new, corrected),
                "difference": difference_to_json(old, new) if old and new else None,
            }
        )


def output_record(output: Json, corrected: Record) -> Record | None:
    if "penman" not in output:
        return None
    sentence = sentence_from_json(corrected.require_sentence().text, output["tokens"])
    return Record(read_graph(output["penman"]), sentence, alignments_from_json(output["alignments"]))


def _output(output: Json, record: Record | None, corrected: Record) -> Json:
    return {
        "view": graph_view(record) if record else None,
        "text": output.get("text"),
        "error": output.get("error"),
        "difference": difference_to_json(record, corrected) if record else None,
    }
