"""What any parser's training run needs: aligned examples, sentences to rehearse, and scores on dev."""

from __future__ import annotations

import logging
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

from amrcore.calibration import Calibration
from amrcore.engine import Parser, Progress, Training
from amrcore.english import tokenize
from amrcore.errors import AmrError, TrainingError
from amrcore.graph import Graph
from amrcore.record import Record
from amrcore.sentence import Sentence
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


def rehearsal_sentences() -> list[Sentence]:
    """Varied sentences for onward training to hold a model to its own parses of, with no corpus at hand."""
    lines = Path(__file__).with_name("rehearsal.txt").read_text(encoding="utf-8").splitlines()
    return [tokenize(line) for line in lines if not line.startswith("#")]


def parse_dev(
    parser: Parser, dev: Sequence[Record], report: Callable[[float], None] = lambda done: None
) -> list[tuple[Record | None, Record]]:
    """Pair each gold record with its parse, or with None for a failure. ``report`` is given the share that is done."""
    pairs = []
    for number, record in enumerate(dev):
        if number % _PARSES_BETWEEN_REPORTS == 0:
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
