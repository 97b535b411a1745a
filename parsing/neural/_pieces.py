"""What a span evokes: a concept fragment, as a short ordered list of pieces."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from amrcore.graph import quote, strip_sense

MAX_PIECES = 6

_KINDS = ("stop", "concept", "name", "date", "number", "string", "symbol", "frame", "-91", "-01", "-02", "-03", "-04")
KIND_COUNT = len(_KINDS)
_KIND_IDS = {kind: index for index, kind in enumerate(_KINDS)}
NUMBER_KIND = _KIND_IDS["number"]
_KEPT = 20_000
_NUMBER = re.compile(r"[-+]?\d+(\.\d+)?")


class Piece(NamedTuple):
    """One node to be joined to others. A name or a date brings its constants along as ``attributes``."""

    label: str
    constant: bool = False
    attributes: tuple[tuple[str, str], ...] = ()

    @property
    @lru_cache(maxsize=_KEPT)  # noqa: B019 (a piece is a value)
    def kind(self) -> int:
        """The class of piece, which is all that the network knows of one outside its vocabulary."""
        if self.attributes:
            return _KIND_IDS["name" if self.label == "name" else "date"]
        if self.constant:
            is_number = _NUMBER.fullmatch(self.label)
            return _KIND_IDS["number" if is_number else "string" if self.label[0] == '"' else "symbol"]
        if not self.label:
            return _KIND_IDS["stop"]
        sense = self.label[len(strip_sense(self.label)) :]
        return _KIND_IDS.get(sense, _KIND_IDS["frame"]) if sense else _KIND_IDS["concept"]

    @lru_cache(maxsize=_KEPT)  # noqa: B019
    def folded(self) -> Piece:
        """The piece without the differences that Smatch ignores."""
        label = self.label.strip('"').lower()
        if label == self.label and not self.attributes:
            return self
        return Piece(label, self.constant, tuple((role, value.strip('"').lower()) for role, value in self.attributes))


STOP = Piece("")
"""Ends a fragment."""
NEGATION = Piece("-", constant=True)


class Span(NamedTuple):
    """Tokens ``start:end`` and their fragment."""

    start: int
    end: int
    pieces: tuple[Piece, ...]


@dataclass(frozen=True)
class Mention:
    """A piece that the tokens ``start:end`` evoke, as the ``slot``-th of the ``place``-th span."""

    piece: Piece
    start: int
    end: int
    place: int
    slot: int
    probability: float


def name_piece(words: Sequence[str]) -> Piece:
    """The ``name`` node for some words."""
    return Piece("name", attributes=tuple((f":op{n}", quote(word)) for n, word in enumerate(words, 1)))


def date_piece(fields: dict[str, str]) -> Piece:
    """The ``date-entity`` node for roles and their values."""
    return Piece("date-entity", attributes=tuple(sorted(fields.items())))
