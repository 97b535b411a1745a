"""The indicator features of each model (tables 5 and 6).

Departure: the thesis chooses among all pairs of indicators by training a model for each, which takes days.
These are a fixed choice of its indicators and their compositions.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from amrcore.graph import strip_sense
from generation.transition._context import Context, kind_of, roles_of
from generation.transition._lexicon import Lexicon, merge_key
from generation.transition._maxent import hashed
from generation.transition._restructuring import original_of
from generation.transition._syntax import Choice
from generation.transition._vertex import Vertex

RESTRUCTURE, POS, NUMBER, DENOM, VOICE, TENSE, REAL = "restructure", "pos", "number", "denom", "voice", "tense", "real"
CHILD, SIDE, LEFT, RIGHT = "insert-child", "side", "left", "right"
BETWEEN_ARG, BETWEEN_OTHER, PAUSE, FORM = "between-arg", "between-other", "pause", "form"
MODELS = (
    *(RESTRUCTURE, POS, NUMBER, DENOM, VOICE, TENSE, REAL),
    *(CHILD, SIDE, LEFT, RIGHT, BETWEEN_ARG, BETWEEN_OTHER, PAUSE, FORM),
)

_MOST_CHILDREN, _MOST_CONCEPTS = 8, 10


class Item(NamedTuple):
    """Something to be ordered round a head: a child, or an inserted word, whose ``label`` begins with a star."""

    label: str
    vertex: Vertex | None = None


def _name(vertex: Vertex) -> str:
    if vertex.literal == "number" and vertex.concept != "1":
        return f"#{len(vertex.concept)}"
    if vertex.literal:
        return f"{vertex.literal}:{vertex.concept}{vertex.initial}"
    return f"*{vertex.concept}" if vertex.link else vertex.concept


def restructuring_features(vertex: Vertex, actions: Sequence[str], lexicon: Lexicon) -> list[int]:
    parent, role, concept = vertex.parent, vertex.role, vertex.concept
    kind, roles, choices = kind_of(vertex, lexicon), roles_of(vertex), "".join(actions)
    found = [choices, f"c {concept}", f"cr {concept} {role}", f"co {concept} {roles}", f"ro {role} {roles} {choices}"]
    found += [f"cc {concept} {child.role} {_name(child)}" for child in vertex.children[:_MOST_CHILDREN]]
    if parent:
        above, siblings = f"{parent.concept} {role}", roles_of(parent)
        found += [f"m {merge_key(vertex)}", f"p {above} {choices}", f"po {above} {roles}", f"ps {above} {siblings}"]
        found += [f"pk {above} {kind}", f"pr {above} {parent.role}", f"k {kind} {role} {kind_of(parent, lexicon)}"]
        found += [f"pc {above} {child.role} {child.link is None}" for child in vertex.children[:_MOST_CHILDREN]]
    return hashed(found)


class Features:
    """The features of the second phase's models, for one tree."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._own: dict[Vertex, list[int]] = {}
        concepts = dict.fromkeys(v.concept for v in reversed(context.vertices) if not v.literal and not v.link)
        self._style = f"{context.speakers} {context[context.root].bulk}"
        self._graph = hashed(f"g {concept}" for concept in list(concepts)[:_MOST_CONCEPTS])

    def of_vertex(self, vertex: Vertex) -> list[int]:
        if vertex not in self._own:
            self._own[vertex] = hashed(self._vertex(vertex))
        return self._own[vertex]

    def annotation(self, vertex: Vertex, given: str, *, with_graph: bool = False) -> list[int]:
        """For the value of one key, ``given`` the values of those before it."""
        facts = self._context[vertex]
        more = [f"a {given}", f"ac {given} {_name(vertex)}", f"ar {given} {facts.role}", f"ao {given} {facts.roles}"]
        more += [f"as {given} {self._style}", f"aro {given} {facts.role} {facts.roles}"]
        return self.of_vertex(vertex) + hashed(more) + (self._graph if with_graph else [])

    def lexeme(self, vertex: Vertex, pos: str) -> list[int]:
        facts, own = self._context[vertex], f"{vertex.concept} {pos}"
        governor = facts.governor
        found = [own, f"r {own} {facts.role}", f"o {own} {facts.roles}", f"s {own} {self._context.speakers}"]
        if governor:
            kind = self._context[governor].kind
            found += [f"p {own} {facts.role} {governor.concept}", f"k {own} {facts.role} {kind}"]
        if vertex.literal:
            found += [f"n {vertex.spellings[0]}", f"nr {pos} {facts.role}"]
            found += [
                f"nk {child.role} {self._context[child].kind}" for child in vertex.spoken_children[:_MOST_CHILDREN]
            ]
        for child in vertex.spoken_children[:_MOST_CHILDREN]:
            found += [f"c {own} {child.role} {_name(child)}", f"ck {own} {child.role} {self._context[child].kind}"]
        return hashed(found)

    def side(self, vertex: Vertex, choice: Choice, item: Item) -> list[int]:
        facts, head, label = self._context[vertex], choice.shape, item.label
        name, kind, roles, bulk = self._item(item)
        pos, word = choice.annotation.pos, choice.lexeme.text
        return hashed(
            [
                f"l {label}",
                f"h {label} {head}",
                f"k {label} {pos} {kind}",
                f"hk {label} {head} {kind} {bulk}",
                f"ko {label} {pos} {kind} {roles}",
                f"b {pos} {bulk} {kind}",
                f"c {label} {name}",
                f"pc {label} {pos} {name}",
                f"co {label} {name} {bulk}",
                f"w {label} {word} {pos}",
                f"wk {label} {word} {kind}",
                f"wc {label} {word} {name}",
                f"o {label} {head} {facts.roles}",
                f"r {label} {pos} {facts.role} {facts.mood}",
                f"rk {label} {pos} {facts.role} {kind} {bulk > 1}",
                f"v {label} {facts.kind} {kind}",
            ]
        )

    def pair(self, choice: Choice, one: Item, other: Item) -> list[int]:
        """For whether ``one`` comes first, of two items on one side."""
        (name, kind, _, bulk), (other_name, other_kind, _, other_bulk) = self._item(one), self._item(other)
        labels, pos = f"{one.label} {other.label}", choice.annotation.pos
        return hashed(
            [
                f"l {labels}",
                f"h {labels} {choice.shape}",
                f"k {labels} {kind} {other_kind}",
                f"1 {one.label} {kind} {pos}",
                f"2 {other.label} {other_kind} {pos}",
                f"c1 {one.label} {name}",
                f"c2 {other.label} {other_name}",
                f"lc1 {labels} {name}",
                f"lc2 {labels} {other_name}",
                f"b {bulk} {other_bulk}",
                f"lb {labels} {(bulk > other_bulk) - (bulk < other_bulk)}",
                f"w {labels} {choice.lexeme.text}",
            ]
        )

    def form(self, vertex: Vertex, choice: Choice, child: Vertex, side: str, *, is_subject: bool) -> list[int]:
        """For the form of a child's phrase, once its parent is realised."""
        facts, below = self._context[vertex], self._context[child]
        place, name = f"{child.role} {side}", _name(child)
        if child.is_conjunct:
            place = f"{side} op {facts.role}"
        head = f"{choice.shape} {choice.annotation.tense}"
        word = facts.governor.concept if child.is_conjunct and facts.governor else choice.lexeme.text
        found = [
            f"k {below.kind}",
            f"c {name}",
            f"cs {name} {side} {choice.annotation.pos}",
            f"p {place} {below.kind}",
            f"h {place} {head} {below.kind}",
            f"t {choice.annotation.tense} {below.kind}",
            f"s {is_subject} {choice.shape} {below.kind}",
            f"w {place} {word} {below.kind}",
            f"wo {place} {word} {below.roles}",
            f"o {place} {below.roles} {below.kind}",
            f"ho {choice.annotation.pos} {below.roles} {below.mood}",
            f"m {below.kind} {below.role == ':main'} {self._context.speakers}",
        ]
        if child.link:
            original = original_of(child)
            tie = f"{original.parent is vertex.parent} {original is vertex.parent} {vertex.is_conjunct}"
            found += [f"x {place} {choice.shape} {tie}", f"y {place} {choice.shape} {vertex.role} {original.is_frame}"]
            found += [f"z {place} {original.is_frame} {original.concept}", f"v {place} {choice.shape} {facts.roles}"]
        return hashed(found)

    def between(self, vertex: Vertex, choice: Choice, child: Vertex, side: str, form: str) -> list[int]:
        facts, below = self._context[vertex], self._context[child]
        place, name = f"{child.role} {side}", _name(child)
        word, pos = choice.lexeme.text or vertex.concept, choice.annotation.pos
        return hashed(
            [
                f"p {place}",
                f"f {place} {form}",
                f"h {place} {choice.shape} {form}",
                f"k {place} {pos} {form} {below.kind}",
                f"w {place} {word}",
                f"wf {place} {word} {choice.shape[:4]} {form}",
                f"v {place} {vertex.concept} {pos}",
                f"c {place} {name}",
                f"cf {place} {name} {pos} {form}",
                f"n {side} {name}",
                f"wc {place} {word} {name}",
                f"o {place} {form} {below.roles}",
                f"s {place} {pos} {facts.roles}",
                f"b {side} {form} {below.bulk} {pos}",
                f"r {place} {form} {facts.kind} {facts.role == ':main'}",
            ]
        )

    def _item(self, item: Item) -> tuple[str, str, str, int]:
        if item.vertex is None:
            return "", "", "", 0
        facts = self._context[item.vertex]
        return _name(item.vertex), "WH" if facts.asks else facts.kind, facts.roles, facts.bulk

    def _vertex(self, vertex: Vertex) -> list[str]:
        context = self._context
        facts, name = context[vertex], _name(vertex)
        role, kind, roles = facts.role, facts.kind, facts.roles
        found = [
            f"c {name}",
            f"l {vertex.spellings[0] if vertex.literal == 'name' else strip_sense(name)}",
            f"e {strip_sense(name)[-3:]} {kind}",
            f"rk {role} {kind}",
            f"rc {role} {name}",
            f"ro {role} {roles} {kind}",
            f"co {name} {roles}",
            f"m {facts.mood} {kind} {vertex.initial} {vertex.place if vertex.is_conjunct else ''}",
            f"s {self._style} {kind}",
            f"x {vertex in context.originals} {role} {facts.bulk}",
        ]
        if governor := facts.governor:
            above = context[governor]
            found += [f"p {role} {governor.concept}", f"pk {role} {governor.concept} {kind}"]
            found += [f"pc {governor.concept} {name}", f"g {role} {above.kind} {above.role} {kind}"]
            found += [f"po {role} {above.roles}"]
        for child in vertex.spoken_children[:_MOST_CHILDREN]:
            found += [f"dk {child.role} {context[child].kind}", f"dc {child.role} {_name(child)}"]
            if not child.role.startswith(":ARG") and (operand := child.child(":op1")):
                found.append(f"do {child.role} {child.concept} {context[operand].kind}")
        return found


def between_model(child: Vertex) -> str:
    """As in section 5.3.4, PropBank's roles have a model of their own."""
    return BETWEEN_ARG if child.role.startswith(":ARG") and not child.gap else BETWEEN_OTHER


def in_canonical_order(one: Item, other: Item) -> bool:
    """A pair is shown to its model one way round only."""
    return (one.label, one.vertex.concept if one.vertex else "") <= (
        other.label,
        other.vertex.concept if other.vertex else "",
    )
