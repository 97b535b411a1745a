"""The training data algorithm (algorithm 5): from a bigraph to the examples of each model."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from generation.transition import _features as f
from generation.transition._bigraph import Bigraph
from generation.transition._context import Context
from generation.transition._lexicon import Lexicon
from generation.transition._oracle import Gold, Oracle, gold_restructuring
from generation.transition._restructuring import restructure
from generation.transition._syntax import NONE, lexeme_class, may_exist, may_have_subject, parts_of_speech, subject_of
from generation.transition._vertex import MODAL, Vertex

_WIDEST = 8


class Example(NamedTuple):
    """``among`` lists the outcomes that were possible, or is empty if all were."""

    model: str
    features: list[int]
    outcome: str
    among: Sequence[str] = ()


def gold_tree(text: Bigraph, lexicon: Lexicon) -> tuple[Vertex, list[Example]]:
    """The tree that the oracle's first phase gives, and an example for each choice that it had."""
    examples = []

    def decide(vertex: Vertex, actions: Sequence[str]) -> tuple[str, None]:
        action = gold_restructuring(text, vertex, actions)
        examples.append(Example(f.RESTRUCTURE, f.restructuring_features(vertex, actions, lexicon), action, actions))
        return action, None

    return restructure(text.tree(), lexicon, decide)[0], examples


def second_phase_examples(text: Bigraph, root: Vertex, lexicon: Lexicon) -> Iterator[Example]:
    features = f.Features(Context(root, lexicon))
    for gold in Oracle(text, root).transitions():
        if not gold.vertex.deleted:
            offered = lexicon.lexemes(gold.vertex)
            # Words that the lexicon does not trust are likely to be another vertex's.
            if gold.choice.lexeme not in offered:
                continue
            rivals = [lexeme.encode() for lexeme in offered if lexeme.pos == gold.choice.lexeme.pos]
            if len(rivals) > 1 and gold.vertex.literal in ("", "name"):
                own = features.lexeme(gold.vertex, gold.choice.lexeme.pos)
                yield Example(f.REAL, own, gold.choice.lexeme.encode(), rivals)
            yield from _annotation(gold, features, parts_of_speech([lexeme.pos for lexeme in offered]))
        yield from _order(gold, features)
        yield from _links(gold, features)


def _annotation(gold: Gold, features: f.Features, possible: list[str]) -> Iterator[Example]:
    vertex, (pos, number, denominator, voice, tense) = gold.vertex, gold.choice.annotation
    if len(possible) > 1:
        yield Example(f.POS, features.of_vertex(vertex), pos, possible)
    if pos == "NN":
        if not vertex.literal:
            yield Example(f.NUMBER, features.annotation(vertex, pos, with_graph=True), number)
        yield Example(f.DENOM, features.annotation(vertex, number), denominator)
    if pos == "VB":
        yield Example(f.VOICE, features.annotation(vertex, pos), voice)
    if pos == "VB" or (lexeme_class(pos) not in ("VB", "MD", "CC") and may_have_subject(vertex)) or may_exist(vertex):
        if not vertex.child(MODAL) and vertex.mood != "imperative":
            yield Example(f.TENSE, features.annotation(vertex, pos, with_graph=True), tense)
        if pos == "VB" or tense != NONE or not vertex.is_frame or pos != "NN":
            yield Example(f.CHILD, features.annotation(vertex, f"{pos} {voice} {tense}"), gold.choice.inserted)


def _order(gold: Gold, features: f.Features) -> Iterator[Example]:
    for side, model, items in (("L", f.LEFT, gold.left), ("R", f.RIGHT, gold.right)):
        for item in items:
            if item.vertex and not gold.vertex.deleted and not item.vertex.is_conjunct:
                yield Example(f.SIDE, features.side(gold.vertex, gold.choice, item), side)
        for first, second in combinations(items[:_WIDEST], 2):
            are_operands = first.vertex and second.vertex and first.vertex.place and second.vertex.place
            if (first.vertex or second.vertex) and not are_operands:
                if f.in_canonical_order(first, second):
                    yield Example(model, features.pair(gold.choice, first, second), "<")
                else:
                    yield Example(model, features.pair(gold.choice, second, first), ">")


def _links(gold: Gold, features: f.Features) -> Iterator[Example]:
    vertex, choice = gold.vertex, gold.choice
    subject = subject_of(vertex, choice)
    for link in gold.links:
        if link.form:
            side = "" if link.child.link else link.side  # a copy that is not said has no side
            yield Example(
                f.FORM, features.form(vertex, choice, link.child, side, is_subject=link.child is subject), link.form
            )
        if link.form and link.side:
            own = features.between(vertex, choice, link.child, link.side, link.form)
            yield Example(f.between_model(link.child), own, f"{link.before}|{link.after}")
            yield Example(f.PAUSE, own, link.pause)
