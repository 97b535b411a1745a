"""Who am I, and my API tokens."""

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrweb.accounts.models import ApiToken, User
from amrweb.accounts.requests import user_of
from amrweb.api.requests import validated


class UserSerializer(serializers.ModelSerializer[User]):
    class Meta:
        model = User
        fields = ["id", "username", "is_administrator"]


class ApiTokenSerializer(serializers.ModelSerializer[ApiToken]):
    class Meta:
        model = ApiToken
        fields = ["id", "name", "created_at"]


class NewApiTokenSerializer(ApiTokenSerializer):
    key = serializers.CharField(read_only=True)

    class Meta(ApiTokenSerializer.Meta):
        fields = [*ApiTokenSerializer.Meta.fields, "key"]


class MeView(APIView):
    @extend_schema(responses=UserSerializer)
    def get(self, request: Request) -> Response:
        """The user that this request acts as."""
        return Response(UserSerializer(user_of(request)).data)


class TokenListView(APIView):
    @extend_schema(responses=ApiTokenSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Your API tokens."""
        return Response(ApiTokenSerializer(user_of(request).api_tokens.all(), many=True).data)

    @extend_schema(request=ApiTokenSerializer, responses={201: NewApiTokenSerializer})
    def post(self, request: Request) -> Response:
        """Make a token. Its key is shown only this once."""
        token, key = ApiToken.issue(user_of(request), validated(ApiTokenSerializer, request.data)["name"])
        return Response({**ApiTokenSerializer(token).data, "key": key}, status=201)


class TokenView(APIView):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        """Revoke a token."""
        get_object_or_404(user_of(request).api_tokens.all(), pk=pk).delete()
        return Response(status=204)
