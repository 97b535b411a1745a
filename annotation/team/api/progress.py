"""How far a corpus has come, and each person in it."""

from typing import Any

from django.db.models import Count, Exists, Max, OuterRef, Q
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrweb.accounts.models import User
from amrweb.accounts.requests import user_of
from amrweb.graphs.values import Json
from annotation.access import get_corpus
from annotation.api.serializers import SAVED_STATES
from annotation.models import CORRECTED, Annotation, Assignment, Corpus, Role, State


class PersonProgressSerializer(serializers.Serializer[Any]):
    username = serializers.CharField()
    member = serializers.IntegerField(allow_null=True, default=None, help_text="The membership's id.")
    role = serializers.ChoiceField(Role.choices, allow_null=True, default=None)
    active = serializers.BooleanField(help_text="They can sign in.")
    administrator = serializers.BooleanField()
    assigned = serializers.IntegerField(default=0)
    unfinished = serializers.IntegerField(default=0)
    overtaken = serializers.IntegerField(default=0, help_text="Of the unfinished, those reviewed meanwhile.")
    draft = serializers.IntegerField(default=0)
    done = serializers.IntegerField(default=0)
    reviewed = serializers.IntegerField(default=0)
    skipped = serializers.IntegerField(default=0)
    last_saved_at = serializers.DateTimeField(allow_null=True, default=None)


class ProgressSerializer(serializers.Serializer[Any]):
    counts = serializers.DictField(child=serializers.IntegerField())
    blind = serializers.IntegerField()
    unassigned = serializers.IntegerField()
    people = PersonProgressSerializer(many=True)


class ProgressView(APIView):
    @extend_schema(responses=ProgressSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """The whole team's counts, blind sentences included, and a row for each person who is or was at work here."""
        corpus = get_corpus(user_of(request), pk)
        counts = dict(corpus.sentences.order_by().values_list("state").annotate(Count("pk")))
        waits = Exists(Assignment.objects.filter(sentence=OuterRef("pk"), finished=False))
        progress = {
            "counts": {"total": sum(counts.values()), **dict.fromkeys(State.values, 0), **counts},
            "blind": corpus.sentences.filter(blind=True).count(),
            "unassigned": corpus.sentences.filter(~waits).exclude(state__in=CORRECTED).count(),
            "people": _people(corpus),
        }
        return Response(ProgressSerializer(progress).data)


def _people(corpus: Corpus) -> list[Json]:
    people: dict[str, Json] = {
        name: {"member": member, "role": role}
        for name, member, role in corpus.memberships.values_list("user__username", "pk", "role")
    }
    assignments = Assignment.objects.filter(sentence__corpus=corpus).values("user__username")
    unfinished = Count("pk", filter=Q(finished=False))
    overtaken = Count("pk", filter=Q(finished=False, sentence__state=State.REVIEWED))
    for shares in assignments.annotate(assigned=Count("pk"), unfinished=unfinished, overtaken=overtaken):
        people.setdefault(shares["user__username"], {}).update(shares)
    states = {state: Count("pk", filter=Q(standing__state=state)) for state in SAVED_STATES}
    annotations = Annotation.objects.filter(sentence__corpus=corpus).exclude(annotator=None)
    for work in annotations.values("annotator__username").annotate(last_saved_at=Max("head__created_at"), **states):
        people.setdefault(work["annotator__username"], {}).update(work)
    for user in User.objects.filter(username__in=people):
        people[user.username].update(active=user.is_active, administrator=user.is_administrator)
    return [{"username": name, **people[name]} for name in sorted(people, key=str.casefold)]
