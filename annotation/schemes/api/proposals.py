"""Proposing a roleset, and answering a proposal."""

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
from annotation.access import get_corpus, require_role
from annotation.models import Role
from annotation.schemes import proposals
from annotation.schemes.models import Proposal, ProposalState


def _roles_field(**options: Any) -> serializers.DictField:
    meaning = serializers.CharField(allow_blank=True, max_length=1000)
    return serializers.DictField(child=meaning, help_text="Each role with what it means.", **options)


class ProposalSerializer(serializers.ModelSerializer[Proposal]):
    author = serializers.CharField(source="author.username", allow_null=True)
    decider = serializers.CharField(source="decider.username", allow_null=True)
    roles = serializers.SerializerMethodField()
    sentence = serializers.SerializerMethodField()

    class Meta:
        model = Proposal
        fields = [
            "id",
            "name",
            "description",
            "roles",
            "author",
            "sentence",
            "state",
            "decider",
            "answer",
            "created_at",
        ]

    def get_roles(self, proposal: Proposal) -> dict[str, str]:
        return dict(proposal.roles)

    def get_sentence(self, proposal: Proposal) -> Json | None:
        """The id, position and text of the sentence that it was made for."""
        sentence = proposal.sentence
        return {"id": sentence.pk, "position": sentence.position, "text": sentence.text} if sentence else None


class NewProposalSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=200)
    description = serializers.CharField(allow_blank=True, default="", max_length=1000)
    roles = _roles_field(default=dict)
    sentence = id_field(required=False, allow_null=True)

    def validate_roles(self, roles: Json) -> Json:
        if len(roles) > 50:
            raise serializers.ValidationError("A roleset has at most 50 roles.")
        return roles


class DecisionSerializer(serializers.Serializer[Any]):
    state = serializers.ChoiceField([ProposalState.ACCEPTED.value, ProposalState.DECLINED.value])
    answer = serializers.CharField(allow_blank=True, default="", max_length=1000)
    replace = serializers.BooleanField(default=False, help_text="It may replace a roleset of that name.")
    name = serializers.CharField(required=False, max_length=200)
    description = serializers.CharField(required=False, allow_blank=True, max_length=1000)
    roles = _roles_field(required=False)


class ProposalFilterSerializer(serializers.Serializer[Any]):
    state = serializers.ChoiceField(ProposalState.values, required=False)


class ProposalListView(ListAPIView[Proposal]):
    queryset = Proposal.objects.none()
    serializer_class = ProposalSerializer
    pagination_class = Pages

    @extend_schema(parameters=[ProposalFilterSerializer])
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """The rolesets proposed for a corpus, newest first."""
        return super().get(request, *args, **kwargs)

    def get_queryset(self) -> QuerySet[Proposal]:
        user, filters = user_of(self.request), validated(ProposalFilterSerializer, self.request.query_params)
        return proposals.visible_proposals(user).filter(corpus=get_corpus(user, self.kwargs["pk"]), **filters)

    def paginate_queryset(self, queryset: Any) -> list[Any]:
        return proposals.shown_to(user_of(self.request), super().paginate_queryset(queryset) or ())

    @extend_schema(request=NewProposalSerializer, responses={201: ProposalSerializer})
    def post(self, request: Request, pk: int) -> Response:
        """Propose a roleset, in place of any open proposal of yours with that name."""
        user = user_of(request)
        corpus, asked = get_corpus(user, pk, Role.ANNOTATOR), validated(NewProposalSerializer, request.data)
        sentence = get_object_or_404(corpus.sentences, pk=asked["sentence"]) if asked.get("sentence") else None
        proposal = proposals.propose(corpus, user, sentence, asked)
        return Response(ProposalSerializer(proposal).data, status=201)


class ProposalView(APIView):
    @extend_schema(request=DecisionSerializer, responses=ProposalSerializer)
    def patch(self, request: Request, pk: int) -> Response:
        """Accept a proposal, perhaps amended, or decline it."""
        user = user_of(request)
        proposal = get_object_or_404(proposals.visible_proposals(user), pk=pk)
        require_role(user, proposal.corpus, Role.MANAGER)
        decided = proposals.decide(proposal, user, validated(DecisionSerializer, request.data))
        return Response(ProposalSerializer(*proposals.shown_to(user, [decided])).data)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        """Withdraw an open proposal: your own, or as a manager anyone's."""
        user = user_of(request)
        proposal = get_object_or_404(proposals.visible_proposals(user), pk=pk)
        if proposal.author != user:
            require_role(user, proposal.corpus, Role.MANAGER)
        proposals.withdraw(proposal)
        return Response(status=204)
