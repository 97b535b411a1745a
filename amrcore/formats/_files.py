"""Whole files: detects the format to read, and names the formats to write."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from os import PathLike
from pathlib import Path

from amrcore.english import tokenize
from amrcore.errors import InputError
from amrcore.formats._blocks import split_blocks
from amrcore.formats._printing import write_graph
from amrcore.formats._syntax import read_marked_graph
from amrcore.formats._text import decode_text, normalize_lines
from amrcore.record import Record

FORMATS = ("penman",)


def read(text: str, *, source: str | None = None) -> Iterator[Record | InputError]:
    """Yield a record, or an error in its place, for each entry of a file."""
    for block in split_blocks(normalize_lines(text)):
        try:
            graph = read_marked_graph("\n".join(block.lines), block.graph_line or block.line).graph
            snt, tok = block.get("snt"), block.get("tok")
            sentence = tokenize(snt or tok or "", tok.split() if tok else None) if snt or tok else None
            metadata = {
                entry.key: entry.value for entry in block.fields if entry.key not in ("snt", "tok", "alignments")
            }
            yield Record(graph, sentence, (), metadata, line=block.line)
        except InputError as error:
            error.source, error.record = source, block.get("id")
            yield error


def read_file(path: str | PathLike[str]) -> Iterator[Record | InputError]:
    """Read a file in any format."""
    return read(decode_text(Path(path).read_bytes()), source=str(path))


def write(records: Iterable[Record], format: str = "penman") -> Iterator[str]:
    """Yield the chunks of a file."""
    for record in records:
        fields = dict(record.metadata)
        if record.sentence:
            fields |= {"snt": record.sentence.text, "tok": " ".join(record.sentence.words)}
        yield "".join(f"# ::{key} {value}\n" for key, value in fields.items()) + write_graph(record.graph) + "\n\n"
