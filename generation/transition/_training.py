"""Training, stage by stage: align, parse, estimate the language model, learn the lexicon and the models, tune."""

from __future__ import annotations

from dataclasses import asdict, replace
from functools import cache
from typing import Any

from amrcore._training import Stages, fingerprint
from amrcore.engine import Progress, Training
from amrcore.errors import TrainingError
from amrcore.graph import Graph
from generation._common.corpus import align_records, read_result, with_sentences, write_result
from generation._common.language_model import staged_language_model
from generation._common.tuning import LEAST_SENTENCES, dev_scores, sample_by_corpus
from generation.transition import _files
from generation.transition._bigraph import analyse, make_bigraph
from generation.transition._features import MODELS
from generation.transition._generating import generate
from generation.transition._learning import (
    CORRECTION_WEIGHT,
    GOLD_WEIGHT,
    SILVER_WEIGHT,
    Weighted,
    learn_models,
    learn_tables,
)
from generation.transition._lexicon import Lexicon
from generation.transition._maxent import Maxent
from generation.transition._settings import STARTING_WEIGHTS, Settings
from generation.transition._system import System
from generation.transition._tuning import tune


def train(training: Training, base: System | None, settings: Settings) -> tuple[System, dict[str, float]]:
    """Give the trained system and its dev scores."""
    gold, silver, dev = (with_sentences(part) for part in (training.examples, training.silver, training.dev))
    records = gold + silver
    if not records:
        raise TrainingError("There is nothing to train on: no graph has a sentence")
    text = [] if base else list(training.text)
    corpora = sample_by_corpus(dev, settings.tuning_words, training.seed)
    sampled = sum(map(len, corpora.values()))
    is_tuned = settings.tuning_rounds > 0 and sampled >= LEAST_SENTENCES
    costs = {
        "aligning": 2.0 * len(records),
        "parsing": 1.5 * len(records),
        "language model": 0 if base else len(records) / 4 + sum(map(len, text)) / 400,
        "lexicon": 1.5 * len(records),
        "models": 6.0 * len(records),
        "tuning": 60.0 * sampled * is_tuned * (settings.tuning_rounds + settings.pruning_trials),
        "scoring": 50.0 * sampled,
    }
    stages = Stages("transition", training, costs)

    stages.begin("aligning")
    data, held_out = fingerprint(stages.each(records, 0, 0)), fingerprint(dev)
    spans = stages.run("aligning", data, lambda: align_records(records, stages), write_result, read_result)
    analyses = stages.run("parsing", data, lambda: [*map(analyse, stages.each(records))], write_result, read_result)
    if base:
        sizes = [int(model.weights.sum()) for model in base.models.values()]
        language_model, origin = base.language_model, fingerprint([base.weights, base.lexicon.tables, sizes])
    else:
        origin = fingerprint([data, len(gold), held_out, *text])
        language_model = staged_language_model(gold, silver, text, dev, origin, stages)

    @cache
    def texts() -> Weighted:
        trusted = CORRECTION_WEIGHT if base else GOLD_WEIGHT
        return [
            (make_bigraph(record, spans[number], analyses[number]), trusted if number < len(gold) else SILVER_WEIGHT)
            for number, record in enumerate(stages.each(records, 0, 0))
        ]

    learnt = fingerprint([origin, data, len(gold)])
    tables = stages.run(
        "lexicon",
        learnt,
        lambda: learn_tables(texts(), base.lexicon if base else None, stages),
        _files.write_tables,
        _files.read_tables,
    )
    start = System(
        Lexicon(tables, language_model),
        base.models if base else dict.fromkeys(MODELS, Maxent()),
        language_model,
        base.weights if base else STARTING_WEIGHTS,
        settings,
    )
    learnt = fingerprint([learnt, settings.epochs, settings.second_pass, training.seed])
    models = stages.run(
        "models",
        learnt,
        lambda: learn_models(texts(), start, training.seed, stages),
        _files.write_models,
        _files.read_models,
    )
    texts.cache_clear()
    system = replace(start, models=models)

    def tuned() -> dict[str, Any]:
        best = tune(system, corpora, training.seed, stages.report)
        return {"weights": best.weights, "settings": asdict(best.settings)}

    if is_tuned:
        found = stages.run(
            "tuning", fingerprint([learnt, held_out, list(corpora), settings]), tuned, write_result, read_result
        )
        system = replace(system, weights=found["weights"], settings=settings.changed(found["settings"]))

    def say(graph: Graph) -> str:
        return generate(system, graph, system.settings.candidates)[0][0].written()[0]

    scores = dev_scores(say, corpora, stages) if corpora else {}
    training.report(Progress("done", 1.0, scores))
    return system, scores
