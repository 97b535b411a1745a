"""Discriminative training of the transducer's weights by MERT (Flanigan 2018, section 5.3.3).

Departure: the objective is the mean of each dev corpus's BLEU, so that long sentences of one domain do not
decide for all; and the weights are bounded, so that no dev set can turn a probability against itself.
"""

from __future__ import annotations

import random
import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from amrcore.learn import NbestPool, mert
from amrcore.record import Record
from generation.transducer._rule import HANDWRITTEN_RULES, RULE_KINDS, STARTING_WEIGHTS
from generation.transducer._transducer import Transducer
from generation.transducer._words import is_markup, spell_out

LEAST_SENTENCES = 30
"""With fewer dev sentences than this, tuning would only fit noise."""

_LIST_SIZE = 60
_ORDERS = 4
_COLUMNS = 2 * _ORDERS + 1  # matches and totals of each order, and the reference's length
_MIN_GAIN = 0.02
_TOKEN = re.compile(r"\w+(?:[-.,']\w+)*|\S")
_BOUNDS = {
    **dict.fromkeys(STARTING_WEIGHTS, (-4.0, 4.0)),
    **dict.fromkeys(HANDWRITTEN_RULES, (-2.0, 2.0)),
    "language model": (1.0, 1.0),  # it sets the scale
    **dict.fromkeys(("no verb", "wrong subject", "disagreement", "statement order"), (-15.0, -5.0)),
    **dict.fromkeys((*RULE_KINDS, "rule"), (-2.0, 2.0)),
    "default-order": (-4.0, -1.0),
    "negation words": (-1.0, 2.0),
    "order in context": (0.2, 4.0),
    "bad stop words": (-6.0, -1.0),
    "rule given concept": (0.0, 2.0),
    "rule given concept without sense": (0.0, 2.0),
    "synthetic score": (0.05, 2.0),
    "realisation": (-0.2, 2.0),
    "realisation in context": (0.3, 4.0),
    "arguments in context": (0.2, 4.0),
    "opening in context": (0.1, 4.0),
}


def sample_by_corpus(dev: Sequence[Record], words: int, seed: int) -> dict[str, list[Record]]:
    """About as many words of each corpus, or all that it has."""
    corpora: dict[str, list[Record]] = {}
    for record in dev:
        corpora.setdefault(record.metadata.get("corpus", "dev"), []).append(record)
    for records in corpora.values():
        random.Random(seed).shuffle(records)
        before = np.cumsum([0, *(len(record.require_sentence().tokens) for record in records)])
        del records[int((before[:-1] < words).sum()) :]
    return corpora


def tune(
    transducer: Transducer,
    corpora: Mapping[str, Sequence[Record]],
    *,
    rounds: int,
    seed: int,
    report: Callable[[float, Mapping[str, float]], None],
) -> dict[str, float]:
    """Decode, merge the n-best lists and optimise, in turn. Gives the weights that decoded best."""
    items = [(block, record) for block, records in enumerate(corpora.values()) for record in records]
    references = [_ngrams(record.require_sentence().words) for _, record in items]
    trial = Transducer(transducer.grammar, transducer.language_model, transducer.weights, transducer.settings)
    pool = NbestPool(list(STARTING_WEIGHTS))
    best, measures = trial.weights, dict[str, float]()
    for number in range(rounds):
        totals = np.zeros((1, len(corpora) * _COLUMNS))
        for item, (block, record) in enumerate(items):
            report((number + item / len(items)) / rounds, measures)
            for rank, derivation in enumerate(trial.derive(record.graph, _LIST_SIZE)):
                statistics = [0] * (len(corpora) * _COLUMNS)
                statistics[block * _COLUMNS : (block + 1) * _COLUMNS] = _statistics(derivation.words, references[item])
                pool.add(item, derivation.features, statistics)
                if rank == 0:
                    totals += statistics
        score = float(mean_bleu(totals)[0])
        if score > measures.get("bleu", -1.0):
            best, measures = trial.weights, {"bleu": score}
        if number + 1 < rounds:
            trial.weights, _ = mert(
                pool,
                trial.weights,
                mean_bleu,
                bounds=_BOUNDS,
                restarts=2,
                min_gain=_MIN_GAIN,
                seed=seed + number,
                heartbeat=lambda: report((number + 1) / rounds, measures),  # noqa: B023
            )
    return {name: round(weight, 4) for name, weight in best.items()}


def _ngrams(words: Sequence[str]) -> list[Counter[tuple[str, ...]]]:
    tokens = _TOKEN.findall(" ".join(word for word in spell_out(words) if not is_markup(word)).lower())
    return [Counter(zip(*(tokens[start:] for start in range(n)), strict=False)) for n in range(1, _ORDERS + 1)]


def _statistics(words: Sequence[str], reference: Sequence[Counter[tuple[str, ...]]]) -> list[int]:
    output = _ngrams(words)
    matches = [(ours & theirs).total() for ours, theirs in zip(output, reference, strict=True)]
    return [*matches, *(ngrams.total() for ngrams in output), reference[0].total()]


def mean_bleu(statistics: NDArray[np.float64]) -> NDArray[np.float64]:
    """For each row of statistics, the mean BLEU of the corpora whose columns it holds side by side."""
    blocks = statistics.reshape(len(statistics), -1, _COLUMNS)
    matches, totals, reference = blocks[..., :_ORDERS], blocks[..., _ORDERS:-1], blocks[..., -1]
    precision = np.log(np.maximum(matches, 0.5) / np.maximum(totals, 1)).mean(axis=-1)
    brevity = np.minimum(1 - reference / np.maximum(totals[..., 0], 1), 0)
    return 100 * np.exp(precision + brevity).mean(axis=-1)
