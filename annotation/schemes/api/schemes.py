"""Reading and changing a corpus's scheme."""

from dataclasses import replace
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.http import content_disposition_header
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrcore.scheme import LEXICONS, Definition, definition_to_table, load_scheme, read_definition, write_definition
from amrweb.accounts.requests import user_of
from amrweb.api.errors import Conflict, describe
from amrweb.api.paging import Pages
from amrweb.api.requests import validated
from amrweb.graphs.values import Json
from amrweb.jobs.dispatch import submit
from amrweb.jobs.serializers import SUBMITTED, WaitSerializer, patience, submitted
from amrweb.versions.serializers import id_field
from annotation.access import get_corpus
from annotation.models import BuiltInScheme, Corpus, Role
from annotation.schemes import revising
from annotation.schemes.loading import additions_in
from annotation.schemes.models import SchemeRevision
from annotation.schemes.uploads import read_uploads
from annotation.search.finding import candidates
from annotation.search.query import Query

_UNKNOWN = ["unknown-role", "unknown-value", "unknown-frame", "unknown-argument"]
_MOST_PROBLEMS = 200


class SchemeSerializer(serializers.Serializer[Any]):
    language = serializers.CharField()
    extends = serializers.ChoiceField(BuiltInScheme.choices)
    revision = serializers.IntegerField(allow_null=True)
    additions = serializers.DictField(help_text="The corpus's own entries, as a scheme file's table.")
    inherited = serializers.DictField(help_text="Those of the built-in scheme, without PropBank's rolesets.")
    unknown = serializers.IntegerField(help_text="The graphs that you can see which use something that it lacks.")


class ChangedSchemeSerializer(SchemeSerializer):
    summary = serializers.CharField(allow_blank=True, help_text="What was changed, if anything.")
    problems = serializers.ListField(child=serializers.DictField(), help_text="What an upload had to leave out.")


class EntryChangeSerializer(serializers.Serializer[Any]):
    section = serializers.ChoiceField([*revising.TABLES, *revising.LISTS])
    name = serializers.CharField(max_length=200)
    value = serializers.JSONField(allow_null=True, help_text="As in a file; true in a list. Null drops the entry.")
    was = serializers.JSONField(required=False, allow_null=True, help_text="If the entry is not this any more, 409.")


class SchemeChangesSerializer(serializers.Serializer[Any]):
    changes = serializers.ListField(child=EntryChangeSerializer(), default=list, max_length=20_000)
    lexicon = serializers.ChoiceField(LEXICONS, required=False)


class SchemeTextSerializer(serializers.Serializer[Any]):
    text = serializers.CharField(allow_blank=True, trim_whitespace=False, max_length=revising.MOST_CHARACTERS)
    base = id_field(allow_null=True, help_text="The revision that it was begun from. If there is a later one, 409.")


class SchemeUploadSerializer(serializers.Serializer[Any]):
    file = serializers.ListField(child=serializers.FileField(), allow_empty=False, help_text="May be repeated.")


class RevisionQuerySerializer(serializers.Serializer[Any]):
    revision = id_field(required=False, help_text="The latest if left out.")


class SchemeRevisionSerializer(serializers.ModelSerializer[SchemeRevision]):
    author = serializers.CharField(source="author.username", allow_null=True)

    class Meta:
        model = SchemeRevision
        fields = ["id", "author", "summary", "created_at"]


def _described(request: Request, corpus: Corpus) -> Json:
    latest = corpus.scheme_revisions.first()
    return {
        "language": corpus.language,
        "extends": corpus.scheme,
        "revision": latest and latest.pk,
        "additions": definition_to_table(additions_in(latest)),
        "inherited": definition_to_table(load_scheme(corpus.scheme, propbank={}).definition),
        "unknown": candidates(user_of(request), Query([corpus.pk], warnings=_UNKNOWN)).count(),
    }


def _changed(request: Request, corpus: Corpus, summary: str, problems: list[Json] | None = None) -> Response:
    corpus.refresh_from_db()
    return Response({**_described(request, corpus), "summary": summary, "problems": problems or []})


