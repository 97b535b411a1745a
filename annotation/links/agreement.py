"""Agreement in each document: on its graphs, and on its links."""

from collections import defaultdict
from itertools import combinations
from typing import Any

from django.db.models import Count, Q
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from amrweb.accounts.models import User
from amrweb.accounts.requests import user_of
from amrweb.api.paging import Pages
from amrweb.api.requests import validated
from amrweb.graphs.values import Json
from annotation.access import blind_to, get_corpus
from annotation.documents.api.documents import in_order
from annotation.documents.pages import graphs_for
from annotation.links.access import LinkTeam
from annotation.links.anchors import Finder, read_links
from annotation.links.differences import link_scores
from annotation.models import Document
from annotation.team.agreement import meetings, summary
from annotation.team.api.agreement import BlindFilterSerializer, ScoresSerializer


class LinkScoresSerializer(serializers.Serializer[Any]):
    pairs = serializers.IntegerField(help_text="The pairs of annotators who have finished the links.")
    coreference = serializers.FloatField(allow_null=True)
    implicit = serializers.FloatField(allow_null=True)
    temporal = serializers.FloatField(allow_null=True)
    modal = serializers.FloatField(allow_null=True)


class DocumentAgreementSerializer(serializers.Serializer[Any]):
    document = serializers.IntegerField()
    name = serializers.CharField()
    graphs = ScoresSerializer()
    links = LinkScoresSerializer()


def link_agreement(user: User, document: Document, *, blind_only: bool) -> Json:
    """F1 for each group over all pairs of annotators, with everyone's nodes found in the graphs that count."""
    team = LinkTeam(user, document)
    handed_in = [each.submitted for each in team.visible if each.submitted and (each.sealed or not blind_only)]
    versions = [read_links(each.links) for each in handed_in] if handed_in[1:] else []
    graphs = graphs_for(user, document.sentences.all(), own_first=False, shown=False) if versions else {}
    finder = Finder(graphs, [link for links in versions for link in links])
    pairs = list(combinations(([finder.link(link) for link in links] for links in versions), 2))
    return {"pairs": len(pairs), **link_scores(pairs)}


@extend_schema(parameters=[BlindFilterSerializer])
class DocumentAgreementView(ListAPIView[Document]):
    queryset = Document.objects.none()
    serializer_class = DocumentAgreementSerializer
    pagination_class = Pages

    def get(self, request: Request, pk: int) -> Response:
        """Agreement between annotators in each document that two have worked on, in the corpus's order."""
        user, blind_only = user_of(request), validated(BlindFilterSerializer, request.query_params)["blind"]
        corpus = get_corpus(user, pk)
        sentences = corpus.sentences.filter(~blind_to(user)).exclude(document=None)
        document_of, scored = dict(sentences.values_list("pk", "document")), defaultdict(list)
        for meeting in meetings(sentences):
            if meeting.second and meeting.triples and (meeting.blind or not blind_only):
                scored[document_of.get(meeting.sentence)].append(meeting)
        finished = Count("linkings", filter=Q(linkings__submitted__isnull=False))
        linked = set(corpus.documents.annotate(people=finished).filter(people__gt=1).values_list("pk", flat=True))
        page = self.paginate_queryset([each for each in in_order(corpus) if each.pk in scored or each.pk in linked])
        rows = [
            {
                "document": each.pk,
                "name": each.name,
                "graphs": summary(scored[each.pk]),
                "links": link_agreement(user, each, blind_only=blind_only),
            }
            for each in page or []
        ]
        return self.get_paginated_response(DocumentAgreementSerializer(rows, many=True).data)
