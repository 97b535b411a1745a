"""Where aligned words lie, in terms that two tokenisations of one text share."""

from __future__ import annotations

from itertools import accumulate

from amrcore.alignment import Alignment
from amrcore.record import Record
from amrcore.sentence import Sentence


def places_of(predicted: Record | None, gold: Record) -> tuple[list[range] | None, list[range] | None]:
    """Give each side's tokens as characters, not counting spaces. Unless both have one text, numbers must do."""
    own, other = predicted.sentence if predicted else None, gold.sentence
    if own is None or other is None or "".join(own.text.split()) != "".join(other.text.split()):
        return None, None
    return _characters(own), _characters(other)


def place_of(span: Alignment, places: list[range] | None) -> frozenset[int]:
    """Give where a span lies, in the terms of `places_of`."""
    return frozenset(span.tokens if places is None else (at for token in span.tokens for at in places[token]))


def _characters(sentence: Sentence) -> list[range]:
    before = [0, *accumulate(not character.isspace() for character in sentence.text)]
    return [range(before[token.start], before[token.end]) for token in sentence.tokens]
