"""Learning the lexicon and the maximum entropy models from bigraphs, in two passes (section 4.3.3).

Departures: the second pass repeats the first wherever the model restructures a graph as the oracle does, so only
the other graphs are gone through twice, each at half its weight. The first phase's model is not trained again.
"""

from __future__ import annotations

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import replace

from amrcore._training import Stages
from generation.transition import _counting
from generation.transition._bigraph import Bigraph
from generation.transition._estimation import Examples, estimate
from generation.transition._examples import Example, gold_tree, second_phase_examples
from generation.transition._features import MODELS, RESTRUCTURE
from generation.transition._lexicon import Lexicon, Tables
from generation.transition._maxent import Maxent
from generation.transition._restructuring import restructure
from generation.transition._system import System
from generation.transition._vertex import Vertex

SILVER_WEIGHT, GOLD_WEIGHT, CORRECTION_WEIGHT = 1, 3, 9

_LEAST_GRAPHS_TO_PRUNE = 2000
_LEAST_COUNT, _LEAST_WEIGHT = 3, 0.1

Weighted = Sequence[tuple[Bigraph, int]]


def learn_tables(texts: Weighted, base: Lexicon | None, stages: Stages) -> Tables:
    tables = deepcopy(base.tables) if base else Tables()
    if base:
        _counting.note_corrections(tables, base, [text for text, weight in texts if weight > SILVER_WEIGHT])
    for text, weight in stages.each(texts):
        _counting.count(tables, text, weight)
    _counting.prune(tables, 2 if len(texts) >= _LEAST_GRAPHS_TO_PRUNE and not base else 1)
    return tables


def learn_models(texts: Weighted, start: System, seed: int, stages: Stages) -> dict[str, Maxent]:
    """``start`` has the new lexicon, and the models to go on from."""
    lexicon, settings = start.lexicon, start.settings
    examples = {name: Examples(start.models[name]) for name in MODELS}
    is_large = len(texts) >= _LEAST_GRAPHS_TO_PRUNE

    def add(example: Example, weight: float) -> None:
        examples[example.model].add(example.features, example.outcome, example.among, weight)

    def fit(name: str, done: float) -> Maxent:
        return estimate(
            examples.pop(name),
            epochs=settings.epochs,
            least_count=_LEAST_COUNT if is_large else 0,
            least_weight=_LEAST_WEIGHT if is_large else 0,
            seed=seed,
            heartbeat=lambda: stages.report(done),
        )

    trees = []
    for text, weight in stages.each(texts, 0, 0.1):
        root, found = gold_tree(text, lexicon)
        trees.append(root)
        for example in found:
            add(example, weight)
    models = {RESTRUCTURE: fit(RESTRUCTURE, 0.1)}
    first = replace(start, models=models)

    for (text, weight), root in zip(stages.each(texts, 0.1, 0.8), trees, strict=True):
        roots = [root]
        if settings.second_pass:
            predicted, _ = restructure(text.tree(), lexicon, first.decide)
            roots += [predicted] * (_outline(predicted) != _outline(root))
        for tree in roots:
            for example in second_phase_examples(text, tree, lexicon):
                add(example, weight / len(roots))
    for number, name in enumerate(MODELS[1:]):
        models[name] = fit(name, 0.8 + 0.2 * number / len(MODELS))
    return models


def _outline(root: Vertex) -> list[tuple[object, ...]]:
    return [(vertex.nodes, vertex.role, vertex.deleted) for vertex in root.bottom_up()]
