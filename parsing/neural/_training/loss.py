"""The training loss: the negative log-likelihood of tags, pieces, parents, arcs and roles, for each word."""

from __future__ import annotations

import torch
from torch import Tensor
from torch.nn import functional

from parsing.neural._training.batches import IGNORED, Batch, Choices
from parsing.neural._training.network import IMPOSSIBLE, Concepts, Network, Relations

_ARC_WEIGHT = 0.5


def batch_loss(network: Network, batch: Batch, closed_kinds: Tensor, margin: float) -> Tensor:
    """``closed_kinds`` are the kinds of the closed-class pieces, which have the ids from 1 on.

    A correction must win by ``margin`` (a softmax margin), so that it also wins in other sentences.
    """
    words = network.dropout(network.encoder(batch.words))
    rows = torch.arange(len(words), device=words.device)[:, None]
    spans = torch.cat([words[rows, batch.node_first_words], batch.node_pooling @ words], dim=-1)
    margins = margin * batch.corrected_words[..., None] * functional.one_hot(batch.tags.clamp(min=0), 3)
    tags = (network.concepts.tag_scores(words).float() - margins).flatten(0, 1)
    total = (
        functional.cross_entropy(tags, batch.tags.flatten(), ignore_index=IGNORED, reduction="sum")
        + _piece_loss(network.concepts, spans.flatten(0, 1), batch.choices, closed_kinds, margin)
        + _relation_loss(network.relations, spans, network.concepts.embed(batch.node_ids, batch.node_kinds), batch)
    )
    return total / (batch.tags != IGNORED).sum()


def _piece_loss(concepts: Concepts, spans: Tensor, choices: Choices, closed_kinds: Tensor, margin: float) -> Tensor:
    """A piece that is both closed-class and a candidate of its phrase has the sum of the two probabilities."""
    history_ids, history_kinds = choices.history.clamp(min=0).unbind(-1)
    history = (concepts.embed(history_ids, history_kinds) * (choices.history[..., :1] != IGNORED)).sum(dim=1)
    queries = concepts.queries(spans[choices.spans], history, choices.slots).float()
    closed_pieces = concepts.embed(torch.arange(1, len(closed_kinds) + 1, device=spans.device), closed_kinds)
    closed = (queries[:, : closed_pieces.shape[1]] @ closed_pieces.T).float()
    entries = torch.cat([concepts.embed(choices.entry_ids, choices.entry_kinds), choices.entry_features], dim=-1)
    entry_scores = (queries.index_select(0, choices.entry_rows) * entries).sum(dim=-1)

    blank = queries.new_full((len(queries), choices.most_entries), IMPOSSIBLE)
    places = choices.entry_rows, choices.entry_columns
    scores = torch.cat([closed, blank.index_put(places, entry_scores)], dim=1)
    own_gold = torch.zeros_like(blank, dtype=torch.bool).index_put(places, choices.entry_gold)
    gold = torch.cat(
        [torch.arange(closed.shape[1], device=spans.device) == choices.closed_gold[:, None], own_gold], dim=1
    )
    scores = scores - margin * choices.corrected[:, None] * gold
    return (scores.logsumexp(dim=1) - scores.masked_fill(~gold, IMPOSSIBLE).logsumexp(dim=1)).sum()


def _relation_loss(relations: Relations, spans: Tensor, pieces: Tensor, batch: Batch) -> Tensor:
    parents, children = relations(spans, pieces, batch.node_slots, batch.node_present)
    choice, alone = relations.arc_scores(parents, children, batch.distances).unbind(1)
    possible = (
        batch.node_is_parent[:, :, None]
        & batch.node_present[:, None, :]
        & ~torch.eye(choice.shape[1], device=spans.device).bool()
    )
    possible[:, :, 0] = False

    # A re-entrant node's parents share its probability equally.
    shares = batch.arcs / batch.arcs.sum(dim=1, keepdim=True).clamp(min=1)
    parent_loss = -(choice.masked_fill(~possible, IMPOSSIBLE).log_softmax(dim=1) * shares).sum()
    arc_loss = functional.binary_cross_entropy_with_logits(alone, batch.arcs, possible.float(), reduction="sum")

    row, parent, child, role = batch.labelled_arcs.T
    roles = relations.role_scores(parents[row, parent], children[row, child], batch.distances[row, parent, child])
    role_loss = functional.cross_entropy(roles.float(), role, ignore_index=IGNORED, reduction="sum")
    return parent_loss + _ARC_WEIGHT * arc_loss + role_loss
