"""The order in which the network predicts a span's pieces."""

from __future__ import annotations

from parsing.neural._analysis import Analysis
from parsing.neural._lexicon import Lexicon
from parsing.neural._pieces import Piece, Span
from parsing.neural._sources import Phrase, propose


class PieceOrder:
    """A name or a date comes first, then a piece that the words spell, then the rarer before the commoner."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._spelt: dict[Phrase, set[Piece]] = {}

    def rank(self, analysis: Analysis, span: Span, piece: Piece) -> tuple[bool, bool, int, Piece] | None:
        """The key that sorts a span's pieces. A piece that is alone needs none."""
        if len(span.pieces) == 1:
            return None
        phrase = Phrase.at(analysis.sentence, span.start, span.end)
        if phrase not in self._spelt:
            self._spelt[phrase] = {proposed.folded() for proposed, _ in propose(phrase, self._lexicon)}
        return not piece.attributes, piece.folded() not in self._spelt[phrase], self._lexicon.frequencies[piece], piece
