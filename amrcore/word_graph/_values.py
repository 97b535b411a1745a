"""A word graph and its parts."""

from __future__ import annotations

from dataclasses import dataclass

from amrcore.errors import InputError
from amrcore.sentence import Sentence


@dataclass(frozen=True, slots=True)
class Word:
    """What is known of a token. ``notes`` are names and values that a file held beyond the other fields."""

    lemma: str
    tag: str = ""
    frame: str = ""
    notes: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True, slots=True, order=True)
class Arc:
    """A labelled dependency from one token to another. Tokens count from 0."""

    source: int
    target: int
    label: str


@dataclass(frozen=True)
class WordGraph:
    """A sentence with a `Word` for each token, its arcs and its tops, which are kept sorted and unique.

    It need not be connected or acyclic. ``framework`` is ``dm``, ``psd``, ``pas``, ``eud`` for enhanced Universal
    Dependencies, another name, or empty if unknown.
    """

    sentence: Sentence
    words: tuple[Word, ...]
    arcs: tuple[Arc, ...] = ()
    tops: tuple[int, ...] = ()
    framework: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "arcs", tuple(sorted(set(self.arcs))))
        object.__setattr__(self, "tops", tuple(sorted(set(self.tops))))
        count = len(self.sentence.tokens)
        if len(self.words) != count:
            raise InputError(f"The word graph describes {len(self.words)} words, but its sentence has {count} tokens")
        for token in self._linked():
            if not 0 <= token < count:
                raise InputError(f"An arc or a top names word {token + 1}, but the sentence has {count} words")

    @property
    def singletons(self) -> frozenset[int]:
        """The tokens that are no top and have no arc."""
        return frozenset(range(len(self.words))) - self._linked()

    def _linked(self) -> set[int]:
        return {*self.tops, *(end for arc in self.arcs for end in (arc.source, arc.target))}
