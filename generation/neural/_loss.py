"""A batch of records as symbols, and its cross-entropy."""

from __future__ import annotations

from collections.abc import Sequence
from math import log

import numpy as np
import torch
from torch.nn import functional

from amrcore.record import Record
from generation._common.parts import has_full_stop
from generation.neural._linearising import Source, linearise
from generation.neural._network import Network, joined
from generation.neural._sentences import tenses_of, written_form
from generation.neural._vocabulary import PLACEHOLDERS, Vocabulary

_CONTROLLED_SHARE = 0.5


def encode(record: Record, vocabulary: Vocabulary, random: np.random.Generator) -> tuple[Source, list[int]]:
    """Each control is given only some of the time, so that the network also learns to choose for itself."""
    text = written_form(record.require_sentence().text)
    tells_tense, tells_stop = random.random(2) < _CONTROLLED_SHARE
    tenses = tenses_of(text) if tells_tense else set()
    source = linearise(
        record.graph,
        vocabulary,
        tense=tenses.pop() if len(tenses) == 1 else None,
        full_stop=tells_stop and has_full_stop(text),
        sentence=text,
    )
    return source, vocabulary.encode_sentence(text, source.copied)


def batch_loss(network: Network, examples: Sequence[tuple[Source, list[int]]], sampled_pieces: int) -> torch.Tensor:
    """The mean over the targets' symbols.

    With ``sampled_pieces``, the softmax has so many of the commonest pieces, which T5 lists first, and the batch's own.
    As many again are drawn from the rest, and weighted to stand for them all.
    """
    sources, targets = zip(*examples, strict=True)
    states, wanted = network(sources, targets), joined(targets)
    copied = joined([[len(source.copied)] * len(target) for source, target in examples])
    count = len(network.pieces)
    is_certain = torch.arange(count + len(network.marks)) < sampled_pieces
    is_certain[torch.cat([wanted, joined([source.ids for source in sources])])] = True
    is_certain[count:] = True
    is_certain = is_certain[: count + PLACEHOLDERS]
    rest = (~is_certain).nonzero()[:, 0]
    if not 0 < sampled_pieces < len(rest):
        return functional.cross_entropy(network.scores(states, copied), wanted)
    is_scored = is_certain.index_fill(0, rest[torch.randperm(len(rest))[:sampled_pieces]], True)
    scored = is_scored.nonzero()[:, 0]
    weights = ~is_certain[scored] * log(len(rest) / sampled_pieces)
    scores = network.scores(states, copied, scored[scored < count]) + weights
    return functional.cross_entropy(scores, torch.searchsorted(scored, wanted))
