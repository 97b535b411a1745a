"""Changes and their words, as the API shows them."""

from collections.abc import Iterable
from typing import Any

from rest_framework import serializers

from amrcore.edit.changes import ANY_LANGUAGE, ENGLISH, Change, Language
from amrcore.language import is_english
from amrcore.sentence import Sentence
from amrweb.graphs.values import Json, tokens_to_json
from annotation import models
from annotation.models import Corpus
from annotation.search.results import text_marks


class ChangeSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField(
        help_text="concept, entity type, fragment, polarity, attribute, role, attachment or top."
    )
    words = serializers.CharField(allow_blank=True)
    before = serializers.CharField(allow_blank=True, help_text="PENMAN without variables. Empty for nothing.")
    after = serializers.CharField(allow_blank=True)


class NamedSentenceSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    position = serializers.IntegerField()
    text = serializers.CharField()


def language_of(corpus: Corpus) -> Language:
    return ENGLISH if is_english(corpus.language) else ANY_LANGUAGE


def change_to_json(change: Change) -> Json:
    return {"kind": change.kind.value, "words": change.phrase, "before": change.before, "after": change.after}


def marks_of_tokens(sentence: Sentence, tokens: Iterable[int]) -> list[Json]:
    """The stretches of the text to light up."""
    return text_marks(tokens_to_json(sentence), set(tokens))


def named(sentence: models.Sentence) -> Json:
    return {"id": sentence.pk, "position": sentence.position, "text": sentence.text}
