"""Trains the coreference model in two stages: the mentions, and then the antecedents of the mentions that it finds."""

from __future__ import annotations

import random
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any, TypeVar

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from amrcore.model_folder import ModelCard
from parsing.neural._candidates import Floats
from parsing.neural._coreference._encoder import encoder_digest
from parsing.neural._coreference._evaluation import conll_scores
from parsing.neural._coreference._features import (
    FARTHEST_END,
    FARTHEST_START,
    MentionInputs,
    WordInputs,
    boundary_candidates,
    mention_inputs,
    word_inputs,
)
from parsing.neural._coreference._gum import GumDocument
from parsing.neural._coreference._model import Model
from parsing.neural._coreference._network import IMPOSSIBLE, Network
from parsing.neural._coreference._text import Text

Encoded = Sequence[tuple[GumDocument, Floats]]
_Example = TypeVar("_Example")
_THRESHOLDS = (0.4, 0.6, 0.8, 1.0, 1.4)
_POOL_SIZE = 2**22


@dataclass(frozen=True)
class Settings:
    """Sizes and rates. One document is one step."""

    word_size: int = 192
    boundary_size: int = 48
    mention_size: int = 256
    pair_size: int = 96
    mention_epochs: int = 8
    antecedent_epochs: int = 10
    learning_rate: float = 2e-3
    weight_decay: float = 0.05
    dropout: float = 0.2
    seed: int = 0


def train_model(train: Encoded, dev: Encoded, settings: Settings, report: Callable[[str], None]) -> Model:
    """Train on documents with their words' vectors, and choose the threshold of a link on ``dev``."""
    torch.manual_seed(settings.seed)
    sample = np.concatenate([vectors[::10] for _, vectors in train]).astype(np.float32)
    card = ModelCard(
        "coreference", "neural", 1, ("GUM",), asdict(settings) | {"encoder": encoder_digest()}, settings.seed
    )
    model = Model({"mean": sample.mean(axis=0), "deviation": sample.std(axis=0)}, card)
    texts, dev_texts = (
        [(gold, model.text(gold.sentences, vectors)) for gold, vectors in part] for part in (train, dev)
    )
    model = Model({**model.weights, **train_mentions(texts, settings, report)}, card)
    weights = {**model.weights, **train_antecedents(model, texts, settings, report)}
    weights = {name: weight.astype(np.float16).astype(np.float32) for name, weight in weights.items()}
    return with_best_threshold(weights, card, dev_texts)


def with_best_threshold(
    weights: Mapping[str, Floats], card: ModelCard, dev_texts: Sequence[tuple[GumDocument, Text]]
) -> Model:
    """Choose how likely a link must be."""
    models = [Model(weights, replace(card, settings={**card.settings, "link_threshold": t})) for t in _THRESHOLDS]
    scores, best = max(((conll_scores(each, dev_texts), each) for each in models), key=lambda pair: pair[0]["heads"])
    return Model(weights, replace(best.card, dev_scores=scores))


def train_mentions(
    texts: Sequence[tuple[GumDocument, Text]], settings: Settings, report: Callable[[str], None]
) -> dict[str, Floats]:
    """Learn which words head mentions, and where a head's mention starts and ends."""
    examples = [_mention_example(*pair) for pair in texts]
    words, size, small = examples[0][0], settings.word_size, settings.boundary_size
    shapes = {"word": (words.vectors.shape[1], size), "shape": (words.shapes.shape[1], size), "head": (size, 1)}
    shapes |= dict.fromkeys(("before", "itself", "after"), (size, size))
    tables = {"start.distances": torch.zeros(FARTHEST_START, small), "end.distances": torch.zeros(FARTHEST_END, small)}
    for side in ("start", "end"):
        shapes |= {f"{side}.{part}": (size, small) for part in ("head", "word", "passed")} | {
            f"{side}.score": (small, 1)
        }
    return _fit(_layers(shapes) | tables, examples, _mention_loss, settings.mention_epochs, settings, report)


def _mention_example(gold: GumDocument, text: Text) -> tuple[WordInputs, Tensor, dict[str, list[Tensor]]]:
    by_head = {mention.head: mention for entity in gold.entities.values() for mention in entity}
    starts, ends, heads = np.array(list(by_head.values()), np.int64).T
    sides = {
        "start": (*boundary_candidates(text, heads, -1), np.minimum(heads - starts, FARTHEST_START - 1)),
        "end": (*boundary_candidates(text, heads, 1), np.minimum(ends - 1 - heads, FARTHEST_END - 1)),
    }
    is_head = torch.zeros(len(text.words)).index_fill(0, torch.from_numpy(heads), 1)
    return WordInputs(*_tensors(word_inputs(text))), is_head, {side: _tensors(arrays) for side, arrays in sides.items()}


