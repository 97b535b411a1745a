"""What tuning maximises (Pust et al. 2015, section 7): BLEU of the AMRese, or a quick stand-in for Smatch."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np

from amrcore.graph import invert_role, is_inverted, unquote
from amrcore.record import Record
from parsing.sbmt._decoder import Amrese
from parsing.sbmt._estimation import aligned_by
from parsing.sbmt._hashing import Floats
from parsing.sbmt._instances import CLOSE, OPEN, REFERENCE, Instance, disconnect, is_string, read_amrese
from parsing.sbmt._transforms import Transforms, amrese

_ORDERS = range(1, 5)
_Bag = Counter[tuple[str, ...]]


class Bleu:
    """Against one reference for each source of alignments, since each reorders the tree in its own way."""

    def __init__(self, record: Record, transforms: Transforms, sources: Sequence[str]) -> None:
        references = [amrese(transforms.apply(disconnect(aligned_by(source, record)))) for source in sources]
        self._length = len(references[0])
        self._ngrams: list[_Bag] = [Counter() for _ in _ORDERS]
        for reference in references:
            for order, most in zip(_ORDERS, self._ngrams, strict=True):
                most |= _ngrams(reference, order)

    def statistics(self, candidate: Amrese) -> list[float]:
        symbols = [symbol for symbol, _ in candidate if symbol not in (OPEN, CLOSE)]
        matched = [(_ngrams(symbols, order) & own).total() for order, own in zip(_ORDERS, self._ngrams, strict=True)]
        return [*matched, *(max(len(symbols) - order + 1, 0) for order in _ORDERS), self._length]

    @staticmethod
    def metric(sums: Floats) -> Floats:
        precisions = np.log((sums[:, :4] + 0.01) / (sums[:, 4:8] + 0.01)).mean(axis=1)
        return np.exp(precisions + np.minimum(0, 1 - sums[:, 8] / (sums[:, 4] + 0.01)))


class Triples:
    """F1 over concepts and edges, with concepts in place of variables, so that no mapping has to be searched for.

    An edge counts a third each as a whole, from its source and to its target: Smatch too gives credit for an edge
    one of whose ends has the wrong concept.
    """

    def __init__(self, record: Record, transforms: Transforms, sources: Sequence[str]) -> None:
        self._gold = _triples(disconnect(record))

    def statistics(self, candidate: Amrese) -> list[float]:
        own = _triples(read_amrese(candidate))
        return [(own & self._gold).total(), own.total(), self._gold.total()]

    @staticmethod
    def metric(sums: Floats) -> Floats:
        return 2 * sums[:, 0] / (sums[:, 1] + sums[:, 2])


OBJECTIVES: dict[str, type[Bleu] | type[Triples]] = {"bleu": Bleu, "triples": Triples}


def _ngrams(symbols: Sequence[str], order: int) -> _Bag:
    return Counter(zip(*(symbols[start:] for start in range(order)), strict=False))


def _triples(root: Instance) -> _Bag:
    """Each of Smatch's triples counts three."""
    triples: list[tuple[str, ...]] = [("top", root.symbol), ("top", root.symbol), ("top",)]
    for instance in root:
        if not is_string(instance.symbol) and instance.symbol != REFERENCE:
            triples += [(instance.symbol,)] * 3
        for role, filler in instance.roles:
            source, target = instance.symbol, filler.symbol
            if is_string(target):
                target = unquote(target[1:]).lower()
                triples += [(source, role, target), (role, target), (role, target)]
                continue
            if is_inverted(role):
                source, role, target = target, invert_role(role), source
            if role == ":domain":
                source, role, target = target, ":mod", source
            triples += [(source, role, target), (source, role, ""), ("", role, target)]
    return Counter(triples)
