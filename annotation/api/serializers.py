"""Sentences and revisions as the API shows and takes them."""

from functools import cached_property
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request

from amrweb.accounts.models import User
from amrweb.accounts.requests import user_of
from amrweb.api.requests import CommaSeparated, validated
from amrweb.graphs.serializers import AlignmentSerializer, GraphViewSerializer, MarksField, TokenSerializer, text_field
from amrweb.graphs.values import Json
from amrweb.graphs.view import graph_view
from amrweb.versions.serializers import ShortVersionSerializer
from annotation.access import blind_to, seen_by, waiting_for
from annotation.documents.metadata import is_described
from annotation.filtering import has_text
from annotation.models import (
    CORRECTED,
    MOST_USEFUL_FIRST,
    Annotation,
    Order,
    Revision,
    Role,
    Sentence,
    State,
)
from annotation.recalling import ReviewedSerializer, reviewed_twin
from annotation.schemes.loading import scheme_of
from annotation.schemes.tiers import TierSerializer, tiers_of
from annotation.team.looks import note_looks, note_shown

SAVED_STATES = [State.DRAFT.value, State.DONE.value, State.REVIEWED.value, State.SKIPPED.value]
IMPORTED_STATES = [State.SUGGESTED.value, State.DONE.value]


class SentenceFilterSerializer(serializers.Serializer[Any]):
    state = CommaSeparated(serializers.ChoiceField(State.values), help_text="States joined by commas.")
    q = serializers.CharField(required=False, allow_blank=True, max_length=1000, help_text="In the text or the id.")
    assigned = serializers.BooleanField(default=False, help_text="Only those that are assigned to you and unfinished.")
    document = serializers.IntegerField(required=False, min_value=1, max_value=2**62, help_text="A document's id.")
    metadata = serializers.CharField(
        required=False,
        allow_blank=True,
        max_length=1000,
        help_text="In the metadata of the sentence or its document. KEY=VALUE finds that pair.",
    )
    order = serializers.ChoiceField(Order.choices, default=Order.POSITION, help_text="Of a list, previous and next.")


def by_usefulness(request: Request) -> bool:
    return bool(validated(SentenceFilterSerializer, request.query_params)["order"] == Order.USEFULNESS)


def filtered_sentences(request: Request, corpus_id: int) -> QuerySet[Sentence]:
    """The sentences of a corpus that the request's query asks for, in order and as its user sees them."""
    return seen_by(user_of(request), _filtered(request, corpus_id))


def _filtered(request: Request, corpus_id: int) -> QuerySet[Sentence]:
    filters = validated(SentenceFilterSerializer, request.query_params)
    sentences = Sentence.objects.filter(corpus=corpus_id)
    if states := filters.get("state"):
        sentences = seen_by(user_of(request), sentences).filter(Q(shown_state__in=states))
    if filters["assigned"]:
        sentences = sentences.filter(_waits_for(user_of(request)))
    if words := filters.get("q"):
        sentences = sentences.filter(has_text(words))
    if document := filters.get("document"):
        sentences = sentences.filter(document=document)
    if wanted := filters.get("metadata"):
        sentences = sentences.filter(is_described(wanted))
    return sentences


def described_for(user: User, sentences: QuerySet[Sentence]) -> QuerySet[Sentence]:
    """Add what the sentence serializers say about a user's own part."""
    own = Annotation.objects.filter(sentence=OuterRef("pk"), annotator=user)
    return seen_by(user, sentences).annotate(
        blinded=blind_to(user), assigned=_waits_for(user), standing=Subquery(own.values("standing__state"))
    )


def _waits_for(user: User) -> Exists:
    return Exists(waiting_for(user).filter(sentence=OuterRef("pk")))


