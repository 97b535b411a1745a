"""Whole files: detects the format to read, and names the formats to write."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from os import PathLike
from pathlib import Path

from amrcore.errors import InputError
from amrcore.formats import _ibm, _isi, _jamr, _jsonl, _leamr, _mrp, _penman, _rows, _sdp, _umr
from amrcore.formats._blocks import split_blocks
from amrcore.formats._foreign import foreign_file
from amrcore.formats._long_json import is_json
from amrcore.formats._losses import Loss, OnLoss, describe_losses
from amrcore.formats._streaming import Text, TextFile, head, normalized, numbered_lines, occurs
from amrcore.formats._word_files import WORD_GRAPH_FORMATS, describe_word_losses, table_reader, write_table
from amrcore.graph_kind import GraphKind
from amrcore.record import Record

_PENMAN_WRITERS: dict[str, Callable[[Record], str]] = {
    "penman": _penman.write_record,
    "jamr": _jamr.write_record,
    "isi": _isi.write_record,
    "ibm": _ibm.write_inline,
    "ibm-no-isi": _ibm.write_with_alignments_line,
    "ibm-jamr": _ibm.write_with_node_lines,
}
FORMATS = (*_PENMAN_WRITERS, "leamr", "mrp", "jsonl")
"""The names that `write` takes for AMRs."""

_GRAPH_START = re.compile(
    r'(?m)^[ \t]*\(\s*[^\s()/]+\s*/\s*+(?:"(?:[^"\\\n]|\\.)*+"[^\s():]*+|[^ \t\n()]+)\s*(?::\w|\)[ \t)]*(?:$|[(#])|\Z)'
)
# A graph whose very first branch is faulty: (e / eat-01 : …, (n / name op1: …, (s / see-01 (c / …
_FAULTY_START = re.compile(r"(?m)^[ \t]*\([a-z]\w{0,3} / [^\s()]++\s++(?:\w*+:|\(\w++ /)")
# A concept that has a sense, or that its variable abbreviates, is no English alternative.
_ALTERNATIVES = re.compile(r"[ \t]*\(\s*(?!([a-z])\d*\s*/\s*\1)[^\s()/]+\s*/\s*[^\s()]+(?<!-\d\d)\s*\)\s*$")
_METADATA = re.compile(r"(?m)^[ \t]*#+[ \t]*::\w")
_BRACKET = re.compile(r"(?m)^[ \t]*\(")


def read(text: Text, *, source: str | None = None) -> Iterator[Record | InputError]:
    """Yield a record, or an error in its place, for each entry of a file in any format.

    ``source`` names the file in errors.

    >>> [record.graph.top for record in read("(c / cat)  (d / dog)")]
    ['c', 'd']
    """
    text = normalized(text)
    if rows := _rows.open_table(text):
        error = column_error(text, of_graphs=True, source=source)
        yield from [error] if error else _rows.read_records(rows, source)
        return
    if refusal := foreign_file(head(text), source):
        yield refusal
        return
    if _umr.is_umr(text):
        yield from _umr.read_records(text, source)
        return
    if is_json(text):
        yield from _mrp.read_records(text, source)
        return
    if read_tables := table_reader(text):
        yield from read_tables(text, source)
        return
    found = False
    for block in split_blocks(text):
        found = True
        try:
            yield _penman.read_record(block)
        except InputError as error:
            error.salvaged = _penman.salvage_record(block)
            yield block.locate(error, source)
    worded = (number for number, line in numbered_lines(text) if line.strip()[:1] not in ("", "#"))
    if not found and (first := next(worded, None)):
        yield InputError(
            "This is plain text, not AMR graphs such as (s / sleep-01 :ARG0 (c / cat)): parse it to get its graphs",
            source=source,
            line=first,
        )


def is_table(text: Text) -> bool:
    r"""Tell whether a text is JSON lines, CSV, TSV or a workbook's sheet, of sentences or of graphs.

    >>> is_table("id;text\n1;Owls hunt."), is_table("Words, text, and pictures.")
    (True, False)
    """
    return _rows.open_table(normalized(text)) is not None


def column_error(text: Text, *, of_graphs: bool = False, source: str | None = None) -> InputError | None:
    """The error for a table whose column of sentences, or of graphs, is missing or ambiguous. It lists the columns."""
    if error := _rows.column_error(_rows.open_table(normalized(text)) or (), of_graphs=of_graphs):
        error.source = source
    return error


def read_file(path: str | PathLike[str]) -> Iterator[Record | InputError]:
    """Read a file in any format. One that cannot be opened, or is not text, gives a single error."""
    try:
        with Path(path).open("rb") as file:
            text = TextFile(file, name=str(path))
    except OSError as error:
        yield InputError(f"The file cannot be read: {error.strerror}", source=str(path))
    except InputError as error:
        error.source = str(path)
        yield error
    else:
        yield from read(text, source=str(path))


def holds_graphs(text: Text) -> bool:
    """Tell a file of graphs, even a faulty one, from plain text.

    >>> holds_graphs("(c / cat)"), holds_graphs("(and/or) is clumsy.")
    (True, False)
    """
    text = normalized(text)
    if rows := _rows.open_table(text):
        return _rows.has_graphs(rows)
    if is_json(text) or table_reader(text) or _umr.is_umr(text):
        return True
    if (occurs(_GRAPH_START, text) and not _is_prose(text)) or occurs(_FAULTY_START, text):
        return True
    return occurs(_METADATA, text) and occurs(_BRACKET, text)


def _is_prose(text: Text) -> bool:
    """Tell whether a text has lines of words, and nothing more like a graph than "(a / b)" or "(yes / no)"."""
    has_words = False
    for _, line in numbered_lines(text):
        if not _GRAPH_START.match(line):
            has_words = has_words or (line.lstrip()[:1] not in ("#", "`") and any(map(str.isalpha, line)))
        elif not _ALTERNATIVES.match(line):
            return False
    return has_words


def write(records: Iterable[Record], format: str = "penman", *, on_loss: OnLoss | None = None) -> Iterator[str]:
    """Yield the chunks of a file, as the records come. ``on_loss`` is told what the format could not hold."""
    if format not in (names := (*FORMATS, *WORD_GRAPH_FORMATS)):
        raise InputError(f"There is no format {format!r}: choose one of {', '.join(names)}")
    return _leamr.write_records(records, on_loss) if format == "leamr" else _write_each(records, format, on_loss)


def _write_each(records: Iterable[Record], format: str, on_loss: OnLoss | None) -> Iterator[str]:
    header = _sdp.HEADER if format == "sdp" else ""
    for position, record in enumerate(records, 1):
        if format == "jsonl":  # which loses nothing
            yield _jsonl.write_record(record)
            continue
        if format in WORD_GRAPH_FORMATS:
            chunk = write_table(record, format, position)
        else:
            chunk = _mrp.write_record(record, position) if format == "mrp" else _PENMAN_WRITERS[format](record)
        if on_loss is not None:
            for message in _losses(record, next(read(header + chunk)), format, position):
                on_loss(Loss(position, record.id, message))
        yield header + chunk if position == 1 else chunk


def _losses(record: Record, read_back: Record | InputError, format: str, position: int) -> Iterator[str]:
    if format in WORD_GRAPH_FORMATS or (format == "mrp" and record.kind is GraphKind.WORDS):
        return describe_word_losses(record, read_back, position)
    return describe_losses(record, read_back, keeps_layout=format != "mrp")
