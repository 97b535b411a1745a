"""Tiers under a sentence's words: morphemes, glosses and translations, kept in a record's metadata.

The key is ``tier:`` and the name, with ``_`` for a space. A value such as ``| cat -PL | sleep |`` has a cell
for each token, and any other value is a line about the whole sentence. So tiers go wherever metadata goes.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

_PREFIX = "tier:"
_CELL = re.compile(r"((?:[^|\\]|\\.)*+)\|")


@dataclass(frozen=True, slots=True)
class Tier:
    """A line under a sentence.

    Args:
        name: Such as ``Morphemes`` or ``Translation(English)``.
        text: The whole line.
        cells: What stands under each token, or None for a line about the whole sentence. A cell that covers
            several tokens is under the first, and the others' are empty.
    """

    name: str
    text: str
    cells: tuple[str, ...] | None = None

    @classmethod
    def of_cells(cls, name: str, cells: Iterable[str]) -> Tier:
        """Make a tier from one cell for each token."""
        cells = tuple(" ".join(cell.split()) for cell in cells)
        return cls(name, " ".join(filter(None, cells)), cells)


def is_tier_key(key: str) -> bool:
    """Tell whether a metadata key holds a tier."""
    return key.startswith(_PREFIX) and key != _PREFIX


def read_tiers(metadata: Mapping[str, str], token_count: int) -> list[Tier]:
    """Give the tiers in a record's metadata, in order.

    Cells that no longer number ``token_count``, as after a token was split, become a line about the whole sentence.

    >>> read_tiers({"id": "a", "tier:Word_Gloss": "| cat -PL | sleep |"}, 2)
    [Tier(name='Word Gloss', text='cat -PL sleep', cells=('cat -PL', 'sleep'))]
    """
    tiers = []
    for key, value in metadata.items():
        if is_tier_key(key):
            name = key.removeprefix(_PREFIX).replace("_", " ")
            if (cells := _cells(value)) is None:
                tiers.append(Tier(name, value[1:] if value.startswith(("\\|", "\\\\")) else value))
            else:
                tier = Tier.of_cells(name, cells)
                tiers.append(tier if len(cells) == token_count else Tier(name, tier.text))
    return tiers


def tier_metadata(tiers: Iterable[Tier]) -> dict[str, str]:
    """Give the metadata that holds these tiers.

    >>> tier_metadata([Tier.of_cells("Morphemes", ["kočk -y", "spí"]), Tier("Translation(English)", "Cats sleep")])
    {'tier:Morphemes': '| kočk -y | spí |', 'tier:Translation(English)': 'Cats sleep'}
    """
    return {_PREFIX + "_".join(tier.name.split()): _value(tier) for tier in tiers}


def split_tiers(tiers: Iterable[Tier], index: int) -> tuple[list[Tier], list[Tier]]:
    """Give the tiers of two sentences, of which the second starts at token ``index``. Whole lines stay with the first.

    >>> [[tier.text for tier in half] for half in split_tiers([Tier.of_cells("A", "xyz"), Tier("B", "line")], 1)]
    [['x', 'line'], ['y z']]
    """
    tiers = list(tiers)
    first = [tier if tier.cells is None else Tier.of_cells(tier.name, tier.cells[:index]) for tier in tiers]
    return first, [Tier.of_cells(tier.name, tier.cells[index:]) for tier in tiers if tier.cells is not None]


def join_tiers(first: Iterable[Tier], first_count: int, second: Iterable[Tier], second_count: int) -> list[Tier]:
    """Give the tiers of one sentence made of two, which have ``first_count`` and ``second_count`` tokens.

    >>> join_tiers([Tier.of_cells("A", "x"), Tier("B", "One.")], 1, [Tier("B", "Two.")], 2)
    [Tier(name='A', text='x', cells=('x', '', '')), Tier(name='B', text='One. Two.', cells=None)]
    """
    before, after = {tier.name: tier for tier in first}, {tier.name: tier for tier in second}
    joined = []
    for name in before | after:
        left = before.get(name, Tier.of_cells(name, [""] * first_count))
        right = after.get(name, Tier.of_cells(name, [""] * second_count))
        if left.cells is None or right.cells is None:
            joined.append(Tier(name, f"{left.text} {right.text}".strip()))
        else:
            joined.append(Tier.of_cells(name, left.cells + right.cells))
    return joined


def _value(tier: Tier) -> str:
    if tier.cells is None:
        return "\\" + tier.text if tier.text.startswith(("|", "\\")) else tier.text
    return "|" + "".join(" " + re.sub(r"[|\\]", r"\\\g<0>", cell) + " |" for cell in tier.cells)


def _cells(value: str) -> list[str] | None:
    if not value.startswith("|"):
        return None
    cells, position = [], 1
    while cell := _CELL.match(value, position):
        cells.append(re.sub(r"\\(.)", r"\1", cell[1]))
        position = cell.end()
    return cells if position == len(value) else None
