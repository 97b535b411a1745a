"""Quantities whose units the open corpora barely have: a number before a known unit is that kind of quantity.

A unit that a trusted example or a correction has is left to the network, unless that gives only the quantity.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from parsing._common import Relation, measure_at
from parsing.neural._concepts import Mention
from parsing.neural._lexicon import Lexicon, lemma_key
from parsing.neural._pieces import NUMBER_KIND, Piece

_PROBABILITY = 0.9


def with_measures(
    words: Sequence[str], mentions: Sequence[Mention], lexicon: Lexicon
) -> tuple[list[Mention], list[Relation]]:
    """Put a unit and its quantity in place of what the unit's words evoked, and give the edges between the two."""
    found = list(mentions)
    pairs: list[list[Mention]] = []
    for number in mentions:
        start = number.end + ("-" in words[number.end : number.end + 1])
        if number.piece.kind != NUMBER_KIND or not (measure := measure_at(words, start)):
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


def _unit_role(quantity: Mention) -> str:
    return ":scale" if quantity.piece.label == "temperature-quantity" else ":unit"
