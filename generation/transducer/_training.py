"""Training, stage by stage: align, estimate the language model, learn the rules, tune the weights."""

from __future__ import annotations

import logging
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from amrcore.align import CombinedAligner
from amrcore.alignment import Alignment
from amrcore.engine import Progress, Training
from amrcore.errors import AmrError, TrainingError
from amrcore.model_folder import read_json, write_json
from amrcore.ngram import LanguageModel
from amrcore.record import Record
from amrcore.score import bleu
from generation.transducer import _learning
from generation.transducer._aligned_tree import align_tree
from generation.transducer._grammar import Grammar
from generation.transducer._lexicon import Lexicon
from generation.transducer._rule import STARTING_WEIGHTS
from generation.transducer._settings import Settings
from generation.transducer._stages import Stages, fingerprint
from generation.transducer._surface import write_sentence
from generation.transducer._synthetic import MOST_EXACT_SLOTS, Example, train_model
from generation.transducer._text import estimate_language_model
from generation.transducer._transducer import Transducer
from generation.transducer._tuning import LEAST_SENTENCES, sample_by_corpus, tune

_logger = logging.getLogger(__name__)

_ONWARD_RATE = 0.1  # AdaGrad's first steps are its largest, and would undo what the base knows
_RESULT_FILE = "result.json.gz"
_LANGUAGE_MODEL_FILE = "model.arpa.gz"


def train(training: Training, base: Transducer | None, settings: Settings) -> tuple[Transducer, dict[str, float]]:
    """Give the trained transducer and its dev scores."""
    gold, silver, dev = (_with_sentences(part) for part in (training.examples, training.silver, training.dev))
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
    stages = Stages(training, costs)

    stages.begin("aligning")
    data, held_out = _fingerprint(stages.each(records, 0, 0)), _fingerprint(dev)
    spans = stages.run("aligning", data, lambda: _align(records, stages), _write_result, _read_result)
    if base:
        model, origin = base.language_model, fingerprint([base.weights, base.grammar.wordings.rows])
    else:
        origin = fingerprint([data, len(gold), held_out, *text])
        model = stages.run(
            "language model",
            origin,
            lambda: estimate_language_model(gold, silver, text, dev, stages),
            lambda result, folder: result.save(folder / _LANGUAGE_MODEL_FILE),
            lambda folder: LanguageModel.load(folder / _LANGUAGE_MODEL_FILE),
        )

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
            _write_result,
            _read_result,
        )
    scores = _score(transducer, corpora, stages) if corpora else {}
    training.report(Progress("done", 1.0, scores))
    return transducer, scores


def _with_sentences(records: Sequence[Record]) -> list[Record]:
    usable = [record for record in records if record.sentence and record.sentence.tokens]
    if len(usable) < len(records):
        _logger.warning("Left out of training, for want of a sentence: %d graphs", len(records) - len(usable))
    return usable


def _fingerprint(records: Iterable[Record]) -> str:
    return fingerprint(
        (
            record.require_sentence().words,
            record.graph.top,
            [node.label for node in record.graph.nodes],
            [(edge.source, edge.role, edge.target, edge.inverted) for edge in record.graph.edges],
            record.concept_spans,
        )
        for record in records
    )


def _write_result(result: object, folder: Path) -> None:
    write_json(folder / _RESULT_FILE, result)


def _read_result(folder: Path) -> Any:
    return read_json(folder / _RESULT_FILE)


def _align(records: Sequence[Record], stages: Stages) -> list[list[tuple[Any, ...]]]:
    """Each record's concept spans, as tokens, nodes, and whether a person made the span."""
    aligner = None
    spans = []
    for record in stages.each(records):
        if not record.is_fully_aligned:
            aligner = aligner or CombinedAligner.load()
            (result,) = aligner.run([record])
            if isinstance(result, AmrError):
                _logger.warning("%s", record.error(f"Training uses only the alignments that it came with: {result}"))
            else:
                record = result
        spans.append([(span.tokens, span.nodes, span.by_person) for span in record.concept_spans])
    return spans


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


def _score(transducer: Transducer, corpora: dict[str, list[Record]], stages: Stages) -> dict[str, float]:
    stages.begin("scoring")
    scores = {}
    for number, (corpus, records) in enumerate(corpora.items()):
        part = stages.each(records, number / len(corpora), (number + 1) / len(corpora))
        outputs = [write_sentence(transducer.derive(record.graph, 1)[0].words) for record in part]
        scores[f"bleu {corpus}"] = bleu(outputs, [record.require_sentence().text for record in records]).score
    scores = {"bleu": sum(scores.values()) / len(scores), **(scores if len(scores) > 1 else {})}
    return {name: round(score, 2) for name, score in scores.items()}
