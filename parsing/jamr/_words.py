"""The input of both stages (Flanigan 2018, section 4.5): words with their tags, named entities and dependencies."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from sys import intern

from amrcore.english import Entity, find_entities, lemmatize, parse_dependencies, tag
from amrcore.sentence import Sentence
from parsing._common.words import plain_word

_REPEATS = re.compile(r"(.)\1+")


@dataclass(frozen=True, slots=True)
class Words:
    """A sentence as the front end reads it. The root's head is the number of words."""

    sentence: Sentence
    lowered: tuple[str, ...]
    lemmas: tuple[str, ...]
    tags: tuple[str, ...]
    entities: tuple[Entity, ...]
    heads: tuple[int, ...]
    relations: tuple[str, ...]

    @classmethod
    def of(cls, sentence: Sentence) -> Words:
        words = [plain_word(word) for word in sentence.words]
        tags = tag(words)
        tree = parse_dependencies(words, tags)
        return cls(
            sentence,
            tuple(intern(word.lower()) for word in words),
            tuple(map(lemmatize, words, tags)),
            tuple(tags),
            tuple(find_entities(words, tags)),
            tuple(len(words) if word.head is None else word.head for word in tree),
            tuple(word.relation for word in tree),
        )

    def __len__(self) -> int:
        return len(self.tags)

    def head_of(self, start: int, end: int) -> int:
        """The word by which a span hangs from the rest of the tree. Of several, the last that is no punctuation."""
        outward = (word for word in range(start, end) if not start <= self.heads[word] < end)
        return max(outward, key=lambda word: (self.relations[word] != "punct", word))

    def dependents(self) -> list[list[int]]:
        """Each word's dependents."""
        found: list[list[int]] = [[] for _ in range(len(self) + 1)]
        for word, head in enumerate(self.heads):
            found[head].append(word)
        return found

    def marker(self, dependents: Sequence[int]) -> str:
        """The prepositions and subordinators among a word's dependents."""
        return " ".join(self.lowered[word] for word in dependents if self.relations[word] in ("case", "mark"))

    def valency(self, dependents: Sequence[int]) -> str:
        """Which kinds of argument a word has, and whether it is passive or a predicate."""
        return " ".join(sorted({self.relations[word] for word in dependents} & _ARGUMENTS))


_ARGUMENTS = frozenset("nsubj nsubj:pass csubj obj iobj ccomp xcomp aux:pass cop expl".split())


@lru_cache(maxsize=50_000)
def shape(word: str) -> str:
    """A word's kinds of character.

    >>> shape("McCoy"), shape("IL-12")
    ('XxXx', 'X-9')
    """
    kinds = ("X" if c.isupper() else "x" if c.isalpha() else "9" if c.isdigit() else c for c in plain_word(word))
    return _REPEATS.sub(r"\1", "".join(kinds))[:6]
