"""Listing, reading, regrouping, changing and deleting documents."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

from django.db.models import Count, Min, Q, QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.exceptions import NotFound
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrweb.accounts.models import User
from amrweb.accounts.requests import user_of
from amrweb.api.paging import Pages
from amrweb.api.requests import validated
from amrweb.graphs.serializers import TokenSerializer
from amrweb.graphs.values import Json
from annotation.access import get_corpus, seen_by, waiting_for
from annotation.api.serializers import ShortSentenceSerializer, described_for
from annotation.documents import groups
from annotation.documents.metadata import has_metadata
from annotation.documents.pages import describe_nodes, get_document, graphs_for
from annotation.filtering import contains
from annotation.links.access import LinkTeam
from annotation.links.models import Linking
from annotation.models import NAME_LENGTH, Assignment, Corpus, Document, Role, Sentence, State


def changes_field() -> serializers.DictField:
    value = serializers.CharField(allow_blank=True, allow_null=True, max_length=10_000)
    return serializers.DictField(child=value, default=dict, help_text="The keys to set. Null removes one.")


class DocumentSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    corpus = serializers.IntegerField()
    name = serializers.CharField()
    metadata = serializers.DictField(child=serializers.CharField())
    first = serializers.IntegerField(help_text="The position of its first sentence.")
    counts = serializers.DictField(child=serializers.IntegerField(), help_text="Its sentences by state, and the total.")
    assignees = serializers.ListField(child=serializers.CharField())
    assigned = serializers.IntegerField(help_text="Its sentences that are assigned to you and unfinished.")
    links = serializers.ChoiceField(State.choices, allow_null=True, help_text="The state of the links that count.")
    links_assigned = serializers.BooleanField(help_text="Its links are assigned to you and unfinished.")


class PlacedDocumentSerializer(DocumentSerializer):
    previous = serializers.IntegerField(allow_null=True)
    next = serializers.IntegerField(allow_null=True)


class DocumentFilterSerializer(serializers.Serializer[Any]):
    q = serializers.CharField(
        required=False,
        allow_blank=True,
        max_length=1000,
        help_text="In the name, or the metadata of it or of its sentences. KEY=VALUE finds that pair.",
    )
    assigned = serializers.BooleanField(default=False, help_text="Only those in which something waits for you.")


class RegroupSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=NAME_LENGTH, help_text="Of a new document, or of one to add to.")
    first = serializers.IntegerField(min_value=1, max_value=2**31 - 1, default=1, help_text="A position.")
    last = serializers.IntegerField(min_value=1, max_value=2**31 - 1, default=2**31 - 1, help_text="A position.")
    document = serializers.IntegerField(
        min_value=1,
        max_value=2**62,
        required=False,
        allow_null=True,
        help_text="Move only this document's sentences, or with null only those that are in none.",
    )


class DocumentChangeSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=NAME_LENGTH, required=False)
    metadata = changes_field()


class LinkableNodeSerializer(serializers.Serializer[Any]):
    node = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    tokens = serializers.ListField(child=serializers.IntegerField())
    words = serializers.CharField(allow_blank=True)


class ReadSentenceSerializer(ShortSentenceSerializer):
    """A sentence with the concept nodes of your latest graph, or of the one that counts."""

    tokens = TokenSerializer(many=True)
    metadata = serializers.DictField(child=serializers.CharField())
    revision = serializers.IntegerField(allow_null=True)
    nodes = LinkableNodeSerializer(many=True)

    class Meta(ShortSentenceSerializer.Meta):
        fields = [*ShortSentenceSerializer.Meta.fields, "starts_paragraph", "tokens", "metadata", "revision", "nodes"]


def in_order(corpus: Corpus) -> QuerySet[Any]:
    """A corpus's documents, each with the position of its ``first`` sentence."""
    documents = corpus.documents.defer("original").annotate(first=Min("sentences__position"))
    return documents.exclude(first=None).order_by("first")


def _described(user: User, documents: Sequence[Any]) -> list[Json]:
    counts: defaultdict[int, Counter[str]] = defaultdict(Counter)
    seen = seen_by(user, Sentence.objects.filter(document__in=documents).order_by())
    for document, state, count in seen.values_list("document", "shown_state").annotate(Count("pk")):
        counts[document].update({state: count, "total": count})
    people = defaultdict(set)
    assignments = Assignment.objects.filter(sentence__document__in=documents)
    for document, name in assignments.values_list("sentence__document", "user__username").distinct():
        people[document].add(name)
    waiting = waiting_for(user).filter(sentence__document__in=documents)
    assigned = dict(waiting.values_list("sentence__document").annotate(Count("pk")))
    linked = set(Linking.objects.filter(document__in=documents).values_list("document", flat=True))
    return [
        {
            "id": each.pk,
            "corpus": each.corpus_id,
            "name": each.name,
            "metadata": dict(each.metadata),
            "first": each.first,
            "counts": {"total": 0, **dict.fromkeys(State.values, 0), **counts[each.pk]},
            "assigned": assigned.get(each.pk, 0),
            **_part_in_links(LinkTeam(user, each) if each.pk in linked else None, people[each.pk]),
        }
        for each in documents
    ]


