"""Assigning sentences, and taking the next one from the queue."""

from collections import Counter
from functools import partial
from typing import Any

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
from annotation.access import get_corpus, get_sentence, require_role
from annotation.links.models import Linking
from annotation.links.saving import withdraw_links
from annotation.models import Assignment, Role, State, Unit
from annotation.team import assigning, queue


def _whole_number(**options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=1, max_value=2**31 - 1, **options)


class AssignSerializer(serializers.Serializer[Any]):
    annotators = serializers.ListField(
        child=serializers.CharField(), allow_empty=False, max_length=1000, error_messages={"empty": "Choose someone."}
    )
    overlap = _whole_number(default=1, help_text="How many people annotate each sentence.")
    first = _whole_number(default=1, help_text="The position to start at.")
    last = _whole_number(default=None, allow_null=True, help_text="The position to end at.")
    count = _whole_number(default=None, allow_null=True, help_text="Stop after this many sentences, or documents.")
    by = serializers.ChoiceField(Unit.choices, default=Unit.SENTENCE, help_text="What is given out whole.")
    document = serializers.IntegerField(min_value=1, max_value=2**62, default=None, help_text="Only this document.")
    links = serializers.BooleanField(default=False, help_text="By document, also assign each one's links.")
    preview = serializers.BooleanField(default=False, help_text="Only say what would be assigned.")
    known = serializers.IntegerField(
        min_value=0, required=False, help_text="How many assignments the corpus has. If it has not, 409."
    )

    def validate(self, attrs: Json) -> Json:
        if attrs["last"] and attrs["last"] < attrs["first"]:
            raise serializers.ValidationError({"last": "The last sentence comes before the first."})
        if attrs["links"] and attrs["by"] != Unit.DOCUMENT:
            raise serializers.ValidationError({"links": "Links are assigned by document."})
        return attrs


class AssignedSerializer(serializers.Serializer[Any]):
    sentences = serializers.IntegerField()
    short = serializers.IntegerField()
    shares = serializers.DictField(child=serializers.IntegerField())
    documents = serializers.IntegerField(required=False, help_text="If by document.")


class AssigneeSerializer(serializers.Serializer[Any]):
    annotator = serializers.CharField()


class AssignmentFilterSerializer(serializers.Serializer[Any]):
    annotator = serializers.CharField(required=False)


class WithdrawnSerializer(serializers.Serializer[Any]):
    withdrawn = serializers.IntegerField()


class AssignmentSerializer(serializers.ModelSerializer[Assignment]):
    annotator = serializers.CharField(source="user.username")
    position = serializers.IntegerField(source="sentence.position")

    class Meta:
        model = Assignment
        fields = ["sentence", "position", "annotator", "finished"]


class TakeTurnSerializer(serializers.Serializer[Any]):
    after = serializers.IntegerField(min_value=1, max_value=2**62, default=None, allow_null=True)
    review = serializers.BooleanField(default=False)


class TurnSerializer(serializers.Serializer[Any]):
    sentence = serializers.IntegerField(source="sentence.pk", allow_null=True)
    reason = serializers.ChoiceField(queue.REASONS, allow_null=True)
    remaining = serializers.IntegerField()


class AssignmentListView(ListAPIView[Assignment]):
    queryset = Assignment.objects.none()
    serializer_class = AssignmentSerializer
    pagination_class = Pages

    @extend_schema(parameters=[AssignmentFilterSerializer])
    def get(self, request: Request, pk: int) -> Response:
        """Who has which sentence, in the corpus's order."""
        assignments = Assignment.objects.filter(sentence__corpus=get_corpus(user_of(request), pk))
        if name := validated(AssignmentFilterSerializer, request.query_params).get("annotator"):
            assignments = assignments.filter(user__username=name)
        in_order = assignments.select_related("user", "sentence").order_by("sentence__position", "pk")
        return self.get_paginated_response(AssignmentSerializer(self.paginate_queryset(in_order), many=True).data)

    @extend_schema(request=AssignSerializer, responses=AssignedSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Share sentences out evenly, until each has as many annotators as the overlap."""
        corpus = get_corpus(user_of(request), pk, Role.MANAGER)
        asked = validated(AssignSerializer, request.data)
        names = dict(
            assigning.may_annotate(corpus).filter(username__in=asked["annotators"]).values_list("pk", "username")
        )
        if unable := set(asked["annotators"]).difference(names.values()):
            raise serializers.ValidationError({"annotators": f"{min(unable)} cannot annotate in this corpus."})
        sentences = corpus.sentences.filter(position__gte=asked["first"])
        if asked["last"]:
            sentences = sentences.filter(position__lte=asked["last"])
        if asked["document"]:
            sentences = sentences.filter(document=asked["document"])
        by_document = asked["by"] == Unit.DOCUMENT
        planner = (
            partial(assigning.plan_by_document, links=asked["links"]) if by_document else assigning.plan_assignments
        )
        wish = sentences, list(names), asked["overlap"], asked["count"]
        plan = (
            planner(*wish)
            if asked["preview"]
            else assigning.assign(corpus, *wish, known=asked.get("known"), planner=planner)
        )
        shares = Counter(user for _, user in plan.new)
        by_name = {name: shares[user] for user, name in sorted(names.items(), key=lambda item: item[1])}
        documents = {"documents": plan.documents} if by_document else {}
        return Response({"sentences": plan.sentences, "short": plan.short, "shares": by_name, **documents})

    @extend_schema(parameters=[AssigneeSerializer], responses=WithdrawnSerializer)
    def delete(self, request: Request, pk: int) -> Response:
        """Take back a person's unfinished assignments, and count those of sentences. Those of links go too."""
        corpus = get_corpus(user_of(request), pk, Role.MANAGER)
        name = validated(AssigneeSerializer, request.query_params)["annotator"]
        assignments = Assignment.objects.filter(sentence__corpus=corpus, user__username=name)
        withdraw_links(Linking.objects.filter(document__corpus=corpus, annotator__username=name))
        return Response({"withdrawn": assigning.withdraw(assignments)})


class SentenceAssignmentsView(APIView):
    @extend_schema(responses=WithdrawnSerializer)
    def delete(self, request: Request, pk: int) -> Response:
        """Take back a sentence's unfinished assignments, which lifts its blind. A reviewer may once it is reviewed."""
        sentence = get_sentence(user_of(request), pk, Role.REVIEWER)
        if sentence.state != State.REVIEWED:
            require_role(user_of(request), sentence.corpus, Role.MANAGER)
        return Response({"withdrawn": assigning.withdraw(sentence.assignments.all())})


class NextView(APIView):
    @extend_schema(request=TakeTurnSerializer, responses=TurnSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Take your next sentence. For half an hour, or until you take another, the queue holds it for you."""
        corpus = get_corpus(user_of(request), pk, Role.ANNOTATOR)
        asked = validated(TakeTurnSerializer, request.data)
        if asked["review"]:
            require_role(user_of(request), corpus, Role.REVIEWER)
        after = get_object_or_404(corpus.sentences.all(), pk=asked["after"]) if asked["after"] else None
        return Response(
            TurnSerializer(queue.take_turn(corpus, user_of(request), after=after, review=asked["review"])).data
        )
