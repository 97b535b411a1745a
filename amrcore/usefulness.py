"""How much a parser stands to learn if one of its parses is corrected."""

from __future__ import annotations

from amrcore.record import Record

__all__ = ["usefulness"]

# Keeps a doubtful sentence of two words from always coming first.
_ITEMS_OF_OVERHEAD = 10


def usefulness(record: Record) -> float:
    """The share of a parse's nodes and edges that are expected to be wrong, from 0 to 1; 0 with no confidences."""
    if record.confidence is None:
        return 0.0
    probabilities = [*record.confidence.nodes.values(), *record.confidence.edges.values()]
    return (len(probabilities) - sum(probabilities)) / (len(probabilities) + _ITEMS_OF_OVERHEAD)