def _part_in_links(team: LinkTeam | None, assignees: set[str]) -> Json:
    linkers = (str(each.annotator) for each in (team.assignees if team else ()))
    return {
        "assignees": sorted(assignees.union(linkers)),
        "links": team.counting.state if team and team.counting else None,
        "links_assigned": bool(team and team.own and team.own.assigned and not team.own.finished),
    }


def _shown(user: User, document: Document) -> Json:
    documents = in_order(document.corpus)
    own = documents.filter(pk=document.pk).first()
    if own is None:
        raise NotFound
    ids = documents.values_list("pk", flat=True)
    neighbours = {"previous": ids.filter(first__lt=own.first).last(), "next": ids.filter(first__gt=own.first).first()}
    return PlacedDocumentSerializer(_described(user, [own])[0] | neighbours).data


class DocumentListView(ListAPIView[Document]):
    queryset = Document.objects.none()
    serializer_class = DocumentSerializer
    pagination_class = Pages

    @extend_schema(parameters=[DocumentFilterSerializer])
    def get(self, request: Request, pk: int) -> Response:
        """A corpus's documents in order, each with its progress."""
        user, asked = user_of(request), validated(DocumentFilterSerializer, request.query_params)
        corpus = get_corpus(user, pk)
        documents = in_order(corpus)
        if words := asked.get("q"):
            inside = corpus.sentences.filter(has_metadata(words)).values("document")
            documents = documents.filter(contains("name", words) | has_metadata(words) | Q(pk__in=inside))
        if asked["assigned"]:
            links = Linking.objects.filter(annotator=user, assigned=True, finished=False).values("document")
            documents = documents.filter(Q(pk__in=waiting_for(user).values("sentence__document")) | Q(pk__in=links))
        page = _described(user, self.paginate_queryset(documents) or [])
        return self.get_paginated_response(DocumentSerializer(page, many=True).data)

    @extend_schema(request=RegroupSerializer, responses={201: PlacedDocumentSerializer})
    def post(self, request: Request, pk: int) -> Response:
        """Move a range of sentences to a document, which is made if none has that name."""
        corpus, asked = get_corpus(user_of(request), pk, Role.MANAGER), validated(RegroupSerializer, request.data)
        sentences = corpus.sentences.filter(position__range=(asked["first"], asked["last"]))
        if "document" in asked:
            sentences = sentences.filter(document=asked["document"])
        return Response(_shown(user_of(request), groups.regroup(corpus, sentences, asked["name"])), status=201)


class DocumentView(APIView):
    @extend_schema(responses=PlacedDocumentSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """A document, with its progress and its neighbours."""
        return Response(_shown(user_of(request), get_document(user_of(request), pk)))

    @extend_schema(request=DocumentChangeSerializer, responses=PlacedDocumentSerializer)
    def patch(self, request: Request, pk: int) -> Response:
        """Rename a document, or change some of its metadata."""
        document = get_document(user_of(request), pk, Role.ANNOTATOR)
        asked = validated(DocumentChangeSerializer, request.data)
        groups.change(document, asked.get("name"), asked["metadata"])
        return Response(_shown(user_of(request), document))

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        """Delete a document with its sentences, their annotations and its links."""
        groups.delete(get_document(user_of(request), pk, Role.MANAGER))
        return Response(status=204)


class DocumentSentencesView(ListAPIView[Sentence]):
    queryset = Sentence.objects.none()
    serializer_class = ReadSentenceSerializer
    pagination_class = Pages

    def get(self, request: Request, pk: int) -> Response:
        """A document's sentences in order, with the nodes that links may join."""
        user = user_of(request)
        page: Sequence[Any] = self.paginate_queryset(described_for(user, get_document(user, pk).sentences.all())) or []
        graphs = graphs_for(user, Sentence.objects.filter(pk__in=[each.pk for each in page]), own_first=True)
        for sentence in page:
            revision = graphs.get(sentence.pk)
            sentence.metadata, sentence.revision, sentence.nodes = dict(sentence.metadata), None, []
            if revision:
                sentence.revision, sentence.tokens = revision.pk, revision.tokens
                sentence.nodes = describe_nodes(revision.record()).values()
        return self.get_paginated_response(ReadSentenceSerializer(page, many=True).data)
