"""Regrouping sentences into documents, and renaming and deleting documents."""

from collections.abc import Mapping

from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from amrcore.errors import InputError
from amrweb.api.errors import Conflict
from annotation.documents import metadata
from annotation.links.anchors import linked_sentences
from annotation.models import Corpus, Document, Sentence


def lock_corpus(corpus: int) -> None:
    """Hold off imports and other changes of a corpus's outline until the transaction ends."""
    get_object_or_404(Corpus.objects.select_for_update(no_key=True), pk=corpus)


@transaction.atomic
def regroup(corpus: Corpus, sentences: QuerySet[Sentence], name: str) -> Document:
    """Move sentences to the document of this name, which is made if there is none."""
    lock_corpus(corpus.pk)
    if not sentences.exists():
        raise InputError("The corpus has no sentence in that range")
    target, _ = corpus.documents.get_or_create(name=name)
    moved = set(sentences.exclude(document=target).values_list("pk", flat=True))
    for source in corpus.documents.filter(pk__in=sentences.values("document")).exclude(pk=target.pk):
        if linked_sentences(source) & moved:
            raise Conflict(
                f"Some of these sentences have links in {source.name}, and links cannot leave their document"
            )
    sentences.update(document=target)
    _name_in_records(target)
    drop_empty(corpus.pk)
    return target


@transaction.atomic
def change(document: Document, name: str | None, pairs: Mapping[str, str | None]) -> None:
    """Rename a document, or change some of its metadata."""
    lock_corpus(document.corpus_id)
    document = get_object_or_404(Document, pk=document.pk)
    if name and name != document.name:
        if document.corpus.documents.filter(name=name).exists():
            raise Conflict(f"Another document here is called {name}")
        document.name = name
        _name_in_records(document)
    document.metadata = metadata.changed(document.metadata, pairs)
    document.save(update_fields=["name", "metadata"])


@transaction.atomic
def delete(document: Document) -> None:
    """Delete a document with its sentences and links."""
    lock_corpus(document.corpus_id)
    document.sentences.all().delete()
    document.delete()


def drop_empty(corpus: int) -> None:
    """Delete the documents that have lost their last sentence."""
    Document.objects.filter(corpus=corpus, sentences=None).delete()


def _name_in_records(document: Document) -> None:
    """Keep the ``::doc`` lines that were imported true."""
    sentences = list(document.sentences.filter(metadata.has_metadata("doc=")).only("metadata"))
    for sentence in sentences:
        sentence.metadata = [[key, document.name if key == "doc" else value] for key, value in sentence.metadata]
    Sentence.objects.bulk_update(sentences, ["metadata"], 500)
