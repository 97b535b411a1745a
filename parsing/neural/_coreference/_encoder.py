"""The shipped parser's encoder, frozen. A retrained parser's would not fit the weights that are learnt on it."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from amrcore._neural.sessions import open_session
from amrcore.model_folder import read_json
from parsing._common.words import MAX_TOKENS
from parsing.neural._candidates import Floats
from parsing.neural._inputs import SubwordReader

_PARSER = Path(__file__).parents[1] / "model"


def encoder_digest() -> str:
    """Name the encoder's weights."""
    with (_PARSER / "encoder.onnx").open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


class Encoder:
    """Gives a vector for each word, from its own sentence alone."""

    def __init__(self) -> None:
        self._session = open_session(_PARSER / "encoder.onnx")
        self._reader = SubwordReader(json.dumps(read_json(_PARSER / "tokenizer.json.gz")))

    def encode(self, words: Sequence[str]) -> Floats:
        """Encode a sentence of one word or more. One too long to parse is cut into parts."""
        parts = []
        for start in range(0, len(words), MAX_TOKENS):
            subwords = self._reader.read(words[start : start + MAX_TOKENS])
            inputs = {name: getattr(subwords, name) for name in ("ids", "positions", "shapes", "pooling")}
            parts.append(self._session.run(None, inputs)[0][1:])
        return np.concatenate(parts)
