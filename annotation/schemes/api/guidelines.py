"""Reading and writing a corpus's guidelines."""

from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrweb.accounts.requests import user_of
from amrweb.api.paging import Pages
from amrweb.api.requests import validated
from amrweb.graphs.values import Json
from amrweb.versions.serializers import id_field
from annotation.access import get_corpus
from annotation.models import Role
from annotation.schemes.api.schemes import RevisionQuerySerializer
from annotation.schemes.guidelines import save_guidelines, to_html
from annotation.schemes.models import GuidelinesRevision


class GuidelinesRevisionSerializer(serializers.ModelSerializer[GuidelinesRevision]):
    author = serializers.CharField(source="author.username", allow_null=True)

    class Meta:
        model = GuidelinesRevision
        fields = ["id", "author", "created_at"]


class GuidelinesSerializer(serializers.Serializer[Any]):
    text = serializers.CharField(allow_blank=True, help_text="Markdown.")
    html = serializers.CharField(allow_blank=True)
    revision = GuidelinesRevisionSerializer(allow_null=True)
    merged = serializers.BooleanField(required=False, help_text="After saving: it has someone else's edits too.")


class NewGuidelinesSerializer(serializers.Serializer[Any]):
    text = serializers.CharField(allow_blank=True, trim_whitespace=False, max_length=500_000)
    base = id_field(allow_null=True, help_text="The revision that it was begun from.")


def _described(revision: GuidelinesRevision | None) -> Json:
    text = revision.text if revision else ""
    return {"text": text, "html": to_html(text), "revision": revision and GuidelinesRevisionSerializer(revision).data}


class GuidelinesView(APIView):
    @extend_schema(parameters=[RevisionQuerySerializer], responses=GuidelinesSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """A corpus's guidelines."""
        revisions = get_corpus(user_of(request), pk).guidelines
        asked = validated(RevisionQuerySerializer, request.query_params)
        return Response(_described(get_object_or_404(revisions, pk=asked["revision"]) if asked else revisions.first()))

    @extend_schema(request=NewGuidelinesSerializer, responses=GuidelinesSerializer)
    def put(self, request: Request, pk: int) -> Response:
        """Save them. Edits made since the base are merged in, or if they are to the same lines, 409."""
        corpus, asked = get_corpus(user_of(request), pk, Role.MANAGER), validated(NewGuidelinesSerializer, request.data)
        merged = save_guidelines(corpus, user_of(request), asked["base"], "\n".join(asked["text"].splitlines()))
        return Response({**_described(corpus.guidelines.first()), "merged": merged})


class GuidelinesRevisionListView(ListAPIView[GuidelinesRevision]):
    """The revisions of a corpus's guidelines, newest first."""

    queryset = GuidelinesRevision.objects.none()
    serializer_class = GuidelinesRevisionSerializer
    pagination_class = Pages

    def get_queryset(self) -> QuerySet[GuidelinesRevision]:
        return get_corpus(user_of(self.request), self.kwargs["pk"]).guidelines.select_related("author").defer("text")
