"""A training run from end to end: examples, lexicon, network, optimisation and export."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import torch

from amrcore._neural.descent import torch_threads, usable_device
from amrcore._training import Stages
from amrcore.engine import Training
from parsing._common.training import aligned_examples
from parsing.neural._analysis import analyse
from parsing.neural._inputs import SubwordReader
from parsing.neural._lexicon import UNKNOWN_ID, Lexicon, lemma_key
from parsing.neural._memory.readings import Exemplars
from parsing.neural._model import Model
from parsing.neural._settings import Settings
from parsing.neural._training.batches import Batcher
from parsing.neural._training.cleaning import is_sound, unlisted_labels, with_senses
from parsing.neural._training.descriptions import Descriptions
from parsing.neural._training.examples import Example, extend_lexicon, order_pieces
from parsing.neural._training.exceptions import find_exceptions
from parsing.neural._training.frame_vectors import describe_frames
from parsing.neural._training.gazetteers import count_listed_names
from parsing.neural._training.network import Network
from parsing.neural._training.onnx import read_weights, write_weights
from parsing.neural._training.optimisation import optimise
from parsing.neural._training.pretrained import read_pretrained
from parsing.neural._training.rehearsal import with_rehearsal
from parsing.neural._training.schedule import plan_batches
from parsing.neural._training.word_lists import read_adjectival_frames, read_word_lists
from parsing.neural._wiki import WikiTitles

STAGES = {"Aligning": 4, "Preparing the network": 0, "Training": 92, "Scoring": 4}


def train_model(training: Training, settings: Settings, base: Model | None, stages: Stages) -> Model:
    """Train from the pretrained encoder, or onward from ``base``."""
    usable_device(settings.device)
    examples = _examples(training, settings, stages)
    random = np.random.default_rng(training.seed)
    torch.manual_seed(training.seed)
    stages.begin("Preparing the network")
    exemplars: Exemplars = {}
    if base is None or settings.warm_start:
        network, lexicon, reader = _with_new_lexicon(training, settings, examples, base, random)
    else:
        examples, exemplars, are_all = find_exceptions(base, examples, settings.exceptions)
        examples, rehearsal = with_rehearsal(base, examples, settings.rounds * settings.silver_words)
        lexicon = extend_lexicon(
            base.lexicon, examples, from_nothing=False, correction_weight=settings.correction_weight
        )
        lexicon.taught = base.lexicon.taught_labels
        lexicon.taught_phrases = _taught_phrases(base.lexicon, examples)
        examples += rehearsal
        network, reader = _network_from(base, lexicon, random), base.reader
        _hold_other_pieces(network, lexicon, examples, base.lexicon.closed_count)
        if are_all and training.settings.keys().isdisjoint({"encoder_rate", "encoder_learning_rate", "tuned_layers"}):
            _freeze_first_stage(network)
    if not settings.guidelines_only:
        lexicon.taught = lexicon.taught_labels | unlisted_labels(e.analysis for e in examples if e.corpus is not None)
    size = network.size
    network.encoder.tune_only_top(settings.tuned_layers or size.word_layers)
    if base is not None:
        _undither_fixed_weights(network, base)
    starting_weights = _copied_weights(network) if settings.base_share else {}

    with torch_threads(settings.threads):
        optimise(
            network,
            plan_batches(order_pieces(examples, lexicon), settings, reader, random),
            Batcher(lexicon, reader, leave_out=settings.leave_out),
            lexicon=lexicon,
            settings=settings,
            seed=training.seed,
            stages=stages,
        )
    if network.concepts.descriptions is not None:
        network.concepts.descriptions.fold(network.concepts.pieces)
        network.concepts.descriptions = None
    learnt = network.state_dict()
    for name, weight in starting_weights.items():
        # Going part of the way back undoes most of the forgetting and little of the learning.
        learnt[name].lerp_(weight, settings.base_share)
    files = write_weights({name: weight.numpy() for name, weight in learnt.items()}, size)
    graphs = [record.graph for record in training.examples]
    wiki = (base.wiki if base else WikiTitles()).extended(graphs)
    return Model(size, files, lexicon, reader, wiki, exemplars=exemplars)


def _taught_phrases(base: Lexicon, examples: Sequence[Example]) -> frozenset[str] | None:
    """None if the base was taught by a user and did not record which phrases."""
    if base.taught_phrases is None and base.taught_labels:
        return None
    spans = ((e.analysis.sentence.words, span) for e in examples if e.corpus is not None for span in e.analysis.spans)
    return frozenset(lemma_key(words[span.start : span.end]) for words, span in spans).union(base.taught_phrases or ())


def _copied_weights(network: Network) -> dict[str, torch.Tensor]:
    """All but the pieces' embeddings, of which only those that are being taught move."""
    return {
        name: weight.clone()
        for name, weight in network.state_dict().items()
        if not name.startswith(("concepts.pieces.", "concepts.descriptions."))
    }


