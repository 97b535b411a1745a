"""The exceptions that amrweb raises, and that batches return in place of a result."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from amrcore.record import Record

__all__ = ["AmrError", "ColumnError", "InputError", "ModelError", "TrainingError", "TrainingStopped"]


class AmrError(Exception):
    """Base of every error whose message is written for the user.

    Args:
        message: What is wrong, and where.

    >>> import amrweb
    >>> [isinstance(result, amrweb.AmrError) for result in amrweb.parse(["Owls hunt.", 7])]
    [False, True]
    """


class InputError(AmrError):
    """Bad input, with its place where that is known. Lines and columns count from 1.

    >>> print(InputError("Unclosed string", source="a.amr", line=3, column=16, record="s1"))
    a.amr, line 3, column 16, record s1: Unclosed string
    """

    salvaged: Record | None = None
    """What could still be read of a faulty record, for scoring it as a prediction."""
    metadata: Mapping[str, str] = {}
    """The other columns of a table's faulty row."""

    def __init__(
        self,
        message: str,
        *,
        source: str | None = None,
        line: int | None = None,
        column: int | None = None,
        record: str | None = None,
    ) -> None:
        super().__init__(message)
        self.message = message
        self.source = source
        self.line = line
        self.column = column
        self.record = record

    def __str__(self) -> str:
        labelled = {"": self.source, "line ": self.line, "column ": self.column, "record ": self.record}
        place = ", ".join(f"{label}{value}" for label, value in labelled.items() if value is not None)
        return f"{place}: {self.message}" if place else self.message


class ColumnError(InputError):
    """A table's column or sheet is missing or ambiguous, so the user must name it. ``flags`` would settle it."""

    def __init__(self, message: str, flags: str = "") -> None:
        super().__init__(message)
        self.flags = flags


class ModelError(AmrError):
    """A model folder is missing, damaged, or made for another engine or a later release."""


class TrainingError(AmrError):
    """Training cannot start or go on."""


class TrainingStopped(AmrError):
    """Raised by a progress callback to stop training. The checkpoint, if any, is kept."""
