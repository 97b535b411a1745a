"""MUC, B-cubed and CEAF-e, whose mean F1 is the CoNLL score of coreference."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Hashable, Sequence

import numpy as np

from amrcore.score._links import LinkCounts

Chains = Sequence[Collection[Hashable]]


def score_chains(predicted: Chains, gold: Chains) -> dict[str, LinkCounts]:
    """Score one document's chains of mentions, under ``muc``, ``b-cubed`` and ``ceaf-e``. Add documents' counts up.

    Args:
        predicted: Chains of any values that stand for mentions. To leave singletons out, do not pass them.
        gold: The right chains.

    >>> scores = score_chains(["ab", "cd", "fghi"], ["abc", "defg"])
    >>> [round(counts.f1, 2) for counts in scores.values()]
    [0.4, 0.45, 0.52]
    """
    from scipy.optimize import linear_sum_assignment

    chain_of = {mention: index for index, chain in enumerate(gold) for mention in chain}
    shared = np.zeros((len(predicted), len(gold)))
    for row, chain in enumerate(predicted):
        for column, count in Counter(chain_of[mention] for mention in chain if mention in chain_of).items():
            shared[row, column] = count
    own, other = (np.array([len(chain) for chain in side], dtype=int) for side in (predicted, gold))
    links = float(np.maximum(shared - 1, 0).sum())
    similarity = 2 * shared / (own[:, None] + other)
    best = float(similarity[linear_sum_assignment(similarity, maximize=True)].sum())
    return {
        "muc": LinkCounts(links, int((own - 1).sum()), links, int((other - 1).sum())),
        "b-cubed": LinkCounts(
            float((shared**2 / own[:, None]).sum()), int(own.sum()), float((shared**2 / other).sum()), int(other.sum())
        ),
        "ceaf-e": LinkCounts(best, len(predicted), best, len(gold)),
    }
