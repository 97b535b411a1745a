"""Quantities whose units the open corpora barely have: a number before a known unit is that kind of quantity.

A unit that a trusted example or a correction has is left to the network, unless that gives only the quantity.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from parsing._common.graphs import Relation
from parsing._common.rules import measure_at
from parsing.neural._lexicon import Lexicon, lemma_key
from parsing.neural._pieces import NUMBER_KIND, Mention, Piece

_PROBABILITY = 0.9
# Short forms of units whose full names have other meanings too.
_SHORT_UNITS = {
    **dict.fromkeys(("lb", "lbs"), ("pound", "mass-quantity")),
    "ft": ("foot", "distance-quantity"),
    "mi": ("mile", "distance-quantity"),
    **dict.fromkeys(("hr", "hrs"), ("hour", "temporal-quantity")),
    **dict.fromkeys(("min", "mins"), ("minute", "temporal-quantity")),
    **dict.fromkeys(("sec", "secs"), ("second", "temporal-quantity")),
    **dict.fromkeys(("yr", "yrs"), ("year", "temporal-quantity")),
    "tsp": ("teaspoon", "volume-quantity"),
    "tbsp": ("tablespoon", "volume-quantity"),
}


def with_measures(
    words: Sequence[str], mentions: Sequence[Mention], lexicon: Lexicon
) -> tuple[list[Mention], list[Relation]]:
    """Put a unit and its quantity in place of what the unit's words evoked, and give the edges between the two."""
    found = list(mentions)
    pairs: list[list[Mention]] = []
    for number in mentions:
        start = number.end + ("-" in words[number.end : number.end + 1])
        if number.piece.kind == NUMBER_KIND and (labels := _attached_unit(words[number.end - 1])):
            pair = [replace(number, piece=Piece(label), slot=slot) for slot, label in enumerate(labels, 1)]
            others = (mention for mention in found if mention.place != number.place)
            found = [*others, replace(number, slot=0), *pair]
            pairs.append(pair)
            continue
        if number.piece.kind != NUMBER_KIND or not (measure := _measure_at(words, start)):
            continue
        end, labels = measure
        overlapping = [mention for mention in found if mention.start < end and start < mention.end]
        is_known = lemma_key(words[start:end]) in lexicon.tables["trusted"]
        lacks_unit = [mention.piece.label for mention in overlapping] == [labels[-1]]
        lie_within = all(start <= mention.start and mention.end <= end for mention in overlapping)
        if lie_within and (lacks_unit or not is_known):
            pairs.append(
                [Mention(Piece(label), start, end, 0, slot, _PROBABILITY) for slot, label in enumerate(labels)]
            )
            found = [mention for mention in found if mention not in overlapping] + pairs[-1]

    found.sort(key=lambda mention: (mention.start, mention.slot))
    edges = [
        Relation(found.index(quantity), _unit_role(quantity), found.index(unit), False, _PROBABILITY)
        for unit, quantity in pairs
        if unit in found
    ]
    places = {start: place for place, start in enumerate(dict.fromkeys(mention.start for mention in found), 1)}
    return [replace(mention, place=places[mention.start]) for mention in found], edges


def _measure_at(words: Sequence[str], start: int) -> tuple[int, tuple[str, str]] | None:
    labels = _SHORT_UNITS.get(words[start].lower()) if start < len(words) else None
    return measure_at(words, start) or (labels and (start + 1, labels))


def _attached_unit(word: str) -> tuple[str, str] | None:
    """The unit and quantity of ``5mcg``, which is one token."""
    letters = word.lstrip("0123456789.,")
    measure = _measure_at([letters], 0) if letters and letters != word else None
    return measure[1] if measure else None


def _unit_role(quantity: Mention) -> str:
    return ":scale" if quantity.piece.label == "temperature-quantity" else ":unit"
