"""Starting a corpus's consistency check, reading its list, and dismissing what is right."""

from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrweb.accounts.models import User
from amrweb.accounts.requests import user_of
from amrweb.api.paging import Pages
from amrweb.api.requests import validated
from amrweb.graphs.values import Json
from amrweb.jobs.dispatch import submit
from amrweb.jobs.serializers import SUBMITTED, JobSerializer, WaitSerializer, patience, submitted
from amrweb.suggestions.consistency import checkable, suspects_for
from amrweb.suggestions.models import ConsistencyCheck, Dismissal, Suspect
from amrweb.suggestions.wording import NamedSentenceSerializer, named
from amrweb.versions.serializers import ShortVersionSerializer
from annotation.access import get_corpus
from annotation.models import Corpus, Role, Sentence, State
from annotation.search.results import annotator_of, text_marks
from annotation.search.serializers import MarkSerializer
from annotation.team.looks import note_shown


class ConsistencySerializer(serializers.Serializer[Any]):
    checked_at = serializers.DateTimeField(allow_null=True)
    checked = serializers.IntegerField(help_text="How many sentences the last check read.")
    unchecked = serializers.IntegerField(help_text="How many were finished or changed since.")
    version = ShortVersionSerializer(allow_null=True, help_text="The parser that was asked.")
    job = JobSerializer(allow_null=True, help_text="A check that is under way.")


class AlternativeSerializer(serializers.Serializer[Any]):
    found = serializers.CharField(allow_blank=True)
    expected = serializers.CharField(allow_blank=True)


class VariationSerializer(AlternativeSerializer):
    against = serializers.IntegerField(help_text="How many other sentences have what is expected.")
    alike = serializers.IntegerField(help_text="How many others have what was found.")
    examples = NamedSentenceSerializer(many=True)


class DismissedSerializer(serializers.Serializer[Any]):
    dismissed = serializers.BooleanField(default=False, help_text="Someone has said that it is right as it is.")


class SuspectSerializer(DismissedSerializer):
    id = serializers.IntegerField()
    sentence = NamedSentenceSerializer()
    revision = serializers.IntegerField()
    annotator = serializers.CharField(allow_null=True)
    state = serializers.ChoiceField(State.choices)
    score = serializers.FloatField(help_text="From 0 to 1. It ranks, and is no probability.")
    marks = MarkSerializer(many=True)
    variation = VariationSerializer(allow_null=True, help_text="What other sentences have.")
    disagreement = AlternativeSerializer(allow_null=True, help_text="What the parser has.")


def _described(user: User, suspects: list[Any]) -> list[Json]:
    examples = Sentence.objects.in_bulk(
        {pk for each in suspects if each.variation for pk in each.variation["examples"]}
    )
    shown = [
        *(each.revision_id for each in suspects),
        *(each.current_id for each in examples.values() if each.current_id),
    ]
    note_shown(user, shown)

    def with_examples(variation: Json) -> Json:
        return variation | {"examples": [named(examples[pk]) for pk in variation["examples"] if pk in examples]}

    return [
        {
            "id": each.pk,
            "sentence": named(each.revision.annotation.sentence),
            "revision": each.revision_id,
            "annotator": annotator_of(each.revision),
            "state": each.revision.state,
            "score": round(each.score, 4),
            "marks": text_marks(each.revision.tokens, set(each.tokens)),
            "variation": each.variation and with_examples(each.variation),
            "disagreement": each.disagreement,
            "dismissed": each.dismissed,
        }
        for each in suspects
    ]


def _suspects(user: User, corpus: Corpus) -> QuerySet[Any]:
    return suspects_for(user, corpus).select_related(
        "revision__annotation__sentence", "revision__annotation__annotator"
    )


class ConsistencyView(APIView):
    @extend_schema(responses=ConsistencySerializer)
    def get(self, request: Request, pk: int) -> Response:
        """When the corpus's finished work was last checked, and how much has come since."""
        corpus = get_corpus(user_of(request), pk)
        check = ConsistencyCheck.objects.filter(corpus=corpus).first()
        facts = {
            "checked_at": check and check.created_at,
            "checked": check.sentences if check else 0,
            "unchecked": checkable(corpus).filter(current__gt=check.as_of if check else 0).count(),
            "version": check and check.version,
            "job": corpus.jobs.unfinished().filter(kind="consistency").first(),
        }
        return Response(ConsistencySerializer(facts).data)

    @extend_schema(request=None, parameters=[WaitSerializer], responses=SUBMITTED)
    def post(self, request: Request, pk: int) -> Response:
        """Check the finished work again. While a check is under way, this gives that one."""
        user, seconds = user_of(request), patience(request)
        corpus = get_corpus(user, pk, Role.ANNOTATOR)
        with transaction.atomic():
            Corpus.objects.select_for_update(no_key=True).filter(pk=pk).first()
            job = corpus.jobs.unfinished().filter(kind="consistency").first()
            job = job or submit("consistency", user, {}, corpus=corpus)
        return submitted(job, seconds)


class SuspectListView(GenericAPIView[Suspect]):
    queryset = Suspect.objects.none()
    pagination_class = Pages

    @extend_schema(parameters=[DismissedSerializer], responses=SuspectSerializer(many=True))
    def get(self, request: Request, pk: int) -> Response:
        """The likely errors that the last check found, the likeliest first. A sentence leaves once it is changed."""
        user = user_of(request)
        suspects = _suspects(user, get_corpus(user, pk)).filter(**validated(DismissedSerializer, request.query_params))
        return self.get_paginated_response(_described(user, list(self.paginate_queryset(suspects) or ())))


class SuspectView(APIView):
    @extend_schema(request=DismissedSerializer, responses=SuspectSerializer)
    def put(self, request: Request, pk: int, suspect: int) -> Response:
        """Say that it is right as it is, for later checks too, or take that back."""
        user = user_of(request)
        found = get_object_or_404(_suspects(user, get_corpus(user, pk, Role.ANNOTATOR)), pk=suspect)
        found.dismissed = validated(DismissedSerializer, request.data)["dismissed"]
        own = {"sentence": found.revision.annotation.sentence, "key": found.key}
        if found.dismissed:
            Dismissal.objects.get_or_create(**own)
        else:
            Dismissal.objects.filter(**own).delete()
        return Response(_described(user, [found])[0])
