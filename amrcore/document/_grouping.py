"""Which document a record of a plain AMR file belongs to."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby

from amrcore.document._document import Document
from amrcore.record import Record

_NUMBERED = re.compile(r"(.+)\.\d+[a-z]?")  # with a letter if its sentence was split


def document_name(metadata: Mapping[str, str]) -> str | None:
    """Give the document that a record's metadata names, by ``::doc`` or by an id such as ``name.12``.

    >>> document_name({"id": "lpp_1943.12"}), document_name({"id": "a.1", "doc": "b"}), document_name({"id": "7"})
    ('lpp_1943', 'b', None)
    """
    numbered = _NUMBERED.fullmatch(metadata.get("id", ""))
    return metadata.get("doc") or (numbered[1] if numbered else None)


def group_records(records: Iterable[Record]) -> Iterator[Document]:
    r"""Yield a document for each run of records with one `document_name`, or with none.

    >>> from amrcore.formats import read
    >>> text = "# ::id a.1\n(c / cat)\n# ::id a.2\n(d / dog)\n# ::id b.1\n(o / owl)"
    >>> [(document.id, len(document.records)) for document in group_records(read(text))]
    [('a', 2), ('b', 1)]
    """
    for name, run in groupby(records, lambda record: document_name(record.metadata)):
        yield Document(tuple(run), metadata={"id": name} if name else {})
