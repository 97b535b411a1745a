"""An Excel workbook's sheet, as CSV."""

from __future__ import annotations

import csv
import io
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date, datetime, time
from itertools import islice
from typing import IO, Any

from amrcore.errors import ColumnError, InputError
from amrcore.formats._delimited import LINES_SEARCHED
from amrcore.formats._limits import MAX_UNPACKED_BYTES
from amrcore.formats._table_options import TableOptions, is_header, listed, plain
from amrcore.formats._text import normalize_lines

_TOO_LARGE = "The workbook has more than 200 MB unpacked: save its sheet as CSV"


def is_workbook(file: IO[bytes]) -> bool:
    """Tell an xlsx file, and rewind it."""
    try:
        file.seek(0)
        if file.read(4) != b"PK\x03\x04":
            return False
        with zipfile.ZipFile(file) as archive:
            return "xl/workbook.xml" in archive.namelist()
    except (zipfile.BadZipFile, OSError, ValueError, RuntimeError):
        return False
    finally:
        file.seek(0)


def workbook_lines(file: IO[bytes], options: TableOptions) -> Iterator[str]:
    """Yield the CSV of each row, the empty ones too, so that rows keep their numbers."""
    from openpyxl import load_workbook  # slow to import

    with zipfile.ZipFile(file) as archive:
        entries = archive.infolist()
    if sum(entry.file_size for entry in entries) > MAX_UNPACKED_BYTES:
        raise InputError(_TOO_LARGE)
    try:
        if any(entry.compress_type > zipfile.ZIP_DEFLATED for entry in entries):
            raise ValueError("the other methods unpack a whole block at once, whatever its size")
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions
            sheet, size = _sheet(load_workbook(file, read_only=True, data_only=True, keep_links=False), options), 0
            for cells in _rows(sheet):
                line = io.StringIO()
                csv.writer(line, lineterminator="\n").writerow(cells)
                if (size := size + line.tell()) > MAX_UNPACKED_BYTES:
                    raise InputError(_TOO_LARGE)
                yield line.getvalue()
    except InputError:
        raise
    except Exception as error:  # openpyxl raises whatever its parts do
        raise InputError("This Excel workbook is damaged: save it again, or save its sheet as CSV") from error


def _sheet(book: Any, options: TableOptions) -> Any:
    names = [sheet.title for sheet in book.worksheets]
    if options.sheet:
        cause = f"There is no sheet {listed([options.sheet])}"
        found = [sheet for sheet in book.worksheets if plain(sheet.title) == plain(options.sheet)]
    else:
        shown = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        starts = [(sheet, list(islice(_rows(sheet), LINES_SEARCHED))) for sheet in shown]
        found = [
            sheet for sheet, rows in starts if any(is_header(cells, rows[:n], options) for n, cells in enumerate(rows))
        ]
        found = found or [sheet for sheet, rows in starts if any(rows)] or shown[:1]
        cause = "Several sheets may hold the sentences"
    if len(found) != 1:
        raise ColumnError(f"{cause}. The sheets are {listed(names)}. Name the sheet", "--sheet")
    return found[0]


def _rows(sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # some programs declare them wrongly
    for values in sheet.iter_rows(values_only=True):
        cells = [_as_shown(value) for value in values]
        while cells and not cells[-1]:
            cells.pop()
        yield cells


def _as_shown(value: object) -> str:
    from openpyxl.utils.escape import unescape

    match value:
        case None:
            return ""
        case bool():
            return str(value).upper()
        case float():
            return f"{value:.15g}"
        case datetime():
            return value.isoformat(" ").removesuffix(" 00:00:00")
        case date() | time():
            return value.isoformat()
    return normalize_lines(unescape(str(value))).encode(errors="replace").decode()
