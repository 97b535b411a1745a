"""A change, and a place where it fits."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

from amrcore.edit.changes._words import Words
from amrcore.graph import Edge, invert_role


class Kind(StrEnum):
    """What a change is to. A fragment is several nodes, or one that comes or goes."""

    CONCEPT = "concept"
    ENTITY_TYPE = "entity type"
    FRAGMENT = "fragment"
    POLARITY = "polarity"
    ATTRIBUTE = "attribute"
    ROLE = "role"
    ATTACHMENT = "attachment"
    TOP = "top"


def is_argument(role: str) -> bool:
    """Whether a role is a numbered argument of the frame that it is read from."""
    return role.startswith(":ARG") and role[4:].isdigit()


@dataclass(frozen=True)
class Part:
    """A node of a change. It is added if it has no ``before``, and deleted if it has no ``after``.

    Its words are tokens of the corrected sentence, as the old annotation cut them.
    """

    before: str | None
    after: str | None
    constant: bool = False
    old_words: frozenset[int] = frozenset()
    new_words: frozenset[int] = frozenset()


@dataclass(frozen=True)
class Move:
    """An edge to a node outside the change goes to another part, or gets another role. Roles read from the part."""

    old_part: str
    old_role: str
    new_part: str
    new_role: str


@dataclass(frozen=True)
class Place:
    """Where a record has what a change replaces.

    Attributes:
        nodes: The record's node for each of the change's parts that is not new.
        tokens: The record's token for each of the change's.
        likeness: From 0 to 1, how much the words around it are like those around the correction.
    """

    nodes: Mapping[str, str]
    tokens: Mapping[int, int]
    likeness: float = 1.0


@dataclass(frozen=True)
class Change:
    """One thing that a correction did. `describe_changes` makes them.

    Attributes:
        kind: What it is to.
        source: The words of the record that was corrected.
        parts: Its nodes. One that the old graph had goes by its id there.
        old_edges: The edges between the parts before.
        new_edges: The same, after.
        moves: What becomes of edges between the parts and the rest of a graph.
        heirs: For a part that another replaces as the head of the fragment, that other.
    """

    kind: Kind
    source: Words = field(compare=False, repr=False)
    parts: Mapping[str, Part]
    old_edges: tuple[Edge, ...] = ()
    new_edges: tuple[Edge, ...] = ()
    moves: tuple[Move, ...] = ()
    heirs: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def tokens(self) -> tuple[int, ...]:
        """The tokens that it is tied to."""
        words = (part.old_words | part.new_words for part in self.parts.values())
        return tuple(sorted({token for own in words for token in self.source.content(own)}))

    @property
    def lemmas(self) -> tuple[str, ...]:
        """The lemmas of those tokens."""
        return tuple(self.source.lemmas[token] for token in self.tokens)

    @property
    def phrase(self) -> str:
        """The words as the sentence has them, with an ellipsis for a long gap."""
        sentence = self.source.record.require_sentence()
        runs: list[list[int]] = []
        for token in self.tokens:
            if runs and token - runs[-1][-1] <= 3:
                runs[-1].append(token)
            else:
                runs.append([token])
        return " … ".join(sentence.text[sentence.tokens[run[0]].start : sentence.tokens[run[-1]].end] for run in runs)

    @property
    def before(self) -> str:
        """What it replaces, as PENMAN without variables. Empty if that is nothing."""
        return self._written({key: part.before for key, part in self.parts.items()}, self.old_edges, is_new=False)

    @property
    def after(self) -> str:
        """What it leaves, in the same form."""
        return self._written({key: part.after for key, part in self.parts.items()}, self.new_edges, is_new=True)

    @property
    def replaced_nodes(self) -> list[str]:
        """The old graph's nodes that it relabels or deletes."""
        return [key for key, part in self.parts.items() if part.before not in (None, part.after)]

    @property
    def replaced_edges(self) -> list[Edge]:
        """The old graph's edges between its parts that do not stay."""
        return [edge for edge in self.old_edges if edge not in self.new_edges]

    @property
    def place(self) -> Place:
        """Its place in the record that was corrected."""
        nodes = {key: key for key, part in self.parts.items() if part.before is not None}
        return Place(nodes, {token: token for token in self.tokens})

    def _written(self, labels: Mapping[str, str | None], edges: Sequence[Edge], *, is_new: bool) -> str:
        if self.kind == Kind.TOP:
            return f"top {labels[next(iter(self.heirs.values() if is_new else self.heirs))]}"
        left = {key: label for key, label in labels.items() if label is not None}
        joined = {end for edge in edges for end in (edge.source, edge.target)}
        telling = {key: left[key] for key in left if key in joined or self.parts[key].before != self.parts[key].after}
        if telling or self.kind == Kind.ATTACHMENT:
            left = telling
        children = {edge.source if edge.inverted else edge.target for edge in edges}
        ports = dict(
            (each.new_part, each.new_role) if is_new else (each.old_part, each.old_role) for each in self.moves
        )
        waiting, trees = list(edges), []

        def tree(key: str) -> str:
            words = [left.pop(key)]
            while edge := next((each for each in waiting if key in (each.source, each.target)), None):
                waiting.remove(edge)
                role, child = (edge.role, edge.target) if edge.source == key else (invert_role(edge.role), edge.source)
                below = tree(child) if child in left else str(labels[child])
                words += [role, f"({below})" if " :" in below else below]
            return " ".join(words)

        while left:
            root = min(left, key=lambda key: (self.parts[key].constant, key in children))
            role = f"{invert_role(ports[root])} " if self.parts[root].constant and root in ports else ""
            trees.append(role + tree(root))
        return ", ".join(trees)
