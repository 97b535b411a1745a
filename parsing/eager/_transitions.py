"""The transition system AmrEager (Damonte et al. 2017, section 3).

A node of the stack is the root of one token's fragment, so it goes by that token's index.
Edges point the way that PENMAN writes them, with labels such as ``:ARG0-of``.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from amrcore.graph import invert_role, is_inverted
from parsing._common.fragments import Fragment

ROOT = -1
"""The paper's ∘, which is always at the bottom of the stack."""
TOP = ":top"
_SIBLINGS = 3


class Action(IntEnum):
    """The four transitions, numbered as the transition classifier's classes."""

    SHIFT = 0
    LARC = 1
    RARC = 2
    REDUCE = 3


class Arc(NamedTuple):
    """An edge between the fragments of two tokens."""

    head: int
    label: str
    dependent: int


class Transition(NamedTuple):
    """An action with the edge that it creates. That of a Reduce is a re-entrancy."""

    action: Action
    arc: Arc | None = None


@dataclass
class Node:
    """A fragment in the graph so far. ``parents`` and ``children`` are in the order of their edges' creation.

    ``label`` and ``child_label`` are those of its latest edges in and out. ``taken`` has the roles that start from it.
    """

    fragment: Fragment | None
    parents: list[int] = field(default_factory=list)
    children: list[int] = field(default_factory=list)
    label: str = ""
    child_label: str = ""
    taken: set[str] = field(default_factory=set)
    leftmost_child: int | None = None
    depth: int = 0

    @property
    def is_constant(self) -> bool:
        """A constant can have one parent and no child."""
        return self.fragment is not None and self.fragment.constants[0]


class Configuration:
    """The triple (σ, β, A). ``fragments`` is the function a, and the buffer is the tokens from ``buffer`` on.

    Every method takes constant time.
    """

    def __init__(self, fragments: Sequence[Fragment | None]) -> None:
        self.fragments = fragments
        self.stack = [ROOT]
        self.buffer = 0
        self.arcs: list[Arc] = []
        self.nodes = {ROOT: Node(None)}

    @property
    def is_terminal(self) -> bool:
        """Whether the buffer is empty and the stack has only the root."""
        return self.buffer == len(self.fragments) and len(self.stack) == 1

    def allows(self, action: Action) -> bool:
        """Whether a transition can be made, and would leave a graph that AMR permits."""
        if action == Action.SHIFT:
            return self.buffer < len(self.fragments)
        if len(self.stack) == 1:
            return False
        if action == Action.REDUCE:
            return True
        head, dependent = self.ends(action)
        if dependent == ROOT or self.nodes[head].is_constant or self.stack[-2] in self.nodes[self.stack[-1]].parents:
            return False
        return not (self.nodes[dependent].is_constant and (head == ROOT or self.nodes[dependent].parents))

    def ends(self, action: Action) -> tuple[int, int]:
        """The head and the dependent of the edge that LArc or RArc would create."""
        second, first = self.stack[-2:]
        return (first, second) if action == Action.LARC else (second, first)

    def siblings(self) -> list[int]:
        """The nodes that Reduce may make a re-entrant edge to: the latest few of σ0's parent, the latest first."""
        first = self.stack[-1]
        node = self.nodes[first]
        if not node.parents or node.parents[0] == ROOT or node.is_constant:
            return []
        earlier = self.nodes[node.parents[0]].children[-_SIBLINGS - 1 : -1]
        return [s for s in reversed(earlier) if not self.nodes[s].is_constant and first not in self.nodes[s].parents]

    def apply(self, transition: Transition) -> None:
        """Make a transition."""
        if transition.arc:
            self.add(transition.arc)
        if transition.action == Action.SHIFT:
            if fragment := self.fragments[self.buffer]:
                self.nodes[self.buffer] = Node(fragment, depth=min(len(fragment.edges), 2))
                self.stack.append(self.buffer)
            self.buffer += 1
        elif transition.action == Action.LARC:
            del self.stack[-2]
        elif transition.action == Action.REDUCE:
            reduced = self.nodes[self.stack.pop()]
            for parent in reduced.parents:
                self.nodes[parent].depth = max(self.nodes[parent].depth, reduced.depth + 1)

    def add(self, arc: Arc) -> None:
        """Add an edge to A."""
        head, dependent = self.nodes[arc.head], self.nodes[arc.dependent]
        self.arcs.append(arc)
        dependent.parents.append(arc.head)
        head.children.append(arc.dependent)
        dependent.label = head.child_label = arc.label
        if is_inverted(arc.label):
            dependent.taken.add(invert_role(arc.label))
        else:
            head.taken.add(arc.label)
        head.depth = max(head.depth, dependent.depth + 1)
        if head.leftmost_child is None or arc.dependent < head.leftmost_child:
            head.leftmost_child = arc.dependent
