"""Numbers, dates and names are copied from the words, never guessed.

Silver graphs often garble them, and the lexicon would pass that on. So the network says what kind of thing
a span is, and the rules say its value, unless a trusted example of the same phrase says otherwise.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from amrcore.english import read_date, read_number
from amrcore.graph import quote
from parsing.neural._candidates import Candidates
from parsing.neural._lexicon import TABLES
from parsing.neural._pieces import NUMBER_KIND, Piece
from parsing.neural._sources import Phrase, Source

_TRUSTED = TABLES.index("trusted")
_LEAST_FOR_ANOTHER_NAME = 3
_LONGEST_NUMBER = 8
_SIGNS = frozenset({*"%$€£¥", "percent"})
_QUOTED_AMOUNT = re.compile(r'"[\d.,]+ ?(mn|bn|tn|million|billion|trillion)"')
_WRITTEN_FRACTION = re.compile(r"\d+/\d+")


def join_numbers(words: Sequence[str], spans: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
    """Grow a span that begins a number over the rest of it.

    >>> join_numbers("Three hundred and six ships".split(), [(0, 1), (1, 2), (3, 4), (4, 5)])
    [(0, 4), (4, 5)]
    """
    inside = {token for start, end in spans for token in range(start + 1, end)}
    joined: list[tuple[int, int]] = []
    for start, end in spans:
        if joined and start < joined[-1][1]:
            continue
        longer = range(min(start + _LONGEST_NUMBER, len(words)), end, -1) if read_number(words[start:end]) else ()
        joined.append((start, next((n for n in longer if n not in inside and read_number(words[start:n])), end)))
    return joined


def join_quarters(words: Sequence[str], spans: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
    """Make one span of a year's quarter, which the open corpora barely have.

    >>> join_quarters("up in the third quarter of 2021".split(), [(0, 1), (3, 4), (4, 7)])
    [(0, 1), (3, 7)]
    """
    joined = list(spans)
    for start in (place - 1 for place, word in enumerate(words) if place and word.lower() == "quarter"):
        for end in (start + 4, start + 3):
            if end <= len(words) and {":quarter", ":year"} <= set(read_date(words[start:end]) or ()):
                joined = sorted([(start, end), *(span for span in joined if span[1] <= start or end <= span[0])])
                break
    return joined


def split_signs(words: Sequence[str], spans: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
    """Give a currency or percent sign a span apart from its number, which could not be read with it.

    >>> split_signs("$ 5 or 9.1 %".split(), [(0, 2), (3, 5)])
    [(0, 1), (1, 2), (3, 4), (4, 5)]
    """
    apart = []
    for start, end in spans:
        if words[start] in _SIGNS and read_number(words[start + 1 : end]):
            apart += [(start, start + 1), (start + 1, end)]
        elif words[end - 1] in _SIGNS and read_number(words[start : end - 1]):
            apart += [(start, end - 1), (end - 1, end)]
        else:
            apart.append((start, end))
    return apart


def stand_ins(found: Candidates, closed: Sequence[Piece]) -> dict[int, int]:
    """Say which candidate each unfaithful one gives its probability to. Both count from the closed class on."""
    by_kind: dict[int, int] = {}
    for source in (Source.NUMBER, Source.ORDINAL, Source.DATE, Source.COUNTRY, Source.NAME):
        for number in found.rule_features[:, source].nonzero()[0].tolist():
            by_kind.setdefault(found.pieces[number].kind, len(closed) + number)
    believed = found.by_rule | (found.counts[:, _TRUSTED] > 0)
    moves = {}
    for number, piece in enumerate(found.pieces):
        is_usual_name = piece.label == "name" and found.counts[number].max() >= _LEAST_FOR_ANOTHER_NAME
        if not (believed[number] or is_usual_name) and _is_literal(piece) and piece.kind in by_kind:
            moves[len(closed) + number] = by_kind[piece.kind]
    if NUMBER_KIND in by_kind:
        moves |= {number: by_kind[NUMBER_KIND] for number, piece in enumerate(closed) if piece.kind == NUMBER_KIND}
        amounts = (number for number, piece in enumerate(found.pieces) if _QUOTED_AMOUNT.fullmatch(piece.label))
        moves |= {len(closed) + number: by_kind[NUMBER_KIND] for number in amounts}
    return moves


def as_written(found: Candidates, phrase: Phrase) -> tuple[Piece, ...]:
    """The candidates, with a fraction in digits spelt as the text spells it."""
    if len(phrase.tokens) > 1 or not _WRITTEN_FRACTION.fullmatch(phrase.tokens[0]):
        return found.pieces
    fraction = Piece(quote(phrase.tokens[0]), constant=True)
    is_number = found.rule_features[:, Source.NUMBER]
    return tuple(fraction if is_number[n] else piece for n, piece in enumerate(found.pieces))


def _is_literal(piece: Piece) -> bool:
    return bool(piece.attributes) or piece.kind == NUMBER_KIND
