"""The routes that complete concepts and roles, and look up a word's senses."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrcore.completion import Completer
from amrcore.graph import strip_sense
from amrweb.accounts.requests import user_of
from amrweb.api.requests import validated
from amrweb.graphs.values import Json
from amrweb.versions.serializers import corpus_field
from annotation.access import optional_corpus
from annotation.schemes.api.proposals import ProposalSerializer
from annotation.schemes.models import ProposalState
from annotation.schemes.proposals import shown_to, visible_proposals
from annotation.workbench.examples import uses_of
from annotation.workbench.vocabulary import Supply, current_completer

_MOST_SENSES = 60


class _TypedSerializer(serializers.Serializer[Any]):
    q = serializers.CharField(default="", allow_blank=True, max_length=200, help_text="What has been typed so far.")
    corpus = corpus_field()


class ConceptQuerySerializer(_TypedSerializer):
    limit = serializers.IntegerField(default=12, min_value=1, max_value=200)
    kind = serializers.ChoiceField(["concept", "entity", "value"], default="concept")
    role = serializers.CharField(default="", allow_blank=True, help_text="If an attribute, its values come first.")


class RoleQuerySerializer(_TypedSerializer):
    concept = serializers.CharField(default="", allow_blank=True, help_text="The concept that the role goes under.")


class FrameQuerySerializer(serializers.Serializer[Any]):
    word = serializers.CharField(max_length=200)
    corpus = serializers.IntegerField(required=False, min_value=1, max_value=2**62)


class FrameRoleSerializer(serializers.Serializer[Any]):
    role = serializers.CharField()
    description = serializers.CharField(allow_blank=True)


class CompletedRoleSerializer(FrameRoleSerializer):
    reification = serializers.CharField(allow_null=True)
    values = serializers.ListField(child=serializers.CharField(), required=False, help_text="Of an attribute.")


class ConceptSerializer(serializers.Serializer[Any]):
    label = serializers.CharField()  # type: ignore[assignment]
    description = serializers.CharField(allow_blank=True, help_text="What the corpus's scheme says of it.")
    roles = FrameRoleSerializer(many=True)


class ExampleSerializer(serializers.Serializer[Any]):
    sentence = serializers.IntegerField()
    position = serializers.IntegerField()
    state = serializers.CharField()
    text = serializers.CharField()
    highlights = serializers.ListField(child=serializers.DictField(child=serializers.IntegerField()))
    penman = serializers.CharField()


class SenseSerializer(ConceptSerializer):
    count = serializers.IntegerField()
    examples = ExampleSerializer(many=True)


class _SourcesSerializer(serializers.Serializer[Any]):
    propbank = serializers.BooleanField()
    model = serializers.ChoiceField(Supply.choices)


class ConceptListSerializer(_SourcesSerializer):
    concepts = ConceptSerializer(many=True)


class RoleListSerializer(_SourcesSerializer):
    roles = CompletedRoleSerializer(many=True)


class SenseListSerializer(_SourcesSerializer):
    can_download = serializers.BooleanField()
    frames = SenseSerializer(many=True)
    proposals = ProposalSerializer(many=True, help_text="For the word in the corpus, and not accepted.")


class ConceptListView(APIView):
    @extend_schema(parameters=[ConceptQuerySerializer], responses=ConceptListSerializer)
    def get(self, request: Request) -> Response:
        """Concepts, types of named entities or an attribute's values that complete what has been typed."""
        asked = validated(ConceptQuerySerializer, request.query_params)
        completer, supply = _completer_for(request, asked)
        attribute, labels = completer.scheme.attributes.get(asked["role"]), completer.values(asked["q"], asked["role"])
        if asked["kind"] != "value" and (attribute is None or attribute.concepts):
            others = (completer.entity_types if asked["kind"] == "entity" else completer.concepts)(asked["q"])
            labels = list(dict.fromkeys(labels + others))
        return _answer(completer, supply, concepts=[_described(completer, label) for label in labels[: asked["limit"]]])


class RoleListView(APIView):
    @extend_schema(parameters=[RoleQuerySerializer], responses=RoleListSerializer)
    def get(self, request: Request) -> Response:
        """Roles that complete what has been typed, those of the concept's frame first."""
        asked = validated(RoleQuerySerializer, request.query_params)
        completer, supply = _completer_for(request, asked)
        reified_as = {row.role: row.concept for row in reversed(completer.scheme.reifications)}
        roles = [
            {
                "role": role,
                "description": description,
                "reification": reified_as.get(":mod" if role == ":domain" else role),
                **({"values": completer.values("", role)} if role in completer.scheme.attributes else {}),
            }
            for role, description in completer.roles(asked["q"], asked["concept"]).items()
        ]
        return _answer(completer, supply, roles=roles)


class FrameListView(APIView):
    @extend_schema(parameters=[FrameQuerySerializer], responses=SenseListSerializer)
    def get(self, request: Request) -> Response:
        """A word's senses, with their roles and a corpus's examples."""
        user, asked = user_of(request), validated(FrameQuerySerializer, request.query_params)
        corpus = optional_corpus(user, asked.get("corpus"))
        completer, supply = current_completer(user, corpus)
        senses = completer.senses(asked["word"])[:_MOST_SENSES]
        uses = uses_of(senses, user, corpus) if corpus else {}
        frames = [
            {**_described(completer, sense), "count": 0, "examples": [], **uses.get(sense, {})} for sense in senses
        ]
        stems = {"-".join(asked["word"].lower().split()), *map(strip_sense, senses)}
        unaccepted = visible_proposals(user).filter(corpus=corpus).exclude(state=ProposalState.ACCEPTED)
        proposals = shown_to(user, (each for each in unaccepted if strip_sense(each.name).lower() in stems))
        proposed = ProposalSerializer(proposals, many=True).data
        return _answer(completer, supply, can_download=user.is_administrator, frames=frames, proposals=proposed)


def _completer_for(request: Request, asked: Json) -> tuple[Completer, Supply]:
    return current_completer(user_of(request), optional_corpus(user_of(request), asked["corpus"]))


def _described(completer: Completer, label: str) -> Json:
    own = completer.scheme.definition.rolesets.get(label)
    roles = [{"role": role, "description": meaning} for role, meaning in completer.frames.get(label, {}).items()]
    return {"label": label, "description": own.description if own else "", "roles": roles}


def _answer(completer: Completer, supply: Supply, **fields: object) -> Response:
    return Response({"propbank": bool(completer.frames), "model": supply.value, **fields})
