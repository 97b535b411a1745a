"""From a graph to the first tree: DELETE-REENTRANCE, and the collapsing of names and dates (sections 4.3.3, 5.2).

Departures: the gold parent is the nearest to the root, but a later conjunct or an owner counts as farther away, so
that a noun is said before its pronoun. The mood is a property of its vertex. "Never" and "ago" are one vertex
each, which is the merging of neighbours that section 6 asks for.
"""

from __future__ import annotations

import heapq
from itertools import count

from amrcore.graph import Graph, is_inverted, strip_sense, unquote
from amrcore.layout import Branch, layout
from generation._common.literals import DATE_ROLES, NUMBER, date_spellings, number_spellings, ordinal_spelling
from generation.explanation import Transition
from generation.transition._rewriting import raise_question_word, rewrite_frame
from generation.transition._vertex import CLAUSE_ROLES, NEGATION, NEVER, OWNING_ROLES, UNKNOWN, Vertex

_MOODS = ("imperative", "interrogative", "expressive")
_NOUN_DATE_ROLES = (":dayperiod", ":season")


def prepare(graph: Graph) -> tuple[Vertex, list[Transition]]:
    """The root of the tree, and the DELETE-REENTRANCE transitions that made it one."""
    root, reentrancies = _tree(graph)
    for vertex in root.bottom_up():
        _collapse_mood(vertex)
        _collapse_neighbours(vertex)
        _collapse_literal(vertex)
    transitions = []
    for parent, role, original in reentrancies:
        parent.adopt(Vertex(original.concept, role, original.nodes[:1], link=original))
        transitions.append(
            Transition("DELETE-REENTRANCE", original.concept, original.nodes[:1], f"{parent.concept} {role}")
        )
    for vertex in root.bottom_up():
        rewrite_frame(vertex)
        raise_question_word(vertex)
    for vertex in root.bottom_up():
        vertex.children.sort(key=lambda child: (child.role != ":polarity", child.place or 0, child.role))
    return root, transitions


def _length(parent: Vertex, child: Vertex) -> float:
    if child.place is not None:
        return 0.1 + 3 * min(child.place - 1, 3) + child.place / 100 if child.place else 0.1
    if CLAUSE_ROLES.get(parent.concept) == child.role:
        return 0.05
    if parent.concept == "contrast-01" and child.role == ":ARG2":
        return 3.0
    if child.role in OWNING_ROLES or is_inverted(child.role):
        return 1.6
    return {":ARG0": 0.8, ":domain": 0.8, ":ARG1": 0.9}.get(child.role, 1.0)


def _tree(graph: Graph) -> tuple[Vertex, list[tuple[Vertex, str, Vertex]]]:
    """Shortest paths over the edges as written. The edges that are left over come as parent, role and original."""
    branches = layout(graph)
    root = Vertex(graph[graph.top].label, nodes=(graph.top,))
    placed: dict[str, Vertex] = {}
    left_over = []
    ticket = count()
    waiting: list[tuple[float, int, Vertex | None, Vertex]] = [(0.0, next(ticket), None, root)]
    while waiting:
        distance, _, parent, vertex = heapq.heappop(waiting)
        if parent and vertex.nodes[0] in placed:
            left_over.append((parent, vertex.role, placed[vertex.nodes[0]]))
            continue
        placed[vertex.nodes[0]] = vertex
        if parent:
            parent.adopt(vertex)
        for branch in branches[vertex.nodes[0]]:
            if branch.role != ":wiki" or not graph[branch.child].constant:
                child = _vertex(graph, branch)
                heapq.heappush(waiting, (distance + _length(vertex, child), next(ticket), vertex, child))
    return root, left_over


def _vertex(graph: Graph, branch: Branch) -> Vertex:
    node = graph[branch.child]
    vertex = Vertex(node.label, branch.role, (node.id,))
    if node.constant:
        text = vertex.concept = unquote(node.label)  # some corpora quote every constant
        if (branch.role, text) == (":polarity", "-"):
            vertex.concept = NEGATION
        elif branch.role == ":polite" and text in ("+", "-"):
            vertex.concept = f":polite {text}"
        elif branch.role != ":mode" or text not in _MOODS:
            vertex.literal, vertex.spellings = "number" if NUMBER.fullmatch(text) else "string", (text,)
    return vertex


def _collapse_mood(vertex: Vertex) -> None:
    for child in [child for child in vertex.children if not child.children]:
        if child.role == ":mode" and child.concept in _MOODS:
            vertex.mood = child.concept
            vertex.children.remove(child)
        elif (child.role, child.concept) == (":polarity", UNKNOWN):
            vertex.mood = "interrogative"
            vertex.children.remove(child)


def _collapse_neighbours(vertex: Vertex) -> None:
    negation = vertex.child(":polarity")
    ever = next((c for c in vertex.children if (c.role, c.concept) == (":time", "ever") and not c.children), None)
    if negation and ever and negation.concept == NEGATION:
        negation.concept, negation.nodes = NEVER, negation.nodes + ever.nodes
        vertex.children.remove(ever)
    now = vertex.child(":op1")
    if vertex.concept == "before" and now and now.concept == "now" and not now.children and vertex.child(":quant"):
        vertex.take_in(now)
        vertex.concept = "ago"


def _collapse_literal(vertex: Vertex) -> None:
    if vertex.literal == "number":
        above = vertex.parent
        counts = vertex.role == ":quant" or (vertex.role == ":op1" and above is not None and above.role == ":quant")
        vertex.spellings = tuple(number_spellings(vertex.concept, counts=counts))
    elif vertex.concept == "name" or vertex.role == ":name":
        parts = [part for part in vertex.operands if part.literal in ("string", "number")]
        if name := " ".join(word for part in parts for word in part.concept.split()):
            for part in parts:
                vertex.take_in(part)
            vertex.literal, vertex.spellings = "name", (name,)
    elif (named := vertex.child(":name")) and named.literal == "name" and not vertex.is_frame:
        vertex.take_in(named)
        vertex.literal, vertex.spellings = "name", named.spellings
    elif vertex.concept == "date-entity":
        _collapse_date(vertex)
    elif (
        vertex.concept.endswith("-entity")
        and (value := vertex.child(":value"))
        and value.literal in ("string", "number")
    ):
        vertex.take_in(value)
        _spell_value(vertex, value)


def _spell_value(entity: Vertex, value: Vertex) -> None:
    if entity.concept == "ordinal-entity":
        entity.literal, entity.spellings = "ordinal", (ordinal_spelling(value.concept),)
    elif entity.concept == "percentage-entity":
        entity.literal, entity.spellings = "percentage", (f"{value.concept} percent", f"{value.concept} %")
    else:
        entity.literal, entity.spellings = "string", (value.concept,)


def _collapse_date(date: Vertex) -> None:
    parts = {c.role: c for c in date.children if c.role in DATE_ROLES and not c.children and c.literal != "name"}
    if len(parts) == 1 and (asked := next(iter(parts.values()))).concept == UNKNOWN:
        date.concept, asked.role = asked.role[1:], ":mod"  # "which year"
    is_noun = len(parts) == 1 and next(iter(parts)) in _NOUN_DATE_ROLES
    if parts and not is_noun and all(part.concept != UNKNOWN for part in parts.values()):
        for part in parts.values():
            date.take_in(part)
        values = {role: part.concept if part.literal else strip_sense(part.concept) for role, part in parts.items()}
        date.literal, date.spellings, date.initial = "date", tuple(date_spellings(values)), "".join(sorted(parts))
