"""A parser's scores and calibration on dev, for its model."""

from __future__ import annotations

import logging
from collections import defaultdict
from collections.abc import Callable, Sequence

from amrcore.calibration import Calibration
from amrcore.engine import Parser
from amrcore.errors import AmrError
from amrcore.graph import Graph
from amrcore.record import Record

_logger = logging.getLogger(__name__)


def parse_dev(
    parser: Parser, dev: Sequence[Record], report: Callable[[float], None] = lambda done: None
) -> list[tuple[Record | None, Record]]:
    """Pair each gold record with its parse, or with None for a failure. ``report`` is given the share that is done."""
    pairs = []
    for number, record in enumerate(dev):
        report(number / len(dev))
        if record.sentence is None:
            _logger.warning("Left out of the dev scores: %s", record.error("The record has no sentence"))
            continue
        (parsed,) = parser.run([record.sentence])
        pairs.append((None if isinstance(parsed, AmrError) else parsed, record))
    return pairs


def scores_by_corpus(pairs: Sequence[tuple[Record | None, Record]]) -> dict[str, float]:
    """Smatch on each corpus, for the model's card."""
    from amrcore.score import smatch  # SciPy is slow to import

    graphs: dict[str, list[tuple[Graph | None, Graph]]] = defaultdict(list)
    for parsed, gold in pairs:
        corpus = gold.metadata.get("corpus")
        graphs[f"smatch/{corpus}" if corpus else "smatch"].append((parsed.graph if parsed else None, gold.graph))
    return {name: round(smatch(*zip(*own, strict=True)).f1, 4) for name, own in graphs.items()}


def dev_scores(
    parser: Parser, dev: Sequence[Record], report: Callable[[float], None] = lambda done: None
) -> dict[str, float]:
    """Parse and score ``dev``."""
    return scores_by_corpus(parse_dev(parser, dev, report))


def fit_calibration(pairs: Sequence[tuple[Record | None, Record]]) -> Calibration | None:
    """Calibrate on parses whose confidences are still the parser's own. None if they are too few."""
    return Calibration.fit([parsed for parsed, _ in pairs if parsed], [gold.graph for parsed, gold in pairs if parsed])
