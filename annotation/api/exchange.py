"""Files into and out of a corpus."""

from collections.abc import Iterable
from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.core.files.base import ContentFile
from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import MultiPartParser
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrcore.formats import FORMATS, write
from amrweb.api.parsers import JsonParser
from amrweb.api.requests import user_of, validated
from amrweb.graphs.values import Json
from amrweb.jobs.dispatch import submit
from amrweb.jobs.serializers import SUBMITTED, WaitSerializer, patience, submitted
from amrweb.training.serializers import EngineField
from annotation.access import get_corpus
from annotation.api.serializers import IMPORTED_STATES, SentenceFilterSerializer, filtered_sentences
from annotation.models import Revision, Role, State

_SUFFIXES = {"penman": "amr.txt", "leamr": "leamr.json", "mrp": "mrp"}


class _FormFlag(serializers.BooleanField):
    """A form that leaves a flag out means its default. The stock field would read that as false."""

    default_empty_html = serializers.empty


class ImportSerializer(serializers.Serializer[Any]):
    file = serializers.FileField(required=False)
    text = serializers.CharField(required=False, trim_whitespace=False)
    split = _FormFlag(default=True, help_text="Plain text is running text. If false, each line is a sentence.")
    engine = EngineField("parse")
    state = serializers.ChoiceField(IMPORTED_STATES, default=State.SUGGESTED.value, help_text="For an AMR file.")

    def validate(self, attrs: Json) -> Json:
        if ("file" in attrs) == ("text" in attrs):
            raise serializers.ValidationError("Send either a file or some text.")
        return attrs


class ExportSerializer(serializers.Serializer[Any]):
    format = serializers.ChoiceField(list(FORMATS), default="penman")


class ImportView(APIView):
    parser_classes = [JsonParser, MultiPartParser]

    @extend_schema(request=ImportSerializer, parameters=[WaitSerializer], responses=SUBMITTED)
    def post(self, request: Request, pk: int) -> Response:
        """Add text, which is parsed, or an AMR file in any format, which is aligned."""
        corpus = get_corpus(user_of(request), pk, Role.MANAGER)
        arguments, seconds = validated(ImportSerializer, request.data), patience(request)
        upload = arguments.pop("file") if "file" in arguments else ContentFile(arguments.pop("text").encode())
        if upload.size > settings.AMRWEB_MAX_UPLOAD_BYTES:
            raise RequestDataTooBig
        arguments["name"] = upload.name or ""
        return submitted(submit("import", user_of(request), arguments, corpus=corpus, upload=upload), seconds)


class _ErrorsAsJson(DefaultContentNegotiation):
    """``format`` names the file's format here, not a renderer, and a browser's Accept does not matter."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        return next(iter(renderers)), "application/json"


class ExportView(APIView):
    content_negotiation_class = _ErrorsAsJson

    @extend_schema(
        parameters=[ExportSerializer, SentenceFilterSerializer], responses={(200, "text/plain"): OpenApiTypes.STR}
    )
    def get(self, request: Request, pk: int) -> StreamingHttpResponse:
        """The furthest annotation of each sentence, as a file."""
        corpus = get_corpus(user_of(request), pk)
        name = validated(ExportSerializer, request.query_params)["format"]
        revisions = Revision.objects.filter(pk__in=filtered_sentences(request, corpus.pk).values("current"))
        in_order = revisions.select_related("annotation__sentence").order_by("annotation__sentence__position")
        records = (revision.record() for revision in in_order.iterator(chunk_size=500))
        filename = f"{slugify(corpus.name, allow_unicode=True)[:80] or 'corpus'}.{_SUFFIXES.get(name, f'{name}.txt')}"
        response = StreamingHttpResponse(write(records, name), content_type="text/plain; charset=utf-8")
        response["Content-Disposition"] = content_disposition_header(True, filename) or "attachment"
        return response


class FormatListView(APIView):
    @extend_schema(responses={200: {"type": "array", "items": {"type": "string"}}})
    def get(self, request: Request) -> Response:
        """The names of the export formats."""
        return Response(list(FORMATS))
