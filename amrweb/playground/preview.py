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
from amrcore.record import Record
from amrweb.api.requests import validated
from amrweb.graphs.marks import record_of_work, sentence_of_work
from amrweb.graphs.serializers import EdgeSerializer, GraphViewSerializer, WorkSerializer, text_field
from amrweb.graphs.values import Json, edge_to_json
from amrweb.graphs.view import graph_view
from amrweb.playground.operations import OperationSerializer, apply


class PreviewSerializer(WorkSerializer):
    penman = text_field(allow_blank=True)
    previous_penman = text_field(required=False, allow_blank=True, allow_null=True)
    operations = serializers.ListField(child=OperationSerializer(), required=False, max_length=100)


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
        operations = list(asked.get("operations", ()))
        if operations and not asked["penman"].strip():
            edited = apply(sentence_of_work(asked), operations.pop(0))
        else:
            edited = edit.Edited(_typed_record(asked))
        for operation in operations:
            edited = apply(edited.record, operation)
        focus_edge = edge_to_json(edited.focus_edge) if edited.focus_edge else None
        return Response({**graph_view(edited.record), "focus": edited.focus, "focus_edge": focus_edge})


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
