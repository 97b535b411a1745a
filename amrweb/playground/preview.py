"""The editor's route: apply edits to a graph and show the result, storing nothing."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrcore import edit
from amrcore.errors import InputError
from amrcore.formats import read_graph
from amrcore.language import tokenize
from amrcore.record import Record
from amrweb.accounts.requests import user_of
from amrweb.api.requests import validated
from amrweb.graphs.marks import record_of_work, sentence_of_work
from amrweb.graphs.serializers import EdgeSerializer, GraphViewSerializer, WorkSerializer, text_field
from amrweb.graphs.values import Json, edge_to_json, tokens_to_json
from amrweb.graphs.view import graph_view
from amrweb.playground.operations import OperationSerializer, apply
from amrweb.versions.serializers import id_field
from annotation.access import optional_corpus
from annotation.schemes.loading import scheme_of


class PreviewSerializer(WorkSerializer):
    penman = text_field(allow_blank=True)
    previous_penman = text_field(required=False, allow_blank=True, allow_null=True)
    operations = serializers.ListField(child=OperationSerializer(), required=False, max_length=100)
    corpus = id_field(required=False, allow_null=True, help_text="Whose scheme and language to follow.")


class EditedViewSerializer(GraphViewSerializer):
    focus = serializers.CharField(allow_null=True)
    focus_edge = EdgeSerializer(allow_null=True)


class CommandSerializer(serializers.Serializer[Any]):
    example = serializers.CharField()
    help = serializers.CharField()


class PreviewView(APIView):
    @extend_schema(request=PreviewSerializer, responses=EditedViewSerializer)
    def post(self, request: Request) -> Response:
        """Show a graph, with alignments and marks carried over from its previous text, and operations applied."""
        asked = validated(PreviewSerializer, request.data)
        scheme = scheme_of(optional_corpus(user_of(request), asked.get("corpus")))
        if "tokens" not in asked:
            asked["tokens"] = tokens_to_json(tokenize(asked["text"], scheme.language))
        operations = list(asked.get("operations", ()))
        if operations and not asked["penman"].strip():
            edited = apply(sentence_of_work(asked), operations.pop(0), scheme)
        else:
            edited = edit.Edited(_typed_record(asked))
        for operation in operations:
            edited = apply(edited.record, operation, scheme)
        focus_edge = edge_to_json(edited.focus_edge) if edited.focus_edge else None
        return Response({**graph_view(edited.record, scheme), "focus": edited.focus, "focus_edge": focus_edge})


class CommandListView(APIView):
    @extend_schema(responses=CommandSerializer(many=True))
    def get(self, request: Request) -> Response:
        """An example of each command of the command box."""
        return Response([{"example": example, "help": effect} for example, effect in edit.COMMAND_HELP.items()])


def _typed_record(asked: Json) -> Record:
    if not asked.get("previous_penman"):
        return record_of_work(asked)
    graph = read_graph(asked["penman"])
    try:
        previous = record_of_work({**asked, "penman": asked["previous_penman"]})
    except InputError as error:
        if error.line is None:
            raise
        # Its line and column would be taken for a place in the new text.
        raise serializers.ValidationError({"previous_penman": str(error)}) from error
    return edit.carry_over(previous, graph)
