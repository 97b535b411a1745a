"""A transducer rule, its parts in the form of equation 5.9, and its features (Flanigan 2018, table 5.1)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from generation.transducer._tree import Tree

RULE_KINDS = ("basic", "synthetic", "abstract", "handwritten")
HANDWRITTEN_RULES = (
    "pass-through",
    "name",
    "number",
    "date",
    "quantity",
    "role",
    "degree",
    "conjunction",
    "multi-sentence",
    "citation",
    "default-order",
)

STARTING_WEIGHTS = {
    "language model": 1.0,
    "rule": 0.0,
    "basic": 1.0,
    "synthetic": 0.0,
    "abstract": 0.0,
    "handwritten": 0.0,
    "rule given concept": 0.1,
    "rule given concept without sense": 0.0,
    "synthetic score": 0.1,
    "words": 2.3,
    "non-stop words": 0.0,
    "bad stop words": -2.0,
    "negation words": 0.0,
    # The thesis has none of the next nine.
    **dict.fromkeys(("no verb", "wrong subject", "disagreement", "statement order"), -6.0),
    "realisation": 0.0,
    "realisation in context": 1.8,
    "arguments in context": 2.2,
    "order in context": 1.0,
    "opening in context": 0.6,
    **dict.fromkeys(HANDWRITTEN_RULES, 0.0),
    "default-order": -1.0,
}
"""Every feature, with its weight before tuning."""

Items = tuple[str | Tree, ...]
"""Words, and variables that stand for the English of a subtree."""


class Realisation(NamedTuple):
    """The words for a fragment, and the Penn tag of their head. ``source`` names a handwritten rule."""

    items: Items
    tag: str
    probability: float = 1.0
    source: str = ""

    @property
    def text(self) -> str:
        return " ".join(item for item in self.items if isinstance(item, str))


class Placement(NamedTuple):
    """An argument realisation: the side of the concept, L or R, and the words before and after the argument."""

    side: str
    before: str = ""
    after: str = ""

    def encode(self) -> str:
        return "~".join(self)

    @classmethod
    def decode(cls, text: str) -> Placement:
        return cls(*text.split("~"))


class Arrangement(NamedTuple):
    """A right-hand side without its concept realisation: opening words, then slots by number from left to right."""

    opening: str
    arguments: tuple[tuple[int, Placement], ...]

    def encode(self) -> str:
        # The separators are safe, since only stop words stand around arguments.
        return "|".join([self.opening, *(f"{slot}~{placement.encode()}" for slot, placement in self.arguments)])

    @classmethod
    def decode(cls, text: str) -> Arrangement:
        opening, *arguments = text.split("|")
        parts = (argument.split("~") for argument in arguments)
        return cls(opening, tuple((int(slot), Placement(*placement)) for slot, *placement in parts))

    def distances(self) -> list[int]:
        """How many places each argument is from the concept."""
        on_left = sum(placement.side == "L" for _, placement in self.arguments)
        return [*range(on_left, 0, -1), *range(1, len(self.arguments) - on_left + 1)]


@dataclass(frozen=True, slots=True, eq=False)
class Rule:
    """A right-hand side for one node of the input."""

    items: Items
    features: dict[str, float]
