"""Stored links, and finding their nodes in the graphs that the sentences have now.

An anchor names a node of one revision, and revisions never change. So nothing has to be kept up when a graph is edited,
parsed again or split: the node is looked for when the links are read, and flagged if it is not there.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from amrcore.document import IDENTITY, Link, NodeRef, chain_links, chains
from amrcore.edit import find_nodes
from amrcore.errors import InputError
from amrcore.record import Record
from annotation.links.models import LinkRevision
from annotation.models import Document, Origin, Revision, Sentence


class Anchor(NamedTuple):
    """``label`` tells what the node was, if its revision is ever deleted."""

    revision: int
    node: str
    label: str


class StoredLink(NamedTuple):
    group: str
    source: Anchor | str
    relation: str
    target: Anchor | str

    @property
    def anchors(self) -> list[Anchor]:
        return [end for end in (self.source, self.target) if isinstance(end, Anchor)]

    def on(self, node: Callable[[Anchor], NodeRef]) -> Link:
        """The link with a node for each anchor. Raises an `InputError` if it is no valid link."""
        source, target = (end if isinstance(end, str) else node(end) for end in (self.source, self.target))
        return Link(source, self.relation, target, self.group)

    def moved(self, revision: Callable[[int], int]) -> "StoredLink":
        """The link with other ids for its anchors' revisions."""
        source, target = (
            end if isinstance(end, str) else end._replace(revision=revision(end.revision))
            for end in (self.source, self.target)
        )
        return self._replace(source=source, target=target)


def read_links(rows: Iterable[Sequence[Any]]) -> list[StoredLink]:
    """The links of `LinkRevision.links`."""

    def end(stored: Any) -> Anchor | str:
        return stored if isinstance(stored, str) else Anchor(*stored)

    return [StoredLink(group, end(source), relation, end(target)) for group, source, relation, target in rows]


def check_rows(rows: Any) -> None:
    """Raise an `InputError` unless links that came from outside have the stored shape."""
    try:
        for link in read_links(rows):
            if any([type(part) for part in anchor] != [int, str, str] for anchor in link.anchors):
                raise TypeError
            link.on(lambda anchor: NodeRef(anchor.revision, anchor.node))
    except (TypeError, ValueError) as error:
        raise InputError("A link here is not a group, a source, a relation and a target") from error


def anchored(links: Iterable[Link], revisions: Sequence[Revision | None]) -> list[StoredLink]:
    """Tie a document's links to the revisions of its records. One whose node is not there is left out."""
    graph = cache(lambda revision: revision.record().graph)

    def end(named: NodeRef | str) -> Anchor | str | None:
        if isinstance(named, str):
            return named
        revision = revisions[named.sentence]
        if revision is None or named.node not in graph(revision):
            return None
        return Anchor(revision.pk, named.node, graph(revision)[named.node].label)

    ends = ((link, end(link.source), end(link.target)) for link in links)
    return [StoredLink(link.group, one, link.relation, other) for link, one, other in ends if one and other]


def linked_sentences(document: Document, origins: Iterable[str] = (Origin.EDITOR, Origin.IMPORT)) -> set[int]:
    """The sentences that anyone's latest links touch, if those have one of these origins."""
    heads = LinkRevision.objects.filter(linking__document=document, pk__in=document.linkings.values("head"))
    rows = heads.filter(origin__in=origins).values_list("links", flat=True)
    ids = {anchor.revision for each in rows for link in read_links(each) for anchor in link.anchors}
    revisions = Revision.objects.filter(annotation__sentence__document=document)
    return {sentence for pk, sentence in revisions.values_list("pk", "annotation__sentence") if pk in ids}


class Finder:
    """Finds anchors in one revision for each sentence of a document. ``graphs`` has those, by their sentence's id."""

    def __init__(self, graphs: Mapping[int, Revision], links: Iterable[StoredLink]) -> None:
        self.graphs = graphs
        self.revisions = {revision.pk: revision for revision in graphs.values()}
        older = {anchor.revision for link in links for anchor in link.anchors} - self.revisions.keys()
        self.revisions |= Revision.objects.select_related("annotation__sentence").in_bulk(older)
        self.record = cache(self._record)
        self._moves = cache(self._find_moves)
        self._by_fingerprint = {
            fingerprint: sentence
            for sentence in (revision.annotation.sentence for revision in graphs.values())
            for fingerprint in (sentence.fingerprint, *sentence.joined_fingerprints)
        }

    def find(self, anchor: Anchor) -> NodeRef | None:
        """Where a node is now: its sentence's id, and its variable. None if it is gone."""
        return self._moves(anchor.revision).get(anchor.node)

    def link(self, stored: StoredLink) -> Link:
        """A link on today's nodes. An end that is gone gets a sentence below zero, and so equals only itself."""
        return stored.on(lambda anchor: self.find(anchor) or NodeRef(-1 - anchor.revision, anchor.node))

    def _record(self, revision: int) -> Record:
        return self.revisions[revision].record()

    def _find_moves(self, revision: int) -> dict[str, NodeRef]:
        if revision not in self.revisions:
            return {}
        old, sentence = self.record(revision), self.revisions[revision].annotation.sentence
        parts = [sentence] if old.require_sentence().text == sentence.text else self._with_split_off(sentence)
        ids = [part.pk for part in parts if part.pk in self.graphs]
        found = find_nodes(old, [self.record(self.graphs[pk].pk) for pk in ids])
        return {node: NodeRef(ids[index], now) for node, (index, now) in found.items()}

    def _with_split_off(self, sentence: Sentence) -> list[Sentence]:
        parts, waiting = {sentence.pk: sentence}, [sentence]
        while waiting:
            fresh = [part for part in self._split_off(waiting.pop()) if part.pk not in parts]
            parts.update((part.pk, part) for part in fresh)
            waiting += fresh
        return sorted(parts.values(), key=lambda part: part.position)

    def _split_off(self, sentence: Sentence) -> Iterator[Sentence]:
        return (
            self._by_fingerprint[part] for mend in sentence.mends if (part := mend.get("part")) in self._by_fingerprint
        )


def is_lost(link: Link) -> bool:
    """Whether a link from `Finder.link` has an end that is gone."""
    return any(end.sentence < 0 for end in link.nodes)


def without_lost(links: Sequence[Link]) -> list[Link]:
    """The links whose ends are there. Mentions that a lost one held together are linked to one another instead."""
    kept = [link for link in links if not is_lost(link)]
    for relation in IDENTITY if len(kept) < len(links) else ():
        first_of = {node: chain[0] for chain in chains(kept) for node in chain}
        for chain in chains(link for link in links if link.relation == relation):
            kept += chain_links({first_of.get(node, node) for node in chain if node.sentence >= 0}, relation)
    return kept
