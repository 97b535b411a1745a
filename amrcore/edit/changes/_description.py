"""Two annotations of a sentence, told apart as changes that can each be made alone."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations, product
from typing import TypeVar

import networkx as nx

from amrcore.edit.changes._pairing import Pairing
from amrcore.edit.changes._values import Change, Kind, Move, Part, is_argument
from amrcore.edit.changes._words import ENGLISH, Language, Words
from amrcore.graph import Edge, invert_role
from amrcore.record import Record

_Item = TypeVar("_Item")
_NEGATION_REACH = 4  # tokens before the word that is negated


def describe_changes(before: Record, after: Record, language: Language = ENGLISH) -> list[Change]:
    r"""Tell what a correction did to a graph. Variables, layout and alignments alone make no change.

    Args:
        before: A graph with its sentence and alignments.
        after: Another annotation of the same text, which may cut its tokens differently.
        language: That of the sentence.

    Returns:
        The changes to nodes, then those to edges and to the top.

    Example:
        >>> from amrcore.edit import set_label
        >>> from amrcore.formats import read
        >>> (old,) = read("# ::tok Owls ran\n(r / run-01~e.1 :ARG0 (o / owl~e.0))")
        >>> (change,) = describe_changes(old, set_label(old, "r", "run-02").record)
        >>> change.kind.value, change.phrase, change.before, change.after
        ('concept', 'ran', 'run-01', 'run-02')
    """
    words = Words(before, language)
    return list(_Description(words, Pairing(words, Words(after, language))).changes())


class _Description:
    """Each edge that is lost or gained goes to the first change that explains it."""

    def __init__(self, words: Words, pairing: Pairing) -> None:
        self._words, self._pairing, self._parts = words, pairing, dict(pairing.parts)
        old, new = set(map(_meaning, pairing.old_edges)), set(map(_meaning, pairing.new_edges))
        self._lost = [edge for edge in pairing.old_edges if _meaning(edge) not in new]
        self._gained = [edge for edge in pairing.new_edges if _meaning(edge) not in old]
        self._has_new_top = pairing.old_top != pairing.new_top

    def changes(self) -> Iterator[Change]:
        changed = [key for key, part in self._parts.items() if part.before != part.after]
        for group in _clusters(changed, self._belong_together):
            yield self._of_nodes(group)
        yield from self._of_roles()
        for edges in _clusters([*self._lost, *self._gained], self._are_one_move):
            yield self._of_edges(Kind.ATTACHMENT, edges)
        if self._has_new_top:
            old, new = self._pairing.old_top, self._pairing.new_top
            if self._is_kept(old) and self._is_kept(new):
                yield Change(Kind.TOP, self._words, {key: self._as_it_was(key) for key in (old, new)}, heirs={old: new})

    def _is_kept(self, key: str) -> bool:
        return self._parts[key].before is not None and self._parts[key].after is not None

    def _as_it_was(self, key: str) -> Part:
        """A part that only gives a change its place. Its own label may be another change's."""
        part = self._parts[key]
        return replace(part, after=part.before, new_words=part.old_words)

    def _share_words(self, one: str, other: str) -> bool:
        first, second = self._parts[one], self._parts[other]
        return bool((first.old_words | first.new_words) & (second.old_words | second.new_words))

    def _belong_together(self, one: str, other: str) -> bool:
        if self._share_words(one, other):
            return True
        if self._is_kept(one) and self._is_kept(other):
            return False
        if self._is_kept(one) or self._is_kept(other):
            return self._are_joined(one, other)
        return self._are_joined(one, other) or self._succeeds(one, other)

    def _are_joined(self, one: str, other: str) -> bool:
        """Whether an edge between two nodes comes or goes."""
        return any({edge.source, edge.target} == {one, other} for edge in (*self._lost, *self._gained))

    def _succeeds(self, one: str, other: str) -> bool:
        """Whether one of two nodes takes the other's place."""
        return self._takes_over(one, other) or self._takes_over(other, one)

    def _takes_over(self, old: str, new: str) -> bool:
        if (old, new) == (self._pairing.old_top, self._pairing.new_top):
            return True
        parents = {(edge.source, edge.role) for edge in self._lost if edge.target == old}
        return any((edge.source, edge.role) in parents for edge in self._gained if edge.target == new)

    def _of_nodes(self, group: Sequence[str]) -> Change:
        coming_or_going = [key for key in group if not self._is_kept(key)]
        others = [key for key, part in self._parts.items() if key not in group and self._is_kept(key)]
        core = [*group, *(key for key in others if any(self._is_inside(key, each) for each in coming_or_going))]
        heirs = {
            old: new
            for old in core
            for new in core
            if old != new and self._takes_over(old, new) and not (self._is_kept(old) and self._is_kept(new))
        }
        if heirs.get(self._pairing.old_top) == self._pairing.new_top:
            self._has_new_top = False
        moved = self._moved_edges(core, group)
        hosts = self._hosts(core, group, [edge for pair in moved for edge in pair])
        moves = []
        for (lost, gained), move in moved.items():
            if not {lost.source, lost.target}.intersection(hosts):
                moves.append(move)
                self._lost.remove(lost)
                self._gained.remove(gained)
        parts = {key: self._parts[key] if key in group else self._as_it_was(key) for key in (*core, *hosts)}
        old_edges, new_edges = self._take_edges(parts, group)
        self._lost = [edge for edge in self._lost if not {edge.source, edge.target} & set(coming_or_going)]
        kind = self._kind(group, (*old_edges, *new_edges))
        if kind == Kind.POLARITY:
            parts |= {key: self._with_negation(key, parts) for key in group}
        return Change(kind, self._words, parts, old_edges, new_edges, tuple(moves), heirs)

    def _is_inside(self, kept: str, changed: str) -> bool:
        """Whether a node that stays is of one fragment with one that comes or goes."""
        return self._are_joined(kept, changed) and (self._share_words(kept, changed) or self._succeeds(kept, changed))

    def _moved_edges(self, core: Collection[str], group: Collection[str]) -> dict[tuple[Edge, Edge], Move]:
        """Pair the edges that an outer node lost and gained. A new frame's roles thus go with the frame."""
        moved: dict[tuple[Edge, Edge], Move] = {}
        for lost, gained in product(self._lost, self._gained):
            old, new = _port(lost, core), _port(gained, core)
            if not (old and new and old[2] == new[2]) or any(lost in pair or gained in pair for pair in moved):
                continue
            is_own_argument = is_argument(old[1]) or is_argument(new[1])
            if (old[0] in group or new[0] in group) and (old[0] != new[0] or is_own_argument):
                moved[lost, gained] = Move(old[0], old[1], new[0], new[1])
        return moved

    def _hosts(self, core: Collection[str], group: Sequence[str], moved: Collection[Edge]) -> list[str]:
        """The outer nodes without which the change could not be placed."""
        # That a word has no node in one place says nothing of others: *it* in *it rains*.
        is_deletion = all(self._parts[key].after is None for key in core)
        stands_alone = not is_deletion and any(self._parts[key].old_words for key in core)
        gained = (_port(edge, core) for edge in self._gained if edge not in moved)
        hosts = [port[2] for port in gained if port and self._parts[port[0]].before is None]
        for edge in self._pairing.old_edges:
            port = _port(edge, core)
            if port and port[0] in group:
                holds_constant = self._parts[port[0]].constant and edge not in moved
                hosts += [port[2]] if holds_constant or not (stands_alone or hosts) else []
        return [key for key in dict.fromkeys(hosts) if self._parts[key].before is not None]

    def _take_edges(self, parts: Collection[str], group: Collection[str]) -> tuple[tuple[Edge, ...], tuple[Edge, ...]]:
        """The edges among some parts that touch a changed one, before and after."""

        def inner(edges: Iterable[Edge]) -> tuple[Edge, ...]:
            among = (edge for edge in edges if edge.source in parts and edge.target in parts)
            return tuple(edge for edge in among if edge.source in group or edge.target in group)

        old = inner(self._pairing.old_edges)
        new = (*(edge for edge in old if edge not in self._lost), *inner(self._gained))
        self._lost = [edge for edge in self._lost if edge not in old]
        self._gained = [edge for edge in self._gained if edge not in new]
        return old, tuple(edge for edge in new if self._parts[edge.source].after and self._parts[edge.target].after)

    def _kind(self, group: Sequence[str], edges: Sequence[Edge]) -> Kind:
        if all(self._parts[key].constant for key in group):
            return Kind.POLARITY if all(edge.role == ":polarity" for edge in edges) else Kind.ATTRIBUTE
        if len(group) > 1 or not self._is_kept(group[0]):
            return Kind.FRAGMENT
        return Kind.ENTITY_TYPE if self._words.is_entity(group[0]) else Kind.CONCEPT

    def _with_negation(self, key: str, parts: Mapping[str, Part]) -> Part:
        """Tie a new negation that was left unaligned to its word, or it would fit every use of the concept."""
        part = parts[key]
        if part.before is not None or part.new_words:
            return part
        first = min((token for each in parts.values() for token in each.old_words), default=0)
        nearby = range(first - 1, max(first - _NEGATION_REACH, 0) - 1, -1)
        found = [token for token in nearby if self._words.lower[token] in self._words.language.negations]
        return replace(part, new_words=frozenset(found[:1]))

    def _of_roles(self) -> Iterator[Change]:
        pairs = []
        for lost in list(self._lost):
            ends = {lost.source, lost.target}
            if gained := next((edge for edge in self._gained if {edge.source, edge.target} == ends), None):
                pairs.append((lost, gained))
                self._lost.remove(lost)
                self._gained.remove(gained)

        def is_swap(one: tuple[Edge, Edge], other: tuple[Edge, Edge]) -> bool:
            return one[0].source == other[0].source and (one[0].role == other[1].role or one[1].role == other[0].role)

        for group in _clusters(pairs, is_swap):
            yield self._of_edges(Kind.ROLE, [edge for pair in group for edge in pair])

    def _are_one_move(self, one: Edge, other: Edge) -> bool:
        if (one in self._lost) == (other in self._lost):
            return False
        children = [edge.source if edge.inverted else edge.target for edge in (one, other)]
        return children[0] == children[1] or (one.source, one.role) == (other.source, other.role)

    def _of_edges(self, kind: Kind, edges: Sequence[Edge]) -> Change:
        parts = {key: self._as_it_was(key) for edge in edges for key in (edge.source, edge.target)}
        old = tuple(edge for edge in edges if edge in self._pairing.old_edges)
        return Change(kind, self._words, parts, old, tuple(edge for edge in edges if edge not in old))


def _meaning(edge: Edge) -> Edge:
    """``:domain`` is ``:mod`` from the other end."""
    return Edge(edge.target, ":mod", edge.source) if edge.role == ":domain" else edge


def _port(edge: Edge, inside: Collection[str]) -> tuple[str, str, str] | None:
    """For an edge with one end inside: that end, the role as read from it, and the other end."""
    if (edge.source in inside) == (edge.target in inside):
        return None
    if edge.source in inside:
        return edge.source, edge.role, edge.target
    return edge.target, invert_role(edge.role), edge.source


def _clusters(items: Sequence[_Item], are_linked: Callable[[_Item, _Item], bool]) -> list[list[_Item]]:
    """The connected components, in the order of the items."""
    links = nx.Graph()
    links.add_nodes_from(range(len(items)))
    links.add_edges_from(pair for pair in combinations(range(len(items)), 2) if are_linked(*(items[i] for i in pair)))
    return [[items[index] for index in sorted(component)] for component in nx.connected_components(links)]
