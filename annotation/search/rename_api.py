"""Previewing, making, listing and undoing renames."""

from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrcore.errors import InputError
from amrcore.formats import write_graph
from amrweb.accounts.requests import user_of
from amrweb.api.errors import Conflict
from amrweb.api.paging import Pages
from amrweb.api.requests import validated
from amrweb.graphs.values import Json
from amrweb.jobs.serializers import SUBMITTED, WaitSerializer, patience, submitted
from annotation.access import get_corpus, visible_revisions
from annotation.models import Revision, Role, State
from annotation.search import renaming
from annotation.search.api import page_of
from annotation.search.models import Rename, RenamedKind
from annotation.search.replacement import Replacement
from annotation.search.results import annotator_of, describe_sentence
from annotation.search.serializers import (
    FoundSentenceSerializer,
    PageSerializer,
    PagingSerializer,
    QuerySerializer,
    ScopeSerializer,
    corpora_of,
    id_field,
    query_of,
)
from annotation.team.looks import note_shown

_MOST_PROBLEMS = 200


class ProposedRenameSerializer(serializers.Serializer[Any]):
    search = QuerySerializer()
    kind = serializers.ChoiceField(RenamedKind.choices)
    old = serializers.CharField(max_length=200)
    new = serializers.CharField(max_length=200)
    everywhere = serializers.BooleanField(default=False, help_text="In the found graphs, also outside the pattern.")
    exclude = serializers.ListField(child=id_field(), default=list, help_text="Revisions to leave alone.")


class ConfirmedRenameSerializer(ProposedRenameSerializer):
    as_of = id_field(required=False, allow_null=True, help_text="The preview's. Later revisions are left alone.")


class TouchedSerializer(serializers.Serializer[Any]):
    sentence = FoundSentenceSerializer()
    revision = serializers.IntegerField()
    annotator = serializers.CharField(allow_null=True)
    state = serializers.ChoiceField(State.choices)
    problem = serializers.CharField(allow_blank=True)


class PreviewedSerializer(TouchedSerializer):
    before = serializers.CharField()
    after = serializers.CharField(allow_null=True)


class RenamePreviewSerializer(PageSerializer):
    results = PreviewedSerializer(many=True)
    forbidden = serializers.IntegerField(help_text="How many more were found that you may not change.")
    excluded = serializers.IntegerField(help_text="How many of the count are in exclude.")
    as_of = serializers.IntegerField(allow_null=True)


class RenameSerializer(serializers.ModelSerializer[Rename]):
    author = serializers.CharField(source="author.username")
    busy = serializers.BooleanField()
    undo_tried = serializers.BooleanField()
    counts = serializers.SerializerMethodField()

    class Meta:
        model = Rename
        fields = [
            "id",
            "kind",
            "old",
            "new",
            "pattern",
            "author",
            "corpora",
            "busy",
            "counts",
            "created_at",
            "undo_tried",
            "undone_at",
        ]

    def get_counts(self, rename: Rename) -> dict[str, int]:
        return renaming.counts(rename)


class FullRenameSerializer(RenameSerializer):
    problems = serializers.SerializerMethodField()

    class Meta(RenameSerializer.Meta):
        fields = [*RenameSerializer.Meta.fields, "problems"]

    @extend_schema_field(TouchedSerializer(many=True))
    def get_problems(self, rename: Rename) -> list[Json]:
        left = renaming.left_alone(rename).filter(before__in=visible_revisions(self.context["request"].user))
        changes = left.select_related("before__annotation__sentence__corpus", "before__annotation__annotator")
        return [_touched(change.before, change.problem) for change in changes[:_MOST_PROBLEMS]]


@dataclass(frozen=True)
class _Proposal:
    replacement: Replacement
    pattern: str
    plan: renaming.Plan


