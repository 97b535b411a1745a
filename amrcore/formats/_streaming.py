"""Going through a text a piece at a time, whether it is a string or a file of any size."""

from __future__ import annotations

import re
import shutil
import weakref
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace
from pathlib import PurePath
from tempfile import SpooledTemporaryFile
from typing import IO

from amrcore.errors import InputError
from amrcore.formats._foreign import foreign_file
from amrcore.formats._limits import MAX_RECORD_CHARACTERS
from amrcore.formats._table_options import TableOptions
from amrcore.formats._text import PIECE, at_line_ends, decode_pieces, normalize_lines
from amrcore.formats._workbook import is_workbook, workbook_lines

_HEAD = 250_000
_KEPT_IN_MEMORY = 1 << 20


class TextFile:
    r"""A binary file's text, which the readers take in place of a string and never hold whole.

    It is decoded at once, as by `decode_text`, into a temporary file. So the original may be a pipe, and may be closed.
    A workbook gives its sheet as CSV. ``name`` shows by its suffix whether it is a table, and ``table`` how to read it.

    >>> import io
    >>> list(TextFile(io.BytesIO("Zoë\r\nleft".encode("utf-16"))).chunks())
    ['Zoë\nleft']
    """

    def __init__(self, file: IO[bytes], *, name: str = "", table: TableOptions | None = None) -> None:
        self.suffix, self.table = PurePath(name).suffix.lower(), table or TableOptions()
        self._copy = SpooledTemporaryFile(_KEPT_IN_MEMORY, "w+", encoding="utf-8", newline="")  # noqa: SIM115
        weakref.finalize(self, self._copy.close)
        self.line_count = 1
        with ExitStack() as stack:
            if not file.seekable() or file.tell():  # the encoding is found in a pass of its own
                original, file = file, stack.enter_context(SpooledTemporaryFile(_KEPT_IN_MEMORY))
                shutil.copyfileobj(original, file)
            if is_workbook(file):
                self.table = replace(self.table, format="xlsx")
            elif self.table.format == "xlsx":
                raise InputError("This is not an Excel workbook (.xlsx)")
            for piece in workbook_lines(file, self.table) if self.table.format == "xlsx" else decode_pieces(file):
                self._copy.write(piece)
                self.line_count += piece.count("\n")
        if error := foreign_file(head(self)):
            error.line = None
            raise error

    def chunks(self, size: int = PIECE) -> Iterator[str]:
        """Yield the text from its start, ``size`` characters at a time."""
        self._copy.seek(0)
        while chunk := self._copy.read(size):
            position = self._copy.tell()  # another pass may move it
            yield chunk
            self._copy.seek(position)


Text = str | TextFile


def normalized(text: Text) -> Text:
    """The text with line feeds alone, which everything here expects."""
    return normalize_lines(text) if isinstance(text, str) else text


def head(text: Text) -> str:
    """Enough of the start to tell the format by."""
    return text[:_HEAD] if isinstance(text, str) else next(text.chunks(_HEAD), "")


def pieces(text: Text) -> Iterator[str]:
    """Yield pieces of a bounded size. Only a very long line is cut in the middle."""
    if isinstance(text, str):
        return at_line_ends(text[start : start + PIECE] for start in range(0, len(text), PIECE))
    return at_line_ends(text.chunks())


def occurs(pattern: re.Pattern[str], text: Text) -> bool:
    """Tell whether a pattern of about a line matches anywhere."""
    return any(map(pattern.search, pieces(text)))


def numbered_lines(text: Text) -> Iterator[tuple[int, str]]:
    """Yield lines from 1. Of one that is longer than a record may be, only enough is kept to show that."""
    number, unfinished = 1, ""
    for piece in pieces(text):
        *lines, rest = piece.split("\n")
        if lines:
            lines[0], unfinished = unfinished + lines[0], ""
            yield from enumerate(lines, number)
            number += len(lines)
        if len(unfinished) <= MAX_RECORD_CHARACTERS:
            unfinished += rest
    yield number, unfinished