def _mention_loss(network: Network, example: tuple[WordInputs, Tensor, dict[str, list[Tensor]]]) -> Tensor:
    words, is_head, sides = example
    states = network.word_states(words)
    loss = 3 * functional.binary_cross_entropy_with_logits(network.head_scores(states), is_head)
    for side, (places, allowed, right) in sides.items():
        loss = loss + functional.cross_entropy(network.boundary_scores(side, states, places, allowed), right)
    return loss


def train_antecedents(
    finder: Model, texts: Sequence[tuple[GumDocument, Text]], settings: Settings, report: Callable[[str], None]
) -> dict[str, Floats]:
    """Learn to rank antecedents, by the marginal likelihood of all the right ones."""
    examples = [_antecedent_example(finder, *pair) for pair in texts]
    inputs, size, small = examples[0][0], settings.mention_size, settings.pair_size
    shapes = {"mention": (inputs.vectors.shape[1], size), "features": (inputs.features.shape[1], size)}
    shapes |= dict.fromkeys(("anaphor", "antecedent", "factor"), (size, small))
    shapes |= {"pair": (inputs.pair_features.shape[2], small), "product": (small, small)}
    shapes |= {"hidden": (small, small // 2), "score": (small // 2, 1)}
    return _fit(_layers(shapes), examples, _antecedent_loss, settings.antecedent_epochs, settings, report)


def _antecedent_example(finder: Model, gold: GumDocument, text: Text) -> tuple[MentionInputs, Tensor]:
    mentions, probabilities = finder.mentions(text)
    inputs = mention_inputs(text, mentions, probabilities)
    entity_of = {mention.head: number for number, chain in enumerate(gold.chains) for mention in chain}
    entities = np.array([entity_of.get(mention.head, -1 - index) for index, mention in enumerate(mentions)])
    right = (entities[:, None] == entities[inputs.candidates]) & (inputs.allowed > 0)
    halved = inputs._replace(pair_features=inputs.pair_features.astype(np.float16))
    return MentionInputs(*_tensors(halved)), torch.from_numpy(np.hstack([~right.any(axis=1, keepdims=True), right]))


def _antecedent_loss(network: Network, example: tuple[Any, Tensor]) -> Tensor:
    inputs, right = example
    scores = network.antecedent_scores(inputs._replace(pair_features=inputs.pair_features.float()))
    scores = functional.pad(scores, (1, 0))
    return (scores.logsumexp(1) - scores.masked_fill(~right, IMPOSSIBLE).logsumexp(1)).mean()


def _tensors(arrays: Sequence[Any]) -> list[Any]:
    return [torch.from_numpy(np.ascontiguousarray(array)) for array in arrays]


def _layers(shapes: Mapping[str, tuple[int, int]]) -> dict[str, Tensor]:
    weights = {}
    for name, (inputs, outputs) in shapes.items():
        weights[f"{name}.weight"] = torch.randn(inputs, outputs) * (0.6 * inputs**-0.5)
        weights[f"{name}.bias"] = torch.zeros(outputs)
    return weights


def _fit(
    weights: Mapping[str, Tensor],
    examples: Sequence[_Example],
    loss_of: Callable[[Network, _Example], Tensor],
    epochs: int,
    settings: Settings,
    report: Callable[[str], None],
) -> dict[str, Floats]:
    """Run AdamW, with a rate that warms up and then falls to nothing."""
    parameters = [weight.requires_grad_() for weight in weights.values()]
    optimizer = torch.optim.AdamW(parameters, settings.learning_rate, weight_decay=settings.weight_decay, fused=True)
    steps, order = epochs * len(examples), random.Random(settings.seed)
    schedule = torch.optim.lr_scheduler.LambdaLR(optimizer, lambda step: min(20 * (step + 1) / steps, 1 - step / steps))
    # On a CPU, drawing a fresh mask costs more than the layer that it is for.
    masks = (torch.rand(_POOL_SIZE) >= settings.dropout) / (1 - settings.dropout)

    def dropout(states: Tensor) -> Tensor:
        if states.numel() >= _POOL_SIZE:
            return functional.dropout(states, settings.dropout)
        start = order.randrange(_POOL_SIZE - states.numel())
        return states * masks[start : start + states.numel()].view(states.shape)

    for epoch in range(1, epochs + 1):
        total = 0.0
        for example in order.sample(examples, len(examples)):
            loss = loss_of(Network(weights, dropout), example)
            optimizer.zero_grad()
            loss.backward()
            torch.nn.utils.clip_grad_norm_(parameters, 1.0)
            optimizer.step()
            schedule.step()
            total += loss.item()
        report(f"Epoch {epoch} of {epochs}: loss {total / len(examples):.4f}")
    return {name: weight.detach().numpy() for name, weight in weights.items()}
