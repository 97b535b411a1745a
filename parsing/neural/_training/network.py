"""The network in PyTorch, for training. `onnx` and `_runtime` compute the same without PyTorch."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import torch
from torch import Tensor, nn
from torch.nn import functional

from parsing.neural._candidates import FEATURE_COUNT
from parsing.neural._inputs import DISTANCE_COUNT, POSITION_COUNT, SHAPE_COUNT
from parsing.neural._pieces import KIND_COUNT, MAX_PIECES
from parsing.neural._settings import ARC_GAIN, HISTORY_GAIN, PIECE_GAIN, RECURRENT_GAIN, Dimensions
from parsing.neural._training.descriptions import Descriptions

IMPOSSIBLE = -1e4
_POOL_SIZE = 2**21


@dataclass(frozen=True)
class Words:
    """A padded batch of sentences. ``reversal`` turns each round and leaves its padding at the end."""

    ids: Tensor
    shapes: Tensor
    positions: Tensor
    present: Tensor
    pooling: Tensor
    reversal: Tensor


def _embedding(rows: int, width: int, deviation: float) -> nn.Embedding:
    embedding = nn.Embedding(rows, width)
    nn.init.normal_(embedding.weight, std=deviation)
    return embedding


@cache
def _dropout_pool(rate: float) -> Tensor:
    return (torch.rand(_POOL_SIZE, generator=torch.Generator().manual_seed(0)) >= rate) / (1 - rate)


class Dropout(nn.Module):
    """Cuts each mask from a pool at a random place. On a CPU, drawing fresh masks takes a tenth of a step."""

    def __init__(self, rate: float) -> None:
        super().__init__()
        self.rate = rate

    def forward(self, states: Tensor) -> Tensor:
        size = states.numel()
        if not self.training or not states.is_cpu or size > _POOL_SIZE // 2:
            return functional.dropout(states, self.rate, self.training)
        start = int(torch.randint(_POOL_SIZE - size, ()))
        return states * _dropout_pool(self.rate)[start : start + size].view(states.shape)


class Layer(nn.Module):
    """A BERT layer."""

    def __init__(self, width: int, inner: int, heads: int, epsilon: float) -> None:
        super().__init__()
        self.heads = heads
        self.attend = nn.Linear(width, 3 * width)
        self.merge = nn.Linear(width, width)
        self.merge_norm = nn.LayerNorm(width, epsilon)
        self.widen = nn.Linear(width, inner)
        self.narrow = nn.Linear(inner, width)
        self.narrow_norm = nn.LayerNorm(width, epsilon)
        self.dropout = Dropout(0.1)

    def forward(self, states: Tensor, present: Tensor) -> Tensor:
        batch, length, width = states.shape
        query, key, value = self.attend(states).view(batch, length, 3, self.heads, -1).permute(2, 0, 3, 1, 4)
        # On a CPU this kernel is several times slower in bfloat16.
        with torch.autocast("cpu", enabled=False):
            mixed = functional.scaled_dot_product_attention(
                query.float(), key.float(), value.float(), attn_mask=present[:, None, None, :]
            )
        states = self.merge_norm(states + self.dropout(self.merge(mixed.transpose(1, 2).reshape(batch, length, width))))
        return self.narrow_norm(states + self.dropout(self.narrow(functional.gelu(self.widen(states)))))


class Encoder(nn.Module):
    """A pretrained transformer over subwords, then a BiLSTM over words. Word 0 stands for the sentence."""

    def __init__(self, size: Dimensions) -> None:
        super().__init__()
        self.subwords = _embedding(size.subwords, size.word, 0.02).requires_grad_(False)
        self.positions = _embedding(POSITION_COUNT, size.word, 0.02)
        self.shapes = _embedding(SHAPE_COUNT, size.word, 0.001)
        self.norm = nn.LayerNorm(size.word, size.norm_epsilon)
        self.layers = nn.ModuleList(
            Layer(size.word, size.word_inner, size.word_heads, size.norm_epsilon) for _ in range(size.word_layers)
        )
        self.rightward = nn.LSTM(size.word, size.word // 2, batch_first=True)
        self.leftward = nn.LSTM(size.word, size.word // 2, batch_first=True)
        self.dropout = Dropout(0.1)

    def tune_only_top(self, count: int) -> None:
        """Fix all that lies below the top ``count`` layers, so that no gradient need be computed there."""
        if count < len(self.layers):
            for part in (self.positions, self.shapes, self.norm, self.layers[:-count]):
                part.requires_grad_(False)

    def forward(self, words: Words) -> Tensor:
        embedded = self.subwords(words.ids) + self.positions(words.positions) + self.shapes(words.shapes)
        states = self.dropout(self.norm(embedded))
        for layer in self.layers:
            states = layer(states, words.present)
        pooled = self.dropout(words.pooling @ states).float()
        rows = torch.arange(len(pooled), device=pooled.device)[:, None]
        with torch.autocast("cpu", enabled=False):
            leftward = self.leftward(pooled[rows, words.reversal])[0][rows, words.reversal]
            return pooled + RECURRENT_GAIN * torch.cat([self.rightward(pooled)[0], leftward], dim=-1)


class Concepts(nn.Module):
    """Stage one: where the spans are, and each next piece of a span's fragment given the pieces before it."""

    def __init__(self, size: Dimensions, vocabulary_size: int) -> None:
        super().__init__()
        self.tag_hidden = nn.Linear(size.word, size.node)
        self.tag = nn.Linear(size.node, 3)
        self.pieces = _embedding(vocabulary_size + 1, size.piece, 0.05)
        self.kinds = _embedding(KIND_COUNT, size.piece, 0.05)
        self.slots = _embedding(MAX_PIECES + 1, 2 * size.node, 0.1)
        self.span = nn.Linear(2 * size.word, 2 * size.node)
        self.history = nn.Linear(size.piece, 2 * size.node)
        self.query = nn.Linear(2 * size.node, size.piece + FEATURE_COUNT)
        self.dropout = Dropout(0.15)
        self.descriptions: Descriptions | None = None

    def embed(self, ids: Tensor, kinds: Tensor) -> Tensor:
        pieces = self.pieces(ids) if self.descriptions is None else self.descriptions(self.pieces, ids)
        return pieces + self.kinds(kinds)

    def tag_scores(self, words: Tensor) -> Tensor:
        return self.tag(functional.relu(self.tag_hidden(words)))

    def queries(self, spans: Tensor, history: Tensor, slots: Tensor) -> Tensor:
        """A candidate's score is this vector times its embedding joined to its features."""
        return self.query(
            self.dropout(functional.relu(self.span(spans) + self.history(HISTORY_GAIN * history) + self.slots(slots)))
        )


