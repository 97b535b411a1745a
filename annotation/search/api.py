"""Searching, the terms that can be searched for, and the state of the index."""

import re
from typing import Any

from django.db.models import Exists, OuterRef
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrcore.pattern import Label
from amrweb.accounts.models import User
from amrweb.accounts.requests import user_of
from amrweb.api.paging import Pages
from amrweb.api.requests import validated
from amrweb.jobs.dispatch import submit
from amrweb.jobs.models import Job
from amrweb.jobs.serializers import SUBMITTED, WaitSerializer, patience, submitted
from annotation.access import get_sentence
from annotation.filtering import contains
from annotation.search import serializers
from annotation.search.finding import find_sentences, searchable, terms_like
from annotation.search.indexing import is_outdated
from annotation.search.models import TermKind
from annotation.search.results import describe_results
from annotation.search.serializers import ScopeSerializer, corpora_of, query_of

_MOST_TERMS = 30


def page_of(ids: Any, request: Request) -> tuple[Pages, list[int]]:
    """The part of a list of ids that the request asks for, with what wraps the answer."""
    pages = Pages()
    return pages, pages.paginate_queryset(ids, request) or []


class SearchView(APIView):
    @extend_schema(
        operation_id="search",
        parameters=[serializers.SearchSerializer, serializers.PagingSerializer],
        responses=serializers.SearchPageSerializer,
    )
    def get(self, request: Request) -> Response:
        """The sentences that fit all that is given, with the parts to light up."""
        user, asked = user_of(request), validated(serializers.SearchSerializer, request.query_params)
        query = query_of(user, asked)
        found = find_sentences(user, query, get_sentence(user, asked["start"]) if "start" in asked else None)
        pages, ids = page_of(found.sentences, request)
        response = pages.get_paginated_response(describe_results(user, query, found, ids))
        response.data["resume"] = found.resume
        return response


class TermsView(APIView):
    @extend_schema(
        parameters=[serializers.TermsSerializer], responses={200: {"type": "array", "items": {"type": "string"}}}
    )
    def get(self, request: Request) -> Response:
        """Concepts, roles, warnings or annotators that a search would find."""
        user, asked = user_of(request), validated(serializers.TermsSerializer, request.query_params)
        annotations, kind = searchable(user, corpora_of(user, asked), narrowed=True), asked["kind"]
        if kind == "annotator":
            people = User.objects.filter(Exists(annotations.filter(annotator=OuterRef("pk"))))
            names = people.filter(contains("username", asked["q"], at_start=True)).order_by("username")
            return Response(list(names.values_list("username", flat=True)))
        start = f":{asked['q'].removeprefix(':')}" if kind == TermKind.ROLE else asked["q"]
        terms = terms_like(Label(((start.lower(), ""),)), TermKind(kind))
        used = terms.filter(Exists(annotations.filter(postings__term=OuterRef("pk"))))
        values = used.order_by("value").values_list("value", flat=True)[:_MOST_TERMS]
        return Response([re.sub(r"^:arg(?=\d)", ":ARG", value) for value in values])


class IndexView(APIView):
    @extend_schema(parameters=[ScopeSerializer], responses=serializers.IndexStatusSerializer)
    def get(self, request: Request) -> Response:
        """How many annotations were indexed by an earlier release, or with another list of frames."""
        user = user_of(request)
        corpora = corpora_of(user, validated(ScopeSerializer, request.query_params))
        return Response({"outdated": searchable(user, corpora).filter(is_outdated()).count()})

    @extend_schema(request=ScopeSerializer, parameters=[WaitSerializer], responses=SUBMITTED)
    def post(self, request: Request) -> Response:
        """Index them again."""
        user, seconds = user_of(request), patience(request)
        arguments = {"corpora": corpora_of(user, validated(ScopeSerializer, request.data))}
        under_way = Job.objects.filter(owner=user, kind="index", arguments=arguments).unfinished().first()
        return submitted(under_way or submit("index", user, arguments), seconds)
