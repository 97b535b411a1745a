"""The steps from AMR to UMR in order, for a sentence and for a document."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from amrcore.document import MODAL, TEMPORAL, Document, Link, NodeRef, is_empty
from amrcore.edit.umr._draft import UmrDraft
from amrcore.edit.umr._events import mark_events, time_of
from amrcore.edit.umr._reference import mark_reference
from amrcore.edit.umr._structure import add_nonverbal_predicates, fold_causes, fold_modals, rename_concepts_and_roles
from amrcore.record import Record

_SPACES = {":condition": "have-condition-91", ":purpose": "have-purpose-91"}


def to_umr(record: Record) -> Record:
    """Convert an English AMR to a UMR sentence graph. Nodes that remain keep their variables and their words.

    Args:
        record: Number and aspect are read from its words, so it should have its sentence and alignments.

    >>> from amrcore.formats import read, write_graph
    >>> [record] = read("(p / possible-01 :ARG1 (s / sit-01 :ARG1 (w / we)))")
    >>> print(write_graph(to_umr(record).graph))
    (s / sit-01
        :ARG1 (w / person :refer-person 1st :refer-number plural)
        :aspect state
        :modal-strength neutral-affirmative)
    """
    return _converted(record).finish().record


def _converted(record: Record) -> UmrDraft:
    draft = UmrDraft(record)
    rename_concepts_and_roles(draft)
    fold_causes(draft)
    add_nonverbal_predicates(draft)
    strengths = fold_modals(draft)
    mark_reference(draft)
    mark_events(draft, strengths)
    return draft


def document_to_umr(document: Document) -> Document:
    """Convert each record with `to_umr`, keep the links, and add the modal and temporal links that the graphs imply.

    Args:
        document: English AMRs. An event that has a modal or a temporal link gets no other of that group.

    >>> from amrcore.formats import read
    >>> [link.relation for link in document_to_umr(Document(tuple(read("(s / sleep-01 :polarity -)")))).links]
    [':modal', ':full-negative']
    """
    drafts = [_converted(record) for record in document.records]

    def heir(end: NodeRef | str) -> NodeRef | str:
        return end if isinstance(end, str) else replace(end, node=drafts[end.sentence].heirs.get(end.node, end.node))

    links = [replace(link, source=heir(link.source), target=heir(link.target)) for link in document.links]
    linked = {(link.group, link.target) for link in links}
    for index, draft in enumerate(drafts):
        for event in (node for node in draft.concepts() if draft.outgoing(node, ":aspect")):
            target = NodeRef(index, event)
            if (TEMPORAL, target) not in linked and (relation := time_of(draft, event)):
                links.append(Link("document-creation-time", relation, target, TEMPORAL))
            if (MODAL, target) not in linked:
                links += _modal_links(draft, target)
    records = [
        record if is_empty(record) else draft.finish().record
        for record, draft in zip(document.records, drafts, strict=True)
    ]
    return replace(document, records=tuple(records), links=tuple(links))


def _modal_links(draft: UmrDraft, event: NodeRef) -> Iterator[Link]:
    """Yield the path from the root to an event, through whoever reports it and any condition or purpose."""
    yield Link("root", ":modal", "author", MODAL)
    for predicate in draft.children(event.node, ":modal-predicate"):
        yield Link(replace(event, node=predicate), ":unspecified", event, MODAL)
    for strength in draft.values(event.node, ":modal-strength"):
        speakers = [who for report in draft.children(event.node, ":quote") for who in draft.children(report, ":ARG0")]
        spaces = [_SPACES[edge.role] for edge in draft.incoming(event.node) if edge.role in _SPACES]
        spaces += [_SPACES[":condition"]] if draft.outgoing(event.node, ":condition") else []
        conceiver: NodeRef | str = "author"
        if speakers:
            yield Link("author", ":full-affirmative", conceiver := replace(event, node=speakers[0]), MODAL)
        if spaces:
            relation = ":partial-affirmative" if spaces[0] == _SPACES[":purpose"] else ":neutral-affirmative"
            yield Link(conceiver, relation, conceiver := spaces[0], MODAL)
        yield Link(conceiver, f":{strength}", event, MODAL)