class Relations(nn.Module):
    """Stage two: the nodes attend to one another, and each pair is scored. Node 0 is the parent of the top."""

    def __init__(self, size: Dimensions, role_count: int) -> None:
        super().__init__()
        self.span = nn.Linear(2 * size.word, size.node)
        self.piece = nn.Linear(size.piece, size.node)
        self.slots = _embedding(MAX_PIECES + 1, size.node, 0.3)
        self.norm = nn.LayerNorm(size.node, size.norm_epsilon)
        self.layers = nn.ModuleList(
            Layer(size.node, 2 * size.node, size.node_heads, size.norm_epsilon) for _ in range(size.node_layers)
        )
        self.parent_hidden = nn.Linear(size.node, 2 * size.node)
        self.child_hidden = nn.Linear(size.node, 2 * size.node)
        self.parent_arc = nn.Linear(2 * size.node, 2 * (size.arc + DISTANCE_COUNT))
        self.child_arc = nn.Linear(2 * size.node, 2 * (size.arc + DISTANCE_COUNT))
        # Most pairs have no arc, so the score of an arc alone starts low.
        nn.init.constant_(self.child_arc.bias.view(2, -1)[1, :DISTANCE_COUNT], -3.0)
        self.parent_role = nn.Linear(2 * size.node, 2 * size.node)
        self.child_role = nn.Linear(2 * size.node, 2 * size.node)
        self.distances = _embedding(DISTANCE_COUNT, size.node, 0.1)
        self.role = nn.Linear(2 * size.node, role_count)
        self.dropout = Dropout(0.15)

    def forward(self, spans: Tensor, pieces: Tensor, slots: Tensor, present: Tensor) -> tuple[Tensor, Tensor]:
        """Give each node's vector as a parent and as a child."""
        nodes = self.norm(self.span(spans) + self.piece(PIECE_GAIN * pieces) + self.slots(slots))
        for layer in self.layers:
            nodes = layer(nodes, present)
        parents, children = functional.relu(self.parent_hidden(nodes)), functional.relu(self.child_hidden(nodes))
        return self.dropout(parents), self.dropout(children)

    def arc_scores(self, parents: Tensor, children: Tensor, distances: Tensor) -> Tensor:
        """Score (batch, 2, parent, child): one score to choose among a child's parents, one for each arc alone."""
        parent = self.parent_arc(parents).unflatten(-1, (2, -1)).transpose(1, 2).float()
        child = self.child_arc(children).unflatten(-1, (2, -1)).transpose(1, 2).float()
        buckets = distances[:, None].expand(-1, 2, -1, -1)
        with torch.autocast("cpu", enabled=False):
            content = parent[..., DISTANCE_COUNT:] @ child[..., DISTANCE_COUNT:].mT * ARC_GAIN
        return content + parent.gather(-1, buckets) + child.gather(-1, buckets.mT).mT

    def role_scores(self, parents: Tensor, children: Tensor, distances: Tensor) -> Tensor:
        """Score the roles, as written under the parent, of a list of pairs."""
        parent_sum, parent_product = self.parent_role(parents).chunk(2, dim=-1)
        child_sum, child_product = self.child_role(children).chunk(2, dim=-1)
        summed = functional.relu(parent_sum + child_sum + self.distances(distances))
        return self.role(torch.cat([summed, parent_product * child_product], dim=-1))


class Network(nn.Module):
    """The encoder and the two stages."""

    def __init__(self, size: Dimensions, vocabulary_size: int, role_count: int) -> None:
        super().__init__()
        self.size = size
        self.encoder = Encoder(size)
        self.concepts = Concepts(size, vocabulary_size)
        self.relations = Relations(size, role_count)
        self.dropout = Dropout(0.1)
