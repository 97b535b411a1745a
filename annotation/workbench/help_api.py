"""The routes that ask the parser about an unsaved graph."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrcore.errors import InputError
from amrcore.record import Record
from amrweb.accounts.requests import user_of
from amrweb.api.requests import validated
from amrweb.graphs.marks import record_of_work
from amrweb.graphs.serializers import EdgeSerializer, WorkSerializer, text_field
from amrweb.graphs.values import Json, edge_from_json
from amrweb.jobs.dispatch import submit
from amrweb.jobs.serializers import SUBMITTED, WaitSerializer, patience, submitted
from amrweb.versions.serializers import EngineField, corpus_field
from amrweb.versions.serving import require_engine
from annotation.access import optional_corpus

# A sentence's first concept has no graph to join yet, and a span's alternatives depend on its words alone.
_NO_GRAPH = "(a / amr-empty)"


class RedoEdgesSerializer(WorkSerializer):
    text = text_field()
    engine = EngineField("parse")
    corpus = corpus_field()


class AlternativesSerializer(RedoEdgesSerializer):
    penman = text_field(allow_blank=True)
    node = serializers.CharField(required=False)
    span = serializers.ListField(child=serializers.IntegerField(min_value=0), required=False, allow_empty=False)
    edge = EdgeSerializer(required=False)

    def validate(self, attrs: Json) -> Json:
        if len(attrs.keys() & {"node", "span", "edge"}) != 1:
            raise serializers.ValidationError("Give one of node, span and edge.")
        if "span" in attrs and not attrs["penman"].strip():
            return {**attrs, "penman": _NO_GRAPH, "alignments": []}
        return attrs


class AlternativesView(APIView):
    @extend_schema(request=AlternativesSerializer, parameters=[WaitSerializer], responses=SUBMITTED)
    def post(self, request: Request) -> Response:
        """Other concepts for a node or for some words, or other roles for an edge."""
        return _ask(request, "alternatives", AlternativesSerializer)


class RedoEdgesView(APIView):
    @extend_schema(request=RedoEdgesSerializer, parameters=[WaitSerializer], responses=SUBMITTED)
    def post(self, request: Request) -> Response:
        """Decode the edges again, keeping the nodes, their spans and the person's edges."""
        return _ask(request, "redo-edges", RedoEdgesSerializer)


def _ask(request: Request, kind: str, serializer: type[serializers.Serializer[Any]]) -> Response:
    asked, seconds = validated(serializer, request.data), patience(request)
    if (corpus := optional_corpus(user_of(request), asked["corpus"])) and not asked["engine"]:
        require_engine("parse", corpus.language)
    _check_subject(record_of_work(asked), asked)
    return submitted(submit(kind, user_of(request), asked), seconds)


def _check_subject(record: Record, asked: Json) -> None:
    """Refuse here what the worker would fail on."""
    count = len(record.require_sentence().tokens)
    if not count:
        raise InputError("The sentence has no words")
    if "node" in asked and asked["node"] not in record.graph:
        raise InputError(f"The graph has no node {asked['node']}")
    if "edge" in asked and (edge := edge_from_json(asked["edge"])) not in record.graph.edges:
        raise InputError(f"The graph has no edge {edge.source} {edge.role} {edge.target}")
    if "span" in asked and max(asked["span"]) >= count:
        raise InputError(f"There is no token {max(asked['span'])}: the sentence has {count} tokens")
