"""Tables of sentences or of graphs: JSON objects, CSV, TSV and workbooks."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, islice
from typing import Any

from amrcore.errors import ColumnError, InputError
from amrcore.formats import _jsonl
from amrcore.formats._delimited import LINES_SEARCHED, Layout, Line, find_layout, read_rows
from amrcore.formats._json import expect
from amrcore.formats._long_json import JsonReader, is_json, json_line, json_values
from amrcore.formats._metadata import RESERVED_KEYS
from amrcore.formats._streaming import Text, TextFile, head, numbered_lines
from amrcore.formats._table_options import (
    GRAPH_NAMES,
    ID_NAMES,
    TEXT_NAMES,
    TableOptions,
    choose,
    find_column,
    listed,
    plain,
)
from amrcore.formats._word_files import table_reader
from amrcore.record import Record

_AMR_COMMENT = re.compile(r"(?m)^#+ *::\w")
_JSON_SUFFIXES = (".json", ".jsonl", ".ndjson")
_STRINGS = re.compile(r'\s*(\[)?\s*"')
_MRP_KEYS = frozenset({"framework", "flavor", "tops"})
_TAKEN_KEYS = RESERVED_KEYS | {"id", "error"}


@dataclass(frozen=True)
class Row:
    """A row's values by column, and its line, which in a workbook is its number."""

    line: int
    cells: dict[str, Any]
    options: TableOptions

    def text_column(self) -> str | None:
        return find_column(list(self.cells), self.options.text_column, TEXT_NAMES, "text")

    def id_column(self) -> str | None:
        return find_column(list(self.cells), self.options.id_column, ID_NAMES, "id")

    def graph_column(self) -> str | None:
        return "penman" if "penman" in self.cells else find_column(list(self.cells), None, GRAPH_NAMES, "graph")

    def sentence_column(self) -> str | None:
        """The text's column, which a row of tokens may lack."""
        if (name := self.text_column()) is None and not self.tokens:
            raise choose("No column is called “text” or “sentence”", list(self.cells), "text")
        return name

    @property
    def is_own(self) -> bool:
        """Whether it is a record as `_jsonl` writes them."""
        return "top" in self.cells and ("penman" in self.cells or "nodes" in self.cells)

    @property
    def tokens(self) -> list[Any] | None:
        """Many tables have a column of this name with a count, or with a model's numbers."""
        tokens = self.cells.get("tokens")
        is_words = isinstance(tokens, list) and tokens and all(isinstance(each, str) for each in tokens)
        text = next((value for name, value in self.cells.items() if plain(name) in TEXT_NAMES), None)
        if is_words and isinstance(text, str):  # a model's subwords do not spell it
            is_words = "".join("".join(tokens or ()).split()) == "".join(text.split())
        return tokens if is_words or self.is_own else None

    def metadata(self, *used: str | None) -> dict[str, str]:
        """The id, and the columns but those that are ``used``."""
        id_column, nested = self.id_column(), self.cells.get("metadata")
        skipped = {*used, id_column, *(_jsonl.OWN_KEYS if self.is_own else ()), "tokens" if self.tokens else None}
        found = {"id": self.cells[id_column]} if id_column else {}
        if isinstance(nested, dict):
            skipped.add("metadata")
            found |= {(key if self.is_own else _free(key)): value for key, value in nested.items()}
        found |= {_free(name): value for name, value in self.cells.items() if name not in skipped}
        kept = nested if self.is_own and isinstance(nested, dict) else ()
        return {key: _jsonl.as_text(value) for key, value in found.items() if value not in (None, "") or key in kept}

    def placed(self, error: InputError, source: str | None) -> InputError:
        error.source, error.line = source, self.line
        try:
            error.metadata = self.metadata(self.text_column(), self.graph_column())
            error.record = error.metadata.get("id")
        except ColumnError:
            pass
        return error


def _free(name: str) -> str:
    return f"{name}-column" if name in _TAKEN_KEYS else name


def open_table(text: Text) -> Iterator[Row | InputError] | None:
    """The rows of a text that is a table, or None."""
    options = text.table if isinstance(text, TextFile) else TableOptions()
    if options.format in ("text", "penman"):
        return None
    is_json_file = options.format == "jsonl" or (isinstance(text, TextFile) and text.suffix in _JSON_SUFFIXES)
    if is_json_file and (start := _STRINGS.match(head(text))):
        lines = ((number, json_line(line, number)) for number, line in numbered_lines(text) if line.strip())
        return json_rows(_listed_values(text) if start[1] else lines, options)
    if options.format == "jsonl" or (options.format is None and is_json(text)):
        objects = (value for _, value in islice(json_values(text), LINES_SEARCHED) if isinstance(value, dict))
        first = next(objects, None)
        is_table = options.format or (first is not None and _is_row(first, options))
        return json_rows(json_values(text), options) if is_table else None
    is_named = isinstance(text, TextFile) and text.suffix in (".csv", ".tsv")
    if options.format is None and (table_reader(text) or _AMR_COMMENT.match(head(text).lstrip())):
        return None
    is_table = bool(is_named or options.format or options.text_column or options.id_column)
    return delimited_rows(numbered_lines(text), options, is_table=is_table)


