"""Units of measure, and the kind of quantity that each makes."""

from __future__ import annotations

from collections.abc import Sequence

from amrcore.english import lemmas
from parsing._common.words import plain_word

# Each unit's concept, then its other spellings. Units with a second common meaning (pound, m, t) are left out.
_UNITS = {
    "distance": "kilometer km kilometre; meter metre; centimeter cm centimetre; millimeter millimetre; "
    "nautical-mile; light-year; yard",
    "area": "hectare; acre; square-kilometer square-kilometre square-km sq-km km2 km²; square-meter square-metre "
    "sq-m m²; square-mile sq-mile; square-foot sq-ft",
    "volume": "liter litre; milliliter millilitre ml; gallon; pint; barrel; cubic-meter cubic-metre; cubic-foot",
    "mass": "kilogram kg kilo; gram; milligram mg; microgram mcg µg μg; tonne metric-ton; ton; ounce oz",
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


def measure_at(words: Sequence[str], start: int) -> tuple[int, tuple[str, str]] | None:
    """If a unit's words begin at ``start``, give their end, and the concepts of the unit and of its quantity.

    >>> measure_at("5 square miles of ice".split(), 1)
    (3, ('square-mile', 'area-quantity'))
    """
    for end in range(min(start + _LONGEST_UNIT, len(words)), start, -1):
        lowered = [plain_word(word).lower() for word in words[start:end]]
        for spelling in (lowered, [(*lemmas(word), word)[0] for word in lowered]):
            if labels := _SPELLINGS.get("-".join(spelling)):
                return end, labels
    return None
