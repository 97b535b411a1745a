"""An ARPA model, kept gzipped and queried through KenLM where that is installed, or else through our own reader."""

from __future__ import annotations

import gzip
import io
import shutil
import tempfile
import zlib
from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import Any

from amrcore.errors import ModelError


class LanguageModel:
    """Scores words that are joined by spaces. Scores are base-10 logarithms, as in ARPA.

    >>> from amrcore.ngram import estimate_arpa
    >>> model = LanguageModel.from_arpa(estimate_arpa([["owls", "hunt"], ["mice", "hide"]]))
    >>> model.score("owls hunt") > model.score("hunt owls"), "owls" in model, "cats" in model
    (True, True, False)
    """

    def __init__(self, gzipped_arpa: bytes) -> None:
        self._gzipped_arpa = gzipped_arpa
        try:
            self._model = _open(gzipped_arpa)
        except (OSError, EOFError, ValueError, zlib.error) as error:
            raise ModelError(f"The language model cannot be read: {error}") from error

    @classmethod
    def from_arpa(cls, chunks: Iterable[str]) -> LanguageModel:
        """Make a model from the text of an ARPA file, in pieces of any size."""
        buffer = io.BytesIO()
        with gzip.GzipFile(fileobj=buffer, mode="wb", compresslevel=6, mtime=0) as target:
            for chunk in chunks:
                target.write(chunk.encode())
        return cls(buffer.getvalue())

    @classmethod
    def load(cls, path: str | PathLike[str]) -> LanguageModel:
        """Read a gzipped ARPA file."""
        try:
            return cls(Path(path).read_bytes())
        except (OSError, ModelError) as error:
            raise ModelError(f"{path}: {error}") from error

    def save(self, path: str | PathLike[str]) -> None:
        """Write the gzipped ARPA file."""
        Path(path).write_bytes(self._gzipped_arpa)

    @property
    def order(self) -> int:
        """The length of the longest n-grams."""
        return int(self._model.order)

    def __contains__(self, word: object) -> bool:
        return isinstance(word, str) and word in self._model

    def score(self, words: str, *, begins: bool = True, ends: bool = True) -> float:
        """The log probability of the words, which may or may not begin and end a sentence."""
        return self._model.score(words, begins, ends)


def _open(gzipped_arpa: bytes) -> Any:
    try:
        import kenlm
    except ImportError:
        from amrcore.ngram._hashed import HashedModel  # numba is slow to import

        return HashedModel(gzip.decompress(gzipped_arpa))
    config = kenlm.Config()
    config.show_progress = False
    config.arpa_complain = kenlm.ARPALoadComplain.NONE
    # KenLM reads gzip only if zlib's headers were there when it was compiled, so it is given plain text.
    with tempfile.TemporaryDirectory(prefix="amrweb-") as folder:
        path = Path(folder) / "model.arpa"
        with gzip.open(io.BytesIO(gzipped_arpa)) as source, path.open("wb") as target:
            shutil.copyfileobj(source, target)
        return kenlm.Model(str(path), config)
