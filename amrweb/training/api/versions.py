"""The routes that list, activate, share, download, upload and delete versions, and refresh their suggestions."""

import hashlib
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
from amrweb.accounts.requests import IsAdministrator, user_of
from amrweb.api.errors import Conflict
from amrweb.api.parsers import JsonParser
from amrweb.api.requests import OneFile, validated
from amrweb.jobs.serializers import SUBMITTED, JobSerializer, WaitSerializer, patience, submitted
from amrweb.training import activation, deletion, refreshing
from amrweb.training.api.runs import WhereActiveSerializer, chosen_corpus
from amrweb.training.serializers import NamedCorpusSerializer, VersionSerializer, described
from amrweb.training.starting import submit_once
from amrweb.training.uploading import archive_of
from amrweb.versions.models import ModelVersion, Source
from amrweb.versions.serializers import ShortVersionSerializer, id_field
from amrweb.versions.serving import require_undeleted
from annotation.api.exchange import ErrorsAsJson
from annotation.models import Corpus


class VersionFilterSerializer(serializers.Serializer[Any]):
    task = serializers.CharField(required=False)
    with_deleted = serializers.BooleanField(default=False)


class RollBackSerializer(WhereActiveSerializer):
    whole_step = serializers.BooleanField(default=False, help_text="Undo too what was activated together with it.")


class RolledBackSerializer(VersionSerializer):
    restored = ShortVersionSerializer(many=True, help_text="This version, and those of the step's other engines.")

    class Meta(VersionSerializer.Meta):
        fields = [*VersionSerializer.Meta.fields, "restored"]


class UsageSerializer(serializers.Serializer[Any]):
    version = ShortVersionSerializer()
    bytes = serializers.IntegerField()
    needed = serializers.CharField(allow_blank=True, help_text="Why it cannot be deleted, or nothing if it can.")


class SharingSerializer(serializers.Serializer[Any]):
    shared = serializers.BooleanField()


class UploadSerializer(serializers.Serializer[Any]):
    file = OneFile(help_text="A ZIP archive of a model folder.")
    shared = serializers.BooleanField(default=False)
    corpus = id_field(default=None, allow_null=True, help_text="Open it to this corpus's members.")


class StaleSuggestionsSerializer(serializers.Serializer[Any]):
    corpus = NamedCorpusSerializer()
    engine = serializers.CharField()
    sentences = serializers.IntegerField()
    version = ShortVersionSerializer(help_text="It serves the corpus, and would parse them.")
    made_by = ShortVersionSerializer(many=True)


def _shown(request: Request, version: ModelVersion) -> Response:
    return Response(VersionSerializer(version, context={"request": request}).data)


def _scope(request: Request) -> Corpus | None:
    return chosen_corpus(request, validated(WhereActiveSerializer, request.data).get("corpus"))


class VersionListView(APIView):
    @extend_schema(parameters=[VersionFilterSerializer], responses=VersionSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Every model version, newest first."""
        for entry in engines.specs():
            ModelVersion.shipped_for(entry.task, entry.name)
        asked = validated(VersionFilterSerializer, request.query_params)
        versions = ModelVersion.objects.all() if asked.pop("with_deleted") else ModelVersion.objects.undeleted()
        versions = described(versions.filter(**asked))
        return Response(VersionSerializer(versions, many=True, context={"request": request}).data)


class UsageView(APIView):
    permission_classes = [IsAdministrator]

    @extend_schema(responses=UsageSerializer(many=True))
    def get(self, request: Request) -> Response:
        """The room that each trained or uploaded version takes, and whether it can be deleted."""
        return Response(UsageSerializer(deletion.usage(user_of(request)), many=True).data)


class VersionView(APIView):
    permission_classes = [IsAdministrator]

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        """Delete the files of a version that serves nobody. Its suggestions, reports and evaluations stay."""
        deletion.delete_version(get_object_or_404(ModelVersion, pk=pk), user_of(request))
        return Response(status=204)


class ActivateVersionView(APIView):
    permission_classes = [IsAdministrator]

    @extend_schema(request=WhereActiveSerializer, responses=VersionSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Use this version from the next job on, in one corpus or in all."""
        version = get_object_or_404(ModelVersion, pk=pk)
        activation.activate(version, _scope(request))
        version.refresh_from_db()
        return _shown(request, version)


class RollBackView(APIView):
    permission_classes = [IsAdministrator]

    @extend_schema(request=RollBackSerializer, responses=RolledBackSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Undo this version's activation. The answer is the version that is active again."""
        version, asked = get_object_or_404(ModelVersion, pk=pk), validated(RollBackSerializer, request.data)
        restored = activation.roll_back(version, _scope(request), whole_step=asked["whole_step"])
        shown = VersionSerializer(restored[0], context={"request": request}).data
        return Response({**shown, "restored": ShortVersionSerializer(restored, many=True).data})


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
        if require_undeleted(version).shipped:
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
        digest = hashlib.sha256()
        for chunk in asked["file"].chunks():
            digest.update(chunk)
        arguments = {"shared": asked["shared"], "source": source, "sha256": digest.hexdigest()}
        return submitted(submit_once("upload-model", user_of(request), arguments, asked["file"]), seconds)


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
