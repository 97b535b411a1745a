"""Who is in a corpus, and in what role."""

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrweb.accounts.models import User
from amrweb.accounts.requests import user_of
from amrweb.api.errors import Conflict
from amrweb.api.requests import validated
from annotation.access import get_corpus, require_role
from annotation.models import Assignment, Membership, Role
from annotation.team.membership import changing_roles


class MemberSerializer(serializers.ModelSerializer[Membership]):
    username = serializers.SlugRelatedField(
        source="user",
        slug_field="username",
        queryset=User.objects.all(),
        error_messages={"does_not_exist": "There is no user {value}."},
    )
    active = serializers.BooleanField(source="user.is_active", read_only=True, help_text="They can sign in.")
    administrator = serializers.BooleanField(
        source="user.is_administrator", read_only=True, help_text="They manage the corpus, whatever their role."
    )

    class Meta:
        model = Membership
        fields = ["id", "username", "role", "active", "administrator"]


class MemberChangeSerializer(MemberSerializer):
    previous_role = serializers.ChoiceField(
        Role.choices,
        required=False,
        allow_null=True,
        help_text="The role that you believe they have, or null for none. If they have another, 409.",
    )

    class Meta(MemberSerializer.Meta):
        fields = ["username", "role", "previous_role"]


class ChangedMemberSerializer(MemberSerializer):
    previous_role = serializers.ChoiceField(Role.choices, allow_null=True)
    withdrawn = serializers.IntegerField(help_text="How many unfinished assignments were taken back.")

    class Meta(MemberSerializer.Meta):
        fields = [*MemberSerializer.Meta.fields, "previous_role", "withdrawn"]


class MemberListView(APIView):
    @extend_schema(responses=MemberSerializer(many=True))
    def get(self, request: Request, pk: int) -> Response:
        """The members of a corpus."""
        members = get_corpus(user_of(request), pk).memberships.select_related("user")
        return Response(MemberSerializer(members, many=True).data)

    @extend_schema(
        request=MemberChangeSerializer, responses={200: ChangedMemberSerializer, 201: ChangedMemberSerializer}
    )
    def post(self, request: Request, pk: int) -> Response:
        """Add a member, or change a member's role."""
        corpus = get_corpus(user_of(request), pk, Role.MANAGER)
        asked = validated(MemberChangeSerializer, request.data)
        user, role = asked["user"], asked["role"]
        waiting = Assignment.objects.filter(sentence__corpus=corpus, user=user, finished=False)
        with changing_roles(corpus, user_of(request)):
            previous = corpus.memberships.filter(user=user).values_list("role", flat=True).first()
            if previous not in (asked.get("previous_role", previous), role):
                raise Conflict(f"{user.username} {_standing(previous)}, so nothing was changed")
            unfinished = waiting.count()
            member, added = corpus.memberships.update_or_create(user=user, defaults={"role": role})
        changes = {"previous_role": previous, "withdrawn": unfinished - waiting.count()}
        return Response({**MemberSerializer(member).data, **changes}, status=201 if added else 200)


class MemberView(APIView):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int, member: int) -> Response:
        """Remove a member, or leave. The annotations stay, and unfinished assignments are taken back."""
        corpus = get_corpus(user_of(request), pk)
        with changing_roles(corpus, user_of(request)):
            membership = get_object_or_404(corpus.memberships.all(), pk=member)
            if membership.user != user_of(request):
                require_role(user_of(request), corpus, Role.MANAGER)
            membership.delete()
        return Response(status=204)


def _standing(role: str | None) -> str:
    return f"is in this corpus with the role of {role}" if role else "is no longer in this corpus"
