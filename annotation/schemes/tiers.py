"""A sentence's tiers as the API shows them."""

from typing import Any

from rest_framework import serializers

from amrcore.document import read_tiers
from amrweb.graphs.serializers import TokenSerializer
from amrweb.graphs.values import Json
from annotation.models import Sentence


class TierSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    text = serializers.CharField()
    cells = TokenSerializer(many=True, allow_null=True, help_text="Null for a line about the whole sentence.")


def tiers_of(sentence: Sentence) -> list[Json]:
    """A cell has its word's place in the text, so it stays with that word when an annotator splits or joins tokens."""
    return [
        {
            "name": tier.name,
            "text": tier.text,
            "cells": tier.cells
            and [{**token, "text": cell} for token, cell in zip(sentence.tokens, tier.cells, strict=True) if cell],
        }
        for tier in read_tiers(dict(sentence.metadata), len(sentence.tokens))
        if tier.text
    ]
