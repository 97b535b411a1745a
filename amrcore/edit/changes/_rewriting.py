"""Making a change at a place."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from amrcore.edit._draft import Draft
from amrcore.edit.changes._values import Change, Kind, Place, is_argument
from amrcore.errors import InputError
from amrcore.graph import Edge, invert_role
from amrcore.record import Record


def apply_change(change: Change, record: Record, place: Place) -> Record:
    r"""Make a change in a record. What it sets counts as a person's, and all else keeps its alignments and marks.

    Args:
        change: One of `describe_changes`.
        record: The record to change.
        place: One that `find_places` gave for this change and record.

    Raises:
        InputError: If a node that the change does not know of would be cut off, or an argument be given twice.

    Example:
        >>> from amrcore.edit import set_label
        >>> from amrcore.edit.changes import describe_changes
        >>> from amrcore.formats import read
        >>> (old,) = read("# ::tok Run\n(r / run-01~e.0)")
        >>> (change,) = describe_changes(old, set_label(old, "r", "run-02").record)
        >>> apply_change(change, old, change.place).graph["r"].label
        'run-02'
    """
    draft, nodes = Draft(record), dict(place.nodes)
    for key, part in change.parts.items():
        if part.after is not None and part.before is None:
            nodes[key] = draft.new_node(part.after, constant=part.constant)
        elif part.after is not None and part.after != part.before:
            draft.relabel(nodes[key], part.after)
    gone = {nodes[key] for key, part in change.parts.items() if part.after is None}
    heirs = {nodes[old]: nodes[new] for old, new in change.heirs.items()}
    draft.top = heirs.get(draft.top, draft.top)
    if change.kind != Kind.TOP:
        _rewire(draft, change, nodes, heirs, gone)
    draft.edges = [edge for edge in draft.edges if not {edge.source, edge.target} & gone]
    draft.nodes = {key: node for key, node in draft.nodes.items() if key not in gone}
    if draft.top in gone or draft.joined_to_top() != set(draft.nodes):
        raise InputError("The change would cut off a part of this graph")
    if _repeats(draft.edges) > _repeats(list(record.graph.edges)):
        raise InputError("The change would give a frame the same argument twice")
    _realign(draft, change, nodes, place.tokens)
    return draft.finish().record


def _rewire(draft: Draft, change: Change, nodes: Mapping[str, str], heirs: Mapping[str, str], gone: set[str]) -> None:
    def here(edge: Edge) -> Edge:
        return replace(edge, source=nodes[edge.source], target=nodes[edge.target])

    outer = [edge for edge in draft.edges if (edge.source in nodes.values()) != (edge.target in nodes.values())]
    swaps: dict[Edge, Edge | None] = {edge: _moved(draft, edge, change, nodes, heirs, gone) for edge in outer}
    gained = [here(edge) for edge in change.new_edges if edge not in change.old_edges]
    for lost in (draft.edge(here(edge)) for edge in change.old_edges if edge not in change.new_edges):
        same_ends = next((edge for edge in gained if {edge.source, edge.target} == {lost.source, lost.target}), None)
        if same_ends:
            gained.remove(same_ends)
            swaps[lost] = _laid_out_as(lost, same_ends)
        else:
            swaps[lost] = None
    # All at once, since two roles may trade places.
    edges = [new for edge in draft.edges if (new := swaps.get(edge, edge))]
    draft.edges = list(dict.fromkeys([*edges, *gained]))
    draft.by_person.update(gained)
    for old, new in swaps.items():
        if new and new != old:
            draft.by_person.add(new)
            draft.pass_words(old, new)


def _moved(
    draft: Draft, edge: Edge, change: Change, nodes: Mapping[str, str], heirs: Mapping[str, str], gone: set[str]
) -> Edge:
    """What becomes of an edge between a part and the rest of the graph."""
    points_out = edge.source in nodes.values()
    part, outer = (edge.source, edge.target) if points_out else (edge.target, edge.source)
    role = edge.role if points_out else invert_role(edge.role)
    if move := next((each for each in change.moves if (nodes[each.old_part], each.old_role) == (part, role)), None):
        part, role = nodes[move.new_part], move.new_role
    elif part in heirs and (part in gone or not points_out):
        part = heirs[part]
    else:
        return edge
    if draft.nodes[part].constant:
        if role == edge.role or not role.endswith("-of"):
            raise InputError("The change would hang a node on a constant")
        return Edge(outer, invert_role(role), part, declares=True)
    new = draft.written_edge(part, role, outer)
    parent = edge.target if edge.inverted else edge.source
    return replace(new, inverted=(new.target == outer) == (parent == outer), declares=edge.declares)


def _laid_out_as(old: Edge, new: Edge) -> Edge:
    """An edge between the same nodes, written under the same one."""
    return replace(new, inverted=old.inverted == (new.source == old.source), declares=old.declares)


def _repeats(edges: list[Edge]) -> int:
    arguments = [(edge.source, edge.role) for edge in edges if is_argument(edge.role)]
    return len(arguments) - len(set(arguments))


def _realign(draft: Draft, change: Change, nodes: Mapping[str, str], tokens: Mapping[int, int]) -> None:
    """Give the nodes that came, or whose words changed, their words. Others on those words stay in the span."""
    spans: dict[frozenset[int], list[str]] = {}
    for key, part in change.parts.items():
        if part.after is not None and part.new_words and part.new_words != part.old_words:
            spans.setdefault(part.new_words, []).append(nodes[key])
    for words, members in spans.items():
        own = sorted(tokens[token] for token in words if token in tokens)
        if not own:
            continue
        if max(words) - min(words) + 1 == len(words):
            taken = {token for span in draft.alignments if set(span.nodes) & set(draft.nodes) for token in span.tokens}
            own = [token for token in range(own[0], own[-1] + 1) if token in own or token not in taken]
        staying = [node for span in draft.alignments if set(span.tokens) <= set(own) for node in span.nodes]
        draft.align([*members, *(node for node in staying if node in draft.nodes)], own)
