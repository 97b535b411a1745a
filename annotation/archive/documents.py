"""The archive's lines of documents, each with every revision of its links. They follow the sentences.

An anchor there has, in place of its revision's id, a number from 1 in the line's ``graphs``. A revision that has been
deleted has 0, as it has again when restored.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from datetime import datetime

from amrcore.document import document_name
from amrweb.accounts.models import User
from amrweb.graphs.values import Json
from amrweb.jobs.models import Job
from annotation.documents.outline import free_name
from annotation.links.anchors import read_links
from annotation.links.models import Linking, LinkRevision
from annotation.models import NAME_LENGTH, Corpus, Document, Revision, Sentence

Place = tuple[str, int]
"""A sentence's fingerprint, and an index into its revisions."""

_POINTERS = ("head", "standing", "submitted")
_FLAGS = ("assigned", "finished", "looked", "sealed")


def document_lines(corpus: Corpus, names: Mapping[int | None, str], places: Mapping[int, Place]) -> Iterator[Json]:
    """``names`` are the documents' as the sentences' lines have them, and ``places`` those of the revisions written."""
    for document in corpus.documents.order_by("pk").iterator(10):
        if document.pk in names:
            yield {"name": names[document.pk], **_line(document, places)}


def _line(document: Document, places: Mapping[int, Place]) -> Json:
    linkings = list(document.linkings.select_related("annotator").order_by("pk"))
    people = {each.pk: each.annotator and each.annotator.username for each in linkings}
    revisions = list(LinkRevision.objects.filter(linking__in=linkings).order_by("pk"))
    indexes: dict[int | None, int] = {each.pk: index for index, each in enumerate(revisions)}
    graphs: dict[Place, int] = {}

    def number(revision: int) -> int:
        return graphs.setdefault(places[revision], len(graphs) + 1) if revision in places else 0

    return {
        "metadata": document.metadata,
        "original": document.original,
        "linkings": [
            {
                "annotator": people[each.pk],
                **{name: indexes.get(getattr(each, f"{name}_id")) for name in _POINTERS},
                **{name: getattr(each, name) for name in _FLAGS},
            }
            for each in linkings
        ],
        "revisions": [
            {
                "annotator": people[each.linking_id],
                "base": indexes.get(each.base_id),
                **{name: getattr(each, name) for name in ("origin", "state", "created_at")},
                "links": [link.moved(number) for link in read_links(each.links)],
            }
            for each in revisions
        ],
        "graphs": [{"sentence": sentence, "revision": index} for sentence, index in graphs],
    }


class Documents:
    """The documents that an archive's sentences go into. One that the corpus has already keeps its links."""

    def __init__(self, corpus: Corpus, person: Callable[[str], User], past: Callable[[Json], datetime]) -> None:
        self._corpus, self._person, self._past = corpus, person, past
        self._by_name: dict[str, Document] = {}

    def meet(self, archived: Json, stored: Sentence) -> None:
        """Note the document of a sentence that the corpus has already."""
        if (name := _name(archived)) and name not in self._by_name and stored.document:
            self._by_name[name] = stored.document

    def of(self, archived: Json) -> Document | None:
        if (name := _name(archived)) and name not in self._by_name:
            self._by_name[name] = self._corpus.documents.create(name=free_name(self._corpus, name))
        return self._by_name.get(name)

    def restore(self, archived: Json, annotators: Collection[int], job: Job) -> None:
        """Unfinished assignments are kept only for the ``annotators``."""
        document = self._by_name.get(archived["name"])
        if document is None:
            return
        document.metadata = list((dict(archived["metadata"]) | dict(document.metadata)).items())
        document.original = document.original or archived["original"]
        document.save(update_fields=["metadata", "original"])
        if document.linkings.exists():
            return
        linkings = {}
        for each in archived["linkings"]:
            annotator = self._person(each["annotator"]) if each["annotator"] else None
            linking = Linking(document=document, annotator=annotator, **{name: each[name] for name in _FLAGS})
            linking.assigned &= linking.finished or linking.annotator_id in annotators
            linking.save()
            linkings[each["annotator"]] = linking
        ids = _revision_ids(document, archived["graphs"])
        revisions: dict[int | None, LinkRevision] = {}
        for index, each in enumerate(archived["revisions"]):
            revisions[index] = revision = linkings[each["annotator"]].revisions.create(
                base=revisions.get(each["base"]),
                origin=each["origin"],
                state=each["state"],
                job=job,
                links=[link.moved(lambda number: ids.get(number, 0)) for link in read_links(each["links"])],
            )
            LinkRevision.objects.filter(pk=revision.pk).update(created_at=self._past(each))
        for each in archived["linkings"]:
            pointers = {name: revisions.get(each[name]) for name in _POINTERS}
            Linking.objects.filter(pk=linkings[each["annotator"]].pk).update(**pointers)


def _name(archived: Json) -> str:
    """An archive of version 1 has no documents but those that its ids name."""
    if "document" in archived:
        return str(archived["document"] or "")
    return (document_name(dict(archived["metadata"])) or "")[:NAME_LENGTH]


def _revision_ids(document: Document, graphs: list[Json]) -> dict[int, int]:
    own = defaultdict(list)
    revisions = Revision.objects.filter(annotation__sentence__document=document).order_by("pk")
    for fingerprint, pk in revisions.values_list("annotation__sentence__fingerprint", "pk"):
        own[fingerprint].append(pk)
    places = enumerate(((own[each["sentence"]], each["revision"]) for each in graphs), 1)
    return {number: ids[index] for number, (ids, index) in places if index < len(ids)}
