"""The routes that retrain, and that list and activate model versions."""

from typing import Any

from django.db.models import Count, Q, QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView, RetrieveAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrweb import engines
from amrweb.api.errors import Conflict
from amrweb.api.paging import Pages
from amrweb.api.requests import CommaSeparated, IsAdministrator, user_of, validated
from amrweb.jobs.models import Queue, Worker
from amrweb.training import starting
from amrweb.training.models import ModelVersion, TrainingRun
from amrweb.training.serializers import RunSerializer, VersionSerializer
from annotation.models import CORRECTED, Corpus, State

_RUNS = TrainingRun.objects.select_related("job__owner").prefetch_related("corpora", "bases__run", "versions")


def _corpus_id() -> serializers.IntegerField:
    return serializers.IntegerField(min_value=1, max_value=2**62)


class StatusFilterSerializer(serializers.Serializer[Any]):
    corpora = CommaSeparated(_corpus_id(), help_text="Corpus ids joined by commas. All if left out.")


class CorpusCorrectionsSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    name = serializers.CharField()
    corrected = serializers.IntegerField()
    drafts = serializers.IntegerField()


class TrainingStatusSerializer(serializers.Serializer[Any]):
    corrected = serializers.IntegerField()
    new = serializers.IntegerField()
    drafts = serializers.IntegerField()
    can_train = serializers.BooleanField()
    obstacle = serializers.CharField(allow_blank=True)
    missing_extra = serializers.BooleanField()
    worker_alive = serializers.BooleanField()
    run = RunSerializer(allow_null=True)
    corpora = CorpusCorrectionsSerializer(many=True)


class NewRunSerializer(serializers.Serializer[Any]):
    corpora = serializers.ListField(child=_corpus_id(), required=False, allow_empty=False)
    tasks = serializers.ListField(child=serializers.ChoiceField(starting.TASKS), required=False, allow_empty=False)
    include_drafts = serializers.BooleanField(default=False)
    from_shipped = serializers.BooleanField(default=False)
    activate = serializers.BooleanField(default=False)


class VersionFilterSerializer(serializers.Serializer[Any]):
    task = serializers.CharField(required=False)


def _chosen_corpora(request: Request, ids: list[int] | None) -> QuerySet[Corpus]:
    corpora = Corpus.objects.open_to(user_of(request))
    if not ids:
        return corpora
    if unknown := set(ids).difference(corpora.values_list("pk", flat=True)):
        raise serializers.ValidationError({"corpora": f"There is no corpus {min(unknown)}."})
    return corpora.filter(pk__in=ids)


class StatusView(APIView):
    permission_classes = [IsAdministrator]

    @extend_schema(parameters=[StatusFilterSerializer], responses=TrainingStatusSerializer)
    def get(self, request: Request) -> Response:
        """What a run would learn from, and whether one can start."""
        corpora = _chosen_corpora(request, validated(StatusFilterSerializer, request.query_params).get("corpora"))
        counts = list(
            corpora.annotate(
                corrected=Count("sentences", filter=Q(sentences__state__in=CORRECTED)),
                drafts=Count("sentences", filter=Q(sentences__state=State.DRAFT)),
            )
            .order_by("name", "pk")
            .values("id", "name", "corrected", "drafts")
        )
        new = starting.training_sentences(corpora)
        if last_run := ModelVersion.active_for("parse").run:
            new = new.exclude(current__in=last_run.revisions.all())
        obstacle = starting.obstacle(corpora)
        status = {
            "corrected": sum(corpus["corrected"] for corpus in counts),
            "new": new.count(),
            "drafts": sum(corpus["drafts"] for corpus in counts),
            "can_train": not obstacle,
            "obstacle": obstacle,
            "missing_extra": starting.missing_extra(),
            "worker_alive": Queue.LONG in Worker.objects.live_queues(),
            "run": starting.unfinished_run(),
            "corpora": counts,
        }
        return Response(TrainingStatusSerializer(status).data)


class RunListView(ListAPIView[TrainingRun]):
    """Retrainings, newest first."""

    permission_classes = [IsAdministrator]
    queryset = _RUNS
    serializer_class = RunSerializer
    pagination_class = Pages

    @extend_schema(request=NewRunSerializer, responses={201: RunSerializer})
    def post(self, request: Request) -> Response:
        """Train onward from the active models on the corrected sentences."""
        options = validated(NewRunSerializer, request.data)
        run = starting.start_run(user_of(request), _chosen_corpora(request, options.pop("corpora", None)), **options)
        return Response(RunSerializer(_RUNS.get(pk=run.pk)).data, status=201)


class RunView(RetrieveAPIView[TrainingRun]):
    """A retraining, with its progress."""

    permission_classes = [IsAdministrator]
    queryset = _RUNS
    serializer_class = RunSerializer


class ActivateRunView(APIView):
    permission_classes = [IsAdministrator]

    @extend_schema(request=None, responses=RunSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Activate every version that a run made."""
        run = get_object_or_404(_RUNS, pk=pk)
        if not run.job.finished or not run.versions.exists():
            raise Conflict("This run made no model" if run.job.finished else "This run has not finished yet")
        run.activate()
        return Response(RunSerializer(_RUNS.get(pk=pk)).data)


class VersionListView(APIView):
    @extend_schema(parameters=[VersionFilterSerializer], responses=VersionSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Every model version, newest first."""
        for entry in engines.ENGINES:
            ModelVersion.shipped_for(entry.task, entry.name)
        filters = validated(VersionFilterSerializer, request.query_params)
        return Response(VersionSerializer(ModelVersion.objects.filter(**filters).select_related("run"), many=True).data)


class ActivateVersionView(APIView):
    permission_classes = [IsAdministrator]

    @extend_schema(request=None, responses=VersionSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Use this version from the next job on."""
        version = get_object_or_404(ModelVersion, pk=pk)
        version.activate()
        return Response(VersionSerializer(version).data)
