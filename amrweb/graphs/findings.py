"""The checks' findings on a graph. They are kept, since an edit's preview, its index and its reply all need them."""

from dataclasses import dataclass
from functools import lru_cache

from amrcore.alignment import Alignment
from amrcore.check import Finding, check
from amrcore.formats import read_graph
from amrcore.graph import Graph
from amrcore.record import Record
from amrcore.scheme import Scheme
from amrcore.sentence import Sentence

_KEPT = 256  # a graph or two for each of a team
_MOST_CHARACTERS_KEPT = 10_000


@dataclass(frozen=True, eq=False)
class _Same:
    """A scheme as a key. A corpus's is the same object until it changes, and comparing two would take long."""

    scheme: Scheme

    def __hash__(self) -> int:
        return id(self.scheme)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.scheme is self.scheme


def graph_of(penman: str) -> Graph:
    """As `read_graph`."""
    return (_kept_graph if len(penman) <= _MOST_CHARACTERS_KEPT else read_graph)(penman)


def findings_of(penman: str, record: Record, scheme: Scheme) -> tuple[Finding, ...]:
    """Check a record whose graph is written as ``penman``, in that text's order."""
    find = _kept_findings if len(penman) <= _MOST_CHARACTERS_KEPT else _findings
    return find(penman, record.sentence, tuple(record.alignments), _Same(scheme))


def _findings(
    penman: str, sentence: Sentence | None, alignments: tuple[Alignment, ...], same: _Same
) -> tuple[Finding, ...]:
    return tuple(check(Record(graph_of(penman), sentence, alignments), scheme=same.scheme))


_kept_graph = lru_cache(maxsize=_KEPT)(read_graph)
_kept_findings = lru_cache(maxsize=_KEPT)(_findings)
