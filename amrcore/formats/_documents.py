"""Whole files of documents: detects the format to read, and names the formats to write."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from amrcore.document import Document, empty_record, group_records
from amrcore.errors import InputError
from amrcore.formats import _docamr, _msamr, _umr
from amrcore.formats._files import read
from amrcore.formats._losses import Loss, OnLoss
from amrcore.formats._streaming import Text, normalized
from amrcore.record import Record

_WRITERS = {"umr": _umr.write_document, "docamr": _docamr.write_document, "msamr": _msamr.write_document}
DOCUMENT_FORMATS = tuple(_WRITERS)
"""The names that `write_documents` takes."""


def document_format(text: Text) -> str | None:
    r"""Give the one of `DOCUMENT_FORMATS` that a text is in, or None for any other text.

    >>> document_format("(d / document :snt1 (s1.c / cat))"), document_format("(c / cat)")
    ('docamr', None)
    """
    text = normalized(text)
    tests = {"umr": _umr.is_umr, "msamr": _msamr.is_msamr, "docamr": _docamr.is_docamr}
    return next((name for name, fits in tests.items() if fits(text)), None)


def read_documents(
    text: Text, *, source: str | None = None, records: Iterable[Record] = ()
) -> Iterator[Document | InputError]:
    r"""Yield the documents of a file in any format, or an error for one of which nothing can be read.

    Lesser faults are in each document's ``faults``. A file of sentences is cut into documents by `group_records`.

    Args:
        text: The file's text.
        source: Names the file in errors, and a UMR document that has no name of its own.
        records: The graphs that multi-sentence AMR's XML refers to. Other formats have their own.

    >>> [document] = read_documents("(d / document :snt1 (s1.c / cat) :snt2 (s2.p / purr-01 :ARG0 s1.c))")
    >>> len(document.records), document.chains
    (2, [(NodeRef(sentence=0, node='c'), NodeRef(sentence=1, node='c'))])
    """
    text = normalized(text)
    match document_format(text):
        case "umr":
            yield from _umr.read_documents(text, source)
        case "docamr":
            yield from _docamr.read_documents(text, source)
        case "msamr":
            try:
                yield _msamr.read_document(text, records, source)
            except InputError as error:
                yield error
        case _:
            yield from _grouped(list(read(text, source=source)))


def _grouped(items: list[Record | InputError]) -> Iterator[Document | InputError]:
    """A faulty record keeps its place, with what can be salvaged of it."""
    if not any(isinstance(item, Record) or item.salvaged for item in items):
        yield from (item for item in items if isinstance(item, InputError))
        return
    records: list[Record] = []
    for item in items:
        if isinstance(item, Record):
            records.append(item)
        else:
            near = {"doc": records[-1].metadata["doc"]} if records and "doc" in records[-1].metadata else {}
            records.append(item.salvaged or empty_record(None, near | ({"id": item.record} if item.record else {})))
    start = 0
    for document in group_records(records):
        end = start + len(document.records)
        yield replace(document, faults=tuple(item for item in items[start:end] if isinstance(item, InputError)))
        start = end


def write_documents(
    documents: Iterable[Document], format: str = "umr", *, on_loss: OnLoss | None = None
) -> Iterator[str]:
    """Yield the text of each document. A document that was read in this format keeps all that has not changed.

    Args:
        documents: What to write. The XML of ``msamr`` holds one, and only its links: `with_ids` gives the records
            that it refers to.
        format: One of `DOCUMENT_FORMATS`.
        on_loss: Is told what the format could not hold.

    >>> from amrcore.formats import read
    >>> print(*write_documents([Document(tuple(read("(c / cat) (d / dog)")))], "docamr"))
    (d / document
        :snt1 (s1.c / cat)
        :snt2 (s2.d / dog))
    <BLANKLINE>
    <BLANKLINE>
    """
    if format not in _WRITERS:
        raise InputError(f"There is no format {format!r} for documents: choose one of {', '.join(_WRITERS)}")
    return _write_each(documents, format, on_loss)


def _write_each(documents: Iterable[Document], format: str, on_loss: OnLoss | None) -> Iterator[str]:
    position, last = 1, ""
    for document in documents:
        if last and format == "msamr":
            raise InputError("Multi-sentence AMR's XML holds one document: write each to a file of its own")
        text, losses = _WRITERS[format](document)
        if on_loss is not None:
            for index, message in losses:
                on_loss(Loss(position + index, document.records[index].id, message))
        yield text if not last or last.endswith("\n") else f"\n\n\n{text}"
        position, last = position + len(document.records), text or last
