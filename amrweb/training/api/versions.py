"""The routes that list, activate, share, download and upload model versions, and refresh what older ones suggested."""

from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.http import StreamingHttpResponse
from django.shortcuts import get_object_or_404
from django.utils.http import content_disposition_header
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrweb import engines
from amrweb.api.errors import Conflict
from amrweb.api.parsers import JsonParser
from amrweb.api.requests import IsAdministrator, user_of, validated
from amrweb.jobs.dispatch import submit
from amrweb.jobs.serializers import SUBMITTED, JobSerializer, WaitSerializer, patience, submitted
from amrweb.training import refreshing, serving
from amrweb.training.api.runs import WhereActiveSerializer, chosen_corpus
from amrweb.training.models import ModelVersion, Source
from amrweb.training.serializers import NamedCorpusSerializer, VersionSerializer, described, id_field
from amrweb.training.uploading import archive_of
from annotation.api.exchange import ErrorsAsJson
from annotation.models import Corpus


class VersionFilterSerializer(serializers.Serializer[Any]):
    task = serializers.CharField(required=False)


class SharingSerializer(serializers.Serializer[Any]):
    shared = serializers.BooleanField()


class UploadSerializer(serializers.Serializer[Any]):
    file = serializers.FileField(help_text="A ZIP archive of a model folder.")
    shared = serializers.BooleanField(default=False)
    corpus = id_field(default=None, allow_null=True, help_text="Open it to this corpus's members.")


class StaleSuggestionsSerializer(serializers.Serializer[Any]):
    corpus = NamedCorpusSerializer()
    engine = serializers.CharField()
    sentences = serializers.IntegerField()


def _shown(request: Request, version: ModelVersion) -> Response:
    return Response(VersionSerializer(version, context={"request": request}).data)


def _scope(request: Request) -> Corpus | None:
    return chosen_corpus(request, validated(WhereActiveSerializer, request.data).get("corpus"))


class VersionListView(APIView):
    @extend_schema(parameters=[VersionFilterSerializer], responses=VersionSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Every model version, newest first."""
        for entry in engines.ENGINES:
            ModelVersion.shipped_for(entry.task, entry.name)
        versions = described(ModelVersion.objects.filter(**validated(VersionFilterSerializer, request.query_params)))
        return Response(VersionSerializer(versions, many=True, context={"request": request}).data)


class ActivateVersionView(APIView):
    permission_classes = [IsAdministrator]

    @extend_schema(request=WhereActiveSerializer, responses=VersionSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Use this version from the next job on, in one corpus or in all."""
        version = get_object_or_404(ModelVersion, pk=pk)
        serving.activate(version, _scope(request))
        return _shown(request, version)


class RollBackView(APIView):
    permission_classes = [IsAdministrator]

    @extend_schema(request=WhereActiveSerializer, responses=VersionSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Undo this version's activation. The answer is the version that is active again."""
        return _shown(request, serving.roll_back(get_object_or_404(ModelVersion, pk=pk), _scope(request)))


class ShareView(APIView):
    permission_classes = [IsAdministrator]

    @extend_schema(request=SharingSerializer, responses=VersionSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Open a version to every user, or make it private again."""
        version = get_object_or_404(ModelVersion, pk=pk)
        if version.shipped:
            raise Conflict("A shipped model is always open to everyone")
        version.share(validated(SharingSerializer, request.data)["shared"])
        return _shown(request, version)


class DownloadView(APIView):
    content_negotiation_class = ErrorsAsJson

    @extend_schema(responses={(200, "application/zip"): OpenApiTypes.BINARY})
    def get(self, request: Request, pk: int) -> StreamingHttpResponse:
        """A version's model folder, as a ZIP archive."""
        version = get_object_or_404(ModelVersion.objects.open_to(user_of(request)), pk=pk)
        if version.shipped:
            raise Conflict("A shipped model needs no download: it comes with amrweb")
        response = StreamingHttpResponse(archive_of(version), content_type="application/zip")
        filename = f"{version.task}-{version.engine}-v{version.number}.zip"
        response["Content-Disposition"] = content_disposition_header(True, filename) or "attachment"
        return response


class UploadView(APIView):
    permission_classes = [IsAdministrator]
    parser_classes = [MultiPartParser, JsonParser]

    @extend_schema(request=UploadSerializer, parameters=[WaitSerializer], responses=SUBMITTED)
    def post(self, request: Request) -> Response:
        """Add a model. A worker checks it and tries it, and only then is it a version."""
        asked, seconds = validated(UploadSerializer, request.data), patience(request)
        if asked["file"].size > settings.AMRWEB_MAX_UPLOAD_BYTES:
            raise RequestDataTooBig
        corpus = chosen_corpus(request, asked["corpus"])
        source = Source.objects.get_or_create(corpus=corpus)[0].pk if corpus else None
        arguments = {"shared": asked["shared"], "source": source}
        return submitted(submit("upload-model", user_of(request), arguments, upload=asked["file"]), seconds)


class RefreshView(APIView):
    @extend_schema(responses=StaleSuggestionsSerializer(many=True))
    def get(self, request: Request) -> Response:
        """In the corpora that you manage, the untouched suggestions of versions that no longer serve them."""
        return Response(
            StaleSuggestionsSerializer(list(refreshing.stale_suggestions(user_of(request))), many=True).data
        )

    @extend_schema(request=None, responses=JobSerializer(many=True))
    def post(self, request: Request) -> Response:
        """Parse them all again, in a job for each corpus and engine. People's work is never replaced."""
        return Response(JobSerializer(refreshing.refresh(user_of(request)), many=True).data)
