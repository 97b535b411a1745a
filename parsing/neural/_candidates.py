"""A phrase's candidate pieces, from the rules and the training lexicon, with their features."""

from __future__ import annotations

from dataclasses import dataclass
from math import log1p

import numpy as np
from numpy.typing import NDArray

from parsing.neural._lexicon import TABLES, UNKNOWN_ID, Lexicon, phrase_keys
from parsing.neural._pieces import STOP, Piece
from parsing.neural._sources import Phrase, Source, propose

_MOST_FROM_A_TABLE = 12
_RULE_FEATURES = len(Source) + 1
FEATURE_COUNT = _RULE_FEATURES + 4 * len(TABLES)

Floats = NDArray[np.float32]
Integers = NDArray[np.int64]


@dataclass(frozen=True, slots=True)
class Candidates:
    """A row for each piece. ``counts`` has a column for each table, and ``totals`` the phrase's own counts."""

    pieces: tuple[Piece, ...]
    folded: tuple[Piece, ...]
    ids: Integers
    kinds: Integers
    rule_features: Floats
    counts: Floats
    totals: Floats

    @property
    def by_rule(self) -> NDArray[np.bool_]:
        """Which pieces some rule proposed."""
        return np.asarray(self.rule_features[:, : len(Source)].any(axis=1))


def find_candidates(phrase: Phrase, lexicon: Lexicon) -> Candidates:
    """Collect a phrase's candidates. Of two that differ only in case, the rule's spelling is kept."""
    rows = [lexicon.tables[name].get(key, {}) for name, key in zip(TABLES, phrase_keys(phrase.tokens), strict=True)]
    pieces: dict[Piece, Piece] = {}
    sources: dict[Piece, list[Source]] = {}
    for piece, source in propose(phrase, lexicon):
        # The string "5" and the number 5 fold together; the number is the one to write.
        if source in (Source.NUMBER, Source.ORDINAL) or piece.folded() not in pieces:
            pieces[piece.folded()] = piece
        sources.setdefault(piece.folded(), []).append(source)
    for row in rows:
        for piece in sorted(row, key=row.__getitem__, reverse=True)[:_MOST_FROM_A_TABLE]:
            if piece != STOP:
                pieces.setdefault(piece.folded(), piece)

    numbers = {folded: number for number, folded in enumerate(pieces)}
    ids = [lexicon.ids.get(piece, UNKNOWN_ID) for piece in pieces.values()]
    rule_features = np.zeros((len(pieces), _RULE_FEATURES), np.float32)
    for number, (folded, piece) in enumerate(pieces.items()):
        for source in sources.get(folded, ()):
            rule_features[number, source] = 1
        if ids[number] != UNKNOWN_ID and not lexicon.is_only_described(piece):
            rule_features[number, -1] = log1p(lexicon.frequencies[piece]) / 4
    counts = np.zeros((len(pieces), len(TABLES)), np.float32)
    for column, row in enumerate(rows):
        for piece, count in row.items():
            if (folded := piece.folded()) in numbers:
                counts[numbers[folded], column] += count
    return Candidates(
        pieces=tuple(pieces.values()),
        folded=tuple(pieces),
        ids=np.array(ids, np.int64),
        kinds=np.array([piece.kind for piece in pieces.values()], np.int64),
        rule_features=rule_features,
        counts=counts,
        totals=np.array([row.get(STOP, 0) for row in rows], np.float32),
    )


def candidate_features(rule_features: Floats, counts: Floats, totals: Floats) -> Floats:
    """Join the rule features to those of the counts, which training first takes the example's own share from."""
    share = counts / (totals + 0.5)
    log_share = np.log((counts + 0.1) / (totals + 0.5)) / 4
    columns = (rule_features, counts > 0, share, log_share, np.log1p(counts) / 4)
    return np.concatenate(columns, axis=-1, dtype=np.float32)
