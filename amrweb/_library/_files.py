"""Reading and writing files."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from amrcore import formats
from amrcore.errors import AmrError
from amrcore.record import Record
from amrweb._library._inputs import AnyPath, GraphLike, as_list, as_record, or_raise


def read(path: AnyPath) -> list[Record]:
    """Read the records of a file of graphs. Its format and encoding are detected.

    Args:
        path: An AMR file, JSON lines, or a table with a column ``penman`` or ``amr``.

    Raises:
        InputError: For the first bad record. `amrcore.formats.read_file` goes on past those.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = write(["(o / owl)", "(c / cat)"], path := pathlib.Path(folder, "animals.amr"))
    ...     [str(record.graph) for record in read(path)]
    ['(o / owl)', '(c / cat)']
    """
    return [or_raise(item) for item in formats.read_file(path)]


def write(
    records: GraphLike | Iterable[GraphLike | AmrError], path: AnyPath | None = None, *, format: str = "penman"
) -> str:
    r"""Give the text of a file of graphs.

    Args:
        records: One graph or record, or many. An error among them is raised.
        path: Where to save the text too, as UTF-8.
        format: ``penman``, ``jsonl``, or another of `amrcore.formats.FORMATS`.

    >>> write("(o / owl :quant 2)")
    '(o / owl :quant 2)\n\n'
    """
    text = "".join(formats.write([as_record(item) for item in as_list(records)], format))
    if path is not None:
        Path(path).write_bytes(text.encode())
    return text
