"""Which part of a tier's line stands under which word. Files mark that in several ways, and seldom by columns."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from amrcore.document import Tier

EMPTY_CELL = "_"

_WIDE_SPACE = re.compile(r"\s{2,}|\t")
_BOUNDARIES = ("-", "=")


def columns(line: str) -> list[str]:
    """Split a line at tabs and at runs of spaces."""
    return _WIDE_SPACE.split(line.strip()) if line.strip() else []


def find_cells(line: str, words: Sequence[str], word_line: str, above: Sequence[Tier]) -> list[str] | None:
    """Give a cell for each word, or None if no way of cutting the line gives as many.

    >>> find_cells("vol -il -i parlament -0", ["volili", "parlament"], "volili parlament", [])
    ['vol -il -i', 'parlament -0']
    """
    for cells in _cuts(line, word_line, above):
        if cells and len(cells) == len(words):
            return ["" if cell == EMPTY_CELL else cell for cell in cells]
    return None


def _cuts(line: str, word_line: str, above: Sequence[Tier]) -> Iterator[list[str]]:
    wide, pieces, word_columns = columns(line), line.split(), columns(word_line)
    yield wide
    affixed = _with_affixes(pieces)
    if len(affixed) == len(pieces):
        yield pieces
    if len(wide) == len(word_columns) > 1:  # a column may hold a name of several words
        spread = ([cell] + [""] * (len(words.split()) - 1) for cell, words in zip(wide, word_columns, strict=True))
        yield [cell for cells in spread for cell in cells]
    yield affixed
    for tier in above:  # a gloss for each morpheme
        ends = [0, *accumulate(len(cell.split()) for cell in tier.cells or ())]
        if ends[-1] == len(pieces):
            yield [" ".join(pieces[start:end]) for start, end in pairwise(ends)]


def _with_affixes(pieces: Sequence[str]) -> list[str]:
    """Join ``he'ih-`` to the piece after it, and ``-e'`` to the one before."""
    cells: list[list[str]] = []
    for piece in pieces:
        last = cells[-1][-1] if cells else ""
        is_suffix = len(piece) > 1 and piece.startswith(_BOUNDARIES)
        if cells and (is_suffix or (len(last) > 1 and last.endswith(_BOUNDARIES))):
            cells[-1].append(piece)
        else:
            cells.append([piece])
    return [" ".join(cell) for cell in cells]
