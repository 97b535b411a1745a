"""Which examples make each batch of a run. The same seed gives the same plan, so a run can resume.

Lengths are estimated, so that of a large silver corpus only what is dealt need ever be encoded.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from amrcore.record import Record
from generation.neural._settings import Settings

_SUBWORDS_OF_A_NODE, _SUBWORDS_OF_A_WORD, _SUBWORDS_OF_ENDS = 2.1, 1.15, 3
_BATCHES_SORTED_TOGETHER = 8


class Batch(NamedTuple):
    records: list[Record]
    is_finishing: bool


def length_of(record: Record) -> float:
    """About how many symbols the graph and the sentence have together."""
    words = len(record.require_sentence().tokens)
    return _SUBWORDS_OF_A_NODE * len(record.graph.nodes) + _SUBWORDS_OF_A_WORD * words + _SUBWORDS_OF_ENDS


def plan_batches(
    gold: Sequence[Record], silver: Sequence[Record], settings: Settings, random: np.random.Generator
) -> list[Batch]:
    """Gold and silver evenly mixed, and then gold alone."""
    silver_budget = settings.subwords * settings.silver_share if silver else 0
    trusted = _deal(gold, settings.subwords - silver_budget, settings.gold_passes, random)
    others = _deal(silver, silver_budget, settings.silver_passes, random)
    finish = len(trusted) - round(len(trusted) * settings.finishing_share)
    return [
        *(Batch(records, False) for records in _batches(_mixed([trusted[:finish], others], random), settings, random)),
        *(Batch(records, True) for records in _batches(trusted[finish:], settings, random)),
    ]


def _deal(records: Sequence[Record], budget: float, passes: int, random: np.random.Generator) -> list[Record]:
    """Each corpus gets a share by the root of its size, in shuffled passes. What a small one cannot use goes on."""
    corpora: dict[str, list[Record]] = {}
    for record in records:
        corpora.setdefault(record.metadata.get("corpus", ""), []).append(record)
    sizes = {name: sum(map(length_of, corpus)) for name, corpus in corpora.items()}
    hands = []
    for name in sorted(sizes, key=sizes.__getitem__):
        corpus, roots = corpora[name], sum(size**0.5 for size in sizes.values())
        size = sizes.pop(name)
        share = min(budget * size**0.5 / roots, passes * size)
        budget -= share
        order = np.concatenate([random.permutation(len(corpus)) for _ in range(int(share / size) + 1)])
        hands.append([corpus[number] for number in order[: max(1, round(len(corpus) * share / size))]] if share else [])
    return _mixed(hands, random)


def _mixed(hands: Sequence[Sequence[Record]], random: np.random.Generator) -> list[Record]:
    """Spread each sequence evenly over the whole, in its own order."""
    placed = [((n + random.random()) / len(hand), record) for hand in hands for n, record in enumerate(hand)]
    return [record for _, record in sorted(placed, key=lambda entry: entry[0])]


def _batches(records: Sequence[Record], settings: Settings, random: np.random.Generator) -> Iterator[list[Record]]:
    for window in _runs(records, settings.batch_subwords * _BATCHES_SORTED_TOGETHER):
        # Some disorder keeps a short example's turns from falling in one batch.
        batches = _runs(sorted(window, key=lambda r: length_of(r) * random.uniform(1, 2)), settings.batch_subwords)
        yield from (batches[number] for number in random.permutation(len(batches)))


def _runs(records: Sequence[Record], capacity: int) -> list[list[Record]]:
    """Divide records, in order, into runs that are about equally long."""
    ends = np.cumsum([length_of(record) for record in records])
    count = max(1, round(ends[-1] / capacity)) if records else 0
    runs: list[list[Record]] = [[] for _ in range(count)]
    for record, end in zip(records, ends, strict=True):
        runs[min(int(end / ends[-1] * count), count - 1)].append(record)
    return [run for run in runs if run]
