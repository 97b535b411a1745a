"""Numbers, dates and names are copied from the words, never guessed.

Silver graphs often garble them, and the lexicon would pass that on. So the network says what kind of thing
a span is, and a garbled value gives its probability to the one that the rules read.
"""

from __future__ import annotations

from collections.abc import Sequence

from parsing.neural._candidates import Candidates
from parsing.neural._lexicon import TABLES
from parsing.neural._pieces import NUMBER_KIND, Piece
from parsing.neural._sources import Source

_TRUSTED = TABLES.index("trusted")
_LEAST_FOR_ANOTHER_NAME = 3


def stand_ins(found: Candidates, closed: Sequence[Piece]) -> dict[int, int]:
    """Say which candidate each unfaithful one gives its probability to. Both count from the closed class on."""
    by_kind: dict[int, int] = {}
    for source in (Source.NUMBER, Source.ORDINAL, Source.DATE, Source.COUNTRY, Source.NAME):
        for number in found.rule_features[:, source].nonzero()[0].tolist():
            by_kind.setdefault(found.pieces[number].kind, len(closed) + number)
    for number in found.rule_features[:, Source.NUMBER].nonzero()[0].tolist():
        by_kind.setdefault(NUMBER_KIND, len(closed) + number)  # a fraction is a string
    believed = found.by_rule | (found.counts[:, _TRUSTED] > 0)
    moves = {}
    for number, piece in enumerate(found.pieces):
        is_usual_name = piece.label == "name" and found.counts[number].max() >= _LEAST_FOR_ANOTHER_NAME
        if not (believed[number] or is_usual_name) and _is_literal(piece) and piece.kind in by_kind:
            moves[len(closed) + number] = by_kind[piece.kind]
    if NUMBER_KIND in by_kind:
        moves |= {number: by_kind[NUMBER_KIND] for number, piece in enumerate(closed) if piece.kind == NUMBER_KIND}
    return moves


def _is_literal(piece: Piece) -> bool:
    return bool(piece.attributes) or piece.kind == NUMBER_KIND
