"""Files out of a corpus."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from django.db.models import Q, QuerySet
from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrcore.formats import DOCUMENT_FORMATS, FORMATS, WORD_GRAPH_FORMATS, LossReport, write, write_leamr, zip_files
from amrcore.record import Record
from amrweb.accounts.requests import user_of
from amrweb.api.errors import Conflict
from amrweb.api.requests import validated
from amrweb.graphs.values import Json
from amrweb.versions.models import ModelVersion
from annotation.access import blind_sentences, get_corpus, shown_revisions
from annotation.api import document_exports
from annotation.api.serializers import SentenceFilterSerializer, filtered_sentences
from annotation.archive.writing import write_archive
from annotation.documents.exports import with_outline
from annotation.models import Corpus, Origin, Revision, Role, Sentence, State
from annotation.team.looks import note_shown

_SUFFIXES = {
    "penman": "amr.txt",
    "leamr": "leamr.zip",
    "mrp": "mrp",
    "jsonl": "jsonl",
    "sdp": "sdp",
    "sdp2014": "2014.sdp",
    "conllu": "conllu",
}
_FORMATS = [*FORMATS, *WORD_GRAPH_FORMATS]
_CHECKED_AT_ONCE = 250
_MODEL_VERSION = "amrweb-model"


class ExportSerializer(serializers.Serializer[Any]):
    format = serializers.ChoiceField([*_FORMATS, *DOCUMENT_FORMATS], default="penman")
    model_versions = serializers.BooleanField(default=False, help_text="Give each parse an ::amrweb-model line.")
    documents = serializers.BooleanField(default=False, help_text="Add documents, their metadata and paragraphs.")


class LossQuerySerializer(ExportSerializer):
    after = serializers.IntegerField(min_value=0, max_value=2**31 - 1, default=0, help_text="An earlier answer's next.")


class LossExampleSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    position = serializers.IntegerField()
    identifier = serializers.CharField(allow_blank=True)


class LossSerializer(serializers.Serializer[Any]):
    message = serializers.CharField()
    count = serializers.IntegerField()
    examples = LossExampleSerializer(many=True)


class LossesSerializer(serializers.Serializer[Any]):
    records = serializers.IntegerField(help_text="In the whole export.")
    unparsed = serializers.IntegerField(help_text="Sentences that it leaves out.")
    checked = serializers.IntegerField(help_text="By this request.")
    losses = LossSerializer(many=True)
    next = serializers.IntegerField(allow_null=True)


class ErrorsAsJson(DefaultContentNegotiation):
    """``format`` names the file's format here, not a renderer, and a browser's Accept does not matter."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        return next(iter(renderers)), "application/json"


