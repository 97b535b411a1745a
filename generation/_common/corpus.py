"""The first steps of every generator's training: choosing records, aligning them, and keeping results."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from amrcore._training import Stages
from amrcore.align import CombinedAligner
from amrcore.errors import AmrError
from amrcore.model_folder import read_json, write_json
from amrcore.record import Record

_logger = logging.getLogger(__name__)

_RESULT_FILE = "result.json.gz"


def with_sentences(records: Sequence[Record]) -> list[Record]:
    usable = [record for record in records if record.sentence and record.sentence.tokens]
    if len(usable) < len(records):
        _logger.warning("Left out of training, for want of a sentence: %d graphs", len(records) - len(usable))
    return usable


def write_result(result: object, folder: Path) -> None:
    write_json(folder / _RESULT_FILE, result)


def read_result(folder: Path) -> Any:
    return read_json(folder / _RESULT_FILE)


def align_records(records: Sequence[Record], stages: Stages) -> list[list[tuple[Any, ...]]]:
    """Each record's concept spans, as tokens, nodes, and whether a person made the span."""
    aligner = None
    spans = []
    for record in stages.each(records):
        if not record.is_fully_aligned:
            aligner = aligner or CombinedAligner.load()
            (result,) = aligner.run([record])
            if isinstance(result, AmrError):
                _logger.warning("%s", record.error(f"Training uses only the alignments that it came with: {result}"))
            else:
                record = result
        spans.append([(span.tokens, span.nodes, span.by_person) for span in record.concept_spans])
    return spans
