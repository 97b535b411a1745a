"""The editor's route: apply edits to a graph and show the result, storing nothing."""

from collections.abc import Callable
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrcore import edit
from amrcore.english import tokenize
from amrcore.errors import InputError
from amrcore.formats import read_graph
from amrcore.graph import Graph
from amrcore.record import Record
from amrweb.api.requests import validated
from amrweb.graphs.serializers import AlignmentSerializer, GraphViewSerializer, TokenSerializer, text_field
from amrweb.graphs.values import Json, alignments_from_json, edge_from_json, sentence_from_json
from amrweb.graphs.view import graph_view

_EDGE = ("source", "role", "target")
# Each operation's required fields, and its edit.
_OPERATIONS: dict[str, tuple[tuple[str, ...], Callable[[Record, Json], edit.Edited]]] = {
    "set_label": (("node", "label"), lambda record, op: edit.set_label(record, op["node"], op["label"])),
    "add_node": (
        ("parent", "role", "label"),
        lambda record, op: edit.add_node(
            record, op["parent"], op["role"], op["label"], tokens=op.get("tokens", ()), constant=op.get("constant")
        ),
    ),
    "delete_node": (("node",), lambda record, op: edit.delete_node(record, op["node"])),
    "add_edge": (_EDGE, lambda record, op: edit.add_edge(record, op["source"], op["role"], op["target"])),
    "set_role": ((*_EDGE, "new_role"), lambda record, op: edit.set_role(record, edge_from_json(op), op["new_role"])),
    "delete_edge": (_EDGE, lambda record, op: edit.delete_edge(record, edge_from_json(op))),
    "set_top": (("node",), lambda record, op: edit.set_top(record, op["node"])),
}


class OperationSerializer(serializers.Serializer[Any]):
    op = serializers.ChoiceField(list(_OPERATIONS))
    node = serializers.CharField(required=False)
    label = serializers.CharField(required=False)  # type: ignore[assignment]
    parent = serializers.CharField(required=False)  # type: ignore[assignment]
    source = serializers.CharField(required=False)  # type: ignore[assignment]
    role = serializers.CharField(required=False)
    target = serializers.CharField(required=False)
    new_role = serializers.CharField(required=False)
    tokens = serializers.ListField(child=serializers.IntegerField(min_value=0), required=False)
    constant = serializers.BooleanField(required=False, allow_null=True)

    def validate(self, attrs: Json) -> Json:
        required, _ = _OPERATIONS[attrs["op"]]
        if missing := [name for name in required if name not in attrs]:
            raise serializers.ValidationError(dict.fromkeys(missing, f"{attrs['op']} needs this field."))
        return attrs


class PreviewSerializer(serializers.Serializer[Any]):
    penman = text_field()
    text = text_field(default="", allow_blank=True)
    tokens = TokenSerializer(many=True, required=False)
    alignments = AlignmentSerializer(many=True, required=False)
    previous_penman = text_field(required=False, allow_blank=True, allow_null=True)
    operations = serializers.ListField(child=OperationSerializer(), required=False, max_length=100)


class EditedViewSerializer(GraphViewSerializer):
    focus = serializers.CharField(allow_null=True)


class PreviewView(APIView):
    @extend_schema(request=PreviewSerializer, responses=EditedViewSerializer)
    def post(self, request: Request) -> Response:
        """Show a graph, with alignments carried over from its previous text, and operations applied."""
        asked = validated(PreviewSerializer, request.data)
        graph = read_graph(asked["penman"])
        sentence = sentence_from_json(asked["text"], asked["tokens"]) if "tokens" in asked else tokenize(asked["text"])
        alignments = alignments_from_json(asked.get("alignments", ()))
        if previous := asked.get("previous_penman"):
            record = edit.carry_over(Record(_previous_graph(previous), sentence, alignments), graph)
        else:
            record = Record(graph, sentence, alignments)
        edited = edit.Edited(record)
        for operation in asked.get("operations", ()):
            _, apply = _OPERATIONS[operation["op"]]
            edited = apply(edited.record, operation)
        return Response({**graph_view(edited.record), "focus": edited.focus})


def _previous_graph(penman: str) -> Graph:
    try:
        return read_graph(penman)
    except InputError as error:
        # Its line and column would be taken for a place in the new text.
        raise serializers.ValidationError({"previous_penman": str(error)}) from error
