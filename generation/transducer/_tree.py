"""The spanning tree and the transducer input (Flanigan 2018, sections 5.2.1 and 5.3.1).

Departures: a deleted re-entrancy is remembered, so that it can become a pronoun; ``:wiki`` is left out;
a name is one leaf; the mood is a property of its node, since it has no word of its own; and a modal hangs
from its clause, since "I can fly" is not projective in a tree whose root is "can".
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from amrcore.graph import Graph, is_inverted, is_symbol, quote, strip_sense, unquote
from amrcore.layout import Branch, layout

NEGATION = ":polarity -"
NEVER = ":polarity never"
MODAL = ":modal"
CONJUNCTIONS = frozenset({"and", "or", "amr-choice"})

_CLAUSE_ROLES = {
    **dict.fromkeys(("possible-01", "recommend-01", "likely-01", "permit-01", "seem-01"), ":ARG1"),
    "obligate-01": ":ARG2",
}
_MOODS = frozenset({"imperative", "interrogative", "expressive"})
_ROLES_WITHOUT_STRINGS = frozenset({":polarity", ":polite", ":mode", ":quant"})
_NUMBERED_ROLE = re.compile(r"(.*?)(\d{0,9})")


@dataclass(eq=False, repr=False, slots=True)
class Tree:
    """A node of the transducer input, under its parent's ``role``. ``ids`` are the graph nodes that it stands for."""

    label: str
    role: str = ""
    ids: tuple[str, ...] = ()
    parent: Tree | None = None
    children: list[Tree] = field(default_factory=list)
    constant: bool = False
    name: str = ""
    mood: str = ""
    chance: float = 1.0  # of being said: less than 1 only for a pronoun that stands for a re-entrancy

    def child(self, role: str) -> Tree | None:
        return next((child for child in self.children if child.role == role), None)

    def numbered(self, prefix: str) -> list[Tree]:
        """The children under ``:op1``, ``:op2`` and so on, or another such series, in order."""
        return [child for child in self.children if child.role.rstrip("0123456789") == prefix]

    def adopt(self, child: Tree) -> None:
        child.parent = self
        self.children.append(child)
        self.children.sort(key=lambda sibling: _role_order(sibling.role))

    def top_down(self) -> list[Tree]:
        """This node and all below it, each before its children."""
        nodes = [self]
        for node in nodes:
            nodes.extend(node.children)
        return nodes

    @property
    def is_frame(self) -> bool:
        return not self.constant and strip_sense(self.label) != self.label


@dataclass(frozen=True, eq=False)
class Reference:
    """A re-entrancy: an edge that the spanning tree leaves out."""

    parent: Tree
    role: str
    referent: Tree


def _role_order(role: str) -> tuple[bool, str, int]:
    match = _NUMBERED_ROLE.fullmatch(role)
    assert match is not None
    return is_inverted(role), match[1], int(match[2] or 0)


def spanning_tree(graph: Graph) -> tuple[Tree, list[Reference]]:
    """Search breadth first, taking roles in lexicographic order and inverse roles last."""
    branches = layout(graph)
    root = Tree(graph[graph.top].label, ids=(graph.top,))
    visited = {graph.top: root}
    nodes = [root]
    left_out: list[Branch] = []
    for parent in nodes:
        for branch in sorted(branches[parent.ids[0]], key=lambda branch: _role_order(branch.role)):
            node = graph[branch.child]
            if branch.role == ":wiki" and node.constant:
                continue
            if branch.child in visited:
                left_out.append(branch)
                continue
            label = _constant_label(branch.role, node.label) if node.constant else node.label
            child = visited[node.id] = Tree(label, branch.role, (node.id,), parent, constant=node.constant)
            parent.children.append(child)
            nodes.append(child)
    references = [Reference(visited[branch.parent], branch.role, visited[branch.child]) for branch in left_out]
    for tree in nodes:
        _fold_name(tree)
        _fold_mood(tree)
        _fold_never(tree)
    for tree in nodes:
        if clause := _lower_modal(tree):
            root = clause if tree is root else root
    return root, references


def _lower_modal(modal: Tree) -> Tree | None:
    """Put a modal's clause in its place, with all its children but those that bear on the modal itself."""
    clause = modal.child(_CLAUSE_ROLES[modal.label]) if modal.label in _CLAUSE_ROLES else None
    if clause is None or clause.label in _CLAUSE_ROLES or not (clause.is_frame or clause.child(":domain")):
        return None
    # With a participant of its own it is a verb like any other.
    others = [child for child in modal.children if child is not clause]
    if any(child.role[:4] == ":ARG" and not is_inverted(child.role) for child in others) or is_inverted(modal.role):
        return None
    # "Can not go" would put the clause's negation over the modal.
    if clause.child(":polarity") and (modal.child(":polarity") or modal.label in ("possible-01", "permit-01")):
        return None
    clause.role, clause.parent, clause.mood = modal.role, modal.parent, clause.mood or modal.mood
    if modal.parent:
        modal.parent.children[modal.parent.children.index(modal)] = clause
    modal.role, modal.mood = MODAL, ""
    modal.children = [child for child in others if child.role in (":polarity", ":degree")]
    for child in [modal, *(child for child in others if child not in modal.children)]:
        clause.adopt(child)
    return clause


def _constant_label(role: str, label: str) -> str:
    if role in _ROLES_WITHOUT_STRINGS and is_symbol(unquote(label)):
        label = unquote(label)  # some corpora quote every constant
    return f"{role} {label}" if label in ("+", "-") else label


def _fold_name(node: Tree) -> None:
    is_name = node.label == "name" or node.role == ":name"
    parts = [part for part in node.numbered(":op") if part.constant] if is_name else []
    if name := " ".join(word for part in parts for word in unquote(part.label).split()):
        node.name = name
        node.label = f"name {quote(name)}"
        node.ids += tuple(part.ids[0] for part in parts)
        node.children = [child for child in node.children if child not in parts]


def _fold_mood(node: Tree) -> None:
    for child in list(node.children):
        if child.children:
            continue
        if child.role == ":mode" and child.label in _MOODS:
            node.mood = child.label
            node.children.remove(child)
        elif (child.role, child.label) == (":polarity", "amr-unknown"):
            node.mood = "interrogative"
            node.children.remove(child)
    if node.mood == "imperative":
        subject = node.child(":ARG0") or node.child(":ARG1")
        if subject and subject.label == "you" and not subject.children:
            node.children.remove(subject)


def _fold_never(node: Tree) -> None:
    negation = node.child(":polarity")
    if negation and negation.label == NEGATION:
        for child in node.children:
            if (child.role, child.label) == (":time", "ever") and not child.children:
                negation.label = NEVER
                negation.ids = child.ids + negation.ids
                node.children.remove(child)
                return
