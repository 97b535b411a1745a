"""An evaluation's report, the sentences behind its numbers, and its export."""

import json

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.http import content_disposition_header
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrcore.analysis import draw_errors, span_pairs, word_diff
from amrcore.errors import AmrError
from amrcore.record import Record
from amrweb.accounts.requests import user_of
from amrweb.analysis import exporting, storing
from amrweb.analysis.api import shapes
from amrweb.analysis.api.evaluations import EvaluationSerializer
from amrweb.analysis.listing import Selection
from amrweb.analysis.models import Outcome, Task
from amrweb.analysis.reading import Reading, Row, finished_evaluation
from amrweb.api.paging import Pages
from amrweb.api.requests import validated
from amrweb.graphs.values import Json
from annotation.api.exchange import ErrorsAsJson
from annotation.models import Revision
from annotation.team.looks import note_shown

_MOST_ROWS = 100


def _reading(request: Request, pk: int, asked: Json) -> Reading:
    return Reading(user_of(request), pk, asked.pop("second", None), unseen=asked.pop("unseen"))


def _report(request: Request, reading: Reading) -> Json:
    evaluations = EvaluationSerializer(reading.evaluations, many=True, context={"request": request}).data
    return {"evaluations": evaluations, **reading.report()}


class AnalysisView(APIView):
    @extend_schema(parameters=[shapes.ReadingQuerySerializer], responses=shapes.AnalysisSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """Scores, groups by length and size, and the 100 commonest facts of each kind. Those of roles are all there."""
        report = _report(request, _reading(request, pk, validated(shapes.ReadingQuerySerializer, request.query_params)))
        facts = {
            kind: table if kind.endswith("_role") else {**table, "rows": table["rows"][:_MOST_ROWS]}
            for kind, table in report["facts"].items()
        }
        return Response({**report, "facts": facts})


class OutcomeListView(ListAPIView[Outcome]):
    queryset = Outcome.objects.none()
    serializer_class = shapes.ListedOutcomeSerializer
    pagination_class = Pages

    @extend_schema(parameters=[shapes.SelectionSerializer])
    def get(self, request: Request, pk: int) -> Response:
        """The sentences behind a number of the report, worst first."""
        asked = validated(shapes.SelectionSerializer, request.query_params)
        reading, selection = _reading(request, pk, asked), Selection(**asked)
        rows = selection.of(reading.rows([selection.score] if selection.score else []))
        page: list[Row] = self.paginate_queryset(rows) or []
        return self.get_paginated_response([selection.describe(row) for row in page])


class OutcomeView(APIView):
    @extend_schema(responses=shapes.OutcomeSerializer)
    def get(self, request: Request, pk: int, sentence: int) -> Response:
        """One sentence's prediction against its gold: as a picture, and as words or spans where the task has them."""
        evaluation = finished_evaluation(user_of(request), pk)
        outcome = get_object_or_404(evaluation.outcomes.visible_to(user_of(request)), sentence=sentence)
        assert outcome.findings is not None  # a finished evaluation keeps no others
        note_shown(user_of(request), [pk for pk in (outcome.gold_id, outcome.work_id) if pk])
        findings = storing.findings_from_json(outcome.findings, evaluation.signatures)
        predicted, gold = storing.record_from_json(outcome.output), outcome.gold.record()
        words = word_diff(findings.text or "", outcome.sentence.text) if evaluation.task == Task.GENERATE else []
        spans = span_pairs(predicted, gold) if evaluation.task == Task.ALIGN else []
        return Response(
            {
                "sentence": outcome.sentence_id,
                "gold": outcome.gold.penman,
                "gold_revision": outcome.gold_id,
                "gold_changed": outcome.gold.annotation.standing_id != outcome.gold_id,
                "penman": outcome.output["penman"] if outcome.output else None,
                "text": findings.text,
                "error": findings.error,
                "scores": {name: findings.value(name) for name in findings.scores},
                "facts": [fact._asdict() for fact in findings.facts],
                **({"svg": "", "svg_error": None} if evaluation.task == Task.ALIGN else _picture(predicted, gold)),
                "words": [stretch._asdict() for stretch in words],
                "spans": [
                    {"status": status, "gold": wanted and wanted._asdict(), "predicted": found and found._asdict()}
                    for status, wanted, found in spans
                ],
            }
        )


def _picture(predicted: Record | None, gold: Record) -> Json:
    try:
        return {"svg": draw_errors(predicted, gold), "svg_error": None}
    except AmrError as error:
        return {"svg": "", "svg_error": str(error)}


class AnalysisExportView(APIView):
    content_negotiation_class = ErrorsAsJson

    @extend_schema(
        parameters=[shapes.ReportExportSerializer],
        responses={(200, "application/json"): OpenApiTypes.OBJECT, (200, "text/csv"): OpenApiTypes.STR},
    )
    def get(self, request: Request, pk: int) -> HttpResponse:
        """The whole report with every sentence as JSON, or one table of it as CSV."""
        asked = validated(shapes.ReportExportSerializer, request.query_params)
        reading = _reading(request, pk, asked)
        if asked["format"] != "csv" or asked["table"] == "sentences":
            shown = Outcome.objects.visible_to(user_of(request)).filter(evaluation__in=reading.evaluations)
            for side in ("gold", "work"):
                note_shown(user_of(request), Revision.objects.filter(pk__in=shown.values(side)))
        name = "evaluation-" + "-and-".join(str(each.pk) for each in reading.evaluations)
        if asked["format"] == "csv":
            response = HttpResponse(exporting.as_csv(reading, asked["table"]), content_type="text/csv; charset=utf-8")
            name += f"-{asked['table']}"
        else:
            everything = {"report": _report(request, reading), "sentences": exporting.sentences_as_json(reading)}
            response = HttpResponse(json.dumps(everything, ensure_ascii=False), content_type="application/json")
        response["Content-Disposition"] = content_disposition_header(True, f"{name}.{asked['format']}") or "attachment"
        return response
