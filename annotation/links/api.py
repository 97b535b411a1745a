"""Reading, saving, comparing and suggesting a document's links."""

from collections.abc import Iterator
from itertools import compress
from typing import Any

from django.db import transaction
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrcore.document import CONSTANTS, RELATIONS
from amrweb.accounts.models import User
from amrweb.accounts.requests import user_of
from amrweb.api.paging import Pages
from amrweb.api.requests import validated
from amrweb.graphs.values import Json
from amrweb.jobs.serializers import SUBMITTED, WaitSerializer, patience, submitted
from annotation.access import get_corpus, require_role
from annotation.api.sentences import require_same_user
from annotation.documents.pages import get_document
from annotation.links import shapes, suggestions
from annotation.links.access import LinkTeam
from annotation.links.anchors import StoredLink, read_links
from annotation.links.differences import lacking, link_scores
from annotation.links.models import Linking, LinkRevision
from annotation.links.saving import save_links, withdraw_links
from annotation.models import Document, Role, State
from annotation.saving import StaleWrite
from annotation.team.reviews import UnseenReview


class StaleLinksSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    message = serializers.CharField()
    current = shapes.LinksSerializer()


class LinkComparisonSerializer(serializers.Serializer[Any]):
    only_first = shapes.LinkSerializer(many=True)
    only_second = shapes.LinkSerializer(many=True)
    scores = serializers.DictField(child=serializers.FloatField(allow_null=True), help_text="F1 for each group.")


def _revision(team: LinkTeam, revision: LinkRevision | None) -> Json:
    links = read_links(revision.links) if revision else []
    team.note_shown([revision] if revision else [])
    described = shapes.LinkWriter(team.user, team.document, links).describe(links) if links else []
    return {"revision": revision, "links": described}


def _shown(user: User, document: Document) -> Json:
    team = LinkTeam(user, document)
    own = team.own
    shown = _revision(team, team.shown) | {
        "standing": own.standing.state if own and own.standing else None,
        "counting": team.counting,
        "versions": [each.standing for each in team.visible],
        "assigned": bool(own and own.assigned and not own.finished),
        "blind": team.is_blind,
        "awaited": [] if team.is_blind else [str(each.annotator) for each in team.awaited],
        "can_suggest": suggestions.can_suggest(document.corpus),
        "relations": RELATIONS,
        "constants": CONSTANTS,
    }
    return shapes.LinksSerializer(shown).data


def _get_revision(user: User, pk: int) -> tuple[LinkTeam, LinkRevision]:
    document = get_document(user, get_object_or_404(Linking, revisions=pk).document_id)
    team = LinkTeam(user, document)
    return team, get_object_or_404(LinkRevision, pk=pk, linking__in=team.visible)


def _earlier_links(team: LinkTeam) -> Iterator[StoredLink]:
    for revision in LinkRevision.objects.filter(linking__in=team.visible).order_by("-pk").iterator(10):
        yield from read_links(revision.links)


class LinksView(APIView):
    @extend_schema(responses=shapes.LinksSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """Your latest links in a document, or else those that count. An end whose node is gone is ``lost``."""
        return Response(_shown(user_of(request), get_document(user_of(request), pk)))

    @extend_schema(
        request=shapes.SaveLinksSerializer, responses={201: shapes.LinksSerializer, 409: StaleLinksSerializer}
    )
    def post(self, request: Request, pk: int) -> Response:
        """Save a revision of your links, which holds all of them."""
        user = user_of(request)
        require_same_user(request)
        document, asked = get_document(user, pk, Role.ANNOTATOR), validated(shapes.SaveLinksSerializer, request.data)
        if asked["state"] == State.REVIEWED:
            require_role(user, document.corpus, Role.REVIEWER)
        links = shapes.read_asked(user, document, asked["links"], _earlier_links(LinkTeam(user, document)))
        options = {name: asked[name] for name in ("base", "replaces", "reopen")}
        try:
            save_links(document, user, links, State(asked["state"]), **options)
        except (StaleWrite, UnseenReview) as error:
            code = "stale" if isinstance(error, StaleWrite) else "reviewed"
            return Response({"code": code, "message": str(error), "current": _shown(user, document)}, status=409)
        return Response(_shown(user, document), status=201)


class LinkRevisionListView(ListAPIView[LinkRevision]):
    queryset = LinkRevision.objects.none()
    serializer_class = shapes.ShortLinkRevisionSerializer
    pagination_class = Pages

    def get(self, request: Request, pk: int) -> Response:
        """Every revision of a document's links that you may see, newest first."""
        team = LinkTeam(user_of(request), get_document(user_of(request), pk))
        revisions = LinkRevision.objects.filter(linking__in=team.visible).select_related("linking__annotator")
        page = self.paginate_queryset(revisions.defer("links").order_by("-pk"))
        return self.get_paginated_response(shapes.ShortLinkRevisionSerializer(page, many=True).data)


class LinkRevisionView(APIView):
    @extend_schema(responses=shapes.LinkRevisionSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """A revision's links, on the graphs that the document's sentences show you now."""
        return Response(shapes.LinkRevisionSerializer(_revision(*_get_revision(user_of(request), pk))).data)


class LinkComparisonView(APIView):
    @extend_schema(responses=LinkComparisonSerializer)
    def get(self, request: Request, pk: int, other: int) -> Response:
        """The links that each of two revisions has and the other neither has nor implies, and how far they agree."""
        team, first = _get_revision(user_of(request), pk)
        second = get_object_or_404(LinkRevision, pk=other, linking__in=team.visible)
        team.note_shown([first, second])
        one, two = read_links(first.links), read_links(second.links)
        writer = shapes.LinkWriter(team.user, team.document, one + two)
        own, theirs = ([writer.finder.link(link) for link in links] for links in (one, two))
        comparison = {
            "only_first": writer.describe(compress(one, lacking(own, theirs))),
            "only_second": writer.describe(compress(two, lacking(theirs, own))),
            "scores": link_scores([(own, theirs)]),
        }
        return Response(LinkComparisonSerializer(comparison).data)


class LinkAssignmentsView(APIView):
    @extend_schema(responses={200: {"type": "object", "properties": {"withdrawn": {"type": "integer"}}}})
    def delete(self, request: Request, pk: int) -> Response:
        """Take back the unfinished assignments of a document's links, which lifts their blind."""
        return Response({"withdrawn": withdraw_links(get_document(user_of(request), pk, Role.MANAGER).linkings.all())})


class LinkSuggestionsView(APIView):
    @extend_schema(request=None, parameters=[WaitSerializer], responses=SUBMITTED)
    def post(self, request: Request, pk: int) -> Response:
        """Have the model suggest coreference chains for a document. People's links and imported ones stay."""
        document, seconds = get_document(user_of(request), pk, Role.ANNOTATOR), patience(request)
        with transaction.atomic():
            job = suggestions.start(user_of(request), document.corpus, [document.pk])
        return submitted(job, seconds)


class CorpusLinkSuggestionsView(APIView):
    @extend_schema(request=None, parameters=[WaitSerializer], responses=SUBMITTED)
    def post(self, request: Request, pk: int) -> Response:
        """Have the model suggest coreference chains for every document of a corpus."""
        corpus, seconds = get_corpus(user_of(request), pk, Role.MANAGER), patience(request)
        with transaction.atomic():
            job = suggestions.start(user_of(request), corpus, None)
        return submitted(job, seconds)