def _listed_values(text: Text) -> Iterator[tuple[int, object]]:
    try:
        yield from JsonReader(text).values()
    except InputError as error:
        yield 1, error


def _is_row(fields: dict[str, Any], options: TableOptions) -> bool:
    """Other JSON is MRP's, LEAMR's or a corpus archive's."""
    if options.text_column or not {*TEXT_NAMES, "penman", "tokens"}.isdisjoint(map(plain, fields)):
        return "nodes" not in fields or "top" in fields or _MRP_KEYS.isdisjoint(fields)
    is_mrp = not _MRP_KEYS.isdisjoint(fields) or ("nodes" in fields and "top" not in fields)
    has_strings = any(isinstance(value, str) for value in fields.values())
    return not is_mrp and has_strings and fields.get("format") != "amrweb-corpus"


def json_rows(values: Iterable[tuple[int, object]], options: TableOptions) -> Iterator[Row | InputError]:
    for line, value in values:
        try:
            if isinstance(value, InputError):
                raise value
            yield Row(line, {"text": value} if isinstance(value, str) else expect(value, dict, "A row"), options)
        except InputError as error:
            error.line = error.line or line
            yield error


def delimited_rows(
    lines: Iterable[Line], options: TableOptions, *, is_table: bool = True
) -> Iterator[Row | InputError] | None:
    try:
        layout, rest = find_layout(lines, options, is_table=is_table)
    except ColumnError as error:
        return iter([error])
    return _named_rows(rest, layout, options) if layout else iter(()) if is_table else None


def _named_rows(lines: Iterable[Line], layout: Layout, options: TableOptions) -> Iterator[Row | InputError]:
    header, breaks = [name.strip() for name in layout.names], 0
    if header == [""] and options.text_column is None:
        options = replace(options, text_column="1")
    for row in read_rows(lines, layout):
        if isinstance(row, InputError):
            yield row
            continue
        line, cells = row[0] - breaks, [cell.strip() for cell in row[1]]
        if options.format == "xlsx":  # a row is numbered as the sheet does, and may be wider than the header
            breaks += sum(cell.count("\n") for cell in row[1])
            header += [""] * (len(cells) - len(header))
        is_comment = len(cells) == 1 < len(header) and cells[0].startswith(("#", "```")) and options.format != "xlsx"
        if is_comment or (any(cells) and cells == header[: len(cells)]):  # joined files repeat the header
            continue
        if any(cells[len(header) :]):
            yield InputError(
                f"The row has {len(cells)} cells, and the header {len(header)}: "
                f"put a cell that has {'a tab' if layout.delimiter == chr(9) else listed([layout.delimiter])} "
                "in quotation marks, and double those inside it",
                line=line,
            )
        else:
            yield Row(line, dict(zip(_distinct(header), cells + [""] * len(header), strict=False)), options)


def _distinct(header: Sequence[str]) -> Iterator[str]:
    """A repeated name gets a space after it, so that it is still found as ambiguous."""
    seen: set[str] = set()
    for number, name in enumerate(header, 1):
        names = ((name or f"column-{number}") + " " * spaces for spaces in count())
        seen.add(free := next(each for each in names if each not in seen))
        yield free


def column_error(rows: Iterable[Row | InputError], *, of_graphs: bool) -> ColumnError | None:
    """The one error for a table in whose first rows the columns cannot be found."""
    errors = []
    for row in islice(rows, LINES_SEARCHED):
        if isinstance(row, ColumnError):
            return row
        if isinstance(row, Row):
            try:
                row.id_column()
                _graph_column(row) if of_graphs else row.sentence_column()
                row.text_column()
            except ColumnError as error:
                errors.append(error)
            else:
                return None
    return next(iter(errors), None)


def has_graphs(rows: Iterable[Row | InputError]) -> bool:
    for row in islice(rows, LINES_SEARCHED):
        try:
            if isinstance(row, Row) and (row.is_own or str(row.cells[_graph_column(row)]).lstrip()[:1] in ("(", "#")):
                return True
        except ColumnError:
            continue
    return False


def _graph_column(row: Row) -> str:
    if name := row.graph_column() or (row.is_own and "nodes"):
        return name
    raise ColumnError(
        f"No column is called “penman” or “amr”. The columns are {listed(list(row.cells))}. "
        "If this is a table of sentences, parse it to get its graphs"
    )


def read_records(rows: Iterable[Row | InputError], source: str | None) -> Iterator[Record | InputError]:
    for row in rows:
        if isinstance(row, InputError):
            row.source = source
            yield row
            continue
        try:
            graph_column, text_column = _graph_column(row), row.text_column()
            text = row.cells[text_column] if text_column else None
            fields = {"metadata": row.metadata(graph_column, text_column), "tokens": row.tokens}
            fields |= (
                {"text": text} if row.is_own else {"text": text or None, "penman": row.cells[graph_column] or None}
            )
            yield _jsonl.from_json((row.cells if row.is_own else {}) | fields | {"id": None}, row.line)
        except InputError as error:
            row.placed(error, source)
            error.salvaged = error.salvaged and replace(error.salvaged, metadata=error.metadata, line=row.line)
            yield error
