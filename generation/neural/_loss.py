"""A batch of records as symbols, and its cross-entropy."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import log
from random import Random

import numpy as np
import torch
from torch.nn import functional

from amrcore.record import Record
from generation._common.minimal_pairs import CHANGES, changed
from generation._common.parts import has_full_stop
from generation.neural._linearising import Source, linearise
from generation.neural._network import Network, joined
from generation.neural._sentences import tenses_of, written_form
from generation.neural._vocabulary import PLACEHOLDERS, Vocabulary

_CONTROLLED_SHARE = 0.5
_LARGEST_CONTRASTED = 15
_MARGIN, _HINGE_WEIGHT = 5.0, 0.5

Example = tuple[Source, list[int]]


def encode(record: Record, vocabulary: Vocabulary, random: np.random.Generator) -> Example:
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


def false_twin(record: Record, random: Random) -> Record | None:
    """The record's sentence with a graph that differs in one point of meaning, if the record is short and has one."""
    if len(record.graph.nodes) > _LARGEST_CONTRASTED:
        return None
    graphs = (changed(record.graph, kind, random) for kind in random.sample(list(CHANGES), len(CHANGES)))
    return next((Record(graph, record.sentence) for graph in graphs if graph), None)


def batch_loss(
    network: Network, examples: Sequence[Example], sampled_pieces: int, twins: Mapping[int, Example] | None = None
) -> torch.Tensor:
    """The mean cross-entropy of the targets' symbols, and a hinge for each of the false ``twins``, by example."""
    twins = twins or {}
    every = [*examples, *twins.values()]
    lengths = [len(target) for _, target in every]
    sums = torch.stack([part.sum() for part in _cross_entropies(network, every, sampled_pieces).split(lengths)])
    true, false = sums[: len(examples)], sums[len(examples) :]
    hinges = functional.relu(_MARGIN + true[list(twins)] - false)
    return (true.sum() + _HINGE_WEIGHT * hinges.sum()) / sum(lengths[: len(examples)])


def _cross_entropies(network: Network, examples: Sequence[Example], sampled_pieces: int) -> torch.Tensor:
    """One for each symbol of the targets.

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
        return functional.cross_entropy(network.scores(states, copied), wanted, reduction="none")
    is_scored = is_certain.index_fill(0, rest[torch.randperm(len(rest))[:sampled_pieces]], True)
    scored = is_scored.nonzero()[:, 0]
    weights = ~is_certain[scored] * log(len(rest) / sampled_pieces)
    scores = network.scores(states, copied, scored[scored < count]) + weights
    return functional.cross_entropy(scores, torch.searchsorted(scored, wanted), reduction="none")
