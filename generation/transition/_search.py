"""The second phase: the best transition sequences of each vertex, bottom up (algorithms 3 and 4).

Departure: the thesis divides the language model's score by the number of words (equation 7). Here each word earns
a constant instead, so that a phrase's score is a sum, and only the words at its ends need scoring again.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import log
from operator import itemgetter

from generation._common.morphology import ANYONE, PLURAL, THIRD, person_of
from generation._common.words import PRONOUNS, model_text
from generation.transition._clause import ARTICLE, HEAD, Clause, Wording
from generation.transition._context import Context
from generation.transition._features import Features, Item
from generation.transition._hypothesis import Hypothesis, Link
from generation.transition._joining import Joiner
from generation.transition._ordering import Order, best_orders
from generation.transition._realising import Realisation, Realiser
from generation.transition._restructuring import original_of
from generation.transition._settings import FAULT, LANGUAGE_MODEL, REORDER, UNLIKE, WORDS
from generation.transition._syntax import EMPTY, form_carrier, form_of
from generation.transition._system import System
from generation.transition._vertex import Vertex

LN_10 = log(10)

_ALIKE = {"PRP": "NN", "CD": "NN", "DT": "NN", "WH": "NN", "bare": "to", "VBN": "JJ", "modal": "present"}

# The score, the score without the language model's part in the text, the text, what it agrees with,
# the faults of agreement, the unlike conjuncts, the form that a child gave it, and its links.
_Partial = tuple[float, float, str, int, int, int, str, tuple[Link, ...]]


class Search:
    """The search over one restructured tree."""

    def __init__(self, system: System, context: Context, tense: str | None) -> None:
        self._system = system
        self._context = context
        self._features = Features(context)
        self._realiser = Realiser(system, context, self._features, tense)
        self._best: dict[Vertex, list[Hypothesis]] = {}
        self._scale = system.weights[LANGUAGE_MODEL] * LN_10
        self._sight = system.language_model.order - 1
        self._estimates: dict[str, float] = {}

    def run(self, n: int) -> list[Hypothesis]:
        """At least one hypothesis for the whole tree, and if it can ``n`` of them, best first."""
        settings = self._system.settings
        for vertex in self._context.vertices:
            is_root = vertex is self._context.root
            found = list(self._hypotheses(vertex, max(settings.partials, n // 2) if is_root else settings.partials))
            found.sort(key=lambda hypothesis: -hypothesis.score)
            self._best[vertex] = self._whole(found, n) if is_root else self._pruned(found)
        return self._best[self._context.root]

    def _estimate(self, text: str) -> float:
        score = self._estimates.get(text)
        if score is None:
            score = self._estimates[text] = self._scale * self._system.language_model.score(
                text, begins=False, ends=False
            )
        return score

    def _hypotheses(self, vertex: Vertex, width: int) -> Iterator[Hypothesis]:
        system = self._system
        self._estimates.clear()
        clauses: dict[tuple[object, ...], tuple[Clause, list[Order], Joiner]] = {}
        for realisation in self._realiser.realisations(vertex):
            choice = realisation.choice
            key = choice.lexeme, choice.shape, choice.annotation.tense
            if key not in clauses:
                clause = Clause(vertex, choice, self._context)
                joiner = Joiner(clause, system, self._context, self._features, self._estimate)
                clauses[key] = clause, best_orders(clause, system, self._features), joiner
            clause, orders, joiner = clauses[key]
            wordings = list(clause.wordings(choice, system.lexicon.vocabulary))
            if clause.subject and clause.subject in self._best:
                persons = {hypothesis.person for hypothesis in self._best[clause.subject]}
                wordings = [w for w in wordings if any(w.needs & person for person in persons)] or wordings
            for wording in wordings:
                for order in orders:
                    yield from self._joined(clause, realisation, wording, order, joiner, width)

    def _joined(
        self, clause: Clause, realisation: Realisation, wording: Wording, order: Order, joiner: Joiner, width: int
    ) -> Iterator[Hypothesis]:
        """Lines 22 to 31 of algorithm 3: add the children from left to right."""
        weights, vertex, annotation = self._system.weights, clause.vertex, realisation.choice.annotation
        layout = [*order.left, Item(HEAD), *order.right]
        if annotation.pos == "NN":
            layout.insert(clause.article_place(list(order.left)), Item(ARTICLE))
        start = realisation.score + weights[REORDER] * order.chance
        start += weights[WORDS] * sum(map(len, wording.words.values()))
        partials: list[_Partial] = [(start, start, "", wording.needs, 0, 0, "", ())]
        carrier, side, pending = form_carrier(vertex), "L", ""
        for label, child in layout:
            if child is None:
                pending = f"{pending} {model_text(wording.words.get(label, ()))}"
                side = "R" if label == HEAD else side
            else:
                links = joiner.links(child, side, self._best[child], annotation)
                partials = self._extended(partials, pending, links, child is carrier, width)
                pending = ""
        own_form = form_of(vertex, realisation.choice)
        for _, rest, text, needs, faults, unlike, form, chosen in partials:
            score = rest + self._estimate(text + pending)
            ends = self._ends(text + pending)
            waiting = iter(chosen)
            parts = tuple([label if child is None else next(waiting) for label, child in layout])
            has_subject = clause.subject is not None and clause.subject is not vertex.parent
            person = self._person(vertex, wording, own_form, chosen)
            yield Hypothesis(
                *(clause, realisation, wording, order, parts, form or own_form, person),
                *(ANYONE if has_subject else needs, faults, unlike, score, score - self._estimate(ends), ends),
            )

    def _extended(
        self, partials: list[_Partial], pending: str, links: Sequence[Link], carries_form: bool, width: int
    ) -> list[_Partial]:
        weights, estimate = self._system.weights, self._estimate
        is_conjunct = links[0].child.clause.vertex.is_conjunct
        grown: list[_Partial] = []
        for _, rest, text, needs, faults, unlike, form, chosen in partials:
            opening = f"{text}{pending} "
            for link in links:
                agreed, own = needs & link.agrees, link.child.form
                differs = is_conjunct and not carries_form and _ALIKE.get(form, form) != _ALIKE.get(own, own)
                score = rest + link.rest + (not agreed) * weights[FAULT] + differs * weights[UNLIKE]
                joined = opening + link.text
                grown.append(
                    (
                        *(score + estimate(joined), score, joined, agreed or needs, faults + (not agreed)),
                        *(unlike + differs, own if carries_form else form, (*chosen, link)),
                    )
                )
        grown.sort(key=itemgetter(0), reverse=True)
        kept: list[_Partial] = []
        kinds = set()
        for score, _, text, *others in grown:
            kind = others[0], others[3]
            if kept and score < kept[0][0] - self._system.settings.margin:
                break
            if len(kept) < width or kind not in kinds:
                kinds.add(kind)
                ends = self._ends(text)
                kept.append((score, score - estimate(ends), ends, *others))  # type: ignore[arg-type]
        return kept

    def _ends(self, text: str) -> str:
        words, sight = text.split(), self._sight
        return " ".join(words if len(words) <= 2 * sight else words[:sight] + words[-sight:])

    def _person(self, vertex: Vertex, wording: Wording, form: str, links: Sequence[Link]) -> int:
        if form == EMPTY:
            original = original_of(vertex)
            if original.concept in PRONOUNS:
                return person_of(original.concept)
            return PLURAL if self._realiser.is_plural(original) else THIRD
        if vertex.is_conjunction or vertex.deleted:
            return PLURAL if vertex.concept == "and" else links[-1].child.person if links else THIRD
        return wording.person

    def _pruned(self, found: list[Hypothesis]) -> list[Hypothesis]:
        """The best few, and the best of each form, case and agreement, of which the parent may need any."""
        settings = self._system.settings
        kept: dict[tuple[object, ...], Hypothesis] = {}
        kinds = set()
        for hypothesis in found:
            kind = hypothesis.form, hypothesis.wording.case, hypothesis.person, hypothesis.needs
            is_near = hypothesis.score >= found[0].score - settings.margin
            is_pronoun = hypothesis.wording.case != "" or hypothesis.form == EMPTY
            is_within_reach = is_pronoun or hypothesis.score >= found[0].score - 1.5 * settings.margin
            if (is_near and len(kept) < settings.beam) or (kind not in kinds and is_within_reach):
                kept.setdefault((hypothesis.ends, kind, hypothesis.realisation.choice.annotation.pos), hypothesis)
                kinds.add(kind)
        return list(kept.values())

    def _whole(self, found: list[Hypothesis], n: int) -> list[Hypothesis]:
        """The best as whole sentences."""
        mark, model = self._context.final_mark(self._context.root), self._system.language_model
        found = [hypothesis for hypothesis in found if hypothesis.wording.case in ("", "subject")] or found
        rated = [(h.rest + self._scale * model.score(f"{h.ends} {mark}"), h) for h in found]
        return [hypothesis for _, hypothesis in sorted(rated, key=itemgetter(0), reverse=True)[:n]]
