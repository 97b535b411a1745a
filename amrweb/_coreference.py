"""Suggested coreference, for the library, the command line and the workers."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from typing import TYPE_CHECKING

from amrcore.document import Link
from amrcore.record import Record

if TYPE_CHECKING:
    from parsing.neural import Linker


def suggest_links(records: Iterable[Record]) -> list[Link]:
    """Suggest which nodes of an English document are the same entity or the same event.

    Args:
        records: The document's sentences in order, from any parser or person, in AMR or UMR. Only aligned nodes
            are linked. A ``speaker`` in their metadata keeps one speaker's "I" from another's.

    >>> import amrweb
    >>> records = amrweb.parse(["Maria bought a house.", "She loves it."])
    >>> [[records[end.sentence].graph[end.node].label for end in link.nodes] for link in suggest_links(records)]
    [['person', 'she'], ['house', 'it']]
    """
    return _linker().links(list(records))


@cache
def _linker() -> Linker:
    from parsing.neural import Linker

    return Linker()
