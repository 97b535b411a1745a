"""A model's decisions on a gold sentence, beside the oracle's (Schick 2017, section 6: figure 25 and table 9)."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from amrcore.abilities.introspection import Decisions
from amrcore.align import CombinedAligner
from amrcore.errors import AmrError
from amrcore.record import Record
from generation.transition._bigraph import Bigraph, analyse, make_bigraph
from generation.transition._examples import gold_tree, second_phase_examples
from generation.transition._oracle import gold_restructuring
from generation.transition._restructuring import restructure
from generation.transition._system import System
from generation.transition._vertex import Vertex

_aligner = cache(CombinedAligner.load)


def decisions(system: System, gold: Record) -> Decisions:
    """The shipped aligner fills in the record's alignments."""
    (aligned,) = [gold] if gold.is_fully_aligned else _aligner().run([gold])
    if isinstance(aligned, AmrError) or not aligned.sentence or not aligned.sentence.words:
        return Decisions()
    spans = [(span.tokens, span.nodes, span.by_person) for span in aligned.concept_spans]
    text = make_bigraph(aligned, spans, analyse(aligned))
    return Decisions(_first_phase(text, system), _choices(text, system))


def _first_phase(text: Bigraph, system: System) -> tuple[tuple[str, str], ...]:
    pairs = []

    def decide(vertex: Vertex, actions: Sequence[str]) -> tuple[str, float | None]:
        decision = system.decide(vertex, actions)
        pairs.append((gold_restructuring(text, vertex, actions), decision[0]))
        return decision

    restructure(text.tree(), system.lexicon, decide)
    return tuple(pairs)


def _choices(text: Bigraph, system: System) -> tuple[tuple[str, bool], ...]:
    root, examples = gold_tree(text, system.lexicon)
    found = []
    for name, features, outcome, among in [*examples, *second_phase_examples(text, root, system.lexicon)]:
        model = system.models[name]
        chances = model.among(features, among) if among else model.likely(features)
        found.append((name, max(chances, key=chances.__getitem__, default=None) == outcome))
    return tuple(found)
