"""A part-of-speech tagger: a first-order model over hashed features, decoded by Viterbi (Collins 2002)."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from amrcore._text.escapes import tagger_form
from amrcore.english._lemmas import possible_classes
from amrcore.model_folder import ModelCard, read_json, write_json

MODEL = Path(__file__).parent / "model"
FEATURE_ROWS = 1 << 18
UNKNOWN = "?"


@dataclass(frozen=True)
class Tagger:
    """The weights, and each known word's tags in the treebank."""

    tags: Sequence[str]
    dictionary: Mapping[str, str]
    weights: NDArray[np.int8]  # feature row, tag
    transitions: NDArray[np.float32]  # tag, previous tag

    @classmethod
    def load(cls, folder: Path) -> Tagger:
        """Read a model folder."""
        tables = read_json(folder / "tagger.json.gz")
        with np.load(folder / "tagger.npz") as arrays:
            return cls(tables["tags"], tables["dictionary"], arrays["weights"], arrays["transitions"])

    def save(self, folder: Path, card: ModelCard) -> None:
        """Write a model folder."""
        write_json(folder / "tagger.json.gz", {"tags": self.tags, "dictionary": self.dictionary})
        np.savez_compressed(folder / "tagger.npz", weights=self.weights, transitions=self.transitions)
        card.write(folder)

    def tag(self, words: Sequence[str]) -> list[str]:
        """One tag for each word."""
        if not words:
            return []
        scores = self.weights[features(words, self.dictionary)].sum(axis=1, dtype=np.float32)
        return [self.tags[index] for index in viterbi(scores, self.transitions)]


@cache
def shipped_tagger() -> Tagger:
    """The tagger in the package."""
    return Tagger.load(MODEL)


def viterbi(scores: NDArray[np.float32], transitions: NDArray[np.float32]) -> list[int]:
    """The best path through a score for each word and tag."""
    best = scores.copy()
    for position in range(1, len(best)):
        best[position] += (transitions + best[position - 1]).max(axis=1)
    path = [int(best[-1].argmax())]
    for row in best[-2::-1]:
        path.append(int((transitions[path[-1]] + row).argmax()))
    return path[::-1]


def features(words: Sequence[str], dictionary: Mapping[str, str]) -> NDArray[np.int32]:
    """The feature rows of each word. Every word has the same number of them."""
    forms = [tagger_form(word) for word in words]
    lower = ["<s>", "<s>", *(form.lower() for form in forms), "</s>", "</s>"]
    shapes = ["<s>", "<s>", *map(word_shape, forms), "</s>", "</s>"]
    classes = [dictionary.get(word, UNKNOWN) for word in lower]
    usual = [tags.partition(" ")[0] for tags in classes]
    is_cased = any(shape.startswith("x") for shape in shapes)
    rows = []
    quotes = 0
    for i, form in enumerate(forms, 2):
        word, before, after = lower[i], lower[i - 1], lower[i + 1]
        quotes += word == '"'
        context = (
            f"tags {classes[i]}",
            f"tags,shape {usual[i]} {shapes[i]} {i == 2} {is_cased}",
            f"word-2 {lower[i - 2]}",
            f"word-1 {before}",
            f"word+1 {after}",
            f"word+2 {lower[i + 2]}",
            f"words-1 {before} {word}",
            f"words+1 {word} {after}",
            f"suffix-1 {before[-3:]}",
            f"suffix+1 {after[-3:]}",
            f"shapes-1 {shapes[i - 1]} {shapes[i]}",
            f"shapes+1 {shapes[i]} {shapes[i + 1]}",
            f"shapes {shapes[i - 1]} {shapes[i]} {shapes[i + 1]}",
            f"tags-1 {classes[i - 1]}",
            f"tags+1 {classes[i + 1]}",
            f"usual-2 {usual[i - 2]} {usual[i - 1]}",
            f"usual+2 {usual[i + 1]} {usual[i + 2]}",
            f"usual around {usual[i - 1]} {usual[i]} {usual[i + 1]}",
            f"word,usual-1 {word} {usual[i - 1]}",
            f"word,usual+1 {word} {usual[i + 1]}",
            f"word,usual+2 {word} {usual[i + 1]} {usual[i + 2]}",
            f"verb before {usual[i]} {_verb_before(lower, usual, i)}",
            f"quote {quotes % 2}" if word == '"' else "bias",
        )
        rows.append((*_spelling_features(form), *map(_row, context)))
    return np.array(rows, dtype=np.int32)


def dictionary_key(word: str) -> str:
    """A word as the tag dictionary spells it."""
    return tagger_form(word).lower()


def _verb_before(lower: list[str], usual: list[str], position: int) -> str:
    """The nearest earlier verb, which tells a participle or an infinitive from a finite form."""
    for earlier in range(position - 1, max(position - 6, 1), -1):
        if usual[earlier].startswith(("VB", "MD", "TO")):
            return lower[earlier]
    return ""


@lru_cache(maxsize=50_000)
def _spelling_features(form: str) -> tuple[int, ...]:
    word = form.lower()
    names = (
        f"form {form}",
        f"word {word}",
        f"shape {word_shape(form)}",
        f"classes {possible_classes(word)}",
        f"classes,shape {possible_classes(word)} {word_shape(form)}",
        *(f"suffix{size} {word[-size:]}" for size in (1, 2, 3, 4, 5)),
        *(f"prefix{size} {word[:size]}" for size in (1, 2, 3, 4)),
    )
    return tuple(map(_row, names))


def _row(feature: str) -> int:
    return crc32(feature.encode(errors="replace")) % FEATURE_ROWS


@lru_cache(maxsize=50_000)
def word_shape(form: str) -> str:
    """A word's capitals, letters, digits and signs, with long runs cut to two."""
    kinds = "".join("X" if c.isupper() else "x" if c.isalpha() else "d" if c.isdigit() else c for c in form[:30])
    return re.sub(r"(.)\1+", r"\1\1", kinds)
