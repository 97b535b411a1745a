"""A training run from end to end: examples, lexicon, network, optimisation and export."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import torch

from amrcore.engine import Progress, Training
from amrcore.learn._descent import torch_threads
from parsing._common import aligned_examples
from parsing.neural._analysis import analyse
from parsing.neural._batches import Batcher
from parsing.neural._examples import Example, extend_lexicon, order_pieces
from parsing.neural._inputs import SubwordReader
from parsing.neural._lexicon import UNKNOWN_ID, Lexicon
from parsing.neural._model import Model
from parsing.neural._network import Network
from parsing.neural._onnx import read_weights, write_weights
from parsing.neural._optimisation import optimise
from parsing.neural._pretrained import read_pretrained
from parsing.neural._rehearsal import with_rehearsal
from parsing.neural._schedule import plan_batches
from parsing.neural._settings import Settings
from parsing.neural._wiki import WikiTitles
from parsing.neural._word_lists import read_word_lists

_ALIGNED, TRAINED = 0.04, 0.96


def train_model(training: Training, settings: Settings, base: Model | None) -> Model:
    """Train a model. Progress is reported up to `TRAINED`."""
    examples = _examples(training)
    random = np.random.default_rng(training.seed)
    torch.manual_seed(training.seed)
    training.report(Progress("Preparing the network", _ALIGNED))
    if base is None:
        size, weights, definition = read_pretrained(settings.encoder)
        reader = SubwordReader(definition)
        lexicon = extend_lexicon(Lexicon(*read_word_lists(training.open_data)), examples, from_nothing=True)
    else:
        size, reader = base.size, base.reader
        weights = {name: torch.from_numpy(weight) for name, weight in read_weights(base.files, random).items()}
        examples, rehearsal = with_rehearsal(base, examples)
        lexicon = extend_lexicon(
            base.lexicon, examples, from_nothing=False, correction_weight=settings.correction_weight
        )
        examples += rehearsal
        # A new piece starts as the unknown piece did.
        rows = [UNKNOWN_ID, *(base.lexicon.ids.get(piece, UNKNOWN_ID) for piece in lexicon.vocabulary)]
        weights["concepts.pieces.weight"] = weights["concepts.pieces.weight"][rows]
    network = Network(size, len(lexicon.vocabulary), len(lexicon.roles))
    _start_from(network, weights)
    network.encoder.tune_only_top(settings.tuned_layers or size.word_layers)
    if base is not None:
        _undither_fixed_weights(network, base)
        _hold_other_pieces(network, lexicon, examples, base.lexicon.closed_count)
    starting_weights = _copied_weights(network) if settings.base_share else {}

    def report(done: float, loss: float) -> None:
        training.report(Progress("Training", _ALIGNED + (TRAINED - _ALIGNED) * done, {"loss": loss}))

    with torch_threads(settings.threads):
        optimise(
            network,
            plan_batches(order_pieces(examples, lexicon), settings, reader, random),
            Batcher(lexicon, reader, leave_out=settings.leave_out),
            lexicon=lexicon,
            settings=settings,
            seed=training.seed,
            checkpoints=training.checkpoints,
            report=report,
        )
    learnt = network.state_dict()
    for name, weight in starting_weights.items():
        # Going part of the way back undoes most of the forgetting and little of the learning.
        learnt[name].lerp_(weight, settings.base_share)
    files = write_weights({name: weight.numpy() for name, weight in learnt.items()}, size)
    graphs = [record.graph for record in training.examples]
    return Model(size, files, lexicon, reader, (base.wiki if base else WikiTitles()).extended(graphs))


def _copied_weights(network: Network) -> dict[str, torch.Tensor]:
    """All but the pieces' embeddings, of which only those that are being taught move."""
    return {name: weight.clone() for name, weight in network.state_dict().items() if name != "concepts.pieces.weight"}


def _examples(training: Training) -> list[Example]:
    trusted, silver = aligned_examples(training, _ALIGNED)
    examples = [Example(analyse(record), record.metadata.get("corpus", "")) for record in trusted]
    examples += [Example(analyse(record), None) for record in silver]
    return [example for example in examples if example.analysis.spans]


def _start_from(network: Network, weights: dict[str, torch.Tensor]) -> None:
    """Copy weights in. A new role starts as the least likely one."""
    state = network.state_dict()
    for name, weight in weights.items():
        known = len(weight)
        if name.startswith("relations.role."):
            state[name][known:] = weight[int(weights["relations.role.bias"].argmin())]
        state[name][:known] = weight[: len(state[name])]


def _undither_fixed_weights(network: Network, base: Model) -> None:
    """Weights that take no step are to be stored again exactly as they were."""
    exact = read_weights(base.files)
    for name, weight in network.named_parameters():
        if not weight.requires_grad:
            weight.copy_(torch.from_numpy(exact[name]))


def _hold_other_pieces(network: Network, lexicon: Lexicon, examples: Sequence[Example], closed_count: int) -> None:
    """Onward, piece embeddings learn fast, so only those that are being taught may move.

    The base's closed class competes for every span, and moves only where a correction asks for it.
    """
    moving = torch.zeros(len(lexicon.vocabulary) + 1, 1)
    for example in examples:
        for span in example.analysis.spans if example.corpus is not None else ():
            for piece_id in (lexicon.ids[piece] for piece in span.pieces):
                if piece_id > closed_count or span.start in example.corrections:
                    moving[piece_id] = 1
    network.concepts.pieces.weight.register_hook(lambda gradient: gradient * moving)