class SchemeView(APIView):
    @extend_schema(responses=SchemeSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """What a corpus's graphs may use."""
        return Response(_described(request, get_corpus(user_of(request), pk)))

    @extend_schema(request=SchemeChangesSerializer, responses=ChangedSchemeSerializer)
    def patch(self, request: Request, pk: int) -> Response:
        """Add, change or drop single entries, and leave the others as they are by then."""
        corpus, asked = get_corpus(user_of(request), pk, Role.MANAGER), validated(SchemeChangesSerializer, request.data)

        def change(additions: Definition) -> Definition:
            changed = revising.with_changes(additions, asked.get("changes", ()))
            return replace(changed, lexicon=asked.get("lexicon", changed.lexicon))

        return _changed(request, corpus, revising.revise(corpus, user_of(request), change))

    @extend_schema(request=SchemeTextSerializer, responses=ChangedSchemeSerializer)
    def put(self, request: Request, pk: int) -> Response:
        """Replace all the additions with those of a scheme file's text."""
        corpus, asked = get_corpus(user_of(request), pk, Role.MANAGER), validated(SchemeTextSerializer, request.data)
        wanted = read_definition(asked["text"])

        def change(additions: Definition) -> Definition:
            latest = corpus.scheme_revisions.first()
            if latest and latest.pk != asked["base"] and replace(wanted, extends="") != additions:
                raise Conflict(f"{latest.author or 'Someone'} has changed the scheme since you began: {latest.summary}")
            return wanted

        return _changed(request, corpus, revising.revise(corpus, user_of(request), change))


class SchemeFileView(APIView):
    @extend_schema(parameters=[RevisionQuerySerializer], responses={(200, "application/toml"): OpenApiTypes.STR})
    def get(self, request: Request, pk: int) -> HttpResponse:
        """The scheme as a file, for another corpus or for `amrweb check --scheme`."""
        corpus = get_corpus(user_of(request), pk)
        asked, revisions = validated(RevisionQuerySerializer, request.query_params), corpus.scheme_revisions
        revision = get_object_or_404(revisions, pk=asked["revision"]) if "revision" in asked else revisions.first()
        text = write_definition(replace(additions_in(revision), extends=corpus.scheme))
        response = HttpResponse(text, content_type="application/toml; charset=utf-8")
        response["Content-Disposition"] = content_disposition_header(True, "scheme.toml") or "attachment"
        return response


class SchemeUploadView(APIView):
    parser_classes = [MultiPartParser]

    @extend_schema(request=SchemeUploadSerializer, responses=ChangedSchemeSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Add the entries of scheme files and of PropBank frame files, which may come in a ZIP."""
        corpus = get_corpus(user_of(request), pk, Role.MANAGER)
        files = validated(SchemeUploadSerializer, request.data)["file"]
        uploaded, errors = read_uploads((file.name, file) for file in files)
        summary = revising.revise(
            corpus, user_of(request), lambda own: replace(own.followed_by(uploaded), extends=uploaded.extends)
        )
        problems = [describe(error) | {"file": error.source} for error in errors[:_MOST_PROBLEMS]]
        return _changed(request, corpus, summary, problems)


class SchemeRevisionListView(ListAPIView[SchemeRevision]):
    """The changes to a corpus's scheme, newest first."""

    queryset = SchemeRevision.objects.none()
    serializer_class = SchemeRevisionSerializer
    pagination_class = Pages

    def get_queryset(self) -> QuerySet[SchemeRevision]:
        corpus = get_corpus(user_of(self.request), self.kwargs["pk"])
        return corpus.scheme_revisions.select_related("author").defer("table")


class DerivationView(APIView):
    @extend_schema(request=None, parameters=[WaitSerializer], responses=SUBMITTED)
    def post(self, request: Request, pk: int) -> Response:
        """List the changes that would make the scheme cover the corpus's graphs. Nothing is changed."""
        user, seconds = user_of(request), patience(request)
        corpus = get_corpus(user, pk, Role.MANAGER)
        with transaction.atomic():
            waiting = revising.locked(corpus).jobs.filter(kind="derive-scheme", owner=user, state="queued").first()
            job = waiting or submit("derive-scheme", user, {}, corpus=corpus)
        return submitted(job, seconds)
