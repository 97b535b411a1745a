"""CSV and TSV as spreadsheets and scripts save them: the header is searched for, and one bad row spoils no other."""

from __future__ import annotations

import csv
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from amrcore.errors import ColumnError, InputError
from amrcore.formats._limits import MAX_RECORD_CHARACTERS, record_too_large
from amrcore.formats._table_options import ID_NAMES, TableOptions, is_header, listed, plain

Line = tuple[int, str]
Row = tuple[int, list[str]]

LINES_SEARCHED = 30
_DELIMITERS = "\t,;|"
_NO_DELIMITER = "\x1f"
_DECLARATION = re.compile(r'"?sep=(.)"?\1*\s*$', re.IGNORECASE)
_MOST_LINES_IN_A_ROW = 5000
_NAME = re.compile(r"[^\s.!?]*(?:\.?[ .][^\s.!?]+){0,3}")
_UNCLOSED = "unexpected end of data"

csv.field_size_limit(max(csv.field_size_limit(), MAX_RECORD_CHARACTERS))


@dataclass(frozen=True)
class Layout:
    """``names`` are the header's cells, which are empty if the table has no header."""

    delimiter: str
    names: list[str]
    line: int


def find_layout(
    lines: Iterable[Line], options: TableOptions, *, is_table: bool
) -> tuple[Layout | None, Iterator[Line]]:
    """Give the layout, and the lines of the rows. No line after a header with a known name is asked for.

    Unless the text ``is_table``, only such a header shows that it is one.
    """
    remaining, seen = iter(lines), list[Line]()
    delimiters = {"xlsx": ",", "tsv": "\t"}.get(options.format or "", _DELIMITERS)
    for number, line in islice((each for each in remaining if each[1].strip() or seen), LINES_SEARCHED):
        if not seen and (declared := _DECLARATION.match(line)):
            delimiters, is_table = declared[1], True
            continue
        seen.append((number, line))
        headers = [(each, _cells(line, each)) for each in delimiters]
        headers = [(each, cells) for each, cells in headers if is_header(cells, _above(seen, each), options)]
        if not headers:
            continue
        delimiter, cells = max(headers, key=lambda header: len(header[1]))
        if is_table or _is_plainly_a_header(cells, is_first=len(seen) == 1):
            alone = len(cells) == 1 and options.format != "xlsx"
            return Layout(_NO_DELIMITER if alone else delimiter, cells, number), remaining
    if not is_table or not seen:
        return None, iter(())
    layout, first = _guessed(seen, delimiters, options)
    return layout, chain((each for each in seen if each[0] >= first), remaining)


def _is_plainly_a_header(cells: Sequence[str], *, is_first: bool) -> bool:
    """A line of prose may also have "text" between two commas."""
    if len(cells) < 2 or not all(_NAME.fullmatch(cell.strip()) for cell in cells):
        return False
    return not any(cell.startswith(" ") for cell in cells) or (is_first and " " not in "".join(map(str.strip, cells)))


def _guessed(seen: Sequence[Line], delimiters: str, options: TableOptions) -> tuple[Layout, int]:
    """The layout of a table whose columns have other names, or none, and the line where its rows begin."""
    delimiter, width = ("," if options.format == "xlsx" else _NO_DELIMITER), 1
    for each in delimiters:
        found = [cells for _, line in seen if any(cells := _cells(line, each))]
        count, agreeing = next(iter(Counter(map(len, found)).most_common(1)), (1, 0))
        is_prose = each in ",;" and 2 * sum(cells[-1].startswith(" ") for cells in found) >= agreeing
        if count > width and 2 * agreeing > len(found) and (not is_prose or options.format == "xlsx"):
            delimiter, width = each, count
    rows = [(number, cells) for number, line in seen if any(cells := _cells(line, delimiter))]
    fullest = (row for row in rows if len(row[1]) >= width and sum(map(bool, row[1])) >= min(2, width))
    number, cells = next(fullest, rows[0] if rows else (seen[0][0], [""]))
    following = next((row for line, row in rows if line > number), [])
    if _has_header(cells, following, options):
        return Layout(delimiter, cells, number), number + 1
    return Layout(delimiter, [""] * len(cells), number), number if width > 1 else 0


def _has_header(first: Sequence[str], second: Sequence[str], options: TableOptions) -> bool:
    """Where a column is given by its number, a wrong guess would lose a row or add one, so the user is asked."""
    if options.header is not None:
        return options.header
    numbers = [cell.strip().isdecimal() for cell in first]
    if not (options.text_column or "").isdecimal():
        return not any(numbers) and all(_NAME.fullmatch(cell.strip()) for cell in first)
    if not set(ID_NAMES).isdisjoint(map(plain, first)):
        return True
    if not all(numbers) and any(own and below.strip().isdecimal() for own, below in zip(numbers, second, strict=False)):
        return False
    raise ColumnError(f"The first row is {listed(first)}. Say whether it is a header", "--header or --no-header")


def _above(seen: Sequence[Line], delimiter: str) -> list[list[str]]:
    return [_cells(line, delimiter) for _, line in seen[:-1]]


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=delimiter), [])
    except csv.Error:
        return [line]


def read_rows(lines: Iterable[Line], layout: Layout) -> Iterator[Row | InputError]:
    """Yield each row that has a cell, with the line where it begins."""
    remaining, put_back = iter(lines), deque[Line]()

    def following() -> Line | None:
        return put_back.popleft() if put_back else next(remaining, None)

    while first := following():
        taken = [first]
        cells = _quoted(taken, layout)
        while cells == _UNCLOSED and len(taken) < _MOST_LINES_IN_A_ROW and (line := following()):
            taken.append(line)
            cells = _quoted(taken, layout) if '"' in line[1] else cells
        if len(first[1]) > MAX_RECORD_CHARACTERS:
            put_back.extendleft(reversed(taken[1:]))
            yield record_too_large(first[0])
            continue
        if isinstance(cells, str) or _are_rows(taken, layout):
            # Scripts write quotation marks as they stand in the text.
            put_back.extendleft(reversed(taken[1:]))
            cells = first[1].split(layout.delimiter)
        if any(map(str.strip, cells)) or first[1] == '""':  # as one column's empty cell is written
            yield first[0], cells


def _quoted(lines: Sequence[Line], layout: Layout) -> list[str] | str:
    """The cells by CSV's rules of quoting, or why those fail."""
    text = "\n".join(line for _, line in lines)
    is_padded = any(name.startswith(" ") for name in layout.names)
    if is_padded:
        text = re.sub(rf'" +(?={re.escape(layout.delimiter)}|$)', '"', text)
    try:
        return next(csv.reader([text], delimiter=layout.delimiter, strict=True, skipinitialspace=is_padded), [])
    except csv.Error as error:
        return str(error)


def _are_rows(lines: Sequence[Line], layout: Layout) -> bool:
    """Whether what reads as one cell of several lines is rather a quotation that runs over several rows of a TSV."""
    tabs = len(layout.names) - 1 if layout.delimiter == "\t" else 0
    return len(lines) > 1 and tabs > 0 and all(line.count("\t") == tabs for _, line in lines)
