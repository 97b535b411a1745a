"""What running text says about a word: its distributional cluster, and how often it has a capital."""

from __future__ import annotations

import re
from functools import cache

from amrcore.english._tagger import MODEL, dictionary_key
from amrcore.model_folder import read_json

CLUSTERS = MODEL / "clusters.json.gz"

_DIGIT = re.compile(r"\d")


def cluster_key(word: str) -> str:
    """A word as the table spells it."""
    return _DIGIT.sub("0", dictionary_key(word))


def describe(word: str) -> tuple[int, int]:
    """A word's cluster, and its use of a capital inside sentences from 0 (never) to 4 (always); -1 if unknown."""
    cluster, capital = _table().get(cluster_key(word), (-1, -1))
    return cluster, capital


@cache
def _table() -> dict[str, list[int]]:
    table: dict[str, list[int]] = read_json(CLUSTERS)
    return table
