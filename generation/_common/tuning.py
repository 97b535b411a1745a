"""The dev sample that weights are tuned on, and its BLEU as sums of statistics."""

from __future__ import annotations

import random
import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from amrcore._text.markup import is_markup
from amrcore._training import Stages
from amrcore.graph import Graph
from amrcore.record import Record
from amrcore.score import bleu
from generation._common.words import spell_out

LEAST_SENTENCES = 30
"""With fewer dev sentences than this, tuning would only fit noise."""

_ORDERS = 4
COLUMNS = 2 * _ORDERS + 1  # matches and totals of each order, and the reference's length
_TOKEN = re.compile(r"\w+(?:[-.,']\w+)*|\S")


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


def ngrams_of(words: Sequence[str]) -> list[Counter[tuple[str, ...]]]:
    tokens = _TOKEN.findall(" ".join(word for word in spell_out(words) if not is_markup(word)).lower())
    return [Counter(zip(*(tokens[start:] for start in range(n)), strict=False)) for n in range(1, _ORDERS + 1)]


def bleu_statistics(words: Sequence[str], reference: Sequence[Counter[tuple[str, ...]]]) -> list[int]:
    output = ngrams_of(words)
    matches = [(ours & theirs).total() for ours, theirs in zip(output, reference, strict=True)]
    return [*matches, *(ngrams.total() for ngrams in output), reference[0].total()]


def mean_bleu(statistics: NDArray[np.float64]) -> NDArray[np.float64]:
    """For each row of statistics, the mean BLEU of the corpora whose columns it holds side by side."""
    blocks = statistics.reshape(len(statistics), -1, COLUMNS)
    matches, totals, reference = blocks[..., :_ORDERS], blocks[..., _ORDERS:-1], blocks[..., -1]
    precision = np.log(np.maximum(matches, 0.5) / np.maximum(totals, 1)).mean(axis=-1)
    brevity = np.minimum(1 - reference / np.maximum(totals[..., 0], 1), 0)
    return 100 * np.exp(precision + brevity).mean(axis=-1)


def dev_scores(
    say: Callable[[Graph], str], corpora: Mapping[str, Sequence[Record]], stages: Stages
) -> dict[str, float]:
    """The scores for a model's card: the corpora's mean BLEU, and each one's if there are several."""
    stages.begin("scoring")
    scores = {}
    for number, (corpus, records) in enumerate(corpora.items()):
        part = stages.each(records, number / len(corpora), (number + 1) / len(corpora))
        outputs = [say(record.graph) for record in part]
        scores[f"bleu {corpus}"] = bleu(outputs, [record.require_sentence().text for record in records]).score
    scores = {"bleu": sum(scores.values()) / len(scores), **(scores if len(scores) > 1 else {})}
    return {name: round(score, 2) for name, score in scores.items()}
