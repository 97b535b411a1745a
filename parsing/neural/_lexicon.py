"""The parser's tables: its vocabularies, and how often each phrase evoked each piece in training."""

from __future__ import annotations

from collections import Counter, UserDict, defaultdict
from collections.abc import MutableMapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

from amrcore.english import is_common, lemmas
from amrcore.graph import strip_sense
from parsing._common.words import plain_word
from parsing.neural._pieces import STOP, Piece

UNKNOWN_ID = 0
LEAST_FOR_AN_EMBEDDING = 3
_LEAST_IN_SILVER = 3
TABLES = ("words", "lemmas", "trusted")
"""A phrase is counted by its words, by its lemmas, and by its lemmas in trusted examples alone."""


def lemma_key(words: Sequence[str]) -> str:
    """A phrase's key by its lemmas."""
    return " ".join(map(_lemma, words))


@lru_cache(maxsize=20_000)
def _lemma(word: str) -> str:
    lowered = plain_word(word).lower()
    return (*lemmas(lowered), lowered)[0]


def phrase_keys(words: Sequence[str]) -> tuple[str, str, str]:
    """A phrase's key in each of the tables."""
    by_lemmas = lemma_key(words)
    return " ".join(plain_word(word).lower() for word in words), by_lemmas, by_lemmas


_Table = MutableMapping[str, dict[Piece, int]]


class _StoredTable(UserDict[str, Any]):
    """Decodes a row when it is asked for: decoding them all would take a third of the time to start."""

    def __init__(self, rows: dict[str, list[int]], pieces: Sequence[Piece]) -> None:
        self.data, self._pieces = rows, pieces

    def __getitem__(self, key: str) -> dict[Piece, int]:
        if isinstance(row := self.data[key], list):
            row = self.data[key] = {self._pieces[row[at]]: row[at + 1] for at in range(0, len(row), 2)}
        return row

    def totals(self) -> Counter[Piece]:
        """Each piece's count in all the rows. Call it before any is decoded."""
        counts = [0] * len(self._pieces)
        for row in self.data.values():
            for at in range(0, len(row), 2):
                counts[row[at]] += row[at + 1]
        return Counter({piece: count for piece, count in zip(self._pieces, counts, strict=True) if count})


