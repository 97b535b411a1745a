"""The edits of `amrcore.edit` as the API names them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from rest_framework import serializers

from amrcore import edit
from amrcore.alignment import REENTRANCY, RELATION
from amrcore.errors import InputError
from amrcore.record import Record
from amrcore.scheme import Scheme
from amrcore.sentence import Sentence
from amrweb.graphs.values import Json, edge_from_json


@dataclass(frozen=True)
class _Operation:
    """An edit's arguments are the fields of the same names, without any ``new_``. ``edge`` stands for three fields."""

    function: Callable[..., edit.Edited]
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    starts_graphs: bool = False
    takes_scheme: bool = False


_EDGE = ("source", "role", "target")
_OPERATIONS = {
    "add_node": _Operation(edit.add_node, ("parent", "role", "label"), ("tokens", "constant"), takes_scheme=True),
    "add_top": _Operation(edit.add_top, ("label",), ("role", "tokens"), starts_graphs=True),
    "add_name": _Operation(edit.add_name, ("label",), ("tokens", "parent", "role", "words"), starts_graphs=True),
    "set_name": _Operation(edit.set_name, ("node",), ("tokens", "words", "label")),
    "set_label": _Operation(edit.set_label, ("node", "label"), takes_scheme=True),
    "rename_variable": _Operation(edit.rename_variable, ("node", "variable")),
    "merge_nodes": _Operation(edit.merge_nodes, ("node", "into")),
    "delete_node": _Operation(edit.delete_node, ("node",)),
    "set_top": _Operation(edit.set_top, ("node",)),
    "add_edge": _Operation(edit.add_edge, _EDGE),
    "set_role": _Operation(edit.set_role, ("edge", "new_role")),
    "reverse_edge": _Operation(edit.reverse_edge, ("edge",)),
    "move_edge": _Operation(edit.move_edge, ("edge",), ("new_source", "new_target", "new_role")),
    "delete_edge": _Operation(edit.delete_edge, ("edge",)),
    "keep_edge": _Operation(edit.keep_edge, ("edge",), ("kept",)),
    "reify": _Operation(edit.reify, ("edge",), ("label",), takes_scheme=True),
    "dereify": _Operation(edit.dereify, ("node",), takes_scheme=True),
    "align_nodes": _Operation(edit.align_nodes, ("nodes", "tokens")),
    "align_edge": _Operation(edit.align_edge, ("edge", "tokens"), ("kind",)),
    "split_token": _Operation(edit.split_token, ("token", "offset")),
    "merge_tokens": _Operation(edit.merge_tokens, ("tokens",)),
    "command": _Operation(edit.run_command, ("text",), ("tokens",), starts_graphs=True, takes_scheme=True),
}


def _optional_name() -> Any:
    return serializers.CharField(required=False, allow_null=True, max_length=2000)


class OperationSerializer(serializers.Serializer[Any]):
    op = serializers.ChoiceField(list(_OPERATIONS))
    node = _optional_name()
    nodes = serializers.ListField(child=serializers.CharField(), required=False)
    label = _optional_name()
    parent = _optional_name()
    into = _optional_name()
    variable = _optional_name()
    source = _optional_name()
    role = _optional_name()
    target = _optional_name()
    new_source = _optional_name()
    new_role = _optional_name()
    new_target = _optional_name()
    constant = serializers.BooleanField(required=False, allow_null=True)
    kept = serializers.BooleanField(required=False)
    kind = serializers.ChoiceField([RELATION, REENTRANCY], required=False)
    words = serializers.ListField(child=serializers.CharField(max_length=2000), required=False, max_length=100)
    tokens = serializers.ListField(child=serializers.IntegerField(min_value=0), required=False)
    token = serializers.IntegerField(min_value=0, required=False)
    offset = serializers.IntegerField(min_value=0, required=False)
    text = serializers.CharField(required=False, allow_blank=True, trim_whitespace=False, max_length=2000)

    def validate(self, attrs: Json) -> Json:
        given = {name: value for name, value in attrs.items() if value is not None}
        required = [
            field for name in _OPERATIONS[given["op"]].required for field in (_EDGE if name == "edge" else [name])
        ]
        if missing := [name for name in required if name not in given]:
            raise serializers.ValidationError(dict.fromkeys(missing, f"{given['op']} needs this field."))
        return given


def apply(work: Record | Sentence, asked: Json, scheme: Scheme) -> edit.Edited:
    """Make a checked operation on a record, or on a sentence that has no graph yet."""
    operation = _OPERATIONS[asked["op"]]
    if isinstance(work, Sentence) and not operation.starts_graphs:
        raise InputError("There is no graph yet: add its first concept")
    required = [edge_from_json(asked) if name == "edge" else asked[name] for name in operation.required]
    optional = {name.removeprefix("new_"): asked[name] for name in operation.optional if name in asked}
    if operation.takes_scheme:
        optional["scheme"] = scheme
    return operation.function(work, *required, **optional)
