"""The route that tells what lessons did to a suggestion, and brings it up to date."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrweb.accounts.requests import user_of
from amrweb.graphs.serializers import EdgeSerializer
from amrweb.jobs.dispatch import submit
from amrweb.jobs.serializers import SUBMITTED, WaitSerializer, patience, submitted
from amrweb.suggestions.updating import standing
from amrweb.suggestions.wording import NamedSentenceSerializer
from annotation.access import get_sentence
from annotation.models import Role


class TaughtSerializer(serializers.Serializer[Any]):
    """A node or an edge that a lesson changed."""

    node = serializers.CharField(allow_null=True)
    edge = EdgeSerializer(allow_null=True)
    label = serializers.CharField()  # type: ignore[assignment]
    sentence = NamedSentenceSerializer(help_text="The one that taught it.")


class SuggestionStandingSerializer(serializers.Serializer[Any]):
    revision = serializers.IntegerField(allow_null=True, help_text="The latest suggestion.")
    outdated = serializers.BooleanField(help_text="It is untouched, and the lessons have changed since it was made.")
    taught = TaughtSerializer(many=True)


class SuggestionView(APIView):
    @extend_schema(responses=SuggestionStandingSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """What finished sentences have taught this one's suggestion, and whether there is more to learn."""
        user = user_of(request)
        return Response(standing(user, get_sentence(user, pk)))

    @extend_schema(request=None, parameters=[WaitSerializer], responses=SUBMITTED)
    def post(self, request: Request, pk: int) -> Response:
        """Parse the sentence again if its suggestion is outdated. The job's result is as the answer to GET."""
        user, seconds = user_of(request), patience(request)
        sentence = get_sentence(user, pk, Role.ANNOTATOR)
        return submitted(submit("update-suggestion", user, {"sentence": sentence.pk}, corpus=sentence.corpus), seconds)
