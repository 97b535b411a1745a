"""Finding where a record has what a change replaced, on like words."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice

from amrcore.edit.changes._values import Change, Kind, Place, is_argument
from amrcore.edit.changes._words import Words
from amrcore.graph import Edge
from amrcore.record import Record

_SLACK = 2  # more words than the correction had between two of its own
_WINDOW = 3
_NUMBERED = re.compile(r":(op|snt)\d+")  # their numbers follow from the rest of the sentence
_MOST_TRIED = 50  # ways to place the words: one that is repeated often has very many


def find_places(change: Change, record: Record) -> list[Place]:
    r"""Find where a record seems to have the mistake that a change mended.

    A change to nodes fits where the same lemmas have the same old nodes. One to an entity's type fits the same name
    under any other type. A new role fits the same head with a dependent that is marked alike, or, unless it is a
    numbered argument, the same dependent under any head.

    Args:
        change: One of `describe_changes`.
        record: A graph with its sentence and alignments, in the change's language.

    Returns:
        Places that share no changed node, the most alike first.

    Example:
        >>> from amrcore.edit import set_label
        >>> from amrcore.edit.changes import describe_changes
        >>> from amrcore.formats import read
        >>> old, other = read("# ::tok Run\n(r / run-01~e.0)\n\n# ::tok It ran\n(x / run-01~e.1)")
        >>> (change,) = describe_changes(old, set_label(old, "r", "run-02").record)
        >>> [place.nodes for place in find_places(change, other)]
        [{'r': 'x'}]
    """
    words = Words(record, change.source.language)
    found = _role_places(change, words) if change.kind == Kind.ROLE else _node_places(change, words)
    places = []
    taken: set[str] = set()
    for nodes, tokens in found:
        own = {node for key, node in nodes.items() if _is_touched(change, key)} or set(nodes.values())
        if not own & taken and not _is_made(change, words, nodes):
            taken |= own
            places.append(Place(nodes, tokens, _likeness(change, words, tokens)))
    return sorted(places, key=lambda place: -place.likeness)


_Found = Iterator[tuple[dict[str, str], dict[int, int]]]


def _is_touched(change: Change, key: str) -> bool:
    if change.kind == Kind.ROLE:
        return key != change.old_edges[0].source
    return change.parts[key].before != change.parts[key].after


def _node_places(change: Change, words: Words) -> _Found:
    keys = [key for key, part in change.parts.items() if part.before is not None]
    keys.sort(key=lambda key: not change.parts[key].old_words)
    for located in islice(_occurrences(change, words, ()), _MOST_TRIED if change.tokens else 0):
        tokens = dict(zip(change.tokens, located, strict=True))
        nodes = next(_bindings(change, words, tokens, keys, {}), None)
        if nodes and _has_room(change, words, nodes, tokens) and _has_cue(change, words, located[0]):
            yield nodes, tokens


def _occurrences(change: Change, words: Words, found: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    """The change's lemmas in their order, and not much further apart."""
    done = len(found)
    if done == len(change.tokens):
        yield found
        return
    within = range(len(words.lemmas))
    if found:
        within = within[found[-1] + 1 : found[-1] + change.tokens[done] - change.tokens[done - 1] + _SLACK + 1]
    wanted = change.lemmas[done]
    for token in within:
        if words.lemmas[token] == wanted:
            yield from _occurrences(change, words, (*found, token))


def _bindings(
    change: Change, words: Words, tokens: Mapping[int, int], keys: Sequence[str], bound: dict[str, str]
) -> Iterator[dict[str, str]]:
    if len(bound) == len(keys):
        yield bound
        return
    key = keys[len(bound)]
    for node in words.graph.nodes:
        if node.id not in bound.values() and _fits(change, key, words, node.id, tokens):
            more = bound | {key: node.id}
            if all(
                _has_edge(words, edge, more) for edge in change.old_edges if {edge.source, edge.target} <= set(more)
            ):
                yield from _bindings(change, words, tokens, keys, more)


