"""The document value, and the record that stands for a sentence without a graph."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from amrcore.document._links import Link, NodeRef, chains
from amrcore.errors import InputError
from amrcore.graph import Graph, Node
from amrcore.record import Record
from amrcore.sentence import Sentence

_EMPTY = "amr-empty"


@dataclass(frozen=True)
class Document:
    """Records in order, with links among their nodes. Each record is whole without it.

    Args:
        records: One for each sentence. `empty_record` stands for a sentence that has no graph.
        links: They must name nodes that the records have. One that is given twice is kept once.
        metadata: Pairs about the whole document. Its name is under ``id``.
        original: The text that it was read from. Writing it in that format keeps whatever has not changed
            as it was there, with its spacing, comments and faults.
        faults: What was wrong in that text, each with its line.

    >>> from amrcore.formats import read
    >>> link = Link(NodeRef(0, "c"), ":same-entity", NodeRef(1, "i"))
    >>> document = Document(tuple(read("(s / sleep-01 :ARG0 (c / cat)) (p / purr-01 :ARG0 (i / it))")), (link,))
    >>> [[document[node].label for node in chain] for chain in document.chains]
    [['cat', 'it']]
    """

    records: tuple[Record, ...]
    links: tuple[Link, ...] = ()
    metadata: Mapping[str, str] = field(default_factory=dict)
    original: str = field(default="", compare=False, repr=False)
    faults: tuple[InputError, ...] = field(default=(), compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "records", tuple(self.records))
        object.__setattr__(self, "links", tuple(dict.fromkeys(self.links)))
        for link in self.links:
            for end in link.nodes:
                if end not in self:
                    raise InputError(f"A link names node {end.node} of sentence {end.sentence + 1}, which is not there")

    def __getitem__(self, end: NodeRef) -> Node:
        return self.records[end.sentence].graph[end.node]

    def __contains__(self, end: object) -> bool:
        if not isinstance(end, NodeRef) or not 0 <= end.sentence < len(self.records):
            return False
        return _has_concept(self.records[end.sentence].graph, end.node)

    @property
    def id(self) -> str | None:
        """The document's name, if it has one."""
        return self.metadata.get("id")

    @property
    def chains(self) -> list[tuple[NodeRef, ...]]:
        """The coreference chains, in order."""
        return chains(self.links)

    def with_record(self, index: int, record: Record) -> Document:
        """Give the document with another record at ``index``, less the links to nodes that this one lacks."""
        records = list(self.records)
        records[index] = record
        index %= len(records)
        links = [
            link
            for link in self.links
            if all(end.sentence != index or _has_concept(record.graph, end.node) for end in link.nodes)
        ]
        return replace(self, records=tuple(records), links=tuple(links))


def _has_concept(graph: Graph, variable: str) -> bool:
    return variable in graph and not graph[variable].constant


def empty_record(sentence: Sentence | None, metadata: Mapping[str, str] | None = None) -> Record:
    """Make the record of a sentence that has no graph yet, so that it keeps its place in a document.

    >>> is_empty(empty_record(None, {"id": "story.4"}))
    True
    """
    return Record(Graph("e", (Node("e", _EMPTY),), ()), sentence, metadata=dict(metadata or {}))


def is_empty(record: Record) -> bool:
    """Tell whether a record's graph is ``amr-empty`` alone, which stands for no graph."""
    return [node.label for node in record.graph.nodes] == [_EMPTY]
