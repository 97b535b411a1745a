"""The left-hand sides of the handwritten rules (Flanigan 2018, section 5.4.4).

Extraction uses them too, so the place of their arguments is learnt, however the aligner grouped their nodes.
"""

from __future__ import annotations

from generation._common.literals import DATE_ROLES, NUMBER
from generation.transducer._fragments import Fragment, fragment_at
from generation.transducer._tree import CONJUNCTIONS, Tree

_ROLE_FRAMES = frozenset({"have-org-role-91", "have-rel-role-91"})


def construction_at(node: Tree) -> Fragment | None:
    """The fragment of the handwritten rule that applies at a node, if one does."""
    if node.name:
        return fragment_at(node, construction="name")
    if node.constant:
        return fragment_at(node, construction="number") if NUMBER.fullmatch(node.label) else None
    if (name := node.child(":name")) and name.name and not node.is_frame:
        return fragment_at(node, [name], construction="name")
    if node.label == "date-entity":
        parts = {child.role: child for child in node.children if child.role in DATE_ROLES and not child.children}
        if parts:
            return fragment_at(node, parts.values(), construction="date")
    if node.label.endswith("-entity") and (value := node.child(":value")) and value.constant:
        return fragment_at(node, [value], construction="number")
    if node.label.endswith("-quantity") or node.label == "date-entity":
        return _headed(node, [], node.child(":unit") or node.child(":dayperiod") or node.child(":weekday"), "quantity")
    if node.label == "have-degree-91":
        return _headed(node, [], node.child(":ARG2"), "degree")
    if node.label in _ROLE_FRAMES:
        return _headed(node, [], _title(node), "role")
    if node.label == "person" and not node.child(":name"):
        for child in node.children:
            if child.role == ":ARG0-of" and child.label in _ROLE_FRAMES:
                return _headed(node, [child], _title(child), "role")
    return None


def _title(frame: Tree) -> Tree | None:
    return frame.child(":ARG2") or frame.child(":ARG3")


def _headed(root: Tree, between: list[Tree], head: Tree | None, construction: str) -> Fragment | None:
    """A fragment in which only the head has words: "president" for a person who has that role."""
    if head is None or head.constant or head.name or head.label in CONJUNCTIONS:
        return None
    if head.child(":name") or head.label.endswith(("-91", "-entity", "-quantity")):
        return None
    if head.label in ("person", "thing") and head.children:
        return None
    return fragment_at(root, [*between, head], head=head, construction=construction)
