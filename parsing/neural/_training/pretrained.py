"""Reads a pretrained BERT or RoBERTa encoder, from a folder or from Hugging Face, into our own layers."""

from __future__ import annotations

import json
from pathlib import Path

import torch
from huggingface_hub import hf_hub_download
from safetensors.torch import load_file

from amrcore.errors import TrainingError
from parsing.neural._settings import Dimensions

_FAMILIES = ("bert", "roberta", "xlm-roberta")
_LAYER_PARTS = {
    "merge": "attention.output.dense",
    "merge_norm": "attention.output.LayerNorm",
    "widen": "intermediate.dense",
    "narrow": "output.dense",
    "narrow_norm": "output.LayerNorm",
}


def read_pretrained(name: str) -> tuple[Dimensions, dict[str, torch.Tensor], str]:
    """Give the encoder's sizes, its weights under our names, and its tokeniser's definition."""
    config = json.loads(_file(name, "config.json").read_text(encoding="utf-8"))
    family = config.get("model_type")
    if family not in _FAMILIES:
        raise TrainingError(f"The encoder {name} is a {family} model: choose one of type {', '.join(_FAMILIES)}")
    # RoBERTa numbers its positions from after the padding's id.
    first_position = 0 if family == "bert" else config.get("pad_token_id", 1) + 1
    size = Dimensions(
        subwords=config["vocab_size"],
        word=config["hidden_size"],
        word_inner=config["intermediate_size"],
        word_heads=config["num_attention_heads"],
        word_layers=config["num_hidden_layers"],
        norm_epsilon=config.get("layer_norm_eps", Dimensions.norm_epsilon),
    )
    theirs = {
        key.removeprefix("bert.")
        .removeprefix("roberta.")
        .replace(".gamma", ".weight")
        .replace(".beta", ".bias"): value.float()
        for key, value in load_file(_file(name, "model.safetensors")).items()
    }
    first_segment = theirs["embeddings.token_type_embeddings.weight"][0]
    ours = {
        "encoder.subwords.weight": theirs["embeddings.word_embeddings.weight"],
        "encoder.positions.weight": theirs["embeddings.position_embeddings.weight"][first_position:] + first_segment,
    }
    for end in ("weight", "bias"):
        ours[f"encoder.norm.{end}"] = theirs[f"embeddings.LayerNorm.{end}"]
        for n in range(size.word_layers):
            projections = [
                theirs[f"encoder.layer.{n}.attention.self.{part}.{end}"] for part in ("query", "key", "value")
            ]
            ours[f"encoder.layers.{n}.attend.{end}"] = torch.cat(projections)
            for our_part, their_part in _LAYER_PARTS.items():
                ours[f"encoder.layers.{n}.{our_part}.{end}"] = theirs[f"encoder.layer.{n}.{their_part}.{end}"]
    return size, ours, _file(name, "tokenizer.json").read_text(encoding="utf-8")


def _file(name: str, file: str) -> Path:
    if (Path(name) / file).is_file():
        return Path(name) / file
    try:
        return Path(hf_hub_download(name, file))
    except Exception as error:  # the hub's client raises its own errors and those of its HTTP library
        raise TrainingError(
            f"Training from nothing needs the encoder {name}, and its {file} could not be fetched: {error}. "
            "Set 'encoder' to a folder that holds it, or train onward from the shipped model."
        ) from error
