"""Between our alignments and the poorer shapes that files give them: tokens for each node, and unbroken spans."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from amrcore.alignment import CONCEPT, Alignment
from amrcore.errors import InputError
from amrcore.graph import Edge
from amrcore.record import Record

_MAX_SPAN = 1000
_MAX_LINKS = 100_000

Link = tuple[str, str | Edge, Iterable[int]]
"""An alignment's kind, one node or edge, and some of its tokens."""


def group_links(links: Iterable[Link]) -> list[Alignment]:
    """Make one alignment of all the nodes, or all the edges, that have the very same tokens."""
    tokens_of: dict[tuple[str, str | Edge], set[int]] = {}
    count = 0
    for kind, target, listed in links:
        tokens = set(listed)
        check_link_count(count := count + len(tokens))
        tokens_of.setdefault((kind, target), set()).update(tokens)
    groups: dict[tuple[tuple[int, ...], str], list[str | Edge]] = {}
    for (kind, target), tokens in tokens_of.items():
        groups.setdefault((tuple(sorted(tokens)), kind), []).append(target)
    return [
        Alignment(
            tokens,
            nodes=tuple(target for target in targets if isinstance(target, str)),
            edges=tuple(target for target in targets if isinstance(target, Edge)),
            kind=kind,
        )
        for (tokens, kind), targets in sorted(groups.items())
    ]


def check_link_count(count: int) -> None:
    """A span takes a few characters to write and much more to hold, so the size of a record does not bound them."""
    if count > _MAX_LINKS:
        raise InputError(f"The alignments have more than {_MAX_LINKS:,} links of a token to a node: split the record")


def node_tokens(alignments: Iterable[Alignment]) -> dict[str, list[int]]:
    """Give each aligned node's tokens."""
    tokens_of: dict[str, set[int]] = {}
    for alignment in alignments:
        if alignment.kind == CONCEPT:
            for node_id in alignment.nodes:
                tokens_of.setdefault(node_id, set()).update(alignment.tokens)
    return {node_id: sorted(tokens) for node_id, tokens in tokens_of.items()}


def span_tokens(start: int, end: int) -> range:
    """Give the tokens of a span whose end is excluded."""
    if not 0 < end - start <= _MAX_SPAN:
        raise InputError(f"The span {start}-{end} must cover 1 to {_MAX_SPAN:,} tokens; its end is not included")
    return range(start, end)


def unbroken_spans(record: Record) -> list[Alignment]:
    """Give the concept spans without gaps. A gap is filled if no other span has it; otherwise the span ends there."""
    claimed = {token for span in record.concept_spans for token in span.tokens}
    spans = []
    for span in record.concept_spans:
        own = set(span.tokens)
        stop = next((token for token in range(span.start, span.end) if token in claimed and token not in own), span.end)
        last = max(token for token in own if token < stop)
        spans.append(replace(span, tokens=tuple(range(span.start, last + 1))))
    return spans
