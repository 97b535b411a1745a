"""The classifiers' features (Damonte et al. 2017, Tables 3 and 4, and the end of section 4.2).

Each classifier has the paper's features first, and then ours: concepts, prepositions, and paths in the dependency
tree. Those make up for a corpus far smaller than the paper's, and for Universal Dependencies, in which a preposition
is not on the path between the words that it relates.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from parsing._common.fragments import Fragment
from parsing.eager._moods import without_mood
from parsing.eager._network import Kind
from parsing.eager._tokens import Token
from parsing.eager._transitions import ROOT, Action, Configuration

WORD, TAG, ENTITY, DEPENDENCY = Kind("word", 50), Kind("tag", 12), Kind("entity", 6), Kind("dependency", 8)
COUNT, CONCEPT, LABEL, PATH = Kind("count", 6), Kind("concept", 32), Kind("label", 12), Kind("path", 24)
MARKER, RELATION = Kind("marker", 16), Kind("relation", 16)
KINDS = (WORD, TAG, ENTITY, DEPENDENCY, COUNT, CONCEPT, LABEL, PATH, MARKER, RELATION)

ABSENT = ""
_NOWHERE = -2
_MOST = 5
_PATH_STEPS = 3


class Template(NamedTuple):
    """The kinds of a classifier's features."""

    papers: tuple[Kind, ...]
    ours: tuple[Kind, ...]


def _kinds(*counts: tuple[Kind, int]) -> tuple[Kind, ...]:
    return tuple(kind for kind, count in counts for _ in range(count))


TEMPLATES = {
    "transition": Template(
        _kinds((COUNT, 6), (WORD, 10), (TAG, 4), (ENTITY, 4), (DEPENDENCY, 18)),
        _kinds((CONCEPT, 3), (TAG, 2), (RELATION, 6), (MARKER, 5), (PATH, 4), (LABEL, 4), (COUNT, 7)),
    ),
    "label": Template(
        _kinds((COUNT, 6), (WORD, 8), (TAG, 2), (ENTITY, 2), (DEPENDENCY, 2), (LABEL, 1)),
        _kinds((CONCEPT, 2), (RELATION, 2), (MARKER, 4), (PATH, 1), (LABEL, 3), (COUNT, 2)),
    ),
    "reentrancy": Template(
        _kinds((WORD, 3), (TAG, 3), (DEPENDENCY, 6)),
        _kinds((CONCEPT, 3), (RELATION, 2), (MARKER, 1), (PATH, 1), (LABEL, 4)),
    ),
}


