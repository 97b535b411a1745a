"""A rule's left-hand side: a fragment of the transducer input, with a slot for each child outside it.

Departure: the thesis gives slots to the fragment's root alone. Here any of its nodes may have them, so that
"maths teacher" can use the fragment for "teacher".
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from generation.transducer._tree import Tree

_SPECIAL_FRAME = re.compile(r".*-9\d")


class Slot(NamedTuple):
    label: str
    tree: Tree


@dataclass(frozen=True, eq=False)
class Fragment:
    """Connected nodes, the root first. ``key`` is what the lexicon knows its words by.

    ``construction`` names the handwritten rule that the fragment comes from, if any.
    ``head`` is the node that says most about it.
    """

    nodes: tuple[Tree, ...]
    key: str
    slots: tuple[Slot, ...]
    head: Tree
    construction: str = ""

    @property
    def root(self) -> Tree:
        return self.nodes[0]

    @property
    def slot_labels(self) -> str:
        return " ".join(slot.label for slot in self.slots)


def fragment_at(
    root: Tree, members: Collection[Tree] = (), *, head: Tree | None = None, construction: str = ""
) -> Fragment:
    """The root, with those of ``members`` that are connected to it. With a ``head``, it has that node's words."""
    nodes, lines, slots = [root], [root.label], []
    for index, node in enumerate(nodes):
        slots += [Slot(_slot_label(child, head or root), child) for child in node.children if child not in members]
        inside = [child for child in node.children if child in members]
        for child in sorted(inside, key=lambda child: (child.role, child.label)):
            nodes.append(child)
            lines.append(f"{index} {child.role} {child.label}")
    if len(nodes) > 1:
        slots.sort(key=lambda slot: slot.label)
    return Fragment(tuple(nodes), head.label if head else "\n".join(lines), tuple(slots), head or root, construction)


def _slot_label(child: Tree, head: Tree) -> str:
    assert child.parent is not None
    if not child.role.startswith(":ARG"):
        return child.role
    if _SPECIAL_FRAME.fullmatch(child.parent.label):
        return child.parent.label + child.role
    return child.role if child.parent is head else f"^{child.role}"


class FragmentIndex:
    """Finds the known fragments of several nodes that match at a node."""

    def __init__(self, keys: Iterable[str]) -> None:
        self._patterns: dict[tuple[str, str, str], list[list[tuple[int, str, str]]]] = {}
        for key in keys:
            root, *lines = key.split("\n")
            if lines:
                pattern = [(int(parent), role, label) for parent, role, label in (s.split(" ", 2) for s in lines)]
                self._patterns.setdefault((root, *pattern[0][1:]), []).append(pattern)

    def matches(self, root: Tree) -> Iterator[Fragment]:
        for role, label in dict.fromkeys((child.role, child.label) for child in root.children):
            for pattern in self._patterns.get((root.label, role, label), ()):
                if nodes := _match(pattern, [root]):
                    yield fragment_at(root, nodes)


def _match(pattern: list[tuple[int, str, str]], matched: list[Tree]) -> list[Tree] | None:
    if len(matched) > len(pattern):
        return matched
    parent, role, label = pattern[len(matched) - 1]
    for child in matched[parent].children:
        fits = child.role == role and child.label == label and child not in matched
        if fits and (nodes := _match(pattern, [*matched, child])):
            return nodes
    return None
