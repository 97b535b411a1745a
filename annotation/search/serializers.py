"""Searches and their results as the API takes and shows them."""

from collections.abc import Callable
from typing import Any, TypeVar

from rest_framework import serializers

from amrcore.errors import InputError
from amrcore.pattern import read_label, read_pattern, read_role
from amrweb.accounts.models import User
from amrweb.api.requests import CommaSeparated
from amrweb.graphs.serializers import EdgeSerializer
from amrweb.graphs.values import Json
from annotation.access import get_corpus
from annotation.models import Corpus, State
from annotation.search.query import Query

LISTED_KINDS = ["concept", "role", "warning", "annotator"]
_Read = TypeVar("_Read")


def id_field(**options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=1, max_value=2**62, **options)


def _words(help_text: str, max_length: int = 1000) -> serializers.CharField:
    return serializers.CharField(default="", allow_blank=True, max_length=max_length, help_text=help_text)


class ScopeSerializer(serializers.Serializer[Any]):
    corpus = id_field(required=False, allow_null=True, help_text="All your corpora if left out.")


class QuerySerializer(ScopeSerializer):
    q = _words("In the text or the id.")
    metadata = _words("In the metadata of the sentence or its document. KEY=VALUE finds that pair.")
    concept = _words("With * for any characters, and | between alternatives.")
    role = _words("Like a concept. It is found whichever way it is written.")
    state = CommaSeparated(serializers.ChoiceField(State.values), help_text="States joined by commas.")
    annotator = _words("A username.")
    warning = CommaSeparated(serializers.SlugField(), max_length=1000, help_text="Codes joined by commas, or any.")
    pattern = serializers.CharField(default="", allow_blank=True, trim_whitespace=False, help_text="In PENMAN.")


class SearchSerializer(QuerySerializer):
    start = id_field(required=False, help_text="The sentence to begin at: an earlier answer's resume.")


class TermsSerializer(ScopeSerializer):
    kind = serializers.ChoiceField(LISTED_KINDS)
    q = _words("How the terms begin.", 200)


def corpora_of(user: User, asked: Json) -> list[int]:
    """The corpus that was asked for, or all of the user's."""
    if asked.get("corpus"):
        return [get_corpus(user, asked["corpus"]).pk]
    return list(Corpus.objects.open_to(user).values_list("pk", flat=True))


def query_of(user: User, asked: Json) -> Query:
    """The query that a `QuerySerializer`'s fields stand for."""
    corpora = corpora_of(user, asked)
    roles = _read(asked, "role", read_role)
    return Query(
        metadata=asked["metadata"],
        corpora=corpora,
        text=asked["q"],
        concept=_read(asked, "concept", read_label),
        role=roles[0] | roles[1] if roles else None,
        states=asked.get("state", []),
        annotator=asked["annotator"],
        warnings=asked.get("warning", []),
        pattern=read_pattern(asked["pattern"]) if asked["pattern"].strip() else None,
    )


def _read(asked: Json, name: str, read: Callable[[str], _Read]) -> _Read | None:
    try:
        return read(asked[name]) if asked[name] else None
    except InputError as error:
        raise serializers.ValidationError({name: [error.message]}) from error


class MarkSerializer(serializers.Serializer[Any]):
    start = serializers.IntegerField()
    end = serializers.IntegerField()


class FoundWarningSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    message = serializers.CharField()


class HitSerializer(serializers.Serializer[Any]):
    revision = serializers.IntegerField()
    annotator = serializers.CharField(allow_null=True)
    state = serializers.ChoiceField(State.choices)
    nodes = serializers.ListField(child=serializers.CharField())
    edges = EdgeSerializer(many=True)
    tokens = serializers.ListField(child=serializers.IntegerField())
    marks = MarkSerializer(many=True)
    excerpts = serializers.ListField(child=serializers.CharField())
    warnings = FoundWarningSerializer(many=True)


class FoundSentenceSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    corpus = serializers.IntegerField()
    corpus_name = serializers.CharField()
    position = serializers.IntegerField()
    identifier = serializers.CharField(allow_blank=True)
    text = serializers.CharField()


class SearchResultSerializer(FoundSentenceSerializer):
    marks = MarkSerializer(many=True)
    hits = HitSerializer(many=True)


class PageSerializer(serializers.Serializer[Any]):
    count = serializers.IntegerField()
    page = serializers.IntegerField()
    pages = serializers.IntegerField()
    next = serializers.URLField(allow_null=True)
    previous = serializers.URLField(allow_null=True)


class PagingSerializer(serializers.Serializer[Any]):
    page = serializers.IntegerField(required=False)
    page_size = serializers.IntegerField(required=False)


class SearchPageSerializer(PageSerializer):
    results = SearchResultSerializer(many=True)
    resume = serializers.IntegerField(allow_null=True, help_text="Where a pattern search stopped, if it had to.")


class IndexStatusSerializer(serializers.Serializer[Any]):
    outdated = serializers.IntegerField()
