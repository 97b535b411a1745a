"""Which frames and entity types AMR lists."""

from __future__ import annotations

import re

from amrcore.frames import built_in_frames
from amrcore.inventory import ENTITY_TYPES

_SENSE = re.compile(r"[^\W\d].*-(\d\d|yy)")
_TYPES = frozenset(ENTITY_TYPES)


def is_unlisted_frame(concept: str) -> bool:
    """Tell whether a concept has a sense that the inventory lacks. ``-yy`` is some annotators' mark for one.

    >>> is_unlisted_frame("cardiology-01"), is_unlisted_frame("cut-01"), is_unlisted_frame("cardiology")
    (True, False, False)
    """
    return _SENSE.fullmatch(concept) is not None and concept not in built_in_frames()


def is_unlisted_type(concept: str) -> bool:
    """Tell whether a concept is none of the guidelines' types of named entity."""
    return concept not in _TYPES
