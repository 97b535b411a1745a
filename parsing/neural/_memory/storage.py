"""The exemplars that a retrained model holds, as they are stored in its folder. No whole sentence is among them."""

from __future__ import annotations

from base64 import b64decode, b64encode
from collections.abc import Sequence
from typing import Any

import numpy as np

from parsing.neural._memory.lessons import Key, Reading, phrase_key
from parsing.neural._memory.readings import Exemplar, Exemplars


def exemplars_to_json(exemplars: Exemplars) -> list[Any]:
    """The stored form. A use's vectors are half-precision floats in Base64."""
    every = (exemplar for own in exemplars.values() for exemplar in own)
    return [[each.words, each.reading, b64encode(each.use.astype("<f2").tobytes()).decode()] for each in every]


def exemplars_from_json(stored: Sequence[Any], width: int) -> dict[Key, list[Exemplar]]:
    """Read the stored form, for an encoder of some width."""
    exemplars: dict[Key, list[Exemplar]] = {}
    for words, reading, vectors in stored:
        use = np.frombuffer(b64decode(vectors), "<f2").reshape(2, width).astype(np.float32)
        exemplars.setdefault(phrase_key(words), []).append(Exemplar(tuple(words), Reading.from_json(reading), use))
    return exemplars
