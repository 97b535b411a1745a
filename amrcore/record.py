"""A record: one entry of an AMR file, one training example, or one parse."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from html import escape
from typing import TYPE_CHECKING, Any

from amrcore.alignment import CONCEPT, Alignment
from amrcore.errors import InputError
from amrcore.graph import Edge, Graph
from amrcore.graph_kind import GraphKind
from amrcore.sentence import Sentence

if TYPE_CHECKING:
    import networkx

__all__ = ["Confidence", "Record"]


@dataclass(frozen=True)
class Confidence:
    """An engine's probability, from 0 to 1, for each node (by id) and each edge of its parse."""

    nodes: Mapping[str, float]
    edges: Mapping[Edge, float]


@dataclass(frozen=True)
class Record:
    """A graph with what is known about it. It prints as PENMAN, with its sentence and alignments as comments.

    Args:
        graph: Its ``nodes``, ``edges`` and ``top``.
        sentence: Its ``text`` and ``tokens``.
        alignments: Token indexes joined to node ids or to edges.
        metadata: A file's ``::key value`` pairs in order, but for ``snt``, ``tok`` and ``alignments``.
        confidence: A parser's probability for each of the ``nodes`` and ``edges``.
        line: Where the record began in its file.

    >>> record = Record.from_dict({"id": "7", "text": "Owls hunt.", "penman": "(h / hunt-01 :ARG0 (o / owl))"})
    >>> print(record)
    # ::id 7
    # ::snt Owls hunt.
    # ::tok Owls hunt .
    (h / hunt-01
        :ARG0 (o / owl))
    >>> Record.from_networkx(record.to_networkx()) == record
    True
    """

    graph: Graph
    sentence: Sentence | None = None
    alignments: tuple[Alignment, ...] = ()
    metadata: Mapping[str, str] = field(default_factory=dict)
    confidence: Confidence | None = field(default=None, compare=False)
    line: int | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        for alignment in self.alignments:
            self._check_fits(alignment)

    def __str__(self) -> str:
        from amrcore.formats import write

        return "".join(write([self])).rstrip()

    def to_dict(self) -> dict[str, Any]:
        """Give what a line of ``--to jsonl`` holds, ready for `json.dumps`. Confidences have four decimals."""
        from amrcore.formats import record_to_json

        return record_to_json(self)

    @staticmethod
    def from_dict(fields: Mapping[str, Any]) -> Record:
        """Undo `to_dict`.

        Args:
            fields: The graph is ``penman``, or without that ``nodes`` and ``edges``. Any other key may be left out.
        """
        from amrcore.formats import record_from_json

        return record_from_json(fields)

    def to_networkx(self) -> networkx.MultiDiGraph:
        """Give a graph whose nodes and edges have the attributes of `to_dict`, and nodes their ``tokens`` too.

        The other keys are in its ``graph``.
        """
        from amrcore.formats import to_networkx

        return to_networkx(self)

    @staticmethod
    def from_networkx(graph: networkx.DiGraph) -> Record:
        """Undo `to_networkx`.

        Args:
            graph: Each node needs a ``label``, and ``constant=True`` if it is one. Each edge needs a ``role``.
                Without a ``top`` in its ``graph``, the first node that no edge leads to is the top.
        """
        from amrcore.formats import from_networkx

        return from_networkx(graph)

    @property
    def id(self) -> str | None:
        """The ``::id``, if there is one."""
        return self.metadata.get("id")

    @property
    def kind(self) -> GraphKind:
        """The kind of its graph."""
        return self.graph.kind

    @property
    def concept_spans(self) -> tuple[Alignment, ...]:
        """The alignments of tokens to nodes."""
        return tuple(alignment for alignment in self.alignments if alignment.kind == CONCEPT)

    @property
    def is_fully_aligned(self) -> bool:
        """Whether every node is in a concept span. A ``:wiki`` link need not be."""
        covered = {node_id for span in self.concept_spans for node_id in span.nodes}
        covered.update(edge.target for edge in self.graph.edges if edge.role == ":wiki")
        return len(covered) == len(self.graph.nodes)

    def require_sentence(self) -> Sentence:
        """Give the sentence, or raise an error that names this record."""
        if self.sentence is None:
            raise self.error("The record has no sentence: add a '# ::snt' line above its graph")
        return self.sentence

    @property
    def failure(self) -> InputError | None:
        """Why it has no graph, if it only holds the place of one that could not be read or made."""
        is_placeholder = "error" in self.metadata and [node.label for node in self.graph.nodes] == ["amr-empty"]
        return self.error(f"The record has no graph: {self.metadata['error']}") if is_placeholder else None

    def error(self, message: str) -> InputError:
        """Make an error that points at this record."""
        return InputError(message, line=self.line, record=self.id)

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        from amrcore.draw import draw_record

        caption = f"<p>{escape(self.sentence.text)}</p>" if self.sentence else ""
        return caption + draw_record(self)

    def _check_fits(self, alignment: Alignment) -> None:
        # A graph with inline marks and no sentence is still worth scoring and converting.
        count = len(self.sentence.tokens) if self.sentence else alignment.end
        for index in (alignment.start, alignment.end - 1):
            if not 0 <= index < count:
                raise self.error(f"An alignment names token {index}, but the sentence has {count} tokens")
        for node_id in alignment.nodes:
            if node_id not in self.graph:
                raise self.error(f"An alignment names node {node_id}, which is not in the graph")
        for edge in alignment.edges:
            if edge.source not in self.graph or edge not in self.graph.outgoing(edge.source):
                raise self.error(
                    f"An alignment names edge {edge.source} {edge.role} {edge.target}, which is not in the graph"
                )