class ExportView(APIView):
    content_negotiation_class = ErrorsAsJson

    @extend_schema(
        parameters=[ExportSerializer, SentenceFilterSerializer],
        responses={(200, "text/plain"): OpenApiTypes.STR, (200, "application/zip"): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, pk: int) -> StreamingHttpResponse:
        """The furthest annotation that you may see of each sentence, as a file. Some formats hold whole documents."""
        corpus = get_corpus(user_of(request), pk)
        asked = validated(ExportSerializer, request.query_params)
        name = asked["format"]
        if name in DOCUMENT_FORMATS:
            sentences = filtered_sentences(request, corpus.pk)
            return document_exports.export(user_of(request), corpus, sentences, name, _stem(corpus))
        revisions = _in_order(shown_revisions(user_of(request), filtered_sentences(request, corpus.pk)))
        note_shown(user_of(request), revisions)
        records = _records(corpus, revisions.iterator(chunk_size=500), asked)
        stem = _stem(corpus)
        if name == "leamr":
            response = StreamingHttpResponse(zip_files(write_leamr(records, stem)), content_type="application/zip")
        else:
            response = StreamingHttpResponse(write(records, name), content_type="text/plain; charset=utf-8")
        filename = f"{stem}.{_SUFFIXES.get(name, f'{name}.txt')}"
        response["Content-Disposition"] = content_disposition_header(True, filename) or "attachment"
        return response


class ArchiveView(APIView):
    content_negotiation_class = ErrorsAsJson

    @extend_schema(responses={(200, "application/zip"): OpenApiTypes.BINARY})
    def get(self, request: Request, pk: int) -> StreamingHttpResponse:
        """The corpus with every revision, state, author, comment and assignment, as a file that imports back."""
        corpus = get_corpus(user_of(request), pk, Role.MANAGER)
        if blind_sentences(user_of(request)).filter(corpus=corpus).exists():
            raise Conflict("The archive holds everyone's work, and you are annotating blind here: ask another manager")
        note_shown(user_of(request), Revision.objects.filter(annotation__sentence__corpus=corpus))
        response = StreamingHttpResponse(write_archive(corpus), content_type="application/zip")
        response["Content-Disposition"] = (
            content_disposition_header(True, f"{_stem(corpus)}.amrweb.zip") or "attachment"
        )
        return response


class LossesView(APIView):
    content_negotiation_class = ErrorsAsJson

    @extend_schema(parameters=[LossQuerySerializer, SentenceFilterSerializer], responses=LossesSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """What an export's format cannot hold. Each record is written and read back, so this comes in parts."""
        user, asked = user_of(request), validated(LossQuerySerializer, request.query_params)
        corpus = get_corpus(user, pk)
        sentences = filtered_sentences(request, corpus.pk)
        if asked["format"] in DOCUMENT_FORMATS:
            return Response(
                LossesSerializer(document_exports.losses(user, corpus, sentences, asked["format"], asked["after"])).data
            )
        parsed = sentences.exclude(Q(shown_state=State.UNPARSED))
        part = list(parsed.filter(position__gt=asked["after"]).values_list("pk", "position")[: _CHECKED_AT_ONCE + 1])
        checked = part[:_CHECKED_AT_ONCE]
        revisions = list(_in_order(shown_revisions(user, sentences.filter(pk__in=[pk for pk, _ in checked]))))
        records, of_links = parsed.count(), [] if asked["after"] else document_exports.lost_links(sentences)
        return Response(
            {
                "records": records,
                "unparsed": sentences.count() - records,
                "checked": len(revisions),
                "losses": [*LossSerializer(of_links, many=True).data, *_losses(corpus, revisions, asked)],
                "next": checked[-1][1] if len(part) > len(checked) else None,
            }
        )


def _stem(corpus: Corpus) -> str:
    return slugify(corpus.name, allow_unicode=True)[:80] or "corpus"


def _in_order(revisions: QuerySet[Revision]) -> QuerySet[Revision]:
    return revisions.select_related("annotation__sentence").order_by("annotation__sentence__position")


def _records(corpus: Corpus, revisions: Iterable[Revision], asked: Json) -> Iterator[Record]:
    records = _with_versions(revisions, asked)
    return with_outline(corpus, records) if asked["documents"] else (record for _, record in records)


def _with_versions(revisions: Iterable[Revision], asked: Json) -> Iterator[tuple[Sentence, Record]]:
    """A version that an import brought stands only while the imported suggestion does."""
    labels = {version.pk: version.label for version in ModelVersion.objects.defer("seen")}
    for revision in revisions:
        record = revision.record()
        metadata = dict(record.metadata)
        if revision.origin != Origin.IMPORT:
            metadata.pop(_MODEL_VERSION, None)
        if asked["model_versions"] and revision.version_id in labels:
            metadata[_MODEL_VERSION] = labels[revision.version_id]
        record = record if metadata == record.metadata else replace(record, metadata=metadata)
        yield revision.annotation.sentence, record


def _losses(corpus: Corpus, revisions: list[Revision], asked: Json) -> list[Json]:
    name, report, records = asked["format"], LossReport(), _records(corpus, revisions, asked)
    list(write_leamr(records, on_loss=report.add) if name == "leamr" else write(records, name, on_loss=report.add))
    losses = []
    for message, count in report.counts.items():
        sentences = [revisions[loss.position - 1].annotation.sentence for loss in report.examples[message]]
        losses.append(
            {"message": message, "count": count, "examples": LossExampleSerializer(sentences, many=True).data}
        )
    return losses


class FormatQuerySerializer(serializers.Serializer[Any]):
    documents = serializers.BooleanField(default=False, help_text="Also those of whole documents, with their links.")


class FormatListView(APIView):
    @extend_schema(parameters=[FormatQuerySerializer], responses={200: {"type": "array", "items": {"type": "string"}}})
    def get(self, request: Request) -> Response:
        """The names of the export formats."""
        is_wanted = validated(FormatQuerySerializer, request.query_params)["documents"]
        return Response([*_FORMATS, *(DOCUMENT_FORMATS if is_wanted else ())])
