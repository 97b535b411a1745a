"""The thesis's views of a model's errors (section 6): figures 24 and 25, and table 9."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from amrcore.align import CombinedAligner
from amrcore.engine import Generation, Generator
from amrcore.errors import AmrError, InputError
from amrcore.record import Record
from amrcore.score import bleu
from generation.transition._bigraph import Bigraph, analyse, make_bigraph
from generation.transition._engine import TransitionGenerator
from generation.transition._examples import gold_tree, second_phase_examples
from generation.transition._features import MODELS
from generation.transition._oracle import gold_restructuring
from generation.transition._restructuring import ACTIONS, restructure
from generation.transition._system import System
from generation.transition._vertex import Vertex

__all__ = ["ACTIONS", "Accuracy", "LengthBand", "TransitionAnalysis", "analyse_transitions", "by_length"]

_BAND_ENDS = (10, 20, 30, 40, None)


@dataclass(frozen=True)
class Accuracy:
    """How often a model's likeliest outcome was the oracle's."""

    right: int
    total: int

    @property
    def share(self) -> float | None:
        return self.right / self.total if self.total else None


@dataclass(frozen=True)
class TransitionAnalysis:
    """``confusion[applied, gold]`` counts the first phase's transitions, and ``accuracies`` has each model's.

    Where the constraints leave one transition, nothing is counted.
    """

    confusion: Counter[tuple[str, str]]
    accuracies: dict[str, Accuracy]


@dataclass(frozen=True)
class LengthBand:
    """The graphs whose references have from ``least`` to ``most`` tokens. ``seconds`` is CPU time for each."""

    least: int
    most: int | None
    graphs: int
    bleu: float | None
    seconds: float | None


def analyse_transitions(
    generator: TransitionGenerator, records: Sequence[Record], report: Callable[[float], None] = lambda done: None
) -> TransitionAnalysis:
    """Compare a model's choices with the oracle's. The shipped aligner fills in the records' alignments."""
    system, aligner = generator._system, CombinedAligner.load()
    confusion: Counter[tuple[str, str]] = Counter()
    outcomes: Counter[tuple[str, bool]] = Counter()
    for number, record in enumerate(records):
        report(number / len(records))
        (aligned,) = [record] if record.is_fully_aligned else aligner.run([record])
        if isinstance(aligned, AmrError) or not aligned.sentence or not aligned.sentence.words:
            continue
        spans = [(span.tokens, span.nodes, span.by_person) for span in aligned.concept_spans]
        text = make_bigraph(aligned, spans, analyse(aligned))
        confusion.update(_first_phase(text, system))
        root, examples = gold_tree(text, system.lexicon)
        for model, features, outcome, among in [*examples, *second_phase_examples(text, root, system.lexicon)]:
            own = system.models[model]
            chances = own.among(features, among) if among else own.likely(features)
            outcomes[model, max(chances, key=chances.__getitem__, default=None) == outcome] += 1
    accuracies = {name: Accuracy(outcomes[name, True], outcomes[name, True] + outcomes[name, False]) for name in MODELS}
    return TransitionAnalysis(confusion, accuracies)


def _first_phase(text: Bigraph, system: System) -> list[tuple[str, str]]:
    pairs = []

    def decide(vertex: Vertex, actions: Sequence[str]) -> tuple[str, float | None]:
        decision = system.decide(vertex, actions)
        pairs.append((decision[0], gold_restructuring(text, vertex, actions)))
        return decision

    restructure(text.tree(), system.lexicon, decide)
    return pairs


def by_length(generator: Generator, records: Sequence[Record]) -> list[LengthBand]:
    """Any generator's BLEU and time, by the length of the reference. A failure scores as an empty sentence."""
    if not records:
        raise InputError("There are no graphs to analyse")
    bands, least = [], 0
    for most in _BAND_ENDS:
        lengths = range(least, 10**9 if most is None else most + 1)
        own = [record for record in records if len(record.require_sentence().tokens) in lengths]
        started = time.process_time()
        results = generator.run(record.graph for record in own)
        seconds = time.process_time() - started
        outputs = [result.text if isinstance(result, Generation) else "" for result in results]
        score = bleu(outputs, [record.require_sentence().text for record in own]).score if own else None
        bands.append(LengthBand(least, most, len(own), score, seconds / len(own) if own else None))
        least = lengths.stop
    return bands
