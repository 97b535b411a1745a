"""Importing files, and each import's preview, report and undoing."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.core.files.base import ContentFile, File
from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.generics import ListAPIView
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrweb.accounts.requests import user_of
from amrweb.api.paging import Pages
from amrweb.api.parsers import JsonParser
from amrweb.api.requests import validated
from amrweb.graphs.values import Json
from amrweb.jobs.serializers import SUBMITTED, WaitSerializer, patience, submitted
from annotation.access import get_corpus, require_role
from annotation.api import import_serializers as shapes
from annotation.api.corpora import create_corpus
from annotation.imports import starting
from annotation.imports.sources import packed, require_a_sentence
from annotation.imports.zips import unzipped
from annotation.models import Corpus, Import, Role
from annotation.schemes.importing import require_language


@contextmanager
def _upload(options: Json) -> Iterator[tuple["File[bytes]", list[str]]]:
    """Take the files out of a request's fields. Gives the one upload that holds them, and their names."""
    sent = options.pop("file", None) or [ContentFile(options["text"].encode())]
    options.pop("text", None)
    alignments = options.pop("alignments", [])
    if sum(file.size for file in (*sent, *alignments)) > settings.AMRWEB_MAX_UPLOAD_BYTES:
        raise RequestDataTooBig
    with unzipped(sent) as files, packed(files, alignments) as upload:
        yield upload, [file.name for file in files if file.name]


def _digest(upload: "File[bytes]") -> str:
    digest = hashlib.sha256()
    for chunk in upload.chunks():
        digest.update(chunk)
    return digest.hexdigest()


def _get_import(request: Request, pk: int) -> Import:
    user = user_of(request)
    report = get_object_or_404(Import.objects.filter(corpus__in=Corpus.objects.open_to(user)), pk=pk)
    require_role(user, report.corpus, Role.MANAGER)
    return report


class CorpusImportsView(ListAPIView[Import]):
    parser_classes = [JsonParser, MultiPartParser]
    queryset = Import.objects.none()
    serializer_class = shapes.ShortImportReportSerializer
    pagination_class = Pages

    @extend_schema(parameters=[shapes.ReportFilterSerializer])
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """The corpus's imports, newest first."""
        return super().get(request, *args, **kwargs)

    def get_queryset(self) -> QuerySet[Import]:
        user = user_of(self.request)
        reports = get_corpus(user, self.kwargs["pk"], Role.MANAGER).imports.all()
        if validated(shapes.ReportFilterSerializer, self.request.query_params)["unread"]:
            reports = reports.filter(author=user, dismissed=False)
        return reports.select_related("author", "job", "undo_job").defer("problems", "replaced", "job__result")

    @extend_schema(request=shapes.ImportSerializer, parameters=[WaitSerializer], responses=SUBMITTED)
    def post(self, request: Request, pk: int) -> Response:
        """Add text, which is parsed, files of graphs in any format, which are aligned, or a corpus archive."""
        user = user_of(request)
        corpus = get_corpus(user, pk, Role.MANAGER)
        options, seconds = validated(shapes.ImportSerializer, request.data), patience(request)
        require_language(corpus, options)
        with _upload(options) as (upload, names):
            job = starting.start_import(user, corpus, upload, names, options)
        return submitted(job, seconds)


class NewCorpusImportView(APIView):
    parser_classes = [JsonParser, MultiPartParser]

    @extend_schema(request=shapes.NewCorpusImportSerializer, parameters=[WaitSerializer], responses=SUBMITTED)
    def post(self, request: Request) -> Response:
        """Create a corpus and import into it. If nothing could be imported, no corpus is made."""
        user = user_of(request)
        options, seconds = validated(shapes.NewCorpusImportSerializer, request.data), patience(request)
        fields: Json = {name: options.pop(name) for name in ("name", "key") if name in options}
        fields |= {name: options[name] for name in ("language", "scheme") if name in options}
        with _upload(options) as (upload, names):
            require_a_sentence(upload, names, options)
            options["sha256"] = _digest(upload)
            with transaction.atomic():
                corpus = create_corpus(user, fields)
                # The answer to the same request may have been lost.
                wanted = {**options, "name": ", ".join(names)}
                job = next((each for each in corpus.jobs.filter(kind="import") if each.arguments == wanted), None)
                job = job or starting.start_import(user, corpus, upload, names, options)
        return submitted(job, seconds)


class ImportView(APIView):
    @extend_schema(responses=shapes.ImportReportSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """An import's report, or while it waits, what it would do."""
        return Response(shapes.ImportReportSerializer(_get_import(request, pk), context={"request": request}).data)

    @extend_schema(request=shapes.DismissSerializer, responses=shapes.ShortImportReportSerializer)
    def patch(self, request: Request, pk: int) -> Response:
        """Take a report off its author's corpus page, or put it back."""
        report = _get_import(request, pk)
        report.dismissed = validated(shapes.DismissSerializer, request.data)["dismissed"]
        report.save(update_fields=["dismissed"])
        return Response(shapes.ShortImportReportSerializer(report).data)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        """Discard an import that waits."""
        starting.discard(_get_import(request, pk))
        return Response(status=204)


class ConfirmView(APIView):
    @extend_schema(request=shapes.ConfirmSerializer, parameters=[WaitSerializer], responses=SUBMITTED)
    def post(self, request: Request, pk: int) -> Response:
        """Go on with an import that waits. It leaves alone whatever has changed since its preview."""
        report, seconds = _get_import(request, pk), patience(request)
        asked = validated(shapes.ConfirmSerializer, request.data)
        return submitted(starting.confirm(user_of(request), report, match_text=asked["match_text"]), seconds)


class UndoView(APIView):
    @extend_schema(request=None, parameters=[WaitSerializer], responses=SUBMITTED)
    def post(self, request: Request, pk: int) -> Response:
        """Undo an import, wherever nobody has worked since."""
        report, seconds = _get_import(request, pk), patience(request)
        return submitted(starting.start_undo(user_of(request), report), seconds)
