"""T5 in PyTorch, for training. `_onnx` writes the same computation for running.

A batch's symbols lie end to end, and are padded only for attention, so no matrix product is spent on padding.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain

import torch
from torch import Tensor, nn
from torch.nn import functional

from generation.neural._linearising import Source
from generation.neural._positions import position_buckets
from generation.neural._settings import NORM_EPSILON, Dimensions
from generation.neural._vocabulary import PLACEHOLDERS, START

_NEVER = -1e9


class Network(nn.Module):
    """The pieces' vectors stay as they were pretrained, so that words that training never shows are still copied."""

    pieces: Tensor

    def __init__(self, size: Dimensions, weights: dict[str, Tensor], dropout: float = 0.0) -> None:
        """The network takes ``weights`` for its own."""
        super().__init__()
        self.register_buffer("pieces", weights["pieces"])
        self.marks, self.features = nn.Parameter(weights["marks"]), nn.Parameter(weights["features"])
        self.encoder = _Stack(size, size.encoder_layers, dropout, decodes=False)
        self.decoder = _Stack(size, size.decoder_layers, dropout, decodes=True)
        self.load_state_dict(weights, assign=True)

    def forward(self, sources: Sequence[Source], targets: Sequence[Sequence[int]]) -> Tensor:
        """The vector that predicts each symbol of the targets."""
        read, written = _Rows([len(source.ids) for source in sources]), _Rows([len(target) for target in targets])
        features = functional.embedding(joined([source.features for source in sources]), self.features)
        memory = self.encoder(self._embed(joined([source.ids for source in sources])) + features, read)
        before = self._embed(joined([[START, *target[:-1]] for target in targets]))
        states: Tensor = self.decoder(before, written, memory, read)
        return states * states.shape[1] ** -0.5

    def scores(self, states: Tensor, copied: Tensor, pieces: Tensor | None = None) -> Tensor:
        """The logits of some or all pieces, and then of the placeholders, of which each state has ``copied``."""
        words = functional.linear(states, self.pieces if pieces is None else self.pieces[pieces])
        placeholders = functional.linear(states, self.marks[:PLACEHOLDERS])
        is_unused = torch.arange(PLACEHOLDERS) >= copied[:, None]
        return torch.cat([words, placeholders.masked_fill(is_unused, _NEVER)], 1).float()

    def _embed(self, ids: Tensor) -> Tensor:
        count = len(self.pieces)
        marks = functional.embedding((ids - count).clamp(min=0), self.marks)
        return torch.where(ids[:, None] < count, self.pieces[ids.clamp(max=count - 1)], marks)


def joined(sequences: Sequence[Sequence[int]]) -> Tensor:
    return torch.tensor(list(chain.from_iterable(sequences)))


class _Rows:
    """Moves between sequences that lie end to end and padded rows, divided by attention head."""

    def __init__(self, lengths: Sequence[int]) -> None:
        self.longest = max(lengths)
        is_real = torch.arange(self.longest) < torch.tensor(lengths)[:, None]
        self.mask = torch.where(is_real, 0.0, _NEVER)[:, None, None, :]
        self._places = is_real.flatten().nonzero()[:, 0]

    def padded(self, states: Tensor, head_width: int) -> Tensor:
        rows = states.new_zeros(len(self.mask) * self.longest, states.shape[1]).index_copy_(0, self._places, states)
        return rows.view(len(self.mask), self.longest, -1, head_width).transpose(1, 2)

    def attended(self, query: Tensor, key: Tensor, value: Tensor, bias: Tensor) -> Tensor:
        mixed = (query @ key.mT + bias).softmax(-1) @ value
        return mixed.transpose(1, 2).flatten(2).flatten(0, 1).index_select(0, self._places)


def _linear(inputs: int, outputs: int) -> nn.Linear:
    return nn.Linear(inputs, outputs, bias=False, device="meta")


def _norm(size: Dimensions) -> nn.RMSNorm:
    return nn.RMSNorm(size.width, NORM_EPSILON, device="meta")


class _Layer(nn.Module):
    def __init__(self, size: Dimensions, dropout: float, decodes: bool) -> None:
        super().__init__()
        heads = size.heads * size.head_width
        self._head_width = size.head_width
        # Only the narrow outputs are dropped: on a CPU, drawing masks for the wide ones is a large share of a step.
        self._drop = nn.Dropout(dropout)
        self.attend_norm, self.widen_norm = _norm(size), _norm(size)
        self.attend, self.merge = _linear(size.width, 3 * heads), _linear(heads, size.width)
        self.widen, self.narrow = _linear(size.width, size.inner), _linear(size.inner, size.width)
        if decodes:
            self.ask_norm, self.ask = _norm(size), _linear(size.width, heads)
            self.recall, self.answer = _linear(size.width, 2 * heads), _linear(heads, size.width)

    def forward(self, states: Tensor, rows: _Rows, bias: Tensor, memory: Tensor | None, read: _Rows | None) -> Tensor:
        query, key, value = rows.padded(self.attend(self.attend_norm(states)), self._head_width).chunk(3, 1)
        states = states + self._drop(self.merge(rows.attended(query, key, value, bias)))
        if read is not None:
            query = rows.padded(self.ask(self.ask_norm(states)), self._head_width)
            key, value = read.padded(self.recall(memory), self._head_width).chunk(2, 1)
            states = states + self._drop(self.answer(rows.attended(query, key, value, read.mask)))
        change: Tensor = self._drop(self.narrow(self.widen(self.widen_norm(states)).relu_()))
        return states + change


class _Stack(nn.Module):
    def __init__(self, size: Dimensions, layers: int, dropout: float, *, decodes: bool) -> None:
        super().__init__()
        self._size = size
        self.positions = nn.Parameter(torch.empty(size.buckets, size.heads))
        self.layers = nn.ModuleList(_Layer(size, dropout, decodes) for _ in range(layers))
        self.norm = _norm(size)

    def forward(self, states: Tensor, rows: _Rows, memory: Tensor | None = None, read: _Rows | None = None) -> Tensor:
        buckets = torch.from_numpy(position_buckets(rows.longest, self._size, both_ways=read is None))
        hidden = rows.mask if read is None else torch.full(buckets.shape, _NEVER).triu(1)
        bias = functional.embedding(buckets, self.positions).permute(2, 0, 1) + hidden
        for layer in self.layers:
            states = layer(states, rows, bias, memory, read)
        normed: Tensor = self.norm(states)
        return normed
