"""The last step of every aligner: nodes that are still unaligned join a span near them in the graph."""

from __future__ import annotations

from amrcore.align._draft import Draft, Span
from amrcore.align._fragments import bound_hosts, likely_hosts
from amrcore.align._spelling import is_content_word

_FULL_SPAN = 4


def has_room(draft: Draft, span: Span | None) -> bool:
    """Tell whether one more node may join a span. A name or a date counts as one node, whatever its parts."""
    if span is None or span.locked:
        return False
    return sum(node not in draft.constants and draft.label[node] != "name" for node in span.nodes) < _FULL_SPAN


def complete(draft: Draft) -> None:
    """Align every node that is left."""
    while left := list(draft.unaligned()):
        if not (_join_neighbours(draft, left, choices=1) or _join_neighbours(draft, left, choices=None)):
            _join_nearest(draft, next((node for node in left if not bound_hosts(draft, node)), left[0]))


def _join_neighbours(draft: Draft, left: list[str], choices: int | None) -> bool:
    """Work from the leaves up. With one choice, a node waits for the neighbour that it most depends on."""
    joined = False
    for node in reversed(left):
        hosts = bound_hosts(draft, node)
        if not hosts or all(host in draft.span_of and draft.span_of[host].locked for host in hosts):
            hosts = [host for host in likely_hosts(draft, node)[:choices] if has_room(draft, draft.span_of.get(host))]
        elif choices is None and draft.children(node, ":name"):
            hosts += [host for host in likely_hosts(draft, node) if has_room(draft, draft.span_of.get(host))]
        joined |= draft.join(node, hosts)
    return joined


def _join_nearest(draft: Draft, node: str) -> None:
    """For a node whose neighbours are all unaligned, crowded or a person's."""
    reached = [node]
    seen = {node}
    for member in reached:
        fresh = [other for other in dict.fromkeys(draft.neighbours[member]) if other not in seen]
        seen.update(fresh)
        reached += fresh
    spans = [draft.span_of[member] for member in reached if member in draft.span_of]
    if joinable := [span for span in spans if not span.locked]:
        draft.add(next((span for span in joinable[:_FULL_SPAN] if has_room(draft, span)), joinable[0]), [node])
        return

    def rank(index: int) -> tuple[bool, bool, bool, int]:
        unavailable = not draft.free[index]
        gap = spans[0].gap(index, index + 1) if spans else 0
        return unavailable, unavailable and index not in draft.markup, not is_content_word(draft.words[index]), gap

    index = min(range(len(draft.words)), key=rank)
    draft.open(index, index + 1, [node])
