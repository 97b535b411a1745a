"""Files that hold whole documents with their links: UMR, DocAMR, and multi-sentence AMR's XML."""

from __future__ import annotations

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import IO

from django.db import transaction
from django.db.models import F, QuerySet

from amrcore import document as core
from amrcore.errors import InputError
from amrcore.formats import SentenceEntry, decode_text, document_format, read_documents, write_graph
from amrcore.language import ENGLISH
from amrcore.record import Record
from amrweb.accounts.models import User
from amrweb.jobs.models import Job
from annotation.access import visible_revisions
from annotation.documents.groups import lock_corpus, regroup
from annotation.documents.outline import free_name
from annotation.documents.pages import graphs_for
from annotation.imports.matching import Matches
from annotation.links import saving
from annotation.links.anchors import anchored, read_links
from annotation.links.models import Linking, LinkRevision
from annotation.models import Corpus, Document, Origin, Revision, Sentence, State
from annotation.texts import text_key

_XML_ID = re.compile(r"""<amr\s[^>]*?\bid=["']([^"']*)""")
_START = 4096


class LinkedSource:
    """One document of a UMR or DocAMR file. None of its sentences is parsed, or cut into tokens again."""

    has_graphs, is_mrp, is_running_text = True, False, False

    def __init__(self, document: core.Document, line_count: int) -> None:
        self.document, self.line_count, self.language = document, line_count, ENGLISH
        self.is_umr = document_format(document.original) == "umr"
        self.places = [index for index, record in enumerate(document.records) if record.sentence]

    def entries(self) -> Iterator[Record | SentenceEntry | InputError]:
        for record in self.document.records:
            if record.sentence is None:
                yield record.error("The sentence has no words, so it is left out")
            else:
                yield SentenceEntry(record.sentence, record.metadata, record.line) if core.is_empty(record) else record

    def match(self, corpus: Corpus) -> Matches:
        """It is a document of the corpus only if all its sentences are, since its ids may be those of any file."""
        texts = [self.document.records[index].require_sentence().text for index in self.places]
        spelt = ["".join(text.split()) for text in texts]
        alike = Sentence.objects.filter(text_key=text_key(texts[0]) if texts else "").exclude(document=None)
        for owner, document in sorted(set(alike.values_list("corpus", "document"))):
            rows = (
                list(Sentence.objects.filter(document=document).values_list("text", "fingerprint"))
                if owner == corpus.pk
                else []
            )
            if ["".join(text.split()) for text, _ in rows] == spelt:
                return Matches([fingerprint for _, fingerprint in rows], set())
        digest = hashlib.sha256("\n".join(spelt).encode(errors="replace")).hexdigest()[:40]
        return Matches([f"{digest}:{number}" for number in range(1, len(texts) + 1)], set())


