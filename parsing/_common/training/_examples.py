"""What a parser learns from: aligned examples, and sentences to rehearse."""

from __future__ import annotations

import logging
from functools import cache
from pathlib import Path

from amrcore._training import Stages
from amrcore.engine import Training
from amrcore.english import tokenize
from amrcore.errors import AmrError, TrainingError
from amrcore.record import Record
from amrcore.sentence import Sentence
from parsing._common.words import MAX_TOKENS

_logger = logging.getLogger(__name__)


def aligned_examples(training: Training, stages: Stages) -> tuple[list[Record], list[Record]]:
    """Give the trusted and the silver records, aligned. Those that cannot be learnt from are logged and left out."""
    from amrcore.align import CombinedAligner  # parsing needs no aligner, and should start quickly

    load_aligner = cache(CombinedAligner.load)
    stages.enter("Aligning")
    records = [*training.examples, *training.silver]
    trusted: list[Record] = []
    silver: list[Record] = []
    for number, record in enumerate(stages.each(records)):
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
