"""A sentence: its untouched text, and its tokens as character offsets into that text."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

__all__ = ["Sentence", "Token"]


@dataclass(frozen=True, slots=True)
class Token:
    """A word at ``start:end`` of the sentence's text, counted in code points.

    ``text`` is that slice, unless a ``::tok`` line spelt the token otherwise (``-LRB-``, ``@-@``).
    """

    text: str
    start: int
    end: int


@dataclass(frozen=True)
class Sentence:
    """Text with its tokens. `amrcore.english.tokenize` makes one."""

    text: str
    tokens: tuple[Token, ...]

    @cached_property
    def words(self) -> tuple[str, ...]:
        """The tokens' texts."""
        return tuple(token.text for token in self.tokens)
