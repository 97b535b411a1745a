"""Reads a pretrained T5, from a folder or from Hugging Face, into our own layers, and gives our marks their vectors."""

from __future__ import annotations

import json
from collections.abc import Mapping
from pathlib import Path

import torch
from huggingface_hub import hf_hub_download
from safetensors.torch import load_file

from amrcore._neural.onnx import quantise
from amrcore.errors import TrainingError
from generation.neural._linearising import FEATURES
from generation.neural._settings import Dimensions
from generation.neural._vocabulary import PLACEHOLDERS, SPACE, Vocabulary

_FILES = ("config.json", "tokenizer.json", "model.safetensors")
_BLENDED_NAMES = 4
_MARK_NOISE, _FEATURE_NOISE = 0.5, 0.3


def read_pretrained(name: str, marks: Mapping[str, str]) -> tuple[Dimensions, Vocabulary, dict[str, torch.Tensor]]:
    """Give the sizes, the vocabulary, and the weights under our names. ``marks`` gives words that are like each."""
    config, tokenizer = (json.loads(_fetch(name, file).read_text(encoding="utf-8")) for file in _FILES[:2])
    design = config.get("model_type"), config.get("feed_forward_proj", "relu"), config.get("tie_word_embeddings", True)
    if design != ("t5", "relu", True):
        raise TrainingError(f"{name} is not a T5 with ReLU layers and a tied embedding, as t5-small is")
    size = Dimensions(
        width=config["d_model"],
        inner=config["d_ff"],
        heads=config["num_heads"],
        head_width=config["d_kv"],
        encoder_layers=config["num_layers"],
        decoder_layers=config.get("num_decoder_layers", config["num_layers"]),
        buckets=config["relative_attention_num_buckets"],
        farthest=config.get("relative_attention_max_distance", 128),
    )
    pieces = [entry for entry in tokenizer["model"]["vocab"] if not entry[0].startswith("<extra_id_")]
    vocabulary = Vocabulary(pieces, marks, ())
    theirs = {key: value.float() for key, value in load_file(_fetch(name, _FILES[2])).items()}
    # The pieces' vectors never move, so the rest may as well learn from them as they will be stored.
    values, scales = quantise(theirs["shared.weight"][: len(pieces)].numpy())
    table = torch.from_numpy(values * scales)
    return size, vocabulary, {"pieces": table, **_new_vectors(table, vocabulary, marks), **_renamed(theirs, size)}


def _fetch(name: str, file: str) -> Path:
    try:
        return path if (path := Path(name) / file).is_file() else Path(hf_hub_download(name, file))
    except Exception as error:  # the hub's client raises its own errors and those of its HTTP library
        advice = "Set 'pretrained' to a folder that holds it, or train onward from a model."
        raise TrainingError(f"Training from nothing needs {file} of {name}: {error}. {advice}") from error


def _renamed(theirs: Mapping[str, torch.Tensor], size: Dimensions) -> dict[str, torch.Tensor]:
    ours = {}
    for stack, layers in (("encoder", size.encoder_layers), ("decoder", size.decoder_layers)):
        last = 1 if stack == "encoder" else 2
        parts = {
            "attend_norm": ["0.layer_norm"],
            "attend": [f"0.SelfAttention.{part}" for part in "qkv"],
            "merge": ["0.SelfAttention.o"],
            "widen_norm": [f"{last}.layer_norm"],
            "widen": [f"{last}.DenseReluDense.wi"],
            "narrow": [f"{last}.DenseReluDense.wo"],
        }
        if stack == "decoder":
            parts["ask_norm"] = ["1.layer_norm"]
            for part, letters in {"ask": "q", "recall": "kv", "answer": "o"}.items():
                parts[part] = [f"1.EncDecAttention.{letter}" for letter in letters]
        for number in range(layers):
            for part, names in parts.items():
                matrices = [theirs[f"{stack}.block.{number}.layer.{name}.weight"] for name in names]
                ours[f"{stack}.layers.{number}.{part}.weight"] = torch.cat(matrices)
        ours[f"{stack}.positions"] = theirs[f"{stack}.block.0.layer.0.SelfAttention.relative_attention_bias.weight"]
        ours[f"{stack}.norm.weight"] = theirs[f"{stack}.final_layer_norm.weight"]
    return {name: weight.clone() for name, weight in ours.items()}


def _new_vectors(table: torch.Tensor, vocabulary: Vocabulary, marks: Mapping[str, str]) -> dict[str, torch.Tensor]:
    """A placeholder starts as a blend of names, which T5 already copies, and any other mark near its words."""
    capitalised = [n for n, (piece, _) in enumerate(vocabulary.pieces) if piece[0] == SPACE and piece[1:].istitle()]
    names = table[capitalised] if capitalised else table
    drawn = names[torch.randint(len(names), (PLACEHOLDERS, _BLENDED_NAMES))]
    placeholders = names.mean(0) + (drawn - names.mean(0)).sum(1) / _BLENDED_NAMES**0.5
    alike = torch.stack([table[vocabulary.encode(f" {words}")].mean(0) for words in marks.values()])
    spread = table.std(0).median()
    features = torch.randn(len(FEATURES), table.shape[1]) * spread * _FEATURE_NOISE
    features[0] = 0
    return {
        "marks": torch.cat([placeholders, alike + torch.randn_like(alike) * spread * _MARK_NOISE]),
        "features": features,
    }
