"""Scores of whole documents: Smatch maps the nodes of each pair of sentences, and the links are compared under it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from amrcore.document import Document, Link, NodeRef, is_empty
from amrcore.record import Record
from amrcore.score._counts import Score, check_paired
from amrcore.score._links import LinkCounts, score_links
from amrcore.score._smatch import Match, match_graphs, score_of, smatch_signature

LINK_SIGNATURE = "links|mapping:smatch+alignments|closure:temporal,coreference|weight:cluster-size|version:1"


@dataclass(frozen=True)
class DocumentScore:
    """Smatch over all the sentences, and the score of each group of links."""

    smatch: Score
    links: Mapping[str, LinkCounts]
    signature: str = LINK_SIGNATURE


def score_documents(
    predicted: Document | Sequence[Document], gold: Document | Sequence[Document], *, keep_wiki: bool = False
) -> DocumentScore:
    """Score documents against gold ones. Their sentences are paired in order.

    A sentence that has no gold graph is left out, with the links to it.

    Args:
        predicted: A document, or several.
        gold: The same sentences, which may be cut into documents otherwise.
        keep_wiki: Count ``:wiki`` too.

    >>> from amrcore.formats import read_documents
    >>> [ours] = read_documents("(d / document :snt1 (s1.c / cat) :snt2 (s2.p / purr-01 :ARG0 s1.c))")
    >>> [gold] = read_documents("(d / document :snt1 (s1.x / cat) :snt2 (s2.y / sleep-01 :ARG0 s1.x))")
    >>> scores = score_documents(ours, gold)
    >>> round(scores.smatch.f1, 2), scores.links["coreference"].f1, scores.links["modal"].empty
    (0.83, 1.0, True)
    """
    own, other = _as_one(predicted), _as_one(gold)
    check_paired(own.records, other.records, "sentences")
    matches, mappings = [], {}
    for index, (ours, theirs) in enumerate(zip(own.records, other.records, strict=True)):
        if not is_empty(theirs):
            matches.append(match_graphs(None if is_empty(ours) else ours.graph, theirs.graph, keep_wiki=keep_wiki))
            mappings[index] = _mapping(matches[-1], ours, theirs)

    def in_gold(end: NodeRef | str) -> NodeRef | str:
        # No variable has a space, so a node with no counterpart matches nothing.
        return end if isinstance(end, str) else replace(end, node=mappings[end.sentence].get(end.node, f" {end.node}"))

    scored = [link for link in own.links if all(end.sentence in mappings for end in link.nodes)]
    links = [replace(link, source=in_gold(link.source), target=in_gold(link.target)) for link in scored]
    return DocumentScore(score_of(matches, smatch_signature(keep_wiki)), score_links(links, other.links))


def _as_one(documents: Document | Sequence[Document]) -> Document:
    """Join documents. Each has an author and a time of its own, named by where it starts."""
    if isinstance(documents, Document):
        return documents
    records: list[Record] = []
    links: list[Link] = []

    def moved(end: NodeRef | str) -> NodeRef | str:
        if isinstance(end, str):
            return f"{end}@{len(records)}" if records else end
        return replace(end, sentence=end.sentence + len(records))

    for document in documents:
        links += [replace(link, source=moved(link.source), target=moved(link.target)) for link in document.links]
        records += document.records
    return Document(tuple(records), tuple(links))


def _mapping(match: Match, predicted: Record, gold: Record) -> dict[str, str]:
    """Nodes that share no triple are still the same node if they stand for the same words."""
    mapping = dict(match.mapping)
    spans = {span.tokens: span.nodes for span in gold.concept_spans}
    for span in predicted.concept_spans:
        ours = [node for node in span.nodes if node not in mapping and not predicted.graph[node].constant]
        free = (node for node in spans.get(span.tokens, ()) if node not in mapping.values())
        mapping |= dict(zip(ours, [node for node in free if not gold.graph[node].constant], strict=False))
    return mapping
