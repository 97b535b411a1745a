"""A concept fragment (Flanigan 2018, section 4.3): the piece of graph that one span evokes."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from amrcore.graph import is_symbol, quote


@dataclass(frozen=True, slots=True)
class Fragment:
    """Nodes by index, and edges that are never inverted. Node 0 is the root: the one that PENMAN wrote first.

    It may be in several `parts`, as ``never`` is ``ever`` and ``-``.

    >>> print(Fragment.named("city", ["Cape", "Town"]))
    city name "Cape" "Town" (0 :name 1, 1 :op1 2, 1 :op2 3)
    """

    labels: tuple[str, ...]
    constants: tuple[bool, ...]
    edges: tuple[tuple[int, str, int], ...] = ()

    def __str__(self) -> str:
        edges = ", ".join(f"{source} {role} {target}" for source, role, target in self.edges)
        return " ".join(self.labels) + (f" ({edges})" if edges else "")

    @classmethod
    def concept(cls, label: str, attributes: Mapping[str, str] | None = None) -> Fragment:
        """One concept, with a constant under each of the given roles."""
        pairs = sorted((attributes or {}).items(), key=lambda pair: role_order(pair[0]))
        return cls(
            (label, *(value for _, value in pairs)),
            (False, *(True for _ in pairs)),
            tuple((0, role, number) for number, (role, _) in enumerate(pairs, 1)),
        )

    @classmethod
    def constant(cls, text: str) -> Fragment:
        """One constant, in quotes if it needs them."""
        return cls((text if is_symbol(text) or text[0] == '"' else quote(text),), (True,))

    @classmethod
    def named(cls, concept: str, words: Sequence[str]) -> Fragment:
        """An entity with its name."""
        name = cls.concept("name", {f":op{number}": quote(word) for number, word in enumerate(words, 1)})
        return cls.concept(concept).with_child(":name", name)

    def with_child(self, role: str, child: Fragment) -> Fragment:
        """This fragment with another under its root."""
        first = len(self.labels)
        moved = ((source + first, own_role, target + first) for source, own_role, target in child.edges)
        edges = sorted((*self.edges, (0, role, first), *moved))
        return Fragment(self.labels + child.labels, self.constants + child.constants, tuple(edges))

    @property
    def parts(self) -> list[list[int]]:
        """The nodes of each connected part, the root's first."""
        return connected_parts(len(self.labels), ((source, target) for source, _, target in self.edges))

    def only(self, nodes: Sequence[int]) -> Fragment:
        """Some of the nodes, in the given order, and the edges between them."""
        new = {old: number for number, old in enumerate(nodes)}
        edges = sorted((new[s], role, new[t]) for s, role, t in self.edges if s in new and t in new)
        return Fragment(tuple(self.labels[n] for n in nodes), tuple(self.constants[n] for n in nodes), tuple(edges))

    @property
    def text(self) -> str:
        """The form that model files keep."""
        constants = [number for number, constant in enumerate(self.constants) if constant]
        return json.dumps([self.labels, constants, self.edges], ensure_ascii=False, separators=(",", ":"))

    @classmethod
    def read(cls, text: str) -> Fragment:
        """The inverse of `text`."""
        labels, constants, edges = json.loads(text)
        return cls(tuple(labels), tuple(number in constants for number in range(len(labels))), tuple(map(tuple, edges)))


def role_order(role: str) -> tuple[str, int, str]:
    """A key that sorts ``:op10`` after ``:op9``."""
    return role.rstrip("0123456789"), len(role), role


def connected_parts(count: int, pairs: Iterable[tuple[int, int]]) -> list[list[int]]:
    """Group the numbers below ``count`` that the pairs join. Groups and their members are in rising order."""
    groups = [[number] for number in range(count)]
    for first, second in pairs:
        if groups[first] is not groups[second]:
            smaller, larger = sorted((groups[first], groups[second]), key=len)
            larger += smaller
            for number in smaller:
                groups[number] = larger
    return [sorted(group) for group in {id(group): group for group in groups}.values()]
