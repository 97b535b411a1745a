"""What a format could not hold, found by reading back what was written."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from amrcore.alignment import CONCEPT, REENTRANCY, RELATION, Alignment
from amrcore.errors import InputError
from amrcore.formats._printing import write_graph
from amrcore.graph import Graph
from amrcore.layout import walk
from amrcore.record import Record

_MOST_EXAMPLES = 3
_KIND_NAMES = {CONCEPT: "concept spans", RELATION: "edge alignments", REENTRANCY: "re-entrancy alignments"}
_DETAILS = {
    "by_person": "which alignments a person made is not kept",
    "subtype": "the subtypes of its alignments are not kept",
}


@dataclass(frozen=True)
class Loss:
    """Something left out of, or changed in, the record written at ``position``, counted from 1.

    Losses of one kind have the same ``message``, so a report can count them.
    """

    position: int
    record: str | None
    message: str

    def __str__(self) -> str:
        return f"record {self.record or self.position}: {self.message}"


OnLoss = Callable[[Loss], None]


class LossReport:
    """Counts losses by message, and keeps the first few of each. Its `add` is an ``on_loss``."""

    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        self.examples: dict[str, list[Loss]] = {}

    def add(self, loss: Loss) -> None:
        """Count one loss."""
        self.counts[loss.message] += 1
        if self.counts[loss.message] <= _MOST_EXAMPLES:
            self.examples.setdefault(loss.message, []).append(loss)


def describe_losses(record: Record, read_back: Record | InputError, *, keeps_layout: bool) -> Iterator[str]:
    """Yield a message for each kind of difference."""
    if isinstance(read_back, InputError):
        yield f"it will not load again: {read_back.message}"
        return
    if _content(record.graph, keeps_layout) != _content(read_back.graph, keeps_layout):
        yield "the quotation marks of its constants are not kept"
    if not keeps_layout:
        if _variables(record.graph) != _variables(read_back.graph):
            yield "the names of its variables are not kept"
        if _shape(record.graph) != _shape(read_back.graph):
            yield "its layout is not kept: constants come first, and a node is declared where it is first used"
    if record.sentence is not None and record.sentence != read_back.sentence:
        same_text = read_back.sentence is not None and read_back.sentence.text == record.sentence.text
        yield "its tokens are not kept exactly" if same_text else "its sentence's white space is not kept"
    if any(read_back.metadata.get(key) != value for key, value in record.metadata.items()):
        yield "some of its metadata is not kept"
    kept = {_link(found) for found in read_back.alignments}
    for kind, name in _KIND_NAMES.items():
        if any(found.kind == kind and _link(found) not in kept for found in record.alignments):
            some = any(found.kind == kind for found in read_back.alignments)
            yield f"some of its {name} are merged, cut or left out" if some else f"its {name} are not kept"
    for detail, message in _DETAILS.items():
        details = {(_link(found), getattr(found, detail)) for found in read_back.alignments}
        if any(_link(old) in kept and (_link(old), getattr(old, detail)) not in details for old in record.alignments):
            yield message


def _link(alignment: Alignment) -> object:
    return alignment.kind, alignment.tokens, alignment.nodes, frozenset(alignment.edges)


def _content(graph: Graph, keeps_layout: bool) -> object:
    return write_graph(graph) if keeps_layout else Counter(node.label for node in graph.nodes)


def _variables(graph: Graph) -> set[tuple[str, str]]:
    return {(node.id, node.label) for node in graph.nodes if not node.constant}


def _shape(graph: Graph) -> list[tuple[str, bool]]:
    return [(branch.role, branch.declares) for branch in walk(graph)]