class Features:
    """Describes the configurations of one sentence, in constant time for each.

    Its lists have two more entries than there are tokens, so that the indexes of no token and of the root work.
    """

    def __init__(self, tokens: Sequence[Token], fragments: Sequence[Fragment | None]) -> None:
        ends = [ABSENT, "∘"]
        self._length = len(tokens)
        self.w = [token.word for token in tokens] + ends
        self.s = [token.tag for token in tokens] + ends
        self.e = [token.entity for token in tokens] + ends
        self._relations = [token.relation for token in tokens] + ends
        self._markers = [token.marker for token in tokens] + ends
        self._concepts = [_concept(without_mood(fragment)) for fragment in fragments] + ends
        self._heads = [ROOT if token.head is None else token.head for token in tokens] + [_NOWHERE, _NOWHERE]
        self._next_node = [_NOWHERE] * (len(tokens) + 1)
        self._last_dependent = [_NOWHERE] * (len(tokens) + 2)
        self._last_conjunct = [_NOWHERE] * (len(tokens) + 2)
        for index in reversed(range(len(tokens))):
            self._next_node[index] = index if fragments[index] else self._next_node[index + 1]
            if fragments[index]:
                self._last_dependent[self._heads[index]] = max(index, self._last_dependent[self._heads[index]])
            if self._relations[index] == "conj":
                self._last_conjunct[self._heads[index]] = max(index, self._last_conjunct[self._heads[index]])

    def of_transition(self, configuration: Configuration) -> list[str]:
        """Table 3, and ours."""
        w, s, e, dependency, stack = self.w, self.s, self.e, self._dependency, configuration.stack
        s0, s1, s2 = (stack[-depth] if depth <= len(stack) else _NOWHERE for depth in (1, 2, 3))
        buffer = configuration.buffer
        b0, b1, b2, b3 = (index if index < self._length else _NOWHERE for index in range(buffer, buffer + 4))
        pairs = ((s0, s1), (s0, b0), (s1, b0), (b0, b1), (b0, b2), (b0, b3), (s0, b1), (s0, b2), (s0, b3))
        coming = self._next_node[buffer]
        return [
            *_counts(configuration, s0),
            *_counts(configuration, s1),
            *(w[s0], w[s1], w[b0], w[b1]),
            *self._relatives(configuration, s0),
            *self._relatives(configuration, s1),
            *(s[s0], s[s1], s[b0], s[b1]),
            *(e[s0], e[s1], e[b0], e[b1]),
            *[dependency(one, other) for one, other in pairs],
            *[dependency(other, one) for one, other in pairs],
            # Ours. "coming" is the next token that has a fragment.
            *(self._concepts[s0], self._concepts[s1], self._concepts[coming]),
            *(s[coming], s[s2]),
            *(self._relations[s0], self._relations[s1], self._relations[b0], self._relations[coming]),
            *[self._relations[last] if (last := self._last_dependent[n]) >= buffer else ABSENT for n in (s0, s1)],
            *(self._markers[s0], self._markers[s1], self._markers[coming]),
            *[f"+{self._markers[last]}" if (last := self._last_conjunct[n]) >= buffer else ABSENT for n in (s0, s1)],
            *(self._path(s1, s0), self._path(s0, coming), self._path(s1, coming), self._path(s2, s0)),
            *_labels(configuration, s0),
            *_labels(configuration, s1),
            *(_distance(s1, s0), _distance(s0, buffer), _count(len(stack))),
            *(self._head_place(s0, buffer), self._head_place(s1, buffer)),
            *(str(coming == b0), str(bool(configuration.nodes[ROOT].children))),
        ]

    def of_label(self, configuration: Configuration, head: int, dependent: int, action: Action) -> list[str]:
        """Table 4, with the edge's ends for σ0 and σ1 and the action that tells which is which, and ours."""
        w, s, e = self.w, self.s, self.e
        first = configuration.stack[-1]
        b0 = configuration.buffer if configuration.buffer < self._length else _NOWHERE
        return [
            *_counts(configuration, head),
            *_counts(configuration, dependent),
            *(w[head], w[dependent]),
            *self._relatives(configuration, head),
            *self._relatives(configuration, dependent),
            *(s[head], s[dependent], e[head], e[dependent]),
            *(self._dependency(first, b0), self._dependency(b0, first)),
            action.name,
            # Ours
            *(self._concepts[head], self._concepts[dependent]),
            *(self._relations[head], self._relations[dependent]),
            *(self._markers[head], self._markers[dependent], w[max(head - 1, ROOT)], w[dependent - 1]),
            self._path(head, dependent),
            *_labels(configuration, head),
            _arguments(configuration, head),
            *(_distance(*sorted((head, dependent))), str(self._last_dependent[head] > max(head, dependent))),
        ]

    def of_reentrancy(self, configuration: Configuration, sibling: int) -> list[str]:
        """Words, tags and dependencies of σ0, its sibling and their parent, and ours."""
        first = configuration.stack[-1]
        nodes = first, sibling, parent = first, sibling, configuration.nodes[first].parents[0]
        return [
            *[self.w[node] for node in nodes],
            *[self.s[node] for node in nodes],
            *[self._dependency(one, other) for one in nodes for other in nodes if one != other],
            # Ours
            *(self._concepts[first], self._concepts[sibling], self._concepts[parent]),
            *(self._relations[first], self._relations[sibling], self._markers[first], self._path(first, sibling)),
            *_labels(configuration, first),
            *(configuration.nodes[sibling].label, _arguments(configuration, first)),
        ]

    def _dependency(self, head: int, dependent: int) -> str:
        """The paper's ℓ."""
        return self._relations[dependent] if self._heads[dependent] == head and head != _NOWHERE else ABSENT

    def _relatives(self, configuration: Configuration, index: int) -> tuple[str, str, str]:
        """The words of the leftmost parent, child and grandchild: w(p), w(c) and w(cc)."""
        if index == _NOWHERE:
            return ABSENT, ABSENT, ABSENT
        node = configuration.nodes[index]
        child = node.leftmost_child
        grandchild = None if child is None else configuration.nodes[child].leftmost_child
        return (
            self.w[min(node.parents, default=_NOWHERE)],
            ABSENT if child is None else self.w[child],
            ABSENT if grandchild is None else self.w[grandchild],
        )

    def _path(self, start: int, end: int) -> str:
        """The relations up from one token and down to another, if they are near in the tree."""
        if _NOWHERE in (start, end):
            return ABSENT
        ups = [start]
        while len(ups) <= _PATH_STEPS and ups[-1] != ROOT:
            ups.append(self._heads[ups[-1]])
        downs = [end]
        while downs[-1] not in ups:
            if len(downs) > _PATH_STEPS or downs[-1] == ROOT:
                return "far"
            downs.append(self._heads[downs[-1]])
        ups, downs = ups[: ups.index(downs[-1])], downs[:-1]
        if len(ups) + len(downs) > _PATH_STEPS:
            return f"{len(ups)}|{len(downs)}"
        return " ".join([*(self._relations[n] for n in ups), "|", *(self._relations[n] for n in downs)])

    def _head_place(self, index: int, buffer: int) -> str:
        head = self._heads[index]
        if head < 0:
            return "root" if head == ROOT else ABSENT
        side = "ahead" if head >= buffer else "behind" if head < index else "passed"
        return f"{side} {bool(self._concepts[head])}"


def _concept(fragment: Fragment | None) -> str:
    if fragment is None:
        return ABSENT
    if fragment.constants[0]:
        return "number" if fragment.labels[0][-1].isdigit() else fragment.labels[0]
    concepts = (label for label, constant in zip(fragment.labels[:2], fragment.constants, strict=False) if not constant)
    return " ".join(concepts)


def _count(number: int) -> str:
    return str(min(number, _MOST))


def _counts(configuration: Configuration, index: int) -> tuple[str, str, str]:
    """d, #c and #p."""
    if index == _NOWHERE:
        return ABSENT, ABSENT, ABSENT
    node = configuration.nodes[index]
    return _count(node.depth), _count(len(node.children)), _count(len(node.parents))


def _labels(configuration: Configuration, index: int) -> tuple[str, str]:
    node = configuration.nodes.get(index)
    return (node.label, node.child_label) if node else (ABSENT, ABSENT)


def _arguments(configuration: Configuration, index: int) -> str:
    return "".join(digit for digit in "012" if f":ARG{digit}" in configuration.nodes[index].taken)


def _distance(left: int, right: int) -> str:
    return ABSENT if left < 0 else f"d{min(right - left, 4 + (right - left) // 4, 8)}"
