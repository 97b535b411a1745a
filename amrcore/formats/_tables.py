"""What the SDP and CoNLL-U formats share: a word a line, comments above, and a blank line after each sentence."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace

from amrcore.errors import InputError
from amrcore.formats._limits import MAX_RECORD_CHARACTERS, record_too_large
from amrcore.formats._metadata import one_line
from amrcore.formats._streaming import Text, numbered_lines
from amrcore.formats._syntax import MAX_EDGES, MAX_NODES
from amrcore.record import Record
from amrcore.word_graph import WordGraph, to_record

_ROW = re.compile(r"\d+(?:[-.]\d+)?(?:\t| +\S+ +\S+ +\S+ +\S)")
_RULE = re.compile(r"```\w*|[-=*_]{3,}")


@dataclass
class Table:
    """A sentence's comment lines, and its rows with their line numbers."""

    line: int
    comment_lines: list[str] = field(default_factory=list)
    rows: list[tuple[int, list[str]]] = field(default_factory=list)
    size: int = 0

    @property
    def comments(self) -> list[str]:
        """The comments without their ``#``."""
        return [line[1:].strip() for line in self.comment_lines]


def read_tables(
    text: Text,
    source: str | None,
    read_metadata: Callable[[Table], Mapping[str, str]],
    read_graph: Callable[[Table], WordGraph],
) -> Iterator[Record | InputError]:
    """Yield a record or an error for each sentence."""
    for table in _split(text):
        metadata = read_metadata(table)
        try:
            if table.size > MAX_RECORD_CHARACTERS:
                raise record_too_large(table.line)
            yield carrying_record(read_graph(table), metadata, table.line)
        except InputError as error:
            error.source, error.line, error.record = source, error.line or table.line, metadata.get("id")
            yield error


def carrying_record(graph: WordGraph, metadata: Mapping[str, str], line: int) -> Record:
    """The record, if it is within the limits under which it can be stored and read again."""
    record = to_record(graph)
    if len(record.graph.nodes) > MAX_NODES or len(record.graph.edges) > MAX_EDGES:
        raise InputError(f"The sentence has too many words ({len(graph.words):,}) or arcs: split it")
    return replace(record, metadata=metadata, line=line)


def check_number(cell: str, expected: int, line: int) -> None:
    """Refuse a word that is out of its place."""
    if cell != str(expected):
        raise InputError(f"Word {expected} must come here, but the line starts with {cell[:20]!r}", line=line)


def checked_label(label: str, line: int) -> str:
    """Refuse a label with a space, which is a lost tab or a remark typed after the columns."""
    if len(label.split()) > 1:
        raise InputError(f"The label {label[:40]!r} has a space in it: put tabs between the columns", line=line)
    return label


def written_label(label: str) -> str:
    """A label as a cell can hold it."""
    return re.sub(r"[\s|]", "_", label) or "_"


def write_row(*cells: str) -> str:
    """One line. An empty cell is ``_``."""
    return "\t".join(one_line(cell).replace("\t", " ") or "_" for cell in cells) + "\n"


def _split(text: Text) -> Iterator[Table]:
    """Word 1 or a comment after words starts a sentence, so blank lines may be missing or doubled."""
    table, in_header, after_blank = None, True, False
    for number, line in numbered_lines(text):
        size, line = len(line), line.strip()
        is_passed_over = not line or _RULE.fullmatch(line) or (in_header and line[0] != "#" and not _ROW.match(line))
        if is_passed_over and size <= MAX_RECORD_CHARACTERS:
            after_blank = True
            continue
        cells = [cell.strip(" ") for cell in line.split("\t")] if "\t" in line else line.split() or [""]
        if table and table.rows and _starts_another(cells[0], table.rows[-1][1][0], after_blank):
            yield table
            table = None
        table = table or Table(number)
        table.size += size
        if table.size > MAX_RECORD_CHARACTERS:
            table.comment_lines.clear()
            table.rows.clear()
        if line.startswith("#"):
            table.comment_lines.append(line)
        else:
            table.rows.append((number, cells))
            in_header = False
        after_blank = False
    if table and table.rows:
        yield table


def _starts_another(first: str, previous: str, after_blank: bool) -> bool:
    if first.startswith("#"):
        return True
    if first.isdecimal() and previous.isdecimal() and len(first) < 9 and len(previous) < 9:
        return first == "1" or (after_blank and int(first) != int(previous) + 1)
    if first == "1":
        return not previous.startswith(("1-", "0."))
    return first.startswith(("1-", "0.")) and not previous.startswith("0.")
