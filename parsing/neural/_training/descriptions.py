"""Embeddings of frames that are made from their descriptions, so that a sense never seen in training can win.

This is for training alone: the result is folded into the table of pieces.
"""

from __future__ import annotations

from collections.abc import Mapping

import torch
from torch import Tensor, nn

from parsing.neural._lexicon import UNKNOWN_ID, Lexicon

_HIDDEN_FRAMES = 0.15
_GAIN = 0.05


class Descriptions(nn.Module):
    """A frame is its own row plus a projection of its description. A rare one has the unknown piece's row."""

    vectors: Tensor
    own_rows: Tensor
    is_frame: Tensor

    def __init__(self, lexicon: Lexicon, descriptions: Mapping[str, Tensor], width: int) -> None:
        super().__init__()
        blank = torch.zeros_like(next(iter(descriptions.values())))
        described = [None, *(None if p.constant else descriptions.get(p.label) for p in lexicon.vocabulary)]
        is_frame = torch.tensor([vector is not None for vector in described])
        is_rare = torch.tensor([False, *map(lexicon.is_only_described, lexicon.vocabulary)])
        own_rows = torch.arange(len(described)).masked_fill(is_frame & is_rare, UNKNOWN_ID)
        vectors = torch.stack([blank if vector is None else vector for vector in described])
        for name, value in (("vectors", _GAIN * vectors), ("own_rows", own_rows), ("is_frame", is_frame)):
            self.register_buffer(name, value, persistent=False)
        self.projection = nn.Linear(len(blank), width, bias=False)
        nn.init.zeros_(self.projection.weight)

    def forward(self, pieces: nn.Embedding, ids: Tensor) -> Tensor:
        rows = self.own_rows[ids]
        if self.training:
            # Common frames are the only examples of how a description fits a context.
            hidden = self.is_frame[ids] & (torch.rand(ids.shape, device=ids.device) < _HIDDEN_FRAMES)
            rows = rows.masked_fill(hidden, UNKNOWN_ID)
        return pieces(rows) + self.projection(self.vectors[ids])

    @torch.no_grad()
    def fold(self, pieces: nn.Embedding) -> None:
        """Write each piece's whole embedding into its row."""
        pieces.weight.copy_(pieces.weight[self.own_rows] + self.projection(self.vectors))

    @torch.no_grad()
    def unfold(self, pieces: nn.Embedding, lexicon: Lexicon, base: Lexicon) -> None:
        """Undo a base model's `fold`: the rows of its rare frames give the projection back."""
        was_rare = torch.tensor([False, *map(base.is_only_described, lexicon.vocabulary)]) & self.is_frame
        offsets = pieces.weight[was_rare] - pieces.weight[UNKNOWN_ID]
        self.projection.weight.copy_(torch.linalg.lstsq(self.vectors[was_rare], offsets, driver="gelsd").solution.T)
        pieces.weight.sub_(self.projection(self.vectors))