class ShortRevisionSerializer(serializers.ModelSerializer[Revision]):
    author = serializers.CharField(source="author.username", allow_null=True, read_only=True)
    annotator = serializers.CharField(source="annotation.annotator.username", allow_null=True, read_only=True)
    version = ShortVersionSerializer(allow_null=True)

    class Meta:
        model = Revision
        fields = ["id", "state", "origin", "author", "annotator", "base", "version", "created_at"]


class CountingSerializer(ShortRevisionSerializer):
    """The revision that counts for the sentence, of those that you may see: it is exported and trained on."""

    own = serializers.SerializerMethodField()

    class Meta(ShortRevisionSerializer.Meta):
        fields = [*ShortRevisionSerializer.Meta.fields, "own"]

    def get_own(self, revision: Revision) -> bool:
        """It belongs to your annotation."""
        return bool(revision.annotation.annotator_id == self.context["request"].user.pk)


class RevisionSerializer(ShortRevisionSerializer):
    view = serializers.SerializerMethodField()

    class Meta(ShortRevisionSerializer.Meta):
        fields = [*ShortRevisionSerializer.Meta.fields, "view"]

    @extend_schema_field(GraphViewSerializer)
    def get_view(self, revision: Revision) -> Json:
        view = graph_view(revision.record(), scheme_of(revision.annotation.sentence.corpus))
        # An imported ::mended line stays with the sentence, but is not true of a correction.
        return view | {"mended": revision.mended}


class ShortSentenceSerializer(serializers.ModelSerializer[Sentence]):
    """A sentence in a list, as one user sees it."""

    state = serializers.ChoiceField(State.choices, source="shown_state")
    standing = serializers.ChoiceField(SAVED_STATES, allow_null=True, help_text="The state of your work that counts.")
    assigned = serializers.BooleanField(help_text="It is assigned to you, and you have not finished it.")
    blind = serializers.BooleanField(source="blinded", help_text="Others' work on it is hidden from you for now.")

    class Meta:
        model = Sentence
        fields = [
            *("id", "corpus", "position", "identifier", "text", "state", "error", "standing", "assigned", "blind"),
            *("usefulness", "document"),
        ]


