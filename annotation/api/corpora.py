"""Creating, listing, renaming and deleting corpora, and asking for suggestions."""

from typing import Any

from django.db import transaction
from django.db.models import Count
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrweb.accounts.models import User
from amrweb.accounts.requests import user_of
from amrweb.api.requests import validated
from amrweb.graphs.values import Json
from amrweb.jobs.access import visible_jobs
from amrweb.jobs.dispatch import submit
from amrweb.jobs.models import JobState
from amrweb.jobs.serializers import SUBMITTED, JobSerializer, WaitSerializer, patience, submitted
from amrweb.versions.serializers import EngineField
from annotation.access import blind_sentences, get_corpus, seen_by, waiting_for
from annotation.models import Corpus, Role, State
from annotation.schemes.languages import LanguageField
from annotation.search.indexing import index_again
from annotation.suggestions import engines_used
from annotation.team.turns import order_if_needed


def key_field() -> serializers.CharField:
    help_text = "Any string of your choosing. A second request with the same one makes no second corpus."
    return serializers.CharField(required=False, write_only=True, max_length=64, help_text=help_text)


class CorpusSerializer(serializers.ModelSerializer[Corpus]):
    language = LanguageField()
    role = serializers.SerializerMethodField()
    counts = serializers.SerializerMethodField()
    assigned = serializers.SerializerMethodField()
    blind = serializers.SerializerMethodField()
    jobs = serializers.SerializerMethodField()

    class Meta:
        model = Corpus
        fields = [
            *("id", "name", "description", "queue_order", "role", "counts", "assigned", "blind", "jobs", "created_at"),
            *("language", "scheme", "hold_out_by"),
        ]

    def update(self, corpus: Corpus, validated_data: Json) -> Corpus:
        """Only what was sent, since another manager may be changing the rest."""
        Corpus.objects.filter(pk=corpus.pk).update(**validated_data)
        checked_by = (corpus.language, corpus.scheme)
        corpus.refresh_from_db()
        if (corpus.language, corpus.scheme) != checked_by:
            index_again(corpus)
        order_if_needed(corpus)
        return corpus

    @extend_schema_field(serializers.ChoiceField(Role.choices))
    def get_role(self, corpus: Corpus) -> str | None:
        return corpus.role_of(self.context["request"].user)

    def get_counts(self, corpus: Corpus) -> dict[str, int]:
        seen = seen_by(self.context["request"].user, corpus.sentences.order_by())
        counts = dict(seen.values_list("shown_state").annotate(Count("pk")))
        return {"total": sum(counts.values()), **dict.fromkeys(State.values, 0), **counts}

    def get_assigned(self, corpus: Corpus) -> int:
        """The sentences that are assigned to you and unfinished."""
        return waiting_for(self.context["request"].user).filter(sentence__corpus=corpus).count()

    def get_blind(self, corpus: Corpus) -> int:
        """The sentences on which others' work is hidden from you for now."""
        return blind_sentences(self.context["request"].user).filter(corpus=corpus).count()

    @extend_schema_field(JobSerializer(many=True))
    def get_jobs(self, corpus: Corpus) -> object:
        jobs = visible_jobs(self.context["request"].user).filter(corpus=corpus).unfinished()
        return JobSerializer(jobs, many=True).data


class NewCorpusSerializer(CorpusSerializer):
    key = key_field()

    class Meta(CorpusSerializer.Meta):
        fields = [*CorpusSerializer.Meta.fields, "key"]


class EngineUseSerializer(serializers.Serializer[Any]):
    engine = serializers.CharField()
    sentences = serializers.IntegerField()


class SuggestSerializer(serializers.Serializer[Any]):
    engine = EngineField("parse")
    refresh = serializers.BooleanField(default=False, help_text="Also replace the suggestions of other models.")


@transaction.atomic
def create_corpus(user: User, fields: Json) -> Corpus:
    """Create a corpus that the user manages. With a key that they have used, give that corpus these fields instead."""
    User.objects.select_for_update(no_key=True).get(pk=user.pk)
    managed = Corpus.objects.filter(memberships__user=user, memberships__role=Role.MANAGER)
    if fields.get("key") and (corpus := managed.filter(key=fields["key"]).first()):
        Corpus.objects.filter(pk=corpus.pk).update(**fields)
        corpus.refresh_from_db()
        return corpus
    corpus = Corpus.objects.create(**fields)
    corpus.memberships.create(user=user, role=Role.MANAGER)
    return corpus


class CorpusListView(APIView):
    @extend_schema(responses=CorpusSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Your corpora."""
        corpora = Corpus.objects.open_to(user_of(request))
        return Response(CorpusSerializer(corpora, many=True, context={"request": request}).data)

    @extend_schema(request=NewCorpusSerializer, responses={201: CorpusSerializer})
    def post(self, request: Request) -> Response:
        """Create a corpus, with you as its manager."""
        corpus = create_corpus(user_of(request), validated(NewCorpusSerializer, request.data))
        return Response(CorpusSerializer(corpus, context={"request": request}).data, status=201)


class CorpusView(APIView):
    @extend_schema(responses=CorpusSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """A corpus, with its counts and its unfinished jobs."""
        return Response(CorpusSerializer(get_corpus(user_of(request), pk), context={"request": request}).data)

    @extend_schema(request=CorpusSerializer, responses=CorpusSerializer)
    def patch(self, request: Request, pk: int) -> Response:
        """Change the name, the description, the queue's order, the language or the built-in scheme."""
        corpus = get_corpus(user_of(request), pk, Role.MANAGER)
        serializer = CorpusSerializer(corpus, data=request.data, partial=True, context={"request": request})
        serializer.is_valid(raise_exception=True)
        serializer.save()
        return Response(serializer.data)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        """Delete a corpus with its sentences, annotations and jobs. Models trained on it stay."""
        corpus = get_corpus(user_of(request), pk, Role.MANAGER)
        # Inside the transaction, so that an import cannot add rows between finding and deleting them.
        with transaction.atomic():
            Corpus.objects.select_for_update().filter(pk=corpus.pk).first()
            corpus.delete()
        return Response(status=204)


class SuggestionsView(APIView):
    @extend_schema(responses=EngineUseSerializer(many=True))
    def get(self, request: Request, pk: int) -> Response:
        """The parsers that made the corpus's suggestions, the most used first."""
        used = engines_used(get_corpus(user_of(request), pk))
        return Response([{"engine": engine, "sentences": count} for engine, count in used.items()])

    @extend_schema(request=SuggestSerializer, parameters=[WaitSerializer], responses=SUBMITTED)
    def post(self, request: Request, pk: int) -> Response:
        """Parse the sentences that have no graph, by default with the corpus's own parser. Edits are never replaced."""
        corpus = get_corpus(user_of(request), pk, Role.MANAGER)
        arguments, seconds = validated(SuggestSerializer, request.data), patience(request)
        with transaction.atomic():
            Corpus.objects.select_for_update(no_key=True).filter(pk=corpus.pk).first()
            waiting = corpus.jobs.filter(kind="suggest", state=JobState.QUEUED)
            job = next((each for each in waiting if each.arguments == arguments), None)
            job = job or submit("suggest", user_of(request), arguments, corpus=corpus)
        return submitted(job, seconds)
