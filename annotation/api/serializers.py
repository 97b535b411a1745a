"""Sentences and revisions as the API shows and takes them."""

from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request

from amrweb.accounts.models import User
from amrweb.accounts.requests import user_of
from amrweb.api.requests import CommaSeparated
from amrweb.graphs.serializers import AlignmentSerializer, GraphViewSerializer, MarksField, TokenSerializer, text_field
from amrweb.graphs.values import Json
from amrweb.graphs.view import graph_view
from amrweb.versions.serializers import ShortVersionSerializer
from annotation.access import blind_to, seen_by, waiting_for
from annotation.documents.metadata import is_described
from annotation.filtering import has_text
from annotation.models import (
    Annotation,
    Order,
    Revision,
    Role,
    Sentence,
    State,
)
from annotation.recalling import ReviewedSerializer
from annotation.schemes.loading import scheme_of
from annotation.schemes.tiers import TierSerializer, tiers_of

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
    order = serializers.ChoiceField(
        [Order.POSITION.value, Order.USEFULNESS.value],
        default=Order.POSITION,
        help_text="Of a list, previous and next.",
    )


_FILTERS = SentenceFilterSerializer()  # making a serializer's fields takes longer than using them


def by_usefulness(request: Request) -> bool:
    return bool(filters_of(request)["order"] == Order.USEFULNESS)


def filters_of(request: Request) -> Json:
    filters = _FILTERS.run_validation(request.query_params)
    return {name: tuple(value) if isinstance(value, list) else value for name, value in filters.items()}


def filtered_sentences(request: Request, corpus_id: int) -> QuerySet[Sentence]:
    """The sentences of a corpus that the request's query asks for, in order and as its user sees them."""
    return seen_by(user_of(request), filtered(user_of(request), filters_of(request), corpus_id))


def filtered(user: User, filters: Json, corpus: int | OuterRef) -> QuerySet[Sentence]:
    sentences = Sentence.objects.filter(corpus=corpus)
    if states := filters.get("state"):
        sentences = seen_by(user, sentences).filter(Q(shown_state__in=states))
    if filters["assigned"]:
        sentences = sentences.filter(_waits_for(user))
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

    own = serializers.BooleanField(read_only=True, help_text="It belongs to your annotation.")

    class Meta(ShortRevisionSerializer.Meta):
        fields = [*ShortRevisionSerializer.Meta.fields, "own"]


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
    """A sentence, as one user sees it."""

    tokens = TokenSerializer(many=True)
    metadata = serializers.SerializerMethodField()
    tiers = serializers.SerializerMethodField()
    role = serializers.ChoiceField(Role.choices, read_only=True)
    previous = serializers.IntegerField(allow_null=True, read_only=True)
    next = serializers.IntegerField(allow_null=True, read_only=True)
    revision = RevisionSerializer(allow_null=True, read_only=True)
    annotators = serializers.IntegerField(read_only=True, help_text="How many people's work on it you can see.")
    comments = serializers.IntegerField(
        source="threads", read_only=True, help_text="How many open threads on it you can see."
    )
    reviewed = serializers.SerializerMethodField()
    counting = CountingSerializer(allow_null=True, read_only=True)
    awaited = serializers.ListField(
        child=serializers.CharField(),
        read_only=True,
        help_text="The assignees who keep it blind by not having finished.",
    )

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

    @extend_schema_field(ReviewedSerializer(allow_null=True))
    def get_reviewed(self, sentence: Any) -> Json | None:
        """Not for a sentence that is corrected already, nor for one that is to be annotated blind."""
        return sentence.twin or None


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
