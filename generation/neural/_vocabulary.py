"""The network's symbols: T5's subword pieces, and after them marks of our own, each with a learnt vector."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from tokenizers import Tokenizer, models

from amrcore._neural.subwords import ready
from amrcore.graph import Graph
from generation.neural._uses import Use

START, END, UNKNOWN = 0, 1, 2
SPACE = "▁"
PLACEHOLDERS = 64
"""The first marks. Each stands for a text that is to be copied whole."""

_HOLDS_ON = re.compile(r'(?:[(\[/$#]|\S-)$|^(?:[^"]*"[^"]*")*[^"]*"$')


class Vocabulary:
    """``pieces`` are a unigram model's, with their scores. ``concepts`` are those that training has shown.

    ``wordings`` are the words that people chose for some concepts, and ``uses`` are where they chose them. A word with
    no uses, as in a model of release 0.2, stands wherever its concept does.
    """

    def __init__(
        self,
        pieces: Iterable[Sequence[Any]],
        marks: Iterable[str],
        concepts: Iterable[str],
        wordings: Mapping[str, str] | None = None,
        uses: Mapping[str, Sequence[Use]] | None = None,
    ) -> None:
        self.uses = {concept: list(own) for concept, own in (uses or {}).items()}
        self.wordings = dict(wordings or {})
        self.pieces = [(str(piece), float(score)) for piece, score in pieces]
        self.concepts = frozenset(concepts)
        self.joining = [number for number, (piece, _) in enumerate(self.pieces) if piece[0].isalnum()]
        self.first_placeholder = len(self.pieces)
        self.marks = {mark: number for number, mark in enumerate(marks, self.first_placeholder + PLACEHOLDERS)}
        # Users' text may spell "</s>", which must stay text.
        spellable = [(f" {n}" if n <= UNKNOWN else piece, score) for n, (piece, score) in enumerate(self.pieces)]
        self._tokenizer = ready(Tokenizer(models.Unigram(spellable, UNKNOWN)))

    def to_json(self) -> dict[str, Any]:
        """The constructor's arguments."""
        return {
            "pieces": self.pieces,
            "marks": list(self.marks),
            "concepts": sorted(self.concepts),
            "wordings": self.wordings,
            "uses": self.uses,
        }

    def taught(self, graph: Graph) -> dict[str, str]:
        """The words that people chose for the concepts of a graph, by node."""
        concepts = (node for node in graph.nodes if not node.constant)
        return {node.id: self.wordings[node.label] for node in concepts if node.label in self.wordings}

    def encode(self, text: str) -> list[int]:
        """The pieces of a text. It begins a word only if it begins with a space."""
        return list(self._tokenizer.encode(text.encode(errors="replace").decode().replace(" ", SPACE)).ids)

    def spelling(self, text: str) -> list[int] | None:
        """The pieces of some words, or None if they would not give the same words back."""
        ids = self.encode(f" {text}")
        return ids if UNKNOWN not in ids and self.decode(ids, ()) == text else None

    def encode_sentence(self, text: str, copied: Sequence[str]) -> list[int]:
        """A sentence as the decoder is to write it, with a placeholder for each of ``copied``."""
        chunks = re.split(f"({whole_words(copied)})", f" {text}") if copied else [f" {text}"]
        ids: list[int] = []
        for number, chunk in enumerate(chunks):
            ids += [self.first_placeholder + copied.index(chunk)] if number % 2 else self.encode(chunk.rstrip())
        return [*ids, END]

    def decode(self, ids: Iterable[int], copied: Sequence[str]) -> str:
        """The text of pieces and placeholders. A placeholder begins a word, except after "(" and the like."""
        text = ""
        for number in ids:
            if number >= self.first_placeholder:
                text += ("" if _HOLDS_ON.search(text) else " ") + copied[number - self.first_placeholder]
            else:
                text += self.pieces[number][0].replace(SPACE, " ")
        return " ".join(text.split())


def whole_words(texts: Iterable[str]) -> str:
    """A pattern for any of the texts, the longest first, where it is not part of a longer word. A plural counts."""
    choices = "|".join(map(re.escape, sorted(texts, key=len, reverse=True)))
    return rf"(?<!\w)(?:{choices})(?=s?(?!\w))"
