"""A pipe that is read as its lines come, so that a program can send one input and wait for the answer."""

from __future__ import annotations

import io
import re
from collections import deque
from collections.abc import Iterator
from dataclasses import replace

from amrcore.errors import InputError
from amrcore.formats import _penman, _rows
from amrcore.formats._blocks import split_blocks
from amrcore.formats._delimited import Line
from amrcore.formats._files import holds_graphs
from amrcore.formats._foreign import foreign_file
from amrcore.formats._limits import MAX_RECORD_CHARACTERS, record_too_large
from amrcore.formats._long_json import is_json, json_line
from amrcore.formats._sentences import SentenceEntry, from_rows, plain_entry
from amrcore.formats._table_options import TableOptions
from amrcore.formats._text import PIECE, decode_text, normalize_lines
from amrcore.language import ENGLISH
from amrcore.record import Record

_STRING = re.compile(r'"(?:[^"\\]|\\.)*+"')
_EMPTY = "The line is empty"


class LineStream:
    """Text, PENMAN, JSON lines, CSV or TSV, of which no line is asked for before the last one's entry is taken.

    Lines are UTF-8, or else Windows-1252. `open` makes one.
    """

    def __init__(self, file: io.BufferedReader, table: TableOptions, *, answers_blanks: bool) -> None:
        self.table = table
        self._file, self._answers_blanks = file, answers_blanks
        self._waiting: deque[bytes] = deque()

    @classmethod
    def open(cls, file: io.BufferedReader, table: TableOptions) -> LineStream | None:
        """Give None, with nothing read, for a file that must be read whole.

        Without a format in ``table``, what has come so far must be plain text or JSON lines.
        """
        start = file.peek(PIECE)
        if table.format == "xlsx" or b"\0" in start or start.startswith((b"\xff\xfe", b"\xfe\xff")):
            return None
        if table.format:
            return cls(file, table, answers_blanks=table.format in ("text", "jsonl"))
        try:
            text = decode_text(start[: start.rfind(b"\n") + 1])
        except InputError:
            return None
        first = text.lstrip().partition("\n")[0]
        if is_json(text) and isinstance(json_line(first, 1), dict) and _rows.open_table(text):
            return cls(file, replace(table, format="jsonl"), answers_blanks=False)
        is_other = first[:1] in ("", "#", "{", "[") or table != TableOptions() or foreign_file(text)
        if is_other or holds_graphs(text) or _rows.open_table(text):
            return None
        return cls(file, replace(table, format="text"), answers_blanks=False)

    def is_ready(self) -> bool:
        """Whether more has come, so that the next entry can be asked for without waiting."""
        return any(line.strip() or self._answers_blanks for line in self._waiting)

    def sentences(self, source: str | None = None, language: str = ENGLISH) -> Iterator[SentenceEntry | InputError]:
        """Yield each sentence, or the error in its place."""
        if self.table.format == "text":
            for number, line in self._lines():
                if line.strip():
                    yield plain_entry(line.strip(), number, source, language)
                elif self._answers_blanks:
                    yield InputError(_EMPTY, source=source, line=number)
        elif self.table.format == "penman":
            for item in self.records(source):
                if isinstance(item, InputError) or item.sentence is None:
                    yield item if isinstance(item, InputError) else item.error("The record has no '# ::snt' line")
                else:
                    yield SentenceEntry(item.sentence, item.metadata, item.line)
        else:
            yield from from_rows(self._rows(), source, language, split=False)

    def records(self, source: str | None = None) -> Iterator[Record | InputError]:
        """Yield each record, or the error in its place."""
        if self.table.format not in ("text", "penman"):
            yield from _rows.read_records(self._rows(), source)
            return
        for first, text in self._graphs():
            blocks = list(split_blocks(text))
            if not blocks and any(line.strip()[:1] not in ("", "#", "`") for line in text.split("\n")):
                yield InputError("This is not a graph such as (c / cat)", source=source, line=first)
            for block in blocks:
                try:
                    record = _penman.read_record(block)
                    yield replace(record, line=first + (record.line or 1) - 1)
                except InputError as error:
                    error = block.locate(error, source)
                    error.line = first + (error.line or 1) - 1
                    yield error

    def _graphs(self) -> Iterator[Line]:
        """A graph ends where its brackets close, or at a blank line."""
        lines, depth, has_graph = list[Line](), 0, False
        for number, line in self._lines():
            lines += [(number, line)] if lines or line.strip() else []
            if line.strip() and not line.lstrip().startswith("#"):
                bare, has_graph = _STRING.sub("", line), True
                depth += bare.count("(") - bare.count(")")
            if has_graph and (depth <= 0 or not line.strip()):
                yield lines[0][0], "\n".join(line for _, line in lines)
                lines, depth, has_graph = [], 0, False
        if lines:
            yield lines[0][0], "\n".join(line for _, line in lines)

    def _rows(self) -> Iterator[_rows.Row | InputError]:
        if self.table.format != "jsonl":
            return _rows.delimited_rows(self._lines(), self.table) or iter(())
        return _rows.json_rows(self._json_values(), self.table)

    def _json_values(self) -> Iterator[tuple[int, object]]:
        for number, line in self._lines():
            if len(line) > MAX_RECORD_CHARACTERS:
                yield number, record_too_large(number)
            elif line.strip() or self._answers_blanks:
                yield number, json_line(line, number) if line.strip() else InputError(_EMPTY)

    def _lines(self) -> Iterator[Line]:
        number, unfinished, has_ended = 0, b"", False
        while self._waiting or not has_ended:
            if self._waiting:
                number += 1
                yield number, _decoded(self._waiting.popleft())
            elif chunk := self._file.read1(PIECE):
                *whole, rest = chunk.split(b"\n")
                if whole:
                    whole[0], unfinished = unfinished + whole[0], b""
                    self._waiting += whole
                unfinished += rest if len(unfinished) <= 4 * MAX_RECORD_CHARACTERS else b""
            else:
                has_ended = True
                self._waiting += [unfinished] if unfinished else []


def _decoded(line: bytes) -> str:
    try:
        text = line.decode()
    except UnicodeDecodeError:
        text = line.decode("cp1252", "replace")
    return normalize_lines(text.rstrip("\r")).replace("\n", " ")
