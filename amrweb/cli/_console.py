"""A command's streams: input files, results on standard output, and problems and progress on standard error."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterable
from shutil import get_terminal_size
from types import TracebackType
from typing import Self

import click

from amrcore.errors import AmrError, InputError
from amrcore.formats import TextFile

_SECONDS_BETWEEN_UPDATES = 0.2


def source_name(file: str) -> str:
    """A file as messages name it."""
    return "standard input" if file == "-" else file


def read_text(file: str) -> TextFile:
    """The decoded text of a file, or of standard input for ``-``."""
    try:
        with click.open_file(file, "rb") as binary:
            return TextFile(binary)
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
