"""Discriminative training of the transducer's weights by MERT (Flanigan 2018, section 5.3.3).

Departure: the objective is the mean of each dev corpus's BLEU, so that long sentences of one domain do not
decide for all; and the weights are bounded, so that no dev set can turn a probability against itself.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from amrcore._training import Report
from amrcore.learn import NbestPool, mert
from amrcore.record import Record
from generation._common.tuning import COLUMNS, bleu_statistics, mean_bleu, ngrams_of
from generation.transducer._rule import HANDWRITTEN_RULES, RULE_KINDS, STARTING_WEIGHTS
from generation.transducer._transducer import Transducer

_LIST_SIZE = 60
_MIN_GAIN = 0.02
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


def tune(
    transducer: Transducer,
    corpora: Mapping[str, Sequence[Record]],
    *,
    rounds: int,
    seed: int,
    report: Report,
) -> dict[str, float]:
    """Decode, merge the n-best lists and optimise, in turn. Gives the weights that decoded best."""
    items = [(block, record) for block, records in enumerate(corpora.values()) for record in records]
    references = [ngrams_of(record.require_sentence().words) for _, record in items]
    trial = Transducer(transducer.grammar, transducer.language_model, transducer.weights, transducer.settings)
    pool = NbestPool(list(STARTING_WEIGHTS))
    best, measures = trial.weights, dict[str, float]()
    for number in range(rounds):
        totals = np.zeros((1, len(corpora) * COLUMNS))
        for item, (block, record) in enumerate(items):
            report((number + item / len(items)) / rounds, measures)
            for rank, derivation in enumerate(trial.derive(record.graph, _LIST_SIZE)):
                statistics = [0] * (len(corpora) * COLUMNS)
                statistics[block * COLUMNS : (block + 1) * COLUMNS] = bleu_statistics(
                    derivation.words, references[item]
                )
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
