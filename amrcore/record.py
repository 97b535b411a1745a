"""A record: one entry of an AMR file, one training example, or one parse."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from html import escape

from amrcore.alignment import CONCEPT, Alignment
from amrcore.errors import InputError
from amrcore.graph import Edge, Graph
from amrcore.graph_kind import GraphKind
from amrcore.sentence import Sentence


@dataclass(frozen=True)
class Confidence:
    """An engine's probability, from 0 to 1, for each node (by id) and each edge of its parse."""

    nodes: Mapping[str, float]
    edges: Mapping[Edge, float]


@dataclass(frozen=True)
class Record:
    """A graph with what is known about it.

    ``metadata`` holds a file's ``::key value`` pairs in order, except those that the other fields
    stand for (``snt``, ``tok``, ``alignments``). ``line`` is where the record began in its file.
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