def _proposal(request: Request, asked: Json) -> _Proposal:
    user = user_of(request)
    if corpus := asked["search"].get("corpus"):
        get_corpus(user, corpus, Role.ANNOTATOR)
    query = query_of(user, asked["search"])
    within = None if asked["everywhere"] else query.pattern
    replacement = Replacement.checked(asked["kind"], asked["old"], asked["new"], within)
    return _Proposal(replacement, asked["search"]["pattern"] if within else "", renaming.plan(user, query, replacement))


def _touched(revision: Revision, problem: str) -> Json:
    return {
        "sentence": describe_sentence(revision.annotation.sentence),
        "revision": revision.pk,
        "annotator": annotator_of(revision),
        "state": revision.state,
        "problem": problem,
    }


def _previewed(revision: Revision, replacement: Replacement) -> Json:
    try:
        after, problem = write_graph(renaming.renamed(revision, replacement).graph), ""
    except InputError as error:
        after, problem = None, error.message
    return {**_touched(revision, problem), "before": revision.penman, "after": after}


class PreviewView(APIView):
    @extend_schema(request=ProposedRenameSerializer, parameters=[PagingSerializer], responses=RenamePreviewSerializer)
    def post(self, request: Request) -> Response:
        """What a rename would do. Nothing is stored."""
        asked = validated(ProposedRenameSerializer, request.data)
        proposal = _proposal(request, asked)
        pages, ids = page_of(proposal.plan.revisions, request)
        revisions = Revision.objects.select_related("annotation__sentence__corpus", "annotation__annotator").in_bulk(
            ids
        )
        note_shown(user_of(request), ids)
        response = pages.get_paginated_response(
            [_previewed(revisions[pk], proposal.replacement) for pk in ids if pk in revisions]
        )
        response.data.update(forbidden=proposal.plan.forbidden, as_of=max(proposal.plan.revisions, default=None))
        response.data["excluded"] = len(set(asked["exclude"]).intersection(proposal.plan.revisions))
        return response


class RenameListView(ListAPIView[Rename]):
    queryset = Rename.objects.none()
    serializer_class = RenameSerializer
    pagination_class = Pages

    @extend_schema(parameters=[ScopeSerializer])
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Your renames, and those in the corpora that you manage, newest first."""
        return super().get(request, *args, **kwargs)

    def get_queryset(self) -> QuerySet[Rename]:
        user = user_of(self.request)
        corpora = corpora_of(user, validated(ScopeSerializer, self.request.query_params))
        renames = renaming.visible_renames(user).filter(corpora__in=corpora).distinct()
        return renames.select_related("author", "job", "undo_job").prefetch_related("corpora")

    @extend_schema(request=ConfirmedRenameSerializer, parameters=[WaitSerializer], responses=SUBMITTED)
    def post(self, request: Request) -> Response:
        """Rename a concept or a role in the results of a search."""
        asked, seconds = validated(ConfirmedRenameSerializer, request.data), patience(request)
        proposal, excluded, as_of = _proposal(request, asked), set(asked["exclude"]), asked.get("as_of")
        revisions = [pk for pk in proposal.plan.revisions if pk not in excluded and pk <= (as_of or pk)]
        if not revisions:
            raise Conflict(f"The results have no {proposal.replacement.old} that you may rename")
        job = renaming.start_rename(user_of(request), proposal.replacement, proposal.pattern, revisions)
        return submitted(job, seconds)


class RenameView(APIView):
    @extend_schema(responses=FullRenameSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """A rename, with the annotations that it, or its undoing, had to leave."""
        rename = get_object_or_404(renaming.visible_renames(user_of(request)), pk=pk)
        return Response(FullRenameSerializer(rename, context={"request": request}).data)


class UndoView(APIView):
    @extend_schema(request=None, parameters=[WaitSerializer], responses=SUBMITTED)
    def post(self, request: Request, pk: int) -> Response:
        """Undo a rename, wherever nobody has edited since."""
        user, seconds = user_of(request), patience(request)
        return submitted(renaming.start_undo(user, get_object_or_404(renaming.visible_renames(user), pk=pk)), seconds)
