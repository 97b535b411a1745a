"""Making, listing, revoking and accepting invitations."""

from typing import Any

from django.conf import settings
from django.shortcuts import get_object_or_404
from django.urls import reverse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrweb.accounts.requests import user_of
from amrweb.api.requests import validated
from annotation.access import get_corpus
from annotation.api.corpora import CorpusSerializer
from annotation.models import Role
from annotation.team import inviting
from annotation.team.models import Invitation


class InviteSerializer(serializers.Serializer[Any]):
    role = serializers.ChoiceField(Role.choices, default=Role.ANNOTATOR.value)
    days = serializers.IntegerField(min_value=1, max_value=90, default=7)
    max_uses = serializers.IntegerField(
        min_value=1, max_value=10_000, default=1, allow_null=True, help_text="Null: any."
    )
    note = serializers.CharField(max_length=200, allow_blank=True, default="", help_text="Whom it is for.")


class InvitationSerializer(serializers.ModelSerializer[Invitation]):
    created_by = serializers.CharField(source="created_by.username")

    class Meta:
        model = Invitation
        fields = ["id", "role", "note", "uses", "max_uses", "created_by", "created_at", "expires_at"]


class NewInvitationSerializer(InvitationSerializer):
    key = serializers.CharField(read_only=True)
    link = serializers.CharField(read_only=True)

    class Meta(InvitationSerializer.Meta):
        fields = [*InvitationSerializer.Meta.fields, "key", "link"]


class JoinSerializer(serializers.Serializer[Any]):
    key = serializers.CharField(max_length=200)


class InvitationListView(APIView):
    @extend_schema(responses=InvitationSerializer(many=True))
    def get(self, request: Request, pk: int) -> Response:
        """The invitations that still work, newest first."""
        invitations = Invitation.objects.usable().filter(corpus=get_corpus(user_of(request), pk, Role.MANAGER))
        return Response(InvitationSerializer(invitations.select_related("created_by"), many=True).data)

    @extend_schema(request=InviteSerializer, responses={201: NewInvitationSerializer})
    def post(self, request: Request, pk: int) -> Response:
        """Make an invitation. Its link is shown only this once."""
        corpus = get_corpus(user_of(request), pk, Role.MANAGER)
        invitation, key = inviting.invite(corpus, user_of(request), **validated(InviteSerializer, request.data))
        path = reverse("join", args=[key])
        link = settings.AMRWEB_PUBLIC_URL + path if settings.AMRWEB_PUBLIC_URL else request.build_absolute_uri(path)
        return Response({**InvitationSerializer(invitation).data, "key": key, "link": link}, status=201)


class InvitationView(APIView):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int, invitation: int) -> Response:
        """Revoke an invitation. Those who have joined through it stay."""
        get_object_or_404(get_corpus(user_of(request), pk, Role.MANAGER).invitations.all(), pk=invitation).delete()
        return Response(status=204)


class JoinView(APIView):
    @extend_schema(request=JoinSerializer, responses=CorpusSerializer)
    def post(self, request: Request) -> Response:
        """Join a corpus with an invitation's key."""
        key, user = validated(JoinSerializer, request.data)["key"], user_of(request)
        try:
            invitation = inviting.find_invitation(key)
            inviting.accept(invitation, user)
            corpus = invitation.corpus
        except inviting.SpentInvitation:
            if (joined := inviting.joined_already(key, user.username)) is None:
                raise
            corpus = joined
        return Response(CorpusSerializer(corpus, context={"request": request}).data)
