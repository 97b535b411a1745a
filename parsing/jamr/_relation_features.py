"""**g**: the features of an edge (Flanigan 2018, table 4.1 and section 4.4.3), and some that the thesis does not have.

An edge goes from its *tail* to its *head*. Every feature counts alone and conjoined with the label, so ``bias`` is also
the table's Label, and ``path`` its Path ∧ Label.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from amrcore.graph import strip_sense
from parsing._common.fragments import Fragment, Placed, Position
from parsing.jamr._features import Atoms, Features, FeatureTable, Floats, Integers, atom
from parsing.jamr._paths import PATH_ATOMS, paths, promoted, tree
from parsing.jamr._words import Words

# AdaGrad's first step is the same for every feature, so one whose value is many tokens would swamp the others.
_TOKENS_A_UNIT = 20
_OFFSET_BANDS = np.array([-15, -8, -5, -3, -2, -1, 0, 1, 2, 3, 4, 6, 9, 16])


class _Node(NamedTuple):
    concept: int
    word: int
    root: int
    # The rest are for the extensions. ``place`` is the node's roles in its fragment.
    tag: int
    kind: int
    place: int
    marker: int
    valency: int
    before: int


_ATOMS = (
    *(f"{end}_{name}" for end in ("tail", "head") for name in _Node._fields),
    *("path", "route", *PATH_ATOMS[1:]),
    *("self_edge", "distance", "offset", "side"),
)
_QUANTITIES = ("distance", "log_distance")

_THESIS = (
    "bias",
    "self_edge",
    "tail_root",
    "head_root",
    "path",
    "bias * distance",
    "distance",
    "bias * log_distance",
    "tail_concept",
    "head_concept",
    "path & head_concept",
    "path & tail_concept",
    "path & head_word",
    "path & tail_word",
    "path * distance",
)
# ``route`` is the path once function words are `promoted`; ``steps`` and the like describe that one.
_EXTENSIONS = (
    "route",
    "steps & side",
    "steps & tail_concept",
    "steps & head_concept",
    "steps & head_marker",
    "steps & tail_marker",
    "steps & tail_kind & head_kind",
    "steps & tail_valency & tail_tag",
    "steps & head_valency & head_kind",
    "steps & tail_place & head_place",
    "steps & tail_concept & head_marker",
    "steps & tail_concept & tail_valency",
    "turn & crossings & side",
    "turn & first_step & last_step & crossings",
    "turn & head_marker & head_concept",
    "tail_concept & head_concept",
    "tail_concept & head_kind & side",
    "tail_kind & head_concept & side",
    "tail_concept & head_marker & side",
    "tail_concept & last_step & side",
    "tail_kind & head_marker & head_kind & side",
    "tail_kind & head_kind & offset",
    "tail_tag & head_tag & offset",
    "tail_concept & offset",
    "head_concept & offset",
    "head_before & tail_kind & offset",
    "tail_before & head_tag & offset",
    "tail_place & tail_kind",
    "head_place & head_kind",
    "tail_word & head_word",
    "self_edge & tail_concept & head_concept",
)
_FOCUS = ("head_concept", "path")
_FOCUS_EXTENSIONS = (
    "steps & head_kind",
    "steps & head_concept",
    "turn & crossings & head_place",
    "head_tag & head_valency & head_marker",
    "head_concept & head_before",
)
_EDGE_TABLES = {
    False: FeatureTable(_ATOMS, _QUANTITIES, _THESIS),
    True: FeatureTable(_ATOMS, _QUANTITIES, _THESIS + _EXTENSIONS),
}
_FOCUS_TABLES = {
    False: FeatureTable(_ATOMS, _QUANTITIES, _FOCUS, name="focus"),
    True: FeatureTable(_ATOMS, _QUANTITIES, _FOCUS + _FOCUS_EXTENSIONS, name="focus"),
}


@dataclass(frozen=True, slots=True)
class Nodes:
    """The nodes that an edge can be added to: all but the constants that have a parent in their fragment.

    The rows of ``atoms``, ``owners`` (each node's span) and ``spans`` end with one for the special node ``root``.
    """

    positions: tuple[Position, ...]
    constants: frozenset[int]
    atoms: Atoms
    owners: Integers
    spans: Integers
    syntax: Integers
    promoted_syntax: Integers

    @classmethod
    def of(cls, words: Words, spans: Sequence[Placed]) -> Nodes:
        evoking = {word for span in spans for word in range(span.start, span.end)}
        heads, relations = promoted(words, {span.start for span in spans})
        dependents = words.dependents()
        positions, atoms = [], []
        for number, span in enumerate(spans):
            word = words.head_of(span.start, span.end)
            # A conjunction has the preposition of its first conjunct.
            lower = next((w for w, head in enumerate(heads) if head == word and relations[w] == "under cc"), word)
            for node in _open_nodes(span.fragment):
                positions.append((number, node))
                atoms.append(
                    _Node(
                        concept=atom(span.fragment.labels[node]),
                        word=atom(words.lowered[word]),
                        root=node == 0,
                        tag=atom(words.tags[word]),
                        kind=atom(_kind(span.fragment, node, words.tags[word])),
                        place=atom(_place(span.fragment, node)),
                        marker=atom(words.marker(dependents[lower])),
                        valency=atom(words.valency(dependents[word])),
                        before=atom(words.lowered[span.start - 1] if span.start else ""),
                    )
                )
        return cls(
            tuple(positions),
            frozenset(n for n, (span, node) in enumerate(positions) if spans[span].fragment.constants[node]),
            np.array([*atoms, [0] * len(_Node._fields)], np.uint32),
            np.array([*(span for span, _ in positions), len(spans)]),
            np.array([*((span.start, span.end) for span in spans), (len(words), len(words) + 1)]),
            tree(words.heads, words.relations, words.tags, evoking),
            tree(heads, relations, words.tags, evoking),
        )

    def __len__(self) -> int:
        return len(self.positions)

    def features(self, weights: Floats, *, extensions: bool) -> tuple[Features, Features]:
        """Those of each pair, by tail and then head; and those of each node as the focus."""
        starts, ends = self.spans.T
        is_self = np.eye(len(starts), dtype=bool)
        # Tokens between the spans, plus one.
        distance = np.maximum(np.maximum(starts[:, None] - ends, starts - ends[:, None]) + 1, 0) * ~is_self
        side = np.sign(starts - starts[:, None])
        bands = np.searchsorted(_OFFSET_BANDS, side * distance, side="right")
        plain = np.stack((is_self, distance + 1, bands + 1, side + 2), axis=2).astype(np.uint32)
        between = np.concatenate(
            (paths(self.syntax, self.spans)[:, :, :1], paths(self.promoted_syntax, self.spans), plain), axis=2
        )
        count, own = len(self), self.atoms.shape[1]
        atoms = np.empty((count + 1, count, len(_ATOMS)), np.uint32)
        atoms[:, :, :own] = self.atoms[:, None]
        atoms[:, :, own : 2 * own] = self.atoms[:count]
        pairs = self.owners[:, None], self.owners[:count]
        atoms[:, :, 2 * own :] = between[pairs]
        quantities = np.stack((distance / _TOKENS_A_UNIT, np.log1p(distance)), axis=2).astype(np.float32)[pairs]
        flat = atoms[:count].reshape(-1, len(_ATOMS)), quantities[:count].reshape(-1, len(_QUANTITIES))
        return (
            _EDGE_TABLES[extensions].features(*flat, weights),
            _FOCUS_TABLES[extensions].features(atoms[count], quantities[count], weights),
        )


def _open_nodes(fragment: Fragment) -> list[int]:
    attached = {target for _, _, target in fragment.edges if fragment.constants[target]}
    return [node for node in range(len(fragment.labels)) if node not in attached]


def _place(fragment: Fragment, node: int) -> str:
    outgoing = {role[:3] if role[:3] == ":op" else role for source, role, _ in fragment.edges if source == node}
    incoming = {f"{role}-of" for _, role, target in fragment.edges if target == node}
    return " ".join(sorted(outgoing | incoming)) + "^" * (node == 0)


def _kind(fragment: Fragment, node: int, tag: str) -> str:
    """A class of concepts, which carries over to those that training did not see."""
    label = fragment.labels[node]
    if fragment.constants[node]:
        return "string" if label[0] == '"' else "number" if label[-1].isdigit() else label
    if any(source == node and role == ":name" for source, role, _ in fragment.edges):
        return "named person" if label == "person" else "named"
    if label.endswith("-quantity"):
        return "quantity"
    if label in ("name", "and", "or", "multi-sentence", "amr-unknown") or label.endswith(("-entity", "-91")):
        return label
    return f"{'frame' if strip_sense(label) != label else 'concept'} {tag[:2]}"
