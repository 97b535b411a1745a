"""A reviewed sentence met again. The offer is made as it is read and never stored, so no score or run can count it."""

from dataclasses import replace
from typing import Any

from rest_framework import serializers

from amrcore.english import tokenize
from amrweb.accounts.models import User
from amrweb.graphs.serializers import GraphViewSerializer
from amrweb.graphs.values import Json
from amrweb.graphs.view import graph_view
from annotation.access import blind_to
from annotation.models import Corpus, Sentence, State
from annotation.schemes.loading import scheme_of
from annotation.team.looks import note_shown
from annotation.texts import text_key


class ReviewedSerializer(serializers.Serializer[Any]):
    """The reviewed graph of another sentence with the same text."""

    sentence = serializers.IntegerField()
    position = serializers.IntegerField()
    corpus = serializers.IntegerField()
    corpus_name = serializers.CharField()
    revision = serializers.IntegerField()
    reviewer = serializers.CharField(allow_null=True)
    view = GraphViewSerializer()


def reviewed_twin(user: User, text: str, corpus: int | None = None) -> Json | None:
    """The latest reviewed graph of this text that the user may see. One from ``corpus`` goes before the others."""
    twins = Sentence.objects.filter(text_key=text_key(text), state=State.REVIEWED)
    twins = twins.filter(~blind_to(user), corpus__in=Corpus.objects.open_to(user)).order_by()
    if corpus is not None:  # an AMR graph is no answer in a UMR corpus
        twins = twins.filter(corpus__scheme__in=Corpus.objects.filter(pk=corpus).values("scheme"))
    # The key is blind to case and punctuation, and a graph is not.
    same = [
        (own == corpus, current, pk)
        for pk, own, current, stored in twins.values_list("pk", "corpus", "current", "text")
        if stored.split() == text.split()
    ]
    twin = twins.select_related("corpus", "current__author").filter(pk=max(same)[2]).first() if same else None
    if twin is None or twin.current is None:
        return None
    note_shown(user, [twin.current.pk])
    record = replace(twin.current.record(), confidence=None)
    if twin.text != text:
        record = replace(record, sentence=tokenize(text, record.require_sentence().words))
    return {
        "sentence": twin.pk,
        "position": twin.position,
        "corpus": twin.corpus_id,
        "corpus_name": twin.corpus.name,
        "revision": twin.current.pk,
        "reviewer": twin.current.author.username if twin.current.author else None,
        "view": graph_view(record, scheme_of(twin.corpus)),
    }