class SentenceSerializer(ShortSentenceSerializer):
    """A sentence from `described_for`, as that user sees it."""

    tokens = TokenSerializer(many=True)
    metadata = serializers.SerializerMethodField()
    tiers = serializers.SerializerMethodField()
    role = serializers.SerializerMethodField()
    previous = serializers.SerializerMethodField()
    next = serializers.SerializerMethodField()
    revision = serializers.SerializerMethodField()
    annotators = serializers.SerializerMethodField()
    comments = serializers.SerializerMethodField()
    reviewed = serializers.SerializerMethodField()
    counting = serializers.SerializerMethodField()
    awaited = serializers.SerializerMethodField()

    class Meta(ShortSentenceSerializer.Meta):
        fields = [
            *ShortSentenceSerializer.Meta.fields,
            *("tokens", "metadata", "role", "previous", "next", "revision", "annotators", "comments", "reviewed"),
            *("counting", "awaited", "tiers"),
        ]

    def get_metadata(self, sentence: Sentence) -> dict[str, str]:
        return dict(sentence.metadata)

    @extend_schema_field(TierSerializer(many=True))
    def get_tiers(self, sentence: Sentence) -> list[Json]:
        return tiers_of(sentence)

    @extend_schema_field(serializers.ChoiceField(Role.choices))
    def get_role(self, sentence: Sentence) -> str | None:
        return sentence.corpus.role_of(self.context["request"].user)

    def get_previous(self, sentence: Sentence) -> int | None:
        before = self._listed.filter(position__lt=sentence.position)
        if by_usefulness(self.context["request"]):
            before = self._listed.exclude(sentence.less_useful()).exclude(pk=sentence.pk).order_by(*MOST_USEFUL_FIRST)
        return before.values_list("pk", flat=True).last()

    def get_next(self, sentence: Sentence) -> int | None:
        after = self._listed.filter(position__gt=sentence.position)
        if by_usefulness(self.context["request"]):
            after = self._listed.filter(sentence.less_useful()).order_by(*MOST_USEFUL_FIRST)
        return after.values_list("pk", flat=True).first()

    @extend_schema_field(ReviewedSerializer(allow_null=True))
    def get_reviewed(self, sentence: Any) -> Json | None:
        """Not for a sentence that is corrected already, nor for one that is to be annotated blind."""
        if sentence.blinded or sentence.shown_state in CORRECTED:
            return None
        user = self.context["request"].user
        twin = reviewed_twin(user, sentence.text, sentence.corpus_id)
        if twin and twin["reviewer"] != user.username:
            note_looks(user, [sentence.pk])
        return twin

    @extend_schema_field(RevisionSerializer(allow_null=True))
    def get_revision(self, sentence: Any) -> Json | None:
        own = sentence.head_of(self.context["request"].user)
        revision = own or Revision.objects.filter(pk=sentence.shown_revision).first()
        if revision and not own and revision.state != State.SUGGESTED:
            note_shown(self.context["request"].user, [revision.pk])
        return RevisionSerializer(revision).data if revision else None

    @extend_schema_field(CountingSerializer(allow_null=True))
    def get_counting(self, sentence: Any) -> Json | None:
        revision = Revision.objects.filter(pk=sentence.shown_revision).select_related("annotation__annotator").first()
        return CountingSerializer(revision, context=self.context).data if revision else None

    def get_awaited(self, sentence: Any) -> list[str]:
        """The assignees who keep it blind by not having finished."""
        if not sentence.blind or sentence.blinded:
            return []
        return sorted(sentence.assignments.filter(finished=False).values_list("user__username", flat=True))

    def get_annotators(self, sentence: Any) -> int:
        """How many people's work on it you can see."""
        return (
            int(bool(sentence.standing)) if sentence.blinded else sentence.annotations.exclude(annotator=None).count()
        )

    def get_comments(self, sentence: Any) -> int:
        """How many open threads on it you can see."""
        threads = sentence.comments.filter(thread=None, resolved=False)
        return int((threads.filter(author=self.context["request"].user) if sentence.blinded else threads).count())

    @cached_property
    def _listed(self) -> QuerySet[Sentence]:
        assert isinstance(self.instance, Sentence)
        return _filtered(self.context["request"], self.instance.corpus_id)


class SaveSerializer(serializers.Serializer[Any]):
    base = serializers.IntegerField(allow_null=True, min_value=1, max_value=2**62)
    penman = text_field()
    alignments = AlignmentSerializer(many=True)
    tokens = TokenSerializer(many=True, required=False, help_text="Those of the base if left out.")
    tokens_text = serializers.CharField(
        required=False,
        allow_blank=True,
        trim_whitespace=False,
        help_text="The text that the tokens were cut from. If it has been mended since, they are moved to the new one.",
    )
    marks = MarksField()
    state = serializers.ChoiceField(SAVED_STATES, default=State.DONE.value)
    user = serializers.IntegerField(required=False, help_text="Your id. If someone else is signed in, 409.")
    reopen = serializers.BooleanField(default=False, help_text="Let a draft withdraw your done or reviewed work.")
    replaces = serializers.IntegerField(
        required=False,
        allow_null=True,
        help_text="For a review: the counting revision that you know of. If another's review counts instead, 409.",
    )


class StaleSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    message = serializers.CharField()
    current = SentenceSerializer()


class ParseResultSerializer(serializers.Serializer[Any]):
    job = serializers.UUIDField()
    index = serializers.IntegerField(min_value=0, default=0)


class AddedSerializer(SentenceSerializer):
    has_parse = serializers.BooleanField(help_text="The graph that counts is this parse.")
    replaced = serializers.BooleanField(help_text="It took the place of another model's suggestion.")

    class Meta(SentenceSerializer.Meta):
        fields = [*SentenceSerializer.Meta.fields, "has_parse", "replaced"]
