"""The generation algorithm (algorithm 4), and the account of the transitions that it took."""

from __future__ import annotations

from collections.abc import Iterator
from math import exp

from amrcore.graph import Graph
from generation.explanation import Transition
from generation.transition._clause import ARTICLE, HEAD
from generation.transition._context import Context
from generation.transition._features import CHILD
from generation.transition._hypothesis import Hypothesis, Link
from generation.transition._postprocessing import Sentence, below, finish
from generation.transition._preparation import prepare
from generation.transition._restructuring import restructure
from generation.transition._search import Search
from generation.transition._settings import DEFAULT, FAULT
from generation.transition._syntax import NONE
from generation.transition._system import System


def generate(system: System, graph: Graph, n: int, tense: str | None = None) -> tuple[list[Sentence], list[Transition]]:
    """From one to ``n`` different sentences, best first, and the first phase's transitions, which they share."""
    root, reentrancies = prepare(graph)
    root, restructurings = restructure(root, system.lexicon, system.decide)
    context = Context(root, system.lexicon)
    mark = context.final_mark(root)
    finished = [finish(top, mark, system) for top in Search(system, context, tense).run(2 * n)]
    different: dict[tuple[str, ...], Sentence] = {}
    finished.sort(key=lambda sentence: -sentence.score)
    for sentence in finished:
        if sentence.features[FAULT] <= finished[0].features[FAULT]:  # a short list is better than bad grammar
            different.setdefault(tuple(sentence.tokens), sentence)
    return list(different.values())[:n], reentrancies + restructurings


def second_phase(sentence: Sentence) -> Iterator[Transition]:
    for hypothesis in below(sentence.top):
        vertex = hypothesis.clause.vertex
        for action, detail, chance in _steps(hypothesis, sentence.revised.get(hypothesis)):
            yield Transition(action, vertex.concept, vertex.nodes, detail, None if chance is None else exp(chance))


def _steps(hypothesis: Hypothesis, revised: str | None) -> Iterator[tuple[str, str, float | None]]:
    scores, words = hypothesis.realisation.scores, dict(hypothesis.wording.words)
    annotation = hypothesis.realisation.choice.annotation
    if revised is not None:
        words[ARTICLE], annotation = tuple(revised.split()), annotation._replace(denominator=revised or NONE)
    if not hypothesis.clause.vertex.deleted:
        values = ", ".join(value for value in annotation if value != NONE)
        chances = [chance for name, chance in scores.items() if name not in (CHILD, DEFAULT)]
        yield "REALIZE", f"{' '.join(words[HEAD]) or 'nothing'} ({values})", sum(chances) if chances else None
        inserted = [part for part in hypothesis.parts if isinstance(part, str) and part != HEAD and words.get(part)]
        chance = scores.get(CHILD) or None
        for place, label in enumerate(inserted):
            is_chosen = place == 0 and hypothesis.realisation.choice.inserted
            yield "INSERT-CHILD", " ".join(words[label]), chance if is_chosen else None
        yield "NO-INSERTION", "", None if hypothesis.realisation.choice.inserted else chance
    names = [
        p.child.clause.vertex.concept if isinstance(p, Link) else " ".join(words.get(p, ())) for p in hypothesis.parts
    ]
    yield "REORDER", " < ".join(filter(None, names)), hypothesis.order.chance or None
    for link in hypothesis.parts:
        if isinstance(link, Link):
            child, chance = link.child.clause.vertex.concept, link.between_chance + link.pause_chance or None
            if link.before or link.after:
                yield "INSERT-BETWEEN", " ".join([*link.before, f"[{child}]", *link.after]), chance
            else:
                yield "NO-INSERTION", f"[{child}]", chance
