"""Writing documents out: as records that name them, or as whole documents with their links."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from amrcore.record import Record
from annotation.documents.outline import NEW_PARAGRAPH, OF_THE_DOCUMENT
from annotation.models import Corpus, Sentence


def with_outline(corpus: Corpus, records: Iterable[tuple[Sentence, Record]]) -> Iterator[Record]:
    """Add each record's ``::doc`` and ``::newpar``, and to the first of a document that document's metadata."""
    documents = corpus.documents.defer("original").in_bulk()
    begun = set()
    for sentence, record in records:
        metadata = dict(record.metadata)
        if document := documents.get(sentence.document_id):
            metadata["doc"] = document.name
            if document.pk not in begun:
                metadata |= {OF_THE_DOCUMENT + key: value for key, value in document.metadata}
            begun.add(document.pk)
        yield replace(record, metadata=metadata | ({NEW_PARAGRAPH: ""} if sentence.starts_paragraph else {}))
