"""The first phase: MERGE, SWAP, DELETE and KEEP, applied greedily (algorithm 1), and their constraints (section 5.1).

Departures: a vertex that has no word of its own, such as a quantity, always merges with the child that heads it.
Only a vertex with children, whose concept seldom has a word, may be deleted, so that no content is lost.
A modal that is swapped down keeps only its negation and its degree: its other children go to the clause.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from amrcore.graph import invert_role
from generation.explanation import Transition
from generation.transition._lexicon import Lexicon
from generation.transition._vertex import CLAUSE_ROLES, MODAL, UNKNOWN, Lexeme, Vertex

MERGE, SWAP, DELETE, KEEP = ACTIONS = ("MERGE", "SWAP", "DELETE", "KEEP")

Decide = Callable[[Vertex, Sequence[str]], tuple[str, float | None]]
"""Chooses among the transitions that apply to a vertex, and gives the choice's probability if it has one."""

_ROLE_FRAMES = ("have-org-role-91", "have-rel-role-91")
_HEAD_ROLES = {
    "have-degree-91": (":ARG2",),
    "date-entity": (":dayperiod", ":season"),
    **dict.fromkeys(_ROLE_FRAMES, (":ARG2", ":ARG3")),
}
_SILENT_LEAVES = ("amr-empty", ":polite -")


def restructure(root: Vertex, lexicon: Lexicon, decide: Decide) -> tuple[Vertex, list[Transition]]:
    """Change the tree in place. Gives its new root, and the transitions."""
    transitions = []
    buffer = root.bottom_up()[::-1]
    swapped_up: dict[Vertex, Vertex] = {}
    while buffer:
        vertex = buffer.pop()
        concept, nodes, parent = vertex.concept, vertex.nodes, vertex.parent
        actions = applicable(vertex, lexicon)
        action, probability = decide(vertex, actions) if len(actions) > 1 else (actions[0], None)
        detail = ""
        if action == MERGE and parent:
            detail = f"with {parent.concept}"
            _merge(vertex, parent, None if heads(vertex) else lexicon.merger(vertex))
            detail += f", as {parent.concept}"
        elif action == SWAP and parent:
            detail = f"with {parent.concept}"
            _swap(vertex, parent)
            swapped_up[parent] = vertex
            root = vertex if parent is root else root
        vertex.deleted = action == DELETE
        transitions.append(Transition(action, concept, nodes, detail, probability))
        if vertex in swapped_up:
            buffer.append(swapped_up.pop(vertex))
    return root, transitions


def applicable(vertex: Vertex, lexicon: Lexicon) -> list[str]:
    if heads(vertex):
        return [MERGE]
    if _is_unsaid(vertex):
        return [DELETE]
    if vertex.link or vertex.literal or vertex.swaps < 0:
        return [KEEP]
    actions = [KEEP]
    if lexicon.merger(vertex):
        actions.append(MERGE)
    if _may_swap(vertex):
        actions.append(SWAP)
    if _may_delete(vertex) and lexicon.may_delete(vertex.concept):
        actions.append(DELETE)
    return actions


def heads(vertex: Vertex) -> bool:
    """Whether a vertex says all that its parent has to say: "year" for a quantity, "tall" for a degree."""
    parent = vertex.parent
    if parent is None or parent.literal or parent.initial or vertex.literal or vertex.link or vertex.deleted:
        return False
    if vertex.is_conjunction or vertex.concept == UNKNOWN or vertex.swaps:
        return False
    if parent.concept == "be-located-at-91":
        return vertex.role == ":ARG2" and (vertex.concept in ("here", "there") or len(vertex.operands) == 1)
    if parent.concept == "person":
        return vertex.role == ":ARG0-of" and vertex.initial in _ROLE_FRAMES and not vertex.is_negated
    return vertex.role in ((":unit",) if parent.concept.endswith("-quantity") else _HEAD_ROLES.get(parent.concept, ()))


def is_modal_clause(vertex: Vertex) -> bool:
    return vertex.parent is not None and CLAUSE_ROLES.get(vertex.parent.concept) == vertex.role


def _is_unsaid(vertex: Vertex) -> bool:
    if vertex.children or vertex.parent is None:
        return vertex.concept == "multi-sentence" and bool(vertex.children)
    addressee = vertex.parent.child(":ARG0") or vertex.parent.child(":ARG1")
    is_addressee = vertex.concept == "you" and vertex.parent.mood == "imperative" and vertex is addressee
    return not vertex.literal and (is_addressee or vertex.concept in _SILENT_LEAVES)


def _may_delete(vertex: Vertex) -> bool:
    children = vertex.spoken_children
    if not children or vertex.initial or vertex.swaps or vertex.is_negated:
        return False
    if vertex.concept == "thing":
        return len(children) == 1 and bool(children[0].gap)
    return vertex.parent is not None or sum(child.role.startswith(":ARG") for child in children) < 2


def _may_swap(vertex: Vertex) -> bool:
    parent = vertex.parent
    if parent is None or vertex.swaps or parent.swaps or parent.initial or parent.literal or vertex.is_conjunction:
        return False
    if not is_modal_clause(vertex):
        return bool(vertex.children) and vertex.place is None and not (parent.is_negated or parent.gap or parent.mood)
    has_participant = any(c.role[:4] == ":ARG" and not c.gap and c is not vertex for c in parent.children)
    # "Can not go" would put the clause's negation over the modal.
    moves_negation = vertex.is_negated and (parent.is_negated or parent.concept in ("possible-01", "permit-01"))
    is_clause = vertex.is_frame or vertex.initial == "have-degree-91" or vertex.child(":domain") is not None
    return is_clause and not has_participant and not moves_negation


def _merge(vertex: Vertex, parent: Vertex, label: Lexeme | None) -> None:
    """With no label, the parent takes the vertex's concept."""
    parent.children.remove(vertex)
    # Numbered roles mean nothing without their frame.
    for holder in (parent, vertex):
        is_special = holder.concept.endswith("-91")
        if is_special or (holder is vertex and label):
            for child in holder.children:
                if child.role.startswith(":ARG") and not child.gap:
                    child.role = f"{holder.concept if is_special else '^'}{child.role}"
    # What both vertices mention is said once.
    mentioned = {original_of(child) for child in parent.children}
    for child in vertex.children:
        if not child.link or original_of(child) not in mentioned:
            parent.adopt(child)
    parent.initial = parent.initial or parent.concept
    parent.concept, parent.merged = (label.text, label) if label else (vertex.concept, vertex.merged)
    parent.nodes += vertex.nodes
    parent.mood = parent.mood or vertex.mood
    if not label:
        parent.tokens, parent.by_person = vertex.tokens, vertex.by_person
    vertex.link = parent  # its copies now stand for the merged vertex


def _swap(vertex: Vertex, parent: Vertex) -> None:
    is_modal = is_modal_clause(vertex)
    parent.children.remove(vertex)
    if parent.parent:
        parent.parent.children[parent.parent.children.index(parent)] = vertex
    vertex.parent = parent.parent
    vertex.role, parent.role = parent.role, MODAL if is_modal else f"{invert_role(vertex.role)} swapped"
    vertex.swaps, parent.swaps = 1, -1
    vertex.mood, parent.mood = vertex.mood or parent.mood, ""
    if is_modal:
        for child in [child for child in parent.children if child.role not in (":polarity", ":degree")]:
            parent.children.remove(child)
            vertex.adopt(child)
    vertex.adopt(parent)


def original_of(copy: Vertex) -> Vertex:
    """The vertex of the finished tree that a copy stands for."""
    while copy.link:
        copy = copy.link
    return copy
