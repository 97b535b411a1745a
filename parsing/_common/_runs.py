"""The two ends of any parser's training run: aligning its examples, and scoring it on dev."""

from __future__ import annotations

import logging
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache

from amrcore.engine import Parser, Progress, Training
from amrcore.errors import AmrError, TrainingError
from amrcore.graph import Graph
from amrcore.record import Record
from parsing._common._words import MAX_TOKENS

_logger = logging.getLogger(__name__)

_RECORDS_BETWEEN_REPORTS = 200
_PARSES_BETWEEN_REPORTS = 10


def aligned_examples(training: Training, share: float = 0.04) -> tuple[list[Record], list[Record]]:
    """Give the trusted and the silver records, aligned. Those that cannot be learnt from are logged and left out.

    Progress is reported from 0 to ``share``.
    """
    from amrcore.align import CombinedAligner  # parsing needs no aligner, and should start quickly

    load_aligner = cache(CombinedAligner.load)
    records = [*training.examples, *training.silver]
    trusted: list[Record] = []
    silver: list[Record] = []
    for number, record in enumerate(records):
        if number % _RECORDS_BETWEEN_REPORTS == 0:
            training.report(Progress("Aligning", share * number / len(records)))
        is_ready = record.sentence is not None and record.is_fully_aligned
        aligned = record if is_ready else load_aligner().run([record])[0]
        if isinstance(aligned, AmrError):
            _logger.warning("Left out of training: %s", aligned)
        elif not aligned.concept_spans or len(aligned.require_sentence().tokens) > MAX_TOKENS:
            _logger.warning("Left out of training: %s", record.error(f"The sentence needs 1 to {MAX_TOKENS} tokens"))
        else:
            (trusted if number < len(training.examples) else silver).append(aligned)
    if not trusted:
        raise TrainingError("There is nothing to train on: the parser needs at least one graph with its sentence")
    return trusted, silver


def dev_scores(
    parser: Parser, dev: Sequence[Record], report: Callable[[float], None] = lambda done: None
) -> dict[str, float]:
    """Smatch on each corpus of ``dev``, for the model's card. ``report`` is given the share that is done."""
    from amrcore.score import smatch  # SciPy is slow to import

    pairs: dict[str, list[tuple[Graph | None, Graph]]] = defaultdict(list)
    for number, record in enumerate(dev):
        if number % _PARSES_BETWEEN_REPORTS == 0:
            report(number / len(dev))
        if record.sentence is None:
            _logger.warning("Left out of the dev scores: %s", record.error("The record has no sentence"))
            continue
        (parsed,) = parser.run([record.sentence])
        corpus = record.metadata.get("corpus")
        graph = None if isinstance(parsed, AmrError) else parsed.graph
        pairs[f"smatch/{corpus}" if corpus else "smatch"].append((graph, record.graph))
    return {name: round(smatch(*zip(*own, strict=True)).f1, 4) for name, own in pairs.items()}
