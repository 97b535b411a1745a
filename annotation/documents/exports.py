"""Writing documents out: as records that name them, or as whole documents with their links."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from operator import itemgetter

from django.db.models import Min, QuerySet

from amrcore import document as core
from amrcore.formats import Loss, with_ids, write, write_documents
from amrcore.record import Record
from amrweb.accounts.models import User
from annotation.documents.outline import NEW_PARAGRAPH, OF_THE_DOCUMENT
from annotation.documents.pages import graphs_for
from annotation.links.access import LinkTeam
from annotation.links.anchors import Finder, is_lost, read_links, without_lost
from annotation.models import Corpus, Sentence

SUFFIXES = {"umr": "umr", "docamr": "docamr.txt", "msamr": "xml"}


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


@dataclass(frozen=True)
class Whole:
    """A document as a user exports it. ``flagged`` has a sentence for each link that is left out."""

    document: core.Document
    sentences: list[Sentence]
    flagged: list[Sentence]


def groups_of(sentences: QuerySet[Sentence]) -> dict[int | None, int]:
    """The documents that some sentences are in, in order, each with its first position. None stands for none."""
    firsts = sentences.order_by().values_list("document").annotate(first=Min("position"))
    return dict(sorted(firsts, key=itemgetter(1)))


def whole(user: User, corpus: Corpus, pk: int | None) -> Whole:
    """The graphs and links that count in a document, or with None the sentences that are in none."""
    stored = corpus.documents.filter(pk=pk).first() if pk else None
    own = corpus.sentences.filter(document=pk)
    graphs, sentences = graphs_for(user, own, own_first=False), list(own)
    records = tuple(
        graphs[each.pk].record() if each.pk in graphs else core.empty_record(each.tokenized(), dict(each.metadata))
        for each in sentences
    )
    if stored is None:
        return Whole(core.Document(records, metadata={"id": corpus.name}), sentences, [])
    team = LinkTeam(user, stored)
    team.note_shown(filter(None, [team.counting]))
    anchored = read_links(team.counting.links) if team.counting else []
    finder = Finder(graphs, anchored)
    links = [finder.link(link) for link in anchored]
    indexes = {each.pk: index for index, each in enumerate(sentences)}

    def placed(end: core.NodeRef | str) -> core.NodeRef | str:
        return end if isinstance(end, str) else core.NodeRef(indexes[end.sentence], end.node)

    kept = [link for link in without_lost(links) if all(end.sentence in indexes for end in link.nodes)]
    kept = [replace(link, source=placed(link.source), target=placed(link.target)) for link in kept]
    lost = (max(link.nodes).sentence for link in links if is_lost(link))
    document = core.Document(records, tuple(kept), {"id": stored.name, **dict(stored.metadata)}, stored.original)
    return Whole(document, sentences, [sentences[indexes.get(sentence, 0)] for sentence in lost])


def files_of(
    document: core.Document, format: str, stem: str, on_loss: Callable[[Loss], None] | None = None
) -> Iterator[tuple[str, str]]:
    """Yield the text of a document's files in pieces, each with its file's name. The XML goes with a file of graphs."""
    if format == "msamr":
        document = with_ids(document)
        graphs = write(record for record in document.records if not core.is_empty(record))
        yield from ((f"{stem}.amr.txt", text) for text in graphs)
    for text in write_documents([document], format, on_loss=on_loss):
        yield f"{stem}.{SUFFIXES[format]}", text
