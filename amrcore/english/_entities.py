"""A named-entity tagger: the part-of-speech tagger's first-order model, over labels for the parts of a name."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from amrcore.english._clusters import cluster_key, describe
from amrcore.english._tagger import FEATURE_ROWS, MODEL, shipped_tagger, viterbi, word_shape
from amrcore.english._values import Entity
from amrcore.model_folder import ModelCard

ENTITY_MODEL = MODEL / "entities"
KINDS = ("person", "organization", "location", "other")

# Label 0 is outside any name. Then each kind has four: a name's only word, its first, an inner one and its last.
_ONLY, _FIRST, _INNER, _LAST = range(4)
LABELS = 1 + 4 * len(KINDS)

# A template joins attributes of this word and, after @, of its neighbours. Case is a fact about the whole sentence.
_ATTRIBUTES = ("word", "shape", "tag", "cluster", "capital", "known", "prefix", "suffix2", "suffix3", "suffix4", "case")
_TEMPLATES = """
case word word,shape shape tag cluster prefix suffix2 suffix3 suffix4 suffix3,shape prefix,shape shape,capital,case
cluster,shape cluster,capital cluster,case,capital known,shape known,capital,case tag,shape,case tag,capital word@-1
word@1 word@-2 word@2 word@-1,word word,word@1 word@-1,shape word@1,shape word@-1,capital word@1,capital cluster@-1
cluster@1 cluster@-2 cluster@2 cluster@-1,shape cluster@1,shape cluster@2,shape@1 cluster@-1,cluster cluster,cluster@1
shape@-1,shape shape,shape@1 shape@-1,shape,shape@1 shape,shape@1,shape@2 shape@-2,shape@-1,shape
capital@-1,capital,capital@1 shape@-1,shape,capital capital,shape@1,capital@1 tag@-1,tag tag,tag@1 tag@-1,tag,tag@1
word@-2,word@-1 word@1,word@2 word@-2,shape@-1,shape shape,shape@1,word@2 shape,word@1,shape@2 shape@-2,word@-1,shape
suffix3@1,shape@1
""".split()
_REACH = 2


@dataclass(frozen=True)
class EntityTagger:
    """The weights of each feature row and label, and of each label and previous label."""

    weights: NDArray[np.int8]
    transitions: NDArray[np.float32]

    @classmethod
    def load(cls, folder: Path) -> EntityTagger:
        """Read a model folder."""
        with np.load(folder / "weights.npz") as arrays:
            return cls(arrays["weights"], arrays["transitions"])

    def save(self, folder: Path, card: ModelCard) -> None:
        """Write a model folder."""
        folder.mkdir(exist_ok=True)
        np.savez_compressed(folder / "weights.npz", weights=self.weights, transitions=self.transitions)
        card.write(folder)

    def find(self, words: Sequence[str], tags: Sequence[str]) -> list[Entity]:
        """The names, in order."""
        if not words:
            return []
        scores = self.weights[features(words, tags)].sum(axis=1, dtype=np.float32)
        scores[0] += _BARRED[:, 0]
        scores[-1] += _BARRED[0]
        return _entities(viterbi(scores, self.transitions + _BARRED))


@cache
def shipped_entity_tagger() -> EntityTagger:
    """The entity tagger in the package."""
    return EntityTagger.load(ENTITY_MODEL)


def labels_of(entities: Sequence[Entity], length: int) -> NDArray[np.int64]:
    """Each word's label."""
    labels = np.zeros(length, dtype=np.int64)
    for entity in entities:
        inner = entity.end - entity.start - 2
        parts = [_ONLY] if inner < 0 else [_FIRST, *[_INNER] * inner, _LAST]
        labels[entity.start : entity.end] = np.add(parts, 1 + 4 * KINDS.index(entity.kind))
    return labels


def features(words: Sequence[str], tags: Sequence[str]) -> NDArray[np.int32]:
    """The feature rows of each word."""
    table = np.zeros((len(words) + 2 * _REACH, len(_ATTRIBUTES)), dtype=np.uint64)
    table[_REACH:-_REACH, :-1] = [_attributes(word, tag) for word, tag in zip(words, tags, strict=True)]
    table[_REACH:-_REACH, -1] = 1 + any(map(str.islower, words)) + 2 * all(word == word.lower() for word in words)
    places, multipliers, seeds = _compiled_templates()
    atoms = table.ravel()[np.arange(len(words))[:, None, None] * len(_ATTRIBUTES) + places]
    mixed = (atoms * multipliers).sum(axis=2) + seeds
    return ((mixed >> np.uint64(32)) % np.uint64(FEATURE_ROWS)).astype(np.int32)


def _entities(labels: Sequence[int]) -> list[Entity]:
    found, start = [], 0
    for index, label in enumerate(labels):
        kind, part = divmod(label - 1, 4)
        if label and part in (_ONLY, _FIRST):
            start = index
        if label and part in (_ONLY, _LAST):
            found.append(Entity(start, index + 1, KINDS[kind]))
    return found


def _can_follow(label: int, previous: int) -> bool:
    continues = label > 0 and (label - 1) % 4 in (_INNER, _LAST)
    is_open = previous > 0 and (previous - 1) % 4 in (_FIRST, _INNER)
    return continues == is_open and (not continues or (label - 1) // 4 == (previous - 1) // 4)


_BARRED = np.array(
    [[0 if _can_follow(label, previous) else -np.inf for previous in range(LABELS)] for label in range(LABELS)],
    dtype=np.float32,
)


@cache
def _compiled_templates() -> tuple[NDArray[np.int64], NDArray[np.uint64], NDArray[np.uint64]]:
    """Where each template's atoms lie in the flattened table, what multiplies each, and what is added."""
    places = np.zeros((len(_TEMPLATES), 3), dtype=np.int64)
    multipliers = np.zeros((len(_TEMPLATES), 3), dtype=np.uint64)
    for row, template in enumerate(_TEMPLATES):
        for part, atom in enumerate(template.split(",")):
            name, _, offset = atom.partition("@")
            places[row, part] = (_REACH + int(offset or 0)) * len(_ATTRIBUTES) + _ATTRIBUTES.index(name)
            multipliers[row, part] = _hash(f"{template} {part}") << 32 | _hash(f"{part} {template}") | 1
    return places, multipliers, np.array([_hash(template) << 32 for template in _TEMPLATES], dtype=np.uint64)


@lru_cache(maxsize=50_000)
def _attributes(word: str, tag: str) -> tuple[int, ...]:
    key = cluster_key(word)
    known = shipped_tagger().dictionary.get(key, "")
    values = (key, word_shape(word), tag, *describe(word), known, key[:3], key[-2:], key[-3:], key[-4:])
    return tuple(_hash(f"={value}") for value in values)


def _hash(text: str) -> int:
    return crc32(text.encode(errors="replace"))
