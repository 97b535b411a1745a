"""A command's streams: input files, results on standard output, and problems and progress on standard error."""

from __future__ import annotations

import io
import sys
import time
from collections.abc import Iterable
from shutil import get_terminal_size
from types import TracebackType
from typing import IO, Any, Self

import click

from amrcore.errors import AmrError, InputError
from amrcore.formats import LineStream, TableOptions, TextFile, column_error

_SECONDS_BETWEEN_UPDATES = 0.2


def source_name(file: str) -> str:
    """A file as messages name it."""
    return "standard input" if file == "-" else file


def read_text(file: str, table: TableOptions | None = None) -> TextFile:
    """The decoded text of a file, or of standard input for ``-``."""
    with click.open_file(file, "rb") as binary:
        return _decoded(binary, file, table)


def open_input(file: str, table: TableOptions, *, streams: bool, of_graphs: bool) -> TextFile | LineStream:
    """A command's main input. If it ``streams``, standard input is read as it comes, where its format allows."""
    if file == "-" and streams:
        binary: Any = sys.stdin.buffer
        pipe = binary if isinstance(binary, io.BufferedReader) else io.BufferedReader(binary)
        stream = LineStream.open(pipe, table)
        if stream and (table.format or not of_graphs or stream.table.format == "jsonl"):
            return stream
        text = _decoded(pipe, file, table)
    else:
        text = read_text(file, table)
    if error := column_error(text, of_graphs=of_graphs, source=source_name(file)):
        raise error
    return text


def _decoded(binary: IO[bytes], file: str, table: TableOptions | None) -> TextFile:
    try:
        return TextFile(binary, name=file, table=table)
    except InputError as error:
        error.source = source_name(file)
        raise


class Console:
    """Keeps a progress line out of the way of other output, and exits with 1 at the end if there was a problem."""

    def __init__(self) -> None:
        self._failed = False
        self._is_terminal = sys.stderr.isatty()
        self._shown = 0
        self._next_update = time.monotonic() + _SECONDS_BETWEEN_UPDATES

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, traceback: TracebackType | None) -> None:
        self._clear_progress()
        if error is None and self._failed:
            raise click.exceptions.Exit(1)

    def write(self, chunks: Iterable[str]) -> None:
        """Write results as they come, so that the next program in a pipe need not wait."""
        for chunk in chunks:
            if self._shown and sys.stdout.isatty():
                self._clear_progress()
            sys.stdout.write(chunk)
            sys.stdout.flush()

    def note(self, message: str) -> None:
        """Say something that leaves the exit code alone."""
        self._clear_progress()
        click.echo(message, err=True)

    def problem(self, error: AmrError) -> None:
        """Report bad input, and go on."""
        self.fail()
        self.note(str(error))

    def fail(self) -> None:
        """Exit with 1 at the end."""
        self._failed = True

    def progress(self, message: str) -> None:
        """Show how far the work has come, on a terminal only."""
        if self._is_terminal and time.monotonic() >= self._next_update:
            self._clear_progress()
            line = message[: get_terminal_size().columns - 1]
            click.echo(line, err=True, nl=False)
            self._shown, self._next_update = len(line), time.monotonic() + _SECONDS_BETWEEN_UPDATES

    def _clear_progress(self) -> None:
        if self._shown:
            click.echo(f"\r{' ' * self._shown}\r", err=True, nl=False)
            self._shown = 0