def _examples(training: Training, settings: Settings, stages: Stages) -> list[Example]:
    trusted, silver = aligned_examples(training, stages)
    if settings.guidelines_only:
        trusted, silver = [with_senses(record) for record in trusted], list(filter(is_sound, silver))
    examples = [Example(analyse(record), record.metadata.get("corpus", ""), record=record) for record in trusted]
    examples += [Example(analyse(record), None) for record in silver]
    named = zip(examples, (*trusted, *silver), strict=True)
    return [replace(e, file=record.metadata.get("corpus", "")) for e, record in named if e.analysis.spans]


def _with_new_lexicon(
    training: Training,
    settings: Settings,
    examples: Sequence[Example],
    base: Model | None,
    random: np.random.Generator,
) -> tuple[Network, Lexicon, SubwordReader]:
    """A lexicon of these examples alone, and a network from the pretrained encoder or from the base."""
    descriptions = describe_frames(training.open_data, settings.encoder)
    listed = Lexicon(*read_word_lists(training.open_data), described=bool(descriptions))
    listed.adjectival = read_adjectival_frames(training.open_data)
    lexicon = extend_lexicon(listed, examples, from_nothing=True)
    count_listed_names(lexicon, training.open_data)
    if base is None:
        size, weights, definition = read_pretrained(settings.encoder)
        network, reader = Network(size, len(lexicon.vocabulary), len(lexicon.roles)), SubwordReader(definition)
        _start_from(network, weights)
    else:
        network, reader = _network_from(base, lexicon, random), base.reader
    if descriptions:
        pieces = network.concepts.pieces
        network.concepts.descriptions = Descriptions(lexicon, descriptions, pieces.embedding_dim)
        if base is not None and base.lexicon.described:
            network.concepts.descriptions.unfold(pieces, lexicon, base.lexicon)
    return network, lexicon, reader


def _network_from(base: Model, lexicon: Lexicon, random: np.random.Generator) -> Network:
    """The base's network for another lexicon. A new piece starts as the unknown one, a new role as the rarest."""
    weights = {name: torch.from_numpy(weight) for name, weight in read_weights(base.files, random).items()}
    rows = [UNKNOWN_ID, *(base.lexicon.ids.get(piece, UNKNOWN_ID) for piece in lexicon.vocabulary)]
    weights["concepts.pieces.weight"] = weights["concepts.pieces.weight"][rows]
    known = {role: number for number, role in enumerate(base.lexicon.roles)}
    rarest = int(weights["relations.role.bias"].argmin())
    for name in ("relations.role.weight", "relations.role.bias"):
        weights[name] = weights[name][[known.get(role, rarest) for role in lexicon.roles]]
    network = Network(base.size, len(lexicon.vocabulary), len(lexicon.roles))
    _start_from(network, weights)
    return network


def _start_from(network: Network, weights: dict[str, torch.Tensor]) -> None:
    state = network.state_dict()
    for name, weight in weights.items():
        state[name][: len(weight)] = weight[: len(state[name])]


def _undither_fixed_weights(network: Network, base: Model) -> None:
    """Weights that take no step are to be stored again exactly as they were."""
    exact = read_weights(base.files)
    for name, weight in network.named_parameters():
        if not weight.requires_grad:
            weight.copy_(torch.from_numpy(exact[name]))


def _freeze_first_stage(network: Network) -> None:
    """Any step would tip some close call in another sentence. New pieces still need embeddings, for their edges."""
    network.encoder.requires_grad_(False)
    network.concepts.requires_grad_(False)
    network.concepts.pieces.requires_grad_(True)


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
    network.concepts.pieces.weight.register_hook(lambda gradient: gradient * moving.to(gradient.device))
