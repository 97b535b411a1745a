"""What a user says about a table, and how its columns are found by name."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from amrcore.errors import ColumnError

INPUT_FORMATS = ("text", "penman", "jsonl", "csv", "tsv", "xlsx")
TEXT_NAMES, ID_NAMES, GRAPH_NAMES = ("text", "sentence", "snt"), ("id",), ("penman", "amr", "graph")
_MOST_LISTED, _LONGEST_LISTED = 30, 40


@dataclass(frozen=True)
class TableOptions:
    """How to read a `TextFile` that may be a table. What is left out is detected.

    Attributes:
        format: One of `INPUT_FORMATS`. ``text`` and ``penman`` say that it is no table.
        text_column: The name of the column of sentences, or its number from 1.
        id_column: The same for the ids.
        sheet: The name of a workbook's sheet.
        header: Whether the first full row is a header, where no known name shows it.
    """

    format: str | None = None
    text_column: str | None = None
    id_column: str | None = None
    sheet: str | None = None
    header: bool | None = None


def plain(name: str) -> str:
    return " ".join(name.strip().lstrip("#").split()).casefold()


def is_header(cells: Sequence[str], above: Sequence[Sequence[str]], options: TableOptions) -> bool:
    """Whether a row names the column of sentences or of graphs. In a table's body, "text" is only a value."""
    names, given = set(map(plain, cells)), options.text_column
    if options.header is False:
        return False
    if given and not given.isdecimal():
        return plain(given) in names
    if names.isdisjoint((*TEXT_NAMES, *GRAPH_NAMES)):
        return False
    rows = [row for row in above if not "".join(row).startswith("#")]
    is_set_apart = not rows or not filled(rows[-1]) or (len(rows) == 1 == filled(cells))
    return is_set_apart or all(filled(row) < filled(cells) for row in rows)


def filled(cells: Iterable[str]) -> int:
    return sum(bool(cell.strip()) for cell in cells)


def find_column(columns: Sequence[str], given: str | None, usual: Sequence[str], what: str) -> str | None:
    """The column that the user named, which must exist, or else the one with a usual name, if there is any."""
    if given in columns:
        return given
    found = [name for name in columns if plain(name) in ([plain(given)] if given else usual)]
    if given and not found and given.isdecimal() and len(given) < 9 and 1 <= int(given) <= len(columns):
        return columns[int(given) - 1]
    if found[1:]:
        raise choose(f"{listed(found, ' and ')} may each be the {what} column", columns, what)
    if given and not found:
        raise choose(f"There is no column {listed([given])}", columns, what)
    return next(iter(found), None)


def choose(cause: str, columns: Sequence[str], what: str) -> ColumnError:
    if what == "graph":
        return ColumnError(f"{cause}. The columns are {listed(columns)}. Rename one")
    advice = f"Name the column of {'ids' if what == 'id' else 'sentences'}"
    return ColumnError(f"{cause}. The columns are {listed(columns)}. {advice}", f"--{what}-column")


def listed(names: Sequence[str], joint: str = ", ") -> str:
    shown = (name if len(name) <= _LONGEST_LISTED else f"{name[:_LONGEST_LISTED]}…" for name in names[:_MOST_LISTED])
    return joint.join(f"“{' '.join(name.split())}”" for name in shown) + (", …" if names[_MOST_LISTED:] else "")
