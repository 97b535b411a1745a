"""A partial transition function (definition 4.5), as a tree that points back to the choices that made it."""

from __future__ import annotations

from dataclasses import dataclass

from generation.transition._clause import Clause, Wording
from generation.transition._ordering import Order
from generation.transition._realising import Realisation


@dataclass(slots=True, eq=False)
class Hypothesis:
    """A way to say a subtree. ``ends`` are the words that the language model can still see, and ``rest`` is
    ``score`` without their part in it. ``parts`` are links, and labels of the wording, from left to right.
    """

    clause: Clause
    realisation: Realisation
    wording: Wording
    order: Order
    parts: tuple[Link | str, ...]
    form: str
    person: int
    needs: int
    faults: int
    unlike: int
    score: float
    rest: float
    ends: str


@dataclass(slots=True, eq=False)
class Link:
    """A child's hypothesis with its INSERT-BETWEEN: the words ``before`` and ``after`` it.

    ``text`` is all that for the language model, ``rest`` the score without the model's part in that text,
    and ``agrees`` what the head's wording must agree with.
    """

    child: Hypothesis
    before: tuple[str, ...]
    after: tuple[str, ...]
    form_chance: float
    between_chance: float
    pause_chance: float
    faults: int
    agrees: int
    text: str
    rest: float


def is_linked(before: tuple[str, ...], after: tuple[str, ...]) -> bool:
    """Whether an insertion has a word, and not only marks. The language model would always rather do without."""
    return any(word[-1].isalpha() for word in before + after)
