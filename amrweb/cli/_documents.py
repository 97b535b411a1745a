"""Reading and writing whole documents on the command line."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from amrcore.document import Document
from amrcore.errors import InputError
from amrcore.formats import (
    DOCUMENT_FORMATS,
    LossReport,
    TextFile,
    decode_text,
    document_format,
    read,
    read_documents,
    with_ids,
    write,
    write_documents,
)
from amrcore.record import Record
from amrweb.cli._batches import warn_of, write_records
from amrweb.cli._console import Console, read_text, source_name


def documents_of(text: TextFile, file: str, console: Console) -> Iterator[Document]:
    """Each document of a file, once its faults are reported."""
    return _reported(read_documents(text, source=None if file == "-" else file), file, console)


def records_and_faults(file: str) -> Iterator[Record | InputError]:
    """Each record or the error in its place, and among them the faults of a UMR file's alignments and relations."""
    text, source = read_text(file), source_name(file)
    if document_format(text) != "umr":
        return read(text, source=source)
    items = list(read(text, source=source))
    known = {str(item) for item in items if isinstance(item, InputError)}
    documents = [item for item in read_documents(text, source=source) if isinstance(item, Document)]
    items += [fault for document in documents for fault in document.faults if str(fault) not in known]
    return iter(sorted(items, key=lambda item: item.line or 0))


def linked_documents(files: Sequence[str], records: Sequence[Record], console: Console) -> Iterator[Document]:
    """The document that each file of multi-sentence AMR's XML makes of the records."""
    for file in files:
        text = decode_text(Path(file).read_bytes())
        if document_format(text) != "msamr":
            raise InputError("This is not multi-sentence AMR's XML, which lists <amr> under <sentences>", source=file)
        yield from _reported(read_documents(text, source=file, records=records), file, console)


def _reported(items: Iterable[Document | InputError], file: str, console: Console) -> Iterator[Document]:
    for item in items:
        for fault in [item] if isinstance(item, InputError) else item.faults:
            fault.source = source_name(file)
            console.problem(fault)
        if isinstance(item, Document):
            yield item


def write_in_any_format(documents: Iterable[Document], output_format: str, console: Console) -> None:
    """Write documents, or their records, and then warn of what the format could not hold."""
    if output_format not in DOCUMENT_FORMATS:
        write_records(records_of(documents, output_format, console), output_format, console)
        return
    losses = LossReport()
    console.write(write_documents(documents, output_format, on_loss=losses.add))
    warn_of(losses, output_format, console)
    if output_format == "msamr":
        console.note("Warning: this XML holds no graphs or sentences. 'amrweb convert' with -o DIR writes them too.")


def records_of(documents: Iterable[Document], output_format: str, console: Console) -> Iterator[Record]:
    """The records of documents, and then a warning if their links are left behind."""
    count = 0
    for document in documents:
        yield from document.records
        count += len(document.links)
    if count:
        console.note(f"Warning: {output_format} holds no links across sentences, so {count:,} are left out")


def write_msamr_folder(documents: Iterable[Document], folder: Path, console: Console) -> None:
    """Write each document's XML, and beside it the graphs that it refers to."""
    losses, taken = LossReport(), set[str]()
    folder.mkdir(parents=True, exist_ok=True)
    for document in map(with_ids, documents):
        stem = re.sub(r"[^\w.-]|^\.", "_", document.id or "document")[:100]
        while stem.casefold() in taken:
            stem += "_"
        taken.add(stem.casefold())
        files = {"xml": write_documents([document], "msamr", on_loss=losses.add), "amr": write(document.records)}
        for suffix, chunks in files.items():
            path = folder / f"{stem}.msamr.{suffix}"  # named apart from the input, which may lie in the same folder
            path.write_bytes("".join(chunks).encode())
            console.write([f"{path}\n"])
    warn_of(losses, "msamr", console)
