"""A corpus's language, scheme, guidelines and proposals in the header of its archive."""

import json
from collections.abc import Callable, Iterable
from typing import Any

from rest_framework import serializers

from amrcore.errors import InputError
from amrcore.scheme import definition_from_table, definition_to_table
from amrweb.accounts.models import User
from amrweb.graphs.values import Json
from annotation.archive.people import check_username
from annotation.models import BuiltInScheme, Corpus
from annotation.schemes.languages import LanguageField
from annotation.schemes.models import ProposalState
from annotation.schemes.revising import add_revision, locked

_MOST_OF_A_HISTORY = 8_000_000  # characters: the header is one line, of at most 64 MB with its escapes


class _Dated(serializers.Serializer[Any]):
    author = serializers.CharField(max_length=150, validators=[check_username], allow_null=True)
    created_at = serializers.DateTimeField()


class _SchemeRevision(_Dated):
    additions = serializers.DictField()
    summary = serializers.CharField(allow_blank=True)

    def validate_additions(self, table: Json) -> Json:
        try:
            return definition_to_table(definition_from_table(table))
        except InputError as error:
            raise serializers.ValidationError(error.message) from error


class _GuidelinesRevision(_Dated):
    text = serializers.CharField(allow_blank=True, trim_whitespace=False)


class _Proposal(_Dated):
    name = serializers.CharField(max_length=200)
    description = serializers.CharField(allow_blank=True)
    roles = serializers.DictField(child=serializers.CharField(allow_blank=True))
    state = serializers.ChoiceField(ProposalState.values)
    decider = serializers.CharField(max_length=150, validators=[check_username], allow_null=True)
    answer = serializers.CharField(allow_blank=True)
    sentence = serializers.CharField(max_length=80, allow_null=True)


class SettingsShape(serializers.Serializer[Any]):
    """Histories run from the oldest, and a proposal names its sentence by fingerprint."""

    language = LanguageField(required=True)
    scheme = serializers.ChoiceField(BuiltInScheme.values)
    scheme_revisions = _SchemeRevision(many=True)
    guidelines = _GuidelinesRevision(many=True)
    proposals = _Proposal(many=True)


def archived_settings(corpus: Corpus) -> Json:
    def dated(row: Any) -> Json:
        return {"author": row.author and row.author.username, "created_at": row.created_at}

    return {
        "language": corpus.language,
        "scheme": corpus.scheme,
        "scheme_revisions": [
            dated(each) | {"additions": json.loads(each.table), "summary": each.summary}
            for each in _latest(corpus.scheme_revisions.select_related("author").iterator(10), "table")
        ],
        "guidelines": [
            dated(each) | {"text": each.text}
            for each in _latest(corpus.guidelines.select_related("author").iterator(10), "text")
        ],
        "proposals": [
            dated(each)
            | {name: getattr(each, name) for name in ("name", "description", "state", "answer")}
            | {
                "roles": dict(each.roles),
                "decider": each.decider and each.decider.username,
                "sentence": each.sentence and each.sentence.fingerprint,
            }
            for each in corpus.proposals.select_related("author", "decider", "sentence").order_by("pk")
        ],
    }


def restore_settings(corpus: Corpus, settings: Json, person: Callable[[str], User]) -> None:
    """Give an empty corpus the archive's language and scheme. It keeps any additions or guidelines that it has."""
    current = locked(corpus)
    corpus.language, corpus.scheme_digest = settings["language"], current.scheme_digest
    if not corpus.scheme_revisions.exists():
        corpus.scheme = settings["scheme"]
        for each in settings["scheme_revisions"]:
            author, table = each["author"] and person(each["author"]), each["additions"]
            revision = add_revision(corpus, author, table, each["summary"], created_at=each["created_at"])
            corpus.scheme_digest = revision.digest if table else ""
    corpus.save(update_fields=["language", "scheme", "scheme_digest"])
    if not corpus.guidelines.exists():
        for each in settings["guidelines"]:
            corpus.guidelines.create(**each | {"author": each["author"] and person(each["author"])})


def restore_proposals(corpus: Corpus, settings: Json, person: Callable[[str], User]) -> None:
    """Call it once the sentences are there. A second call adds nothing."""
    for each in settings["proposals"]:
        people = {name: each[name] and person(each[name]) for name in ("author", "decider")}
        if not corpus.proposals.filter(name=each["name"], created_at=each["created_at"]).exists():
            sentence = corpus.sentences.filter(fingerprint=each["sentence"]).first()
            corpus.proposals.create(**each | people | {"sentence": sentence, "roles": list(each["roles"].items())})


def _latest(rows: Iterable[Any], field: str) -> list[Any]:
    """As many of the newest rows as fit, from the oldest."""
    kept: list[Any] = []
    size = 0
    for row in rows:
        size += len(getattr(row, field))
        if kept and size > _MOST_OF_A_HISTORY:
            break
        kept.append(row)
    return kept[::-1]
