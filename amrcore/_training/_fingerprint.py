"""A short name for all that a step of training depends on."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable

import numpy as np

from amrcore.record import Record


def fingerprint(parts: Iterable[object]) -> str:
    """Hash records, arrays, and values whose ``repr`` is whole and the same in every process.

    A record or an array must be a part of its own: inside another value, its ``repr`` would be used.
    """
    digest = hashlib.sha256()
    for part in parts:
        if isinstance(part, np.ndarray):
            digest.update(f"{part.dtype}{part.shape}".encode())
            digest.update(np.ascontiguousarray(part).data)
        else:
            digest.update(ascii(_learnt_from(part) if isinstance(part, Record) else part).encode() + b"\n")
    return digest.hexdigest()[:16]


def _learnt_from(record: Record) -> object:
    """Ids, dates and other metadata teach nothing, so a file that differs only in them resumes."""
    return record.sentence, record.graph, record.alignments, record.metadata.get("corpus")
