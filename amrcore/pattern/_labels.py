"""What a pattern asks of a concept, a constant or a role."""

from __future__ import annotations

from dataclasses import dataclass

from amrcore.graph import invert_role, is_inverted, unquote


def plain_label(label: str) -> str:
    """Give a label as patterns compare it: without quotation marks, and in lower case."""
    return unquote(label).lower()


def forward_role(role: str) -> str:
    """Give a role without the ``-of`` that turns it round.

    >>> forward_role(":ARG0-of"), forward_role(":consist-of")
    (':ARG0', ':consist-of')
    """
    return invert_role(role) if is_inverted(role) else role


@dataclass(frozen=True, slots=True)
class Label:
    """Alternatives, each of them the lower-case pieces between its wildcards. With no alternative, nothing fits.

    >>> wishing = Label((("want-", ""), ("wish-01",)))
    >>> wishing.fits("want-01"), wishing.fits("wish-02")
    (True, False)
    """

    alternatives: tuple[tuple[str, ...], ...]

    def __or__(self, other: Label) -> Label:
        return Label(self.alternatives + other.alternatives)

    @property
    def is_anything(self) -> bool:
        """Whether every label fits."""
        return any(len(pieces) > 1 and not any(pieces) for pieces in self.alternatives)

    def fits(self, label: str) -> bool:
        """Tell whether a label, as written in a graph, is one that this asks for."""
        plain = plain_label(label)
        return any(_fits(pieces, plain) for pieces in self.alternatives)


def _fits(pieces: tuple[str, ...], text: str) -> bool:
    """Each piece is taken at its first place, so the time is linear, as a regular expression's would not be."""
    if len(pieces) == 1:
        return text == pieces[0]
    first, *middle, last = pieces
    if not text.startswith(first):
        return False
    position = len(first)
    for piece in middle:
        position = text.find(piece, position)
        if position < 0:
            return False
        position += len(piece)
    return text.endswith(last, position)