@dataclass
class Lexicon:
    """A table's row counts the pieces of one phrase. Each span ends in `STOP`, so that counts the spans.

    ``vocabulary`` lists the pieces that have an embedding, from id 1. The first ``closed_count`` of them
    are candidates for every span. ``joined`` has the lemmas of the phrases that a correction made one span.
    ``described`` says that every frame has an embedding, made from its description if it is rare.
    ``adjectival`` has the frames that only an adjective evokes.
    ``taught`` has the frames, entity types and unspelt constants that a user's graphs added.
    It is None in a model of format 1, where all that the trusted table has counts as taught.
    ``taught_phrases`` has the lemmas of the phrases in a user's graphs. It is None where they were not recorded.
    """

    frames: list[str] = field(default_factory=list)
    related: dict[str, list[str]] = field(default_factory=dict)
    vocabulary: list[Piece] = field(default_factory=lambda: [STOP])
    closed_count: int = 1
    roles: list[str] = field(default_factory=lambda: [":mod"])
    tables: dict[str, _Table] = field(default_factory=lambda: {name: {} for name in TABLES})
    joined: frozenset[str] = frozenset()
    described: bool = False
    adjectival: frozenset[str] = frozenset()
    taught: frozenset[str] | None = frozenset()
    taught_phrases: frozenset[str] | None = None

    def count(self, words: Sequence[str], pieces: Sequence[Piece], *, trusted: bool, correction: int = 0) -> None:
        """Note that a phrase evoked these pieces.

        A correction weighs as much as all that the phrase had before, up to ``correction``, and counts for singular
        and plural alike.
        """
        by_words, by_lemmas, _ = keys = phrase_keys(words)
        places = [(name, key) for name, key in zip(TABLES, keys, strict=True) if trusted or name != "trusted"]
        if correction and by_words in (by_lemmas, f"{by_lemmas}s"):
            places.append(("words", f"{by_lemmas}s" if by_words == by_lemmas else by_lemmas))
        for name, key in places:
            row = self.tables[name].setdefault(key, {})
            weight = min(row.get(STOP, 1), correction) or 1
            for piece in dict.fromkeys((*pieces, STOP)):
                row[piece] = row.get(piece, 0) + weight

    @cached_property
    def ids(self) -> dict[Piece, int]:
        """Each vocabulary piece's row in the embedding."""
        return {piece: index for index, piece in enumerate(self.vocabulary, UNKNOWN_ID + 1)}

    @cached_property
    def concepts_by_stem(self) -> dict[str, list[str]]:
        """The listed frames and the vocabulary's concepts, by their spelling without a sense."""
        learnt = (piece.label for piece in self.vocabulary if piece.label and not (piece.constant or piece.attributes))
        concepts = defaultdict(list)
        for concept in sorted({*self.frames, *learnt}):
            concepts[strip_sense(concept)].append(concept)
        return dict(concepts)

    @cached_property
    def frequencies(self) -> Counter[Piece]:
        """How many spans evoked each piece."""
        totals: Counter[Piece] = Counter()
        for row in self.tables["lemmas"].values():
            for piece, count in row.items():
                totals[piece] += count
        return totals

    def is_only_described(self, piece: Piece) -> bool:
        """Tell whether a piece has an embedding though it is too rare to have learnt one."""
        return self.described and self.frequencies[piece] < LEAST_FOR_AN_EMBEDDING

    @property
    def taught_labels(self) -> frozenset[str]:
        """The labels that the parser may give though AMR does not list them, or the words do not spell them."""
        return self._trusted_labels if self.taught is None else self.taught

    @cached_property
    def _trusted_labels(self) -> frozenset[str]:
        rows = list(self.tables["trusted"].values())
        frames = (
            piece.label for row in rows for piece in row if piece.constant or strip_sense(piece.label) != piece.label
        )
        named = (row for row in rows if all(count == row[STOP] for count in row.values()))
        types = (piece.label for row in named if any(other.label == "name" for other in row) for piece in row)
        return frozenset((*frames, *types))

    def is_trusted(self, words: Sequence[str], piece: Piece = STOP) -> bool:
        """Tell whether a trusted example has a phrase, or has it with a piece."""
        return piece in self.tables["trusted"].get(lemma_key(words), ())

    def is_users(self, words: Sequence[str], piece: Piece) -> bool:
        """Tell whether a user's graphs, not the shipped corpora with their slips, gave a phrase a piece."""
        is_taught = bool(self.taught_labels) if self.taught_phrases is None else lemma_key(words) in self.taught_phrases
        return is_taught and self.is_trusted(words, piece)

    def is_unseen(self, word: str) -> bool:
        """Tell whether training says too little of a word for it to be given a concept of another spelling."""
        key = lemma_key([word])
        if key in self.tables["trusted"]:
            return False
        return not is_common(word.lower()) or 0 < self.tables["lemmas"].get(key, {}).get(STOP, 0) < _LEAST_IN_SILVER

    def copy(self) -> Lexicon:
        """An independent lexicon whose derived views are made afresh."""
        tables: dict[str, _Table] = {
            name: {key: dict(row) for key, row in table.items()} for name, table in self.tables.items()
        }
        return replace(self, vocabulary=[*self.vocabulary], roles=[*self.roles], tables=tables)

    def to_json(self) -> dict[str, Any]:
        """The stored form, in which a table's row alternates a piece's number and its count."""
        numbers = {piece: number for number, piece in enumerate(self.vocabulary)}
        tables = {
            name: {
                key: [value for piece, n in row.items() for value in (numbers.setdefault(piece, len(numbers)), n)]
                for key, row in table.items()
            }
            for name, table in self.tables.items()
        }
        return {
            "frames": self.frames,
            "related": self.related,
            "pieces": list(numbers),
            "vocabulary_size": len(self.vocabulary),
            "closed_count": self.closed_count,
            "roles": self.roles,
            "tables": tables,
            "joined": sorted(self.joined),
            "described": self.described,
            "adjectival": sorted(self.adjectival),
            "taught": sorted(self.taught_labels),
            "taught_phrases": None if self.taught_phrases is None else sorted(self.taught_phrases),
        }

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Lexicon:
        """Read the stored form."""
        pieces = [Piece(label, constant, tuple(map(tuple, pairs))) for label, constant, pairs in stored["pieces"]]
        tables = {name: _StoredTable(stored["tables"][name], pieces) for name in TABLES}
        vocabulary, joined = pieces[: stored["vocabulary_size"]], frozenset(stored.get("joined", ()))
        lexicon = cls(
            stored["frames"], stored["related"], vocabulary, stored["closed_count"], stored["roles"], {**tables}, joined
        )
        lexicon.adjectival = frozenset(stored.get("adjectival", ()))
        lexicon.described = stored.get("described", False)
        lexicon.taught = frozenset(stored["taught"]) if "taught" in stored else None
        lexicon.taught_phrases = None if (phrases := stored.get("taught_phrases")) is None else frozenset(phrases)
        lexicon.frequencies = tables["lemmas"].totals()
        return lexicon
