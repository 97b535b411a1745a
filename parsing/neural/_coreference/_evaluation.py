"""The CoNLL score of a model on GUM's documents. Mentions that are alone in their chain do not count."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence

import numpy as np

from amrcore.score import LinkCounts, score_chains
from parsing.neural._coreference._gum import GumDocument
from parsing.neural._coreference._model import Model
from parsing.neural._coreference._text import Mention, Text

Chains = Sequence[Sequence[Mention]]


def conll_scores(
    model: Model, documents: Sequence[tuple[GumDocument, Text]], *, with_gold_mentions: bool = False
) -> dict[str, float]:
    """Score from the words alone, with mentions matched by their ``heads`` and by their exact ``spans``."""
    pairs = [(model.chains(text, *model.mentions(text)), gold.chains) for gold, text in documents]
    scores = {"heads": _conll(pairs, lambda m: m.head), "spans": _conll(pairs, lambda m: (m.start, m.end))}
    if with_gold_mentions:
        given = [(_chains_of_gold_mentions(model, gold, text), gold.chains) for gold, text in documents]
        scores["gold mentions"] = _conll(given, lambda mention: mention)
    return scores


def _chains_of_gold_mentions(model: Model, gold: GumDocument, text: Text) -> Chains:
    mentions = sorted({mention for entity in gold.entities.values() for mention in entity}, key=lambda m: (m.head, m))
    return model.chains(text, mentions, np.ones(len(mentions), np.float32))


def _conll(pairs: Iterable[tuple[Chains, Chains]], key: Callable[[Mention], Hashable]) -> float:
    totals: dict[str, LinkCounts] = {}
    for sides in pairs:
        predicted, gold = ([set(map(key, chain)) for chain in side] for side in sides)
        for name, counts in score_chains(predicted, gold).items():
            totals[name] = totals.get(name, LinkCounts()) + counts
    return round(sum(counts.f1 for counts in totals.values()) / len(totals), 4)