class LinkImport:
    """Stores the links of an import's documents, as ``annotator``'s done work, or with None as the suggestions."""

    def __init__(self, job: Job, corpus: Corpus, annotator: User | None) -> None:
        self._job, self._corpus, self._annotator = job, corpus, annotator

    def store(self, source: LinkedSource, fingerprints: Sequence[str]) -> Iterator[InputError]:
        """Store the links of a document whose sentences are stored. Yields the notes for the report."""
        stored = {each.fingerprint: each for each in self._sentences(fingerprints)}
        sentences = dict(zip(source.places, map(stored.get, fingerprints), strict=True))
        if target := next((each.document for each in stored.values() if each.document), None):
            revisions = self._revisions_of(source.document, sentences, target)
            yield from self._store(source.document, revisions, target)

    def store_xml(self, text: str, name: str) -> Iterator[InputError]:
        """Link graphs that the corpus has, which the XML names by their ids. They become a document of their own."""
        assert self._job.owner is not None
        lock_corpus(self._corpus.pk)
        sentences = self._corpus.sentences.filter(identifier__in=set(_XML_ID.findall(text)))
        graphs = {
            each.annotation.sentence.identifier: each
            for each in graphs_for(self._job.owner, sentences, own_first=False).values()
        }
        (document,) = read_documents(text, source=name, records=[each.record() for each in graphs.values()])
        if isinstance(document, InputError):
            raise document
        yield from document.faults
        revisions = [graphs.get(record.id or "") for record in document.records]
        for record, revision in zip(document.records, revisions, strict=True):
            if revision:
                pairs = {**record.metadata, **dict(revision.annotation.sentence.metadata)}
                Sentence.objects.filter(pk=revision.annotation.sentence_id).update(metadata=list(pairs.items()))
        yield from self._store(document, revisions, self._document_of(sentences, document.id or name))

    def _sentences(self, fingerprints: Sequence[str]) -> Iterator[Sentence]:
        for first in range(0, len(fingerprints), 500):
            own = self._corpus.sentences.filter(fingerprint__in=fingerprints[first : first + 500])
            yield from own.select_related("document").defer("document__original")

    def _document_of(self, sentences: QuerySet[Sentence], name: str) -> Document:
        first, *others = {each.document for each in sentences.select_related("document")}
        if first and not others and first.sentences.count() == sentences.count():
            return first
        return regroup(self._corpus, sentences, free_name(self._corpus, name))

    def _revisions_of(
        self, document: core.Document, sentences: dict[int, Sentence | None], target: Document
    ) -> list[Revision | None]:
        """The latest revision that has each record's graph."""
        assert self._job.owner is not None
        own = visible_revisions(self._job.owner).filter(annotation__sentence__document=target)
        latest: defaultdict[int, dict[str, Revision]] = defaultdict(dict)
        for revision in own.select_related("annotation__sentence").order_by("pk"):
            latest[revision.annotation.sentence_id][revision.penman] = revision
        return [
            latest[sentence.pk].get(write_graph(record.graph)) if (sentence := sentences.get(index)) else None
            for index, record in enumerate(document.records)
        ]

    def _store(
        self, document: core.Document, revisions: Sequence[Revision | None], target: Document
    ) -> Iterator[InputError]:
        if not saving.lock(target):
            return
        target = Document.objects.get(pk=target.pk)
        pairs = {key: value for key, value in document.metadata.items() if key != "id"}
        target.metadata = list((pairs | dict(target.metadata)).items())
        target.original = target.original or document.original
        target.save(update_fields=["metadata", "original"])
        links = anchored(document.links, revisions)
        if missing := len(document.links) - len(links):
            yield InputError(f"Links of {target.name} to graphs that were left out are left out too: {missing:,}")
        head = LinkRevision.objects.filter(
            pk__in=target.linkings.filter(annotator=self._annotator).values("head")
        ).first()
        if head and read_links(head.links) == links:
            return
        if head and head.origin == Origin.EDITOR:
            yield InputError(f"You have edited the links of {target.name} here, so your version was kept")
            return
        state = State.DONE if self._annotator else State.SUGGESTED
        revision = LinkRevision(origin=Origin.IMPORT, state=state, base=head, links=links, job=self._job)
        saving.append(target, self._annotator, revision)
        # The report's counts are of sentences, and would not tell of this.
        if (links or head) and not target.sentences.filter(job=self._job).exists():
            yield InputError(f"{target.name} was here already, and has been given the file's links: {len(links):,}")


def links_xml(file: IO[bytes]) -> str | None:
    """The text of a file that is multi-sentence AMR's XML. Any other is rewound."""
    is_markup = file.read(_START).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"<")
    file.seek(0)
    text = decode_text(file.read()) if is_markup else ""
    file.seek(0)
    return text if document_format(text) == "msamr" else None


@transaction.atomic
def take_back_links(job: Job) -> None:
    """Undo an import's links, wherever they are still the latest."""
    latest = LinkRevision.objects.filter(job=job, linking__head=F("pk")).select_related("linking__document")
    for revision in latest.defer("linking__document__original"):
        linking = revision.linking
        if not saving.lock(linking.document) or not latest.filter(pk=revision.pk).exists():
            continue
        if before := linking.revisions.exclude(job=job).order_by("pk").last():
            again = LinkRevision(
                origin=before.origin, state=before.state, base=revision, links=before.links, job=before.job
            )
            saving.append(linking.document, linking.annotator, again, reopen=True)
        else:
            Linking.objects.filter(pk=linking.pk).update(head=None, standing=None, submitted=None, finished=False)
            linking.revisions.all().delete()
