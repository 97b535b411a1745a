"""Listing and reading sentences, and saving their revisions."""

from django.db import transaction
from django.db.models import Prefetch, QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.exceptions import APIException
from rest_framework.fields import CharField
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrcore.errors import InputError
from amrcore.record import Record
from amrweb.accounts.requests import user_of
from amrweb.api.errors import Conflict
from amrweb.api.paging import Pages
from amrweb.api.requests import validated
from amrweb.graphs.findings import graph_of
from amrweb.graphs.marks import with_marks
from amrweb.graphs.values import Json, alignments_from_json, sentence_from_json
from annotation import hooks, saving
from annotation.access import get_corpus, get_sentence, get_sentence_at, require_role, visible_revisions
from annotation.api import serializers
from annotation.api.sentence_reply import sentence_reply
from annotation.api.serializers import SentenceFilterSerializer, SentenceSerializer
from annotation.documents.groups import drop_empty, lock_corpus
from annotation.imports.parses import add_parse
from annotation.models import CORRECTED, MOST_USEFUL_FIRST, Document, Revision, Role, Sentence, State
from annotation.team.looks import note_shown
from annotation.team.reviews import UnseenReview, require_known_review

_SAVE = serializers.SaveSerializer()  # making a serializer's fields takes longer than using them


class ListedSentenceSerializer(serializers.ShortSentenceSerializer):
    document_name = CharField(source="document.name", allow_null=True, read_only=True)

    class Meta(serializers.ShortSentenceSerializer.Meta):
        fields = [*serializers.ShortSentenceSerializer.Meta.fields, "document_name"]


@extend_schema(parameters=[SentenceFilterSerializer])
class SentenceListView(ListAPIView[Sentence]):
    """The sentences of a corpus, in order."""

    queryset = Sentence.objects.none()
    serializer_class = ListedSentenceSerializer
    pagination_class = Pages

    def get_queryset(self) -> QuerySet[Sentence]:
        corpus = get_corpus(user_of(self.request), self.kwargs["pk"])
        sentences = serializers.filtered_sentences(self.request, corpus.pk).defer("tokens", "metadata")
        if serializers.by_usefulness(self.request):
            sentences = sentences.order_by(*MOST_USEFUL_FIRST)
        documents = Prefetch("document", Document.objects.only("name"))
        return serializers.described_for(user_of(self.request), sentences).prefetch_related(documents)

    @extend_schema(
        request=serializers.ParseResultSerializer, responses=dict.fromkeys((200, 201), serializers.AddedSerializer)
    )
    def post(self, request: Request, pk: int) -> Response:
        """Add one result of your parse job, as a suggestion."""
        corpus = get_corpus(user_of(request), pk, Role.ANNOTATOR)
        validated(SentenceFilterSerializer, request.query_params)
        added = add_parse(user_of(request), corpus, validated(serializers.ParseResultSerializer, request.data))
        outcome = {"has_parse": added.has_parse, "replaced": added.replaced}
        return Response(sentence_reply(request, added.sentence.pk) | outcome, status=201 if added.is_new else 200)


class SentenceView(APIView):
    @extend_schema(parameters=[SentenceFilterSerializer], responses=SentenceSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """A sentence, with your latest revision or else that of the furthest annotation that you may see."""
        return Response(sentence_reply(request, pk))

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        """Delete a sentence with all of its annotations."""
        sentence = get_sentence(user_of(request), pk, Role.MANAGER)
        with transaction.atomic():
            lock_corpus(sentence.corpus_id)
            sentence.delete()
            drop_empty(sentence.corpus_id)
        return Response(status=204)


class RevisionListView(APIView):
    @extend_schema(responses=serializers.ShortRevisionSerializer(many=True))
    def get(self, request: Request, pk: int) -> Response:
        """Every revision of a sentence that you may see, newest first."""
        user = user_of(request)
        revisions = visible_revisions(user).filter(annotation__sentence=get_sentence(user, pk)).order_by("-pk")
        return Response(serializers.ShortRevisionSerializer(revisions, many=True).data)

    @extend_schema(
        request=serializers.SaveSerializer,
        parameters=[SentenceFilterSerializer],
        responses={201: SentenceSerializer, 409: serializers.StaleSerializer},
    )
    def post(self, request: Request, pk: int) -> Response:
        """Save a revision of your annotation."""
        user = user_of(request)
        require_same_user(request)
        try:
            serializers.filters_of(request)  # the answer uses them, and must not fail once the save is made
            asked = _SAVE.run_validation(request.data)
        except APIException:
            get_sentence(user, pk, Role.ANNOTATOR)  # whoever may not save is told that first
            raise
        sentence, base = get_sentence_at(user, pk, asked["base"], Role.ANNOTATOR)
        if asked["state"] == State.REVIEWED:
            require_role(user, sentence.corpus, Role.REVIEWER)
        record = _edited_record(sentence, base, asked)
        try:
            with transaction.atomic():
                if asked["state"] == State.REVIEWED and "replaces" in asked and saving.lock(sentence):
                    require_known_review(sentence, user, asked["replaces"])
                state = State(asked["state"])
                saved = saving.save_edit(sentence, user, asked["base"], record, state, reopen=asked["reopen"])
        except UnseenReview as error:
            refusal = {"code": "reviewed", "message": str(error), "current": sentence_reply(request, pk)}
            return Response(refusal, status=409)
        except saving.StaleWrite as error:
            return Response(
                {"code": "stale", "message": str(error), "current": sentence_reply(request, pk)}, status=409
            )
        if asked["state"] in CORRECTED:
            hooks.corrected.send(Revision, revision=saved)
        return Response(sentence_reply(request, pk, saved), status=201)


def require_same_user(request: Request) -> None:
    """A page outlives its session, and must not save one person's work as that of the next who signs in."""
    user = user_of(request)
    if isinstance(request.data, dict) and request.data.get("user") not in (None, user.pk, str(user.pk)):
        raise Conflict(f"This browser is now signed in as {user.username}. Sign in as yourself again to save your work")


def _edited_record(sentence: Sentence, base: Revision | None, asked: Json) -> Record:
    tokens = asked.get("tokens") or (base or sentence).tokens
    graph = graph_of(asked["penman"])
    text = (asked.get("tokens") and asked.get("tokens_text")) or (base and base.text) or sentence.text
    if text != sentence.text and text not in (mend["before"] for mend in sentence.mends):
        raise InputError("These tokens were cut from a text that this sentence has never had")
    record = Record(graph, sentence_from_json(text, tokens), alignments_from_json(asked["alignments"]))
    return with_marks(record, asked.get("marks"), base.record() if base and asked.get("marks") is None else None)


class RevisionView(APIView):
    @extend_schema(responses=serializers.RevisionSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """A revision with its graph view."""
        revision = get_object_or_404(visible_revisions(user_of(request)), pk=pk)
        note_shown(user_of(request), [pk])
        return Response(serializers.RevisionSerializer(revision).data)
