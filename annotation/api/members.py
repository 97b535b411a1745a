"""Who is in a corpus, and in what role."""

from django.db import transaction
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrweb.accounts.models import User
from amrweb.api.errors import Conflict
from amrweb.api.requests import user_of, validated
from annotation.access import get_corpus, require_role
from annotation.models import Corpus, Membership, Role
from annotation.team.assigning import withdraw_from_leavers


class MemberSerializer(serializers.ModelSerializer[Membership]):
    username = serializers.SlugRelatedField(
        source="user",
        slug_field="username",
        queryset=User.objects.all(),
        error_messages={"does_not_exist": "There is no user {value}."},
    )

    class Meta:
        model = Membership
        fields = ["id", "username", "role"]


class MemberListView(APIView):
    @extend_schema(responses=MemberSerializer(many=True))
    def get(self, request: Request, pk: int) -> Response:
        """The members of a corpus."""
        members = get_corpus(user_of(request), pk).memberships.select_related("user")
        return Response(MemberSerializer(members, many=True).data)

    @extend_schema(request=MemberSerializer, responses={200: MemberSerializer, 201: MemberSerializer})
    def post(self, request: Request, pk: int) -> Response:
        """Add a member, or change a member's role."""
        corpus = get_corpus(user_of(request), pk, Role.MANAGER)
        asked = validated(MemberSerializer, request.data)
        with transaction.atomic():
            if asked["role"] != Role.MANAGER:
                _keep_a_manager(corpus, asked["user"])
            member, added = corpus.memberships.update_or_create(user=asked["user"], defaults={"role": asked["role"]})
            withdraw_from_leavers(corpus)
        return Response(MemberSerializer(member).data, status=201 if added else 200)


class MemberView(APIView):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int, member: int) -> Response:
        """Remove a member, or leave. The annotations stay, and unfinished assignments are taken back."""
        corpus = get_corpus(user_of(request), pk)
        with transaction.atomic():
            membership = get_object_or_404(corpus.memberships.all(), pk=member)
            if membership.user != user_of(request):
                require_role(user_of(request), corpus, Role.MANAGER)
            _keep_a_manager(corpus, membership.user)
            membership.delete()
            withdraw_from_leavers(corpus)
        return Response(status=204)


def _keep_a_manager(corpus: Corpus, leaving: User) -> None:
    managers = corpus.memberships.select_for_update().filter(role=Role.MANAGER)
    if list(managers.values_list("user", flat=True)) == [leaving.pk]:
        raise Conflict(f"{leaving.username} is the only manager: make someone else a manager first")
