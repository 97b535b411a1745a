"""From records to the lexicon and the analyses that training draws its batches from."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from amrcore.record import Record
from parsing.neural._analysis import Analysis
from parsing.neural._lexicon import LEAST_FOR_AN_EMBEDDING, Lexicon, lemma_key
from parsing.neural._ordering import PieceOrder
from parsing.neural._pieces import STOP, Piece, Span

_LEAST_FOR_A_SILVER_ROLE = 30
_LEAST_PHRASES_FOR_CLOSED = 4
_MOST_CLOSED = 600
_LEAST_PHRASES_TO_JOIN = 3


@dataclass(frozen=True)
class Example:
    """``corpus`` is None for silver. ``corrections`` has the starts of the spans where a person overruled the model.

    ``file`` is the name of its corpus, silver or not. ``record`` is a trusted example's own, and ``withheld`` has the
    tokens whose spans the first stage does not learn.
    """

    analysis: Analysis
    corpus: str | None
    corrections: frozenset[int] = frozenset()
    file: str = ""
    record: Record | None = None
    withheld: frozenset[int] = frozenset()

    def withholds(self, span: Span) -> bool:
        """Tell whether the first stage is not to learn a span."""
        return not self.withheld.isdisjoint(range(span.start, span.end))


def extend_lexicon(
    lexicon: Lexicon, examples: Sequence[Example], *, from_nothing: bool, correction_weight: int = 1
) -> Lexicon:
    """Count the examples' spans into a copy of the lexicon, and add their pieces and roles to its vocabularies.

    Onward, everything new gets an embedding, since one correction must be enough to learn from.
    """
    extended = lexicon.copy()
    pieces: Counter[Piece] = Counter()
    roles: Counter[str] = Counter()
    trusted_roles: set[str] = set()
    for example in examples:
        words, trusted = example.analysis.sentence.words, example.corpus is not None
        for span in example.analysis.spans:
            phrase, corrected = words[span.start : span.end], span.start in example.corrections
            if not example.withholds(span):
                extended.count(phrase, span.pieces, trusted=trusted, correction=correction_weight * corrected)
            if corrected and len(phrase) > 1:
                extended.joined |= {lemma_key(phrase)}
            pieces.update(piece for piece in span.pieces if not (from_nothing and piece.attributes))
        roles.update(arc.role for arc in example.analysis.arcs)
        trusted_roles.update(arc.role for arc in example.analysis.arcs if trusted)
    if from_nothing:
        extended.vocabulary = [STOP, *_closed_class(extended)]
        extended.closed_count = len(extended.vocabulary)
    else:
        closed = dict.fromkeys((*lexicon.vocabulary[: lexicon.closed_count], *_joining_closed_class(examples)))
        extended.vocabulary, extended.closed_count = [*closed, *lexicon.vocabulary], len(closed)
    frequent = (piece for piece, n in pieces.most_common() if n >= LEAST_FOR_AN_EMBEDDING or not from_nothing)
    described = map(Piece, extended.frames if extended.described else ())
    extended.vocabulary = list(dict.fromkeys((*extended.vocabulary, *frequent, *described)))
    # Parsers invent roles, so one that only silver has must be common to be believed.
    believed = (r for r, n in roles.most_common() if r in trusted_roles or n >= _LEAST_FOR_A_SILVER_ROLE)
    extended.roles = list(dict.fromkeys((*extended.roles, *believed)))
    return extended


def _closed_class(lexicon: Lexicon) -> list[Piece]:
    """The pieces that many different phrases evoke, such as entity types, and so any phrase may."""
    phrases = Counter(piece for row in lexicon.tables["lemmas"].values() for piece in row)
    return [
        piece
        for piece, count in phrases.most_common()
        if count >= _LEAST_PHRASES_FOR_CLOSED and piece != STOP and not piece.attributes
    ][:_MOST_CLOSED]


def _joining_closed_class(examples: Sequence[Example]) -> list[Piece]:
    """The concepts that several different names have, such as a new domain's entity types. Then any name may."""
    names: dict[Piece, set[Piece]] = defaultdict(set)
    for span in (span for example in examples for span in example.analysis.spans):
        for name in (piece for piece in span.pieces if piece.label == "name" and piece.attributes):
            for piece in span.pieces:
                if not (piece.attributes or piece.constant):
                    names[piece].add(name.folded())
    return [piece for piece, own in names.items() if len(own) >= _LEAST_PHRASES_TO_JOIN]


def order_pieces(examples: Sequence[Example], lexicon: Lexicon) -> list[Example]:
    """Put each span's pieces in the order that the network predicts them in."""
    order = PieceOrder(lexicon)
    return [replace(e, analysis=e.analysis.with_pieces_sorted(partial(order.rank, e.analysis))) for e in examples]
