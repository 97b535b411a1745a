"""From a tree of instances to a syntax-style tree (Pust et al. 2015, sections 4.1 to 4.4 and 6.2)."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from parsing.sbmt._instances import CLOSE, OPEN, Instance, Role, Span, is_string

X = "X"
"""The label of a whole instance."""
RESTRUCTURINGS = ("flat", "concept", "role")


@dataclass(eq=False, slots=True)
class Tree:
    """A preterminal has its ``instance``. Any other node's children are trees, and the role before each filler.

    A role's own preterminal is left out: no word is aligned to a role, so no rule could begin or end there.
    """

    label: str
    children: Sequence[Tree | str] = ()
    instance: Instance | None = None


def string_label(role: str) -> str:
    return f"S{role}"


def is_string_label(label: str) -> bool:
    return label.startswith("S:")


@dataclass(frozen=True)
class Transforms:
    """Which transforms to make. ``category`` gives a concept's semantic category, or is None for identity labels."""

    restructuring: str = "role"
    relabelling: bool = True
    reordering: bool = True
    category: Callable[[str], str] | None = None

    def apply(self, instance: Instance) -> Tree:
        """Give the tree. Reordering changes the instance in place."""
        if self.reordering:
            reorder(instance)
        return self._tree(instance, "")

    def preterminal(self, concept: str) -> str:
        return f"P:{self.category(concept) if self.category else concept}"

    def string_preterminal(self, role: str) -> str:
        """Section 4.3."""
        return string_label(role) if self.relabelling else X

    def intermediate(self, concept: str, role: str) -> str:
        """The label of an instance that has taken ``role`` last, and will take more (section 4.2)."""
        return f"C:{concept}" if self.restructuring == "concept" else f"R{role}"

    def _tree(self, instance: Instance, filled: str) -> Tree:
        """Section 4.1's four steps, with the roles joined from the concept outward if the tree is restructured."""
        if is_string(instance.symbol):
            return Tree(self.string_preterminal(filled), instance=instance)
        children: list[Tree | str] = [Tree(self.preterminal(instance.symbol), instance=instance)]
        last = ""
        for index in _outward(instance):
            label, filler = instance.roles[index]
            if last and self.restructuring != "flat":
                children = [Tree(self.intermediate(instance.symbol, last), children)]
            pair: list[Tree | str] = [label, self._tree(filler, label)]
            children = pair + children if index < instance.before else children + pair
            last = label
        return Tree(X, children)


def _outward(instance: Instance) -> list[int]:
    """Objects before subjects, as in English phrase structure."""
    return [*range(instance.before, len(instance.roles)), *reversed(range(instance.before))]


def reorder(instance: Instance) -> list[int]:
    """Permute each instance's roles and concept, bottom up, to make few alignments cross (section 4.4).

    Gives the sorted positions of the words under the instance. Roles with no word go first, as a subject would.
    """
    own = [instance.span[0]] if instance.span else []
    blocks: list[tuple[Role | None, list[int]]] = [(None, own)]
    blocks += [(role, reorder(role.filler)) for role in instance.roles]
    wordless = [block for block in blocks[1:] if not block[1]]
    placed = sorted((block for block in blocks if block[1]), key=lambda block: block[1][len(block[1]) // 2])
    swapped = True
    while swapped:
        swapped = False
        for index in range(len(placed) - 1):
            left, right = placed[index][1], placed[index + 1][1]
            if crossings(right, left) < crossings(left, right):
                placed[index : index + 2] = placed[index + 1], placed[index]
                swapped = True
    if not own:
        placed.insert(min(1, len(placed)), blocks[0])
    order = [role for role, _ in wordless + placed]
    instance.before = order.index(None)
    instance.roles = [role for role in order if role]
    return sorted(position for _, positions in blocks for position in positions)


def crossings(left: Sequence[int], right: Sequence[int]) -> int:
    """How many links of one block cross those of the next. Each block is its words' sorted positions.

    >>> crossings([0, 5], [1, 2, 7])
    2
    """
    return sum(bisect_left(right, position) for position in left)


def bracketed_yield(tree: Tree) -> Iterator[tuple[str, Span | None]]:
    """The tree's AMRese (section 5), with each filler in brackets and each symbol's tokens."""
    if tree.instance:
        yield tree.instance.symbol, tree.instance.span
    fills = False
    for child in tree.children:
        if isinstance(child, str):
            yield child, None
        elif fills:
            yield OPEN, None
            yield from bracketed_yield(child)
            yield CLOSE, None
        else:
            yield from bracketed_yield(child)
        fills = isinstance(child, str)


def amrese(tree: Tree) -> list[str]:
    return [symbol for symbol, _ in bracketed_yield(tree) if symbol not in (OPEN, CLOSE)]
