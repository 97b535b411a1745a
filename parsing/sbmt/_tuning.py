"""Tuning the weights with MIRA (Pust et al. 2015, sections 2 and 7), on n-best lists where the paper has forests."""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any

import numpy as np

from amrcore._training import Checkpoint, Report
from amrcore.learn import NbestPool, mira
from amrcore.model_folder import read_json, write_json
from amrcore.record import Record
from parsing._common.words import is_wordless
from parsing.sbmt._decoder import Decoder
from parsing.sbmt._features import AMR_MODEL_FEATURES, FEATURES, UNTUNED
from parsing.sbmt._model import transforms_of
from parsing.sbmt._objectives import OBJECTIVES
from parsing.sbmt._parsing import LONGEST_PIECE

LEAST_SENTENCES = 30
_CANDIDATES = 50
_MARGIN = 20.0
_LARGEST_STEP = 0.002
_ROUND_FILE = "candidates.json.gz"

_Lists = list[list[tuple[list[float], list[float]]]]


def tuning_sample(dev: Sequence[Record], words: int, seed: int) -> list[Record]:
    """Up to ``words`` words from each corpus, so that none outweighs the others."""
    usable = [r for r in dev if r.sentence and not is_wordless(r.sentence) and len(r.sentence.tokens) <= LONGEST_PIECE]
    random.Random(seed).shuffle(usable)
    taken: dict[str | None, int] = defaultdict(int)
    sample = []
    for record in usable:
        if taken[corpus := record.metadata.get("corpus")] < words:
            taken[corpus] += len(record.require_sentence().tokens)
            sample.append(record)
    return sample


def tune(
    decoder: Decoder, dev: Sequence[Record], seed: int, checkpoint: Callable[[str], Checkpoint], report: Report
) -> Decoder:
    """Decode, pool the candidates, and run MIRA on the pool, round after round. The best round's weights are kept."""
    settings = decoder.settings
    kind = OBJECTIVES[settings.objective]
    transforms = transforms_of(settings, decoder.model.categories)
    references = cache(lambda item: kind(dev[item], transforms, settings.alignments))
    seeds = cache(lambda item: decoder.seeds(dev[item].require_sentence()))
    fixed = (*UNTUNED, *(() if settings.amr_model else AMR_MODEL_FEATURES))
    measures: dict[str, float] = {}

    def tell(done: float) -> None:
        report(done / (settings.tuning_rounds + 1), measures)

    def candidates(current: Decoder, number: int) -> _Lists:
        lists = []
        for item, record in enumerate(dev):
            tell(number + item / len(dev))
            found = current.derive(record.require_sentence(), seeds(item), _CANDIDATES)
            lists.append([(d.features.round(4).tolist(), references(item).statistics(d.amrese)) for d in found])
        return lists

    pool, current, best, best_score = NbestPool(FEATURES), decoder, decoder, -1.0
    for number in range(settings.tuning_rounds + 1):
        lists: Any = checkpoint(f"round-{number}").result(
            partial(candidates, current, number),
            lambda result, folder: write_json(folder / _ROUND_FILE, result),
            lambda folder: read_json(folder / _ROUND_FILE),
        )
        if not any(lists):
            break
        score = float(kind.metric(np.sum([own[0][1] for own in lists if own], axis=0, keepdims=True))[0])
        measures[f"dev {settings.objective}"] = round(score, 4)
        if score > best_score:
            best, best_score = current, score
        if number < settings.tuning_rounds:
            for item, own in enumerate(lists):
                for features, statistics in own:
                    pool.add(item, dict(zip(FEATURES, features, strict=True)), statistics)
            weights, _ = mira(
                pool,
                current.model.weights,
                kind.metric,
                fixed=fixed,
                margin=_MARGIN,
                largest_step=_LARGEST_STEP,
                seed=seed + number,
                heartbeat=partial(tell, number + 1),
            )
            current = current.reweighted({name: round(weight, 4) for name, weight in weights.items()})
    return best
