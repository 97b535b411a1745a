"""Quantities whose units the open corpora barely have: a number before a known unit is that kind of quantity.

A unit that a trusted example or a correction has is left to the network.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from parsing.neural._concepts import Mention
from parsing.neural._lexicon import Lexicon, lemma_key
from parsing.neural._pieces import NUMBER_KIND, Piece
from parsing.neural._relations import Relation

# Each unit's concept, then its other spellings. Units with a second common meaning (pound, m, t) are left out.
_UNITS = {
    "distance": "kilometer km kilometre; meter metre; centimeter cm centimetre; millimeter millimetre; "
    "nautical-mile; light-year; yard",
    "area": "hectare; acre; square-kilometer square-kilometre square-km sq-km km2 km²; square-meter square-metre "
    "sq-m m²; square-mile sq-mile; square-foot sq-ft",
    "volume": "liter litre; milliliter millilitre ml; gallon; pint; barrel; cubic-meter cubic-metre; cubic-foot",
    "mass": "kilogram kg kilo; gram; milligram mg; tonne metric-ton; ton; ounce oz",
    "speed": "mile-per-hour mph mile-an-hour; kilometer-per-hour kph kmh km-/-h km-per-hour kilometre-per-hour "
    "kilometer-an-hour kilometre-an-hour; meter-per-second metre-per-second; knot",
    "temperature": "celsius °c degree-celsius degree-c degree-centigrade; fahrenheit °f degree-fahrenheit degree-f; "
    "kelvin",
    "power": "watt; kilowatt kw; megawatt mw; gigawatt gw; horsepower",
    "energy": "calorie; joule; kilowatt-hour kwh",
    "voltage": "volt",
    "frequency": "hertz hz; kilohertz khz; megahertz mhz; gigahertz ghz",
    "memory": "byte; kilobyte; megabyte mb; gigabyte gb; terabyte tb",
    "monetary": "euro; yen; yuan; rupee; ruble rouble; peso; franc; dinar; shilling; rand; lira; krona kronor",
}
_SPELLINGS = {
    spelling: (unit.split()[0], f"{kind}-quantity")
    for kind, units in _UNITS.items()
    for unit in units.split(";")
    for spelling in unit.split()
}
_LONGEST_UNIT = 3
_PROBABILITY = 0.9


def with_measures(
    words: Sequence[str], mentions: Sequence[Mention], lexicon: Lexicon
) -> tuple[list[Mention], list[Relation]]:
    """Put a unit and its quantity in place of what the unit's words evoked, and give the edges between the two."""
    found = list(mentions)
    pairs: list[list[Mention]] = []
    for number in mentions:
        start = number.end + ("-" in words[number.end : number.end + 1])
        if number.piece.kind != NUMBER_KIND or not (measure := _measure_at(words, start)):
            continue
        end, labels = measure
        overlapping = [mention for mention in found if mention.start < end and start < mention.end]
        is_known = lemma_key(words[start:end]) in lexicon.tables["trusted"]
        if not is_known and all(start <= mention.start and mention.end <= end for mention in overlapping):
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
    for end in range(min(start + _LONGEST_UNIT, len(words)), start, -1):
        lowered = [word.lower() for word in words[start:end]]
        for spelling in (lowered, [lemma_key([word]) for word in lowered]):
            if labels := _SPELLINGS.get("-".join(spelling)):
                return end, labels
    return None


def _unit_role(quantity: Mention) -> str:
    return ":scale" if quantity.piece.label == "temperature-quantity" else ":unit"