def _fits(change: Change, key: str, words: Words, node: str, tokens: Mapping[int, int]) -> bool:
    part, label = change.parts[key], words.graph[node].label
    if part.constant != words.graph[node].constant:
        return False
    wanted = {tokens[token] for token in part.old_words if token in tokens}
    if change.kind == Kind.ENTITY_TYPE and part.before != part.after:
        return words.is_entity(node) and label != part.after and set(words.content(words.tokens(node))) == wanted
    return label == part.before and (not wanted or bool(wanted & words.tokens(node)))


def _has_edge(words: Words, edge: Edge, nodes: Mapping[str, str]) -> bool:
    return Edge(nodes[edge.source], edge.role, nodes[edge.target]) in words.graph.outgoing(nodes[edge.source])


def _has_room(change: Change, words: Words, nodes: Mapping[str, str], tokens: Mapping[int, int]) -> bool:
    """Whether the words that had no node in the correction have none here, and an old top is the top."""
    if change.kind == Kind.TOP:
        return nodes[next(iter(change.heirs))] == words.graph.top
    return not any(here in words.aligned for there, here in tokens.items() if there not in change.source.aligned)


def _has_cue(change: Change, words: Words, first: int) -> bool:
    """A node with no words, such as an imperative's *you*, comes or goes only after the same word."""
    changed = [part for part in change.parts.values() if part.before != part.after]
    if not changed or any(part.old_words or part.new_words for part in changed):
        return True
    source, start = change.source, change.tokens[0]
    negations = source.language.negations
    if change.kind == Kind.POLARITY and negations and not negations.intersection(source.lower):
        return True  # the word itself is negative
    return source.lemmas[max(start - 1, 0) : start] == words.lemmas[max(first - 1, 0) : first]


def _is_made(change: Change, words: Words, nodes: Mapping[str, str]) -> bool:
    """Whether the record has one of the new edges already, or another node in a numbered role that would be filled."""
    graph = words.graph
    leaving = {(nodes[edge.source], edge.role) for edge in change.old_edges if edge not in change.new_edges}
    leaving |= {(nodes[move.old_part], move.old_role) for move in change.moves}
    for edge in change.new_edges:
        if edge in change.old_edges or edge.source not in nodes or (nodes[edge.source], edge.role) in leaving:
            continue
        filled = [graph[each.target].label for each in graph.outgoing(nodes[edge.source]) if each.role == edge.role]
        if (filled and is_argument(edge.role)) or change.parts[edge.target].after in filled:
            return True
    return False


def _role_places(change: Change, words: Words) -> _Found:
    source, head = change.source, change.old_edges[0].source
    roles = [edge.role for edge in (*change.old_edges, *change.new_edges) if edge.source == head]
    if all(_NUMBERED.fullmatch(role) for role in roles):
        return
    for node in (each for each in words.graph.nodes if not each.constant):
        same_head = node.label == change.parts[head].before
        if not same_head and any(map(is_argument, roles)):
            continue
        nodes = {head: node.id}
        for edge in change.old_edges:
            for target in (each.target for each in words.graph.outgoing(node.id) if each.role == edge.role):
                other, dependent = words.graph[target], change.parts[edge.target]
                same = other.label == dependent.before and words.phrase(target) == source.phrase(edge.target)
                marked_alike = words.marker(node.id, target) == source.marker(head, edge.target)
                # With no function word to go by, one role that changed says little about other dependents.
                telling = (
                    bool(source.marker(head, edge.target)[0]) or len(change.old_edges) > 1 or is_argument(edge.role)
                )
                if other.constant == dependent.constant and marked_alike and (same or (same_head and telling)):
                    nodes[edge.target] = target
        if len(set(nodes.values())) == len(change.parts):
            ends = (
                (source.content(source.tokens(key)), words.content(words.tokens(own))) for key, own in nodes.items()
            )
            yield nodes, {there: here for theirs, own in ends for there, here in zip(theirs, own, strict=False)}


def _likeness(change: Change, words: Words, tokens: Mapping[int, int]) -> float:
    """The Dice coefficient of the lemmas at and around the two places."""

    def around(lemmas: Sequence[str], places: Iterable[int]) -> set[str]:
        return {lemma for at in places for lemma in lemmas[max(at - _WINDOW, 0) : at + _WINDOW + 1]}

    there, here = around(change.source.lemmas, tokens), around(words.lemmas, tokens.values())
    return 2 * len(there & here) / (len(there) + len(here) or 1)
