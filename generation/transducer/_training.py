"""Training, stage by stage: align, estimate the language model, learn the rules, tune the weights."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from amrcore._training import Stages, fingerprint
from amrcore.alignment import Alignment
from amrcore.engine import Progress, Training
from amrcore.errors import TrainingError
from amrcore.ngram import LanguageModel
from amrcore.record import Record
from generation._common.corpus import align_records, read_result, with_sentences, write_result
from generation._common.language_model import staged_language_model
from generation._common.surface import write_sentence
from generation._common.tuning import LEAST_SENTENCES, dev_scores, sample_by_corpus
from generation.transducer import _learning
from generation.transducer._aligned_tree import align_tree
from generation.transducer._grammar import Grammar
from generation.transducer._lexicon import Lexicon
from generation.transducer._rule import STARTING_WEIGHTS
from generation.transducer._settings import Settings
from generation.transducer._synthetic import MOST_EXACT_SLOTS, Example, train_model
from generation.transducer._transducer import Transducer
from generation.transducer._tuning import tune

_ONWARD_RATE = 0.1  # AdaGrad's first steps are its largest, and would undo what the base knows


def train(training: Training, base: Transducer | None, settings: Settings) -> tuple[Transducer, dict[str, float]]:
    """Give the trained transducer and its dev scores."""
    gold, silver, dev = (with_sentences(part) for part in (training.examples, training.silver, training.dev))
    if not gold and not silver:
        raise TrainingError("There is nothing to train on: no graph has a sentence")
    text = [] if base else list(training.text)
    corpora = sample_by_corpus(dev, settings.tuning_words, training.seed)
    sampled = sum(map(len, corpora.values()))
    rounds = settings.tuning_rounds if sampled >= LEAST_SENTENCES else 0
    records = gold + silver
    costs = {
        "aligning": 2.0 * len(records),
        "language model": 0 if base else len(records) / 4 + sum(map(len, text)) / 400,
        "rules": 4.0 * len(records),
        "tuning": 80.0 * sampled * rounds,
        "scoring": 60.0 * sampled,
    }
    stages = Stages("transducer", training, costs)

    stages.begin("aligning")
    data, held_out = fingerprint(stages.each(records, 0, 0)), fingerprint(dev)
    spans = stages.run("aligning", data, lambda: align_records(records, stages), write_result, read_result)
    if base:
        model, origin = base.language_model, fingerprint([base.weights, base.grammar.wordings.rows])
    else:
        origin = fingerprint([data, len(gold), held_out, *text])
        model = staged_language_model(gold, silver, text, dev, origin, stages)

    def learn() -> Grammar:
        aligned = [
            replace(record, alignments=tuple(Alignment(span[0], span[1], by_person=span[2]) for span in found))
            for record, found in zip(stages.each(records, 0, 0), spans, strict=True)
        ]
        start = base.grammar if base else None
        return learn_grammar(aligned, len(gold), start, model, settings.epochs, training.seed, stages)

    learnt = fingerprint([origin, data, len(gold), settings.epochs, training.seed])
    grammar = stages.run("rules", learnt, learn, Grammar.write, Grammar.read)
    transducer = Transducer(grammar, model, base.weights if base else STARTING_WEIGHTS, settings)
    if rounds:
        transducer.weights = stages.run(
            "tuning",
            fingerprint([learnt, held_out, list(corpora), settings]),
            lambda: tune(transducer, corpora, rounds=rounds, seed=training.seed, report=stages.report),
            write_result,
            read_result,
        )
    scores = (
        dev_scores(lambda graph: write_sentence(transducer.derive(graph, 1)[0].words), corpora, stages)
        if corpora
        else {}
    )
    training.report(Progress("done", 1.0, scores))
    return transducer, scores


def learn_grammar(
    records: Sequence[Record],
    trusted: int,
    base: Grammar | None,
    model: LanguageModel,
    epochs: int,
    seed: int,
    stages: Stages,
) -> Grammar:
    """Learn from aligned records, of which the first ``trusted`` are not silver."""
    grammar = base.copy() if base else Grammar()
    trusted_weight = _learning.CORRECTION_WEIGHT if base else _learning.GOLD_WEIGHT
    trees = [
        (align_tree(record), trusted_weight if number < trusted else _learning.SILVER_WEIGHT)
        for number, record in enumerate(stages.each(records, 0, 0.3))
    ]
    if base:
        _learning.note_corrections(grammar, model, [tree for tree, _ in trees[:trusted]])
    for tree, weight in stages.each(trees, 0.3, 0.4):
        _learning.count_words(grammar, tree, weight)
    lexicon = Lexicon(grammar, model)
    examples: list[Example] = []
    for tree, weight in stages.each(trees, 0.4, 0.6):
        examples += _learning.count_rules(grammar, lexicon, tree, weight)
    if trusted and not base:
        _learning.prune(grammar)
    grammar.synthetic = train_model(
        grammar.synthetic,
        [example for example in examples if len(example) <= MOST_EXACT_SLOTS],
        grammar.placements,
        epochs=epochs,
        rate=_ONWARD_RATE if base else 1.0,
        seed=seed,
        report=lambda done: stages.report(0.6 + 0.4 * done),
    )
    return grammar
