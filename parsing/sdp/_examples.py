"""What a training run learns from, and the labels and constraints that it finds there."""

from __future__ import annotations

import logging
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from amrcore.errors import TrainingError
from amrcore.graph_kind import GraphKind
from amrcore.record import Record
from amrcore.word_graph import Arc, from_record
from parsing._common.words import MAX_TOKENS
from parsing.sdp._analysis import Analysis, analyse
from parsing.sdp._linear import MAX_LABELS, new_weights
from parsing.sdp._markers import without_markers
from parsing.sdp._model import Model
from parsing.sdp._settings import Settings

_logger = logging.getLogger(__name__)

_DETERMINISTIC_SHARE = 0.999
_RAREST_LABEL = 1 / 20_000
_TOKEN_BITS = 17


@dataclass(frozen=True)
class Example:
    """A sentence with its arcs as the models label them. ``weight`` scales its loss."""

    analysis: Analysis
    arcs: Sequence[Arc]
    tops: Sequence[int]
    framework: str
    weight: float = 1.0

    def mask(self, tokens: Iterable[int]) -> NDArray[np.bool_]:
        """True at these tokens."""
        marked = np.zeros(len(self.analysis.words), dtype=np.bool_)
        marked[list(tokens)] = True
        return marked

    def linked(self) -> NDArray[np.bool_]:
        """True at the words that have an arc."""
        return self.mask(end for arc in self.arcs for end in (arc.source, arc.target))


def read_examples(records: Iterable[Record], weight: float = 1.0) -> list[Example]:
    """Analyse the records. Those that cannot be learnt from are logged and left out."""
    examples = []
    for record in records:
        graph = from_record(record)
        if record.kind is not GraphKind.WORDS:
            fault = f"This is {record.kind.noun}, and the sdp parser learns from word graphs"
        elif record.sentence is None or not 0 < len(graph.words) <= MAX_TOKENS:
            fault = f"The record needs a sentence of 1 to {MAX_TOKENS} tokens"
        elif not graph.arcs and not graph.tops:
            fault = "The graph has no arc and no top"
        else:
            arcs = [arc for arc in without_markers(graph) if arc.source != arc.target]
            examples.append(Example(analyse(graph.sentence), arcs, graph.tops, graph.framework, weight))
            continue
        _logger.warning("Left out of training: %s", record.error(fault))
    return examples


def framework_of(examples: Sequence[Example]) -> str:
    """The one framework that the examples name, if any."""
    counts = Counter(example.framework for example in examples if example.framework)
    if len(counts) > 1:
        found = " and ".join(f"{count:,} {name}" for name, count in counts.most_common())
        raise TrainingError(f"An sdp model learns one kind of graph, but there are {found} graphs: train on one kind")
    return next(iter(counts), "")


def starting_model(examples: Sequence[Example], settings: Settings, base: Model | None) -> Model:
    """The base's weights or empty ones, with the labels and constraints that the examples call for."""
    counts = Counter(arc.label for example in examples for arc in example.arcs)
    known = base.labels if base else ()
    least = 0 if base else _RAREST_LABEL * counts.total()
    labels = (*known, *sorted(label for label, count in counts.items() if count > least and label not in known))
    if len(labels) >= MAX_LABELS:
        raise TrainingError(f"The graphs have {len(labels):,} labels, and the limit is {MAX_LABELS - 1:,}")
    repeating = {*_repeating_labels(examples), *(set(known) - base.deterministic if base else ())}
    bits = {"singletons": _TOKEN_BITS, "edges": settings.hash_bits, "tops": _TOKEN_BITS}
    return Model(
        settings,
        framework_of(examples) or (base.framework if base else ""),
        labels,
        frozenset(labels) - repeating,
        any(map(_has_two_way_pair, examples)) or bool(base and base.two_way),
        base.weights if base else {stage: new_weights(size) for stage, size in bits.items()},
    )


def _repeating_labels(examples: Sequence[Example]) -> set[str]:
    """Section 3.2.2: a label is deterministic if over 99.9% of the words that it leaves have it only once."""
    parents: Counter[str] = Counter()
    single: Counter[str] = Counter()
    for example in examples:
        for (_, label), count in Counter((arc.source, arc.label) for arc in example.arcs).items():
            parents[label] += 1
            single[label] += count == 1
    return {label for label, count in parents.items() if single[label] <= _DETERMINISTIC_SHARE * count}


def _has_two_way_pair(example: Example) -> bool:
    pairs = {(arc.source, arc.target) for arc in example.arcs}
    return any((child, parent) in pairs for parent, child in pairs)
