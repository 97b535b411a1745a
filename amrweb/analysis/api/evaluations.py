"""Starting, listing and deleting evaluations."""

from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied, RequestDataTooBig
from django.db import transaction
from django.db.models import Count
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrcore.errors import InputError
from amrweb import engines
from amrweb.accounts.models import User
from amrweb.accounts.requests import user_of
from amrweb.analysis.headlines import headline_for
from amrweb.analysis.models import Evaluation, EvaluationQuerySet, Task
from amrweb.analysis.starting import corrected_work, start_evaluation
from amrweb.api.paging import Pages
from amrweb.api.parsers import JsonParser
from amrweb.api.requests import OneFile, validated
from amrweb.graphs.values import Json
from amrweb.jobs.serializers import JobSerializer, WaitSerializer, patience, wait_for
from amrweb.versions.models import ModelVersion
from amrweb.versions.serializers import ShortVersionSerializer
from amrweb.versions.serving import require_undeleted, serving
from annotation.access import get_corpus
from annotation.models import Corpus, Role, State


def id_field(**options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=1, max_value=2**62, **options)


class HeadlineSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    title = serializers.CharField()
    scale = serializers.IntegerField()
    value = serializers.FloatField(allow_null=True)
    sentences = serializers.IntegerField()


class EvaluationSerializer(serializers.ModelSerializer[Evaluation]):
    corpus_name = serializers.CharField(source="corpus.name")
    version = ShortVersionSerializer(allow_null=True)
    parser = ShortVersionSerializer(allow_null=True, help_text="It reads generated sentences back.")
    annotator = serializers.CharField(source="annotator.username", allow_null=True)
    gold_annotator = serializers.CharField(source="gold_annotator.username", allow_null=True)
    author = serializers.CharField(source="job.owner.username", allow_null=True)
    notes = serializers.ListField(child=serializers.CharField())
    score = serializers.SerializerMethodField()
    may_delete = serializers.SerializerMethodField()
    job = JobSerializer()

    class Meta:
        model = Evaluation
        fields = [
            *("id", "label", "name", "task", "corpus", "corpus_name", "version", "annotator", "file_name", "parser"),
            *("gold_annotator", "reviewed_only", "score", "notes", "author", "may_delete", "job", "created_at"),
        ]

    @extend_schema_field(HeadlineSerializer(allow_null=True))
    def get_score(self, evaluation: Evaluation) -> Json | None:
        """It is of all the sentences that are left, and so not for a reader to whom some are blind."""
        return headline_for(user_of(self.context["request"]), evaluation)

    def get_may_delete(self, evaluation: Evaluation) -> bool:
        return _may_delete(user_of(self.context["request"]), evaluation)


class NewEvaluationSerializer(serializers.Serializer[Any]):
    corpus = id_field()
    version = id_field(required=False, help_text="A model version of any parser, generator or aligner.")
    annotator = serializers.CharField(required=False, help_text="A username.")
    file = OneFile(required=False, help_text="An AMR file, or generated sentences, one on each line.")
    task = serializers.ChoiceField(Task.choices, default=Task.PARSE.value, help_text="What the file's maker did.")
    gold_annotator = serializers.CharField(required=False, help_text="Take the gold graphs from this person alone.")
    reviewed_only = serializers.BooleanField(default=False, help_text="Done sentences are not gold.")

    def validate(self, attrs: Json) -> Json:
        if sum(source in attrs for source in ("version", "annotator", "file")) != 1:
            raise serializers.ValidationError("Send one of a version, an annotator and a file.")
        if "annotator" in attrs and attrs["task"] != Task.PARSE:
            raise serializers.ValidationError({"task": "An annotator's graphs are evaluated as parses."})
        return attrs


class EvaluationFilterSerializer(serializers.Serializer[Any]):
    corpus = id_field(required=False)
    task = serializers.ChoiceField(Task.choices, required=False)
    version = id_field(required=False)


class GoldAnnotatorSerializer(serializers.Serializer[Any]):
    username = serializers.CharField()
    sentences = serializers.IntegerField()


class GoldSerializer(serializers.Serializer[Any]):
    corrected = serializers.IntegerField(help_text="Sentences that are done or reviewed.")
    reviewed = serializers.IntegerField()
    annotators = GoldAnnotatorSerializer(many=True)


def _may_delete(user: User, evaluation: Evaluation) -> bool:
    return evaluation.job.owner == user or evaluation.corpus.role_of(user) == Role.MANAGER


def _person(user: User, corpus: Corpus, username: str | None) -> User | None:
    if username is None:
        return None
    person = User.objects.filter(username=username, pk__in=corrected_work(user, corpus).values("annotator")).first()
    if person is None:
        raise InputError(f"Nobody called {username} has finished a sentence of {corpus.name}")
    return person


def _evaluable(user: User) -> list[ModelVersion]:
    entries = [entry for entry in engines.specs() if entry.amr and entry.task in Task.values]
    for entry in entries:
        ModelVersion.shipped_for(entry.task, entry.name)
    versions = list(ModelVersion.objects.open_to(user).undeleted())
    return [each for entry in entries for each in versions if (each.task, each.engine) == (entry.task, entry.name)]


def _described(user: User, asked: Json) -> Evaluation:
    corpus = get_corpus(user, asked["corpus"], Role.ANNOTATOR)
    version = get_object_or_404(ModelVersion.objects.open_to(user), pk=asked["version"]) if "version" in asked else None
    task = version.task if version else asked["task"]
    if version and require_undeleted(version) not in _evaluable(user):
        raise InputError(f"Only engines for AMR can be evaluated here, not {version}")
    return Evaluation(
        corpus=corpus,
        task=task,
        version=version,
        annotator=_person(user, corpus, asked.get("annotator")),
        file_name=asked["file"].name[:255] if "file" in asked else "",
        parser=serving("parse", corpus=corpus, user=user) if task == Task.GENERATE else None,
        gold_annotator=_person(user, corpus, asked.get("gold_annotator")),
        reviewed_only=asked["reviewed_only"],
    )


def _shown(request: Request, pk: int, status: int = 200) -> Response:
    evaluation = get_object_or_404(Evaluation.objects.open_to(user_of(request)), pk=pk)
    return Response(EvaluationSerializer(evaluation, context={"request": request}).data, status=status)


class EvaluationListView(ListAPIView[Evaluation]):
    queryset = Evaluation.objects.none()
    serializer_class = EvaluationSerializer
    pagination_class = Pages
    parser_classes = [JsonParser, MultiPartParser]

    def get_queryset(self) -> EvaluationQuerySet:
        filters = validated(EvaluationFilterSerializer, self.request.query_params)
        return Evaluation.objects.open_to(user_of(self.request)).filter(**filters)

    @extend_schema(parameters=[EvaluationFilterSerializer])
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """The evaluations that you may see, newest first."""
        return super().get(request, *args, **kwargs)

    @extend_schema(request=NewEvaluationSerializer, parameters=[WaitSerializer], responses={201: EvaluationSerializer})
    def post(self, request: Request) -> Response:
        """Evaluate a model version, an annotator or a file against a corpus's gold graphs as they are now."""
        asked, seconds = validated(NewEvaluationSerializer, request.data), patience(request)
        evaluation = _described(user_of(request), asked)
        if "file" in asked and asked["file"].size > settings.AMRWEB_MAX_UPLOAD_BYTES:
            raise RequestDataTooBig
        evaluation = start_evaluation(user_of(request), evaluation, asked.get("file"))
        wait_for(evaluation.job, seconds)
        return _shown(request, evaluation.pk, status=201)


class EvaluationView(APIView):
    @extend_schema(parameters=[WaitSerializer], responses=EvaluationSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """An evaluation, with its job."""
        wait_for(get_object_or_404(Evaluation.objects.open_to(user_of(request)), pk=pk).job, patience(request))
        return _shown(request, pk)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        """Delete an evaluation, and stop its job."""
        evaluation = get_object_or_404(Evaluation.objects.open_to(user_of(request)), pk=pk)
        if not _may_delete(user_of(request), evaluation):
            raise PermissionDenied("Only whoever started an evaluation, or a manager of its corpus, may delete it")
        with transaction.atomic():
            evaluation.job.cancel()
            evaluation.delete()
        return Response(status=204)


class EvaluableView(APIView):
    @extend_schema(responses=ShortVersionSerializer(many=True))
    def get(self, request: Request) -> Response:
        """The model versions that you can evaluate, by engine and newest first."""
        return Response(ShortVersionSerializer(_evaluable(user_of(request)), many=True).data)


class GoldView(APIView):
    @extend_schema(responses=GoldSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """How many gold sentences a corpus has, and whose they are."""
        work = corrected_work(user_of(request), get_corpus(user_of(request), pk))
        people = work.values_list("annotator__username").annotate(Count("pk")).order_by("annotator__username")
        return Response(
            {
                "corrected": work.values("sentence").distinct().count(),
                "reviewed": work.filter(standing__state=State.REVIEWED).values("sentence").distinct().count(),
                "annotators": [{"username": username, "sentences": count} for username, count in people],
            }
        )
