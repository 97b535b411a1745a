"""Random one-layer networks, laid out as Hugging Face does, so that nothing is downloaded."""

import json
import string

import torch
from safetensors.torch import load_file, save_file

from parsing.neural import NeuralParser
from parsing.neural._training.pretrained import _LAYER_PARTS

_WORDS = """The the cat dog owl boy city sleep sleeps slept will go want see saw sees person name not did three June
ARG0 ARG1 million""".split()
T5_PIECES = [
    *([piece, 0.0] for piece in ("<pad>", "</s>", "<unk>")),
    *([f"▁{word}", -3.0] for word in _WORDS),
    *([letter, -6.0] for letter in "▁" + string.ascii_letters + string.digits + ".,:()-'\"/"),
]


def write_t5(folder, width=32):
    torch.manual_seed(0)
    weights = {"shared.weight": torch.randn(len(T5_PIECES) + 3, width) * 2}
    for stack, parts in (("encoder", ["SelfAttention"]), ("decoder", ["SelfAttention", "EncDecAttention"])):
        block = f"{stack}.block.0.layer"
        for number, part in enumerate([*parts, "DenseReluDense"]):
            weights[f"{block}.{number}.layer_norm.weight"] = 0.5 + torch.rand(width)
            for matrix in "qkvo" if part in parts else ("wi", "wo"):
                weights[f"{block}.{number}.{part}.{matrix}.weight"] = torch.randn(width, width) / 8
        weights[f"{block}.0.SelfAttention.relative_attention_bias.weight"] = torch.randn(32, 2)
        weights[f"{stack}.final_layer_norm.weight"] = 0.5 + torch.rand(width)
    save_file(weights, folder / "model.safetensors")
    config = {"model_type": "t5", "d_model": width, "d_ff": width, "d_kv": 16, "num_heads": 2, "num_layers": 1}
    (folder / "config.json").write_text(json.dumps({**config, "relative_attention_num_buckets": 32}))
    (folder / "tokenizer.json").write_text(json.dumps({"model": {"vocab": [*T5_PIECES, ["<extra_id_0>", 0.0]]}}))
    return folder


def write_bert(folder, width=32):
    torch.manual_seed(0)
    weights = {"embeddings.LayerNorm.weight": torch.ones(width), "embeddings.LayerNorm.bias": torch.zeros(width)}
    for name, rows in {"word": 30522, "position": 512, "token_type": 2}.items():
        weights[f"embeddings.{name}_embeddings.weight"] = torch.randn(rows, width)
    for part in (*_LAYER_PARTS.values(), "attention.self.query", "attention.self.key", "attention.self.value"):
        weight = torch.ones(width) if part.endswith("Norm") else torch.randn(width, width) / 20
        weights |= {f"encoder.layer.0.{part}.weight": weight, f"encoder.layer.0.{part}.bias": torch.zeros(width)}
    save_file(weights, folder / "model.safetensors")
    sizes = {"hidden_size": width, "intermediate_size": width, "num_attention_heads": 2, "num_hidden_layers": 1}
    (folder / "config.json").write_text(json.dumps({"model_type": "bert", "vocab_size": 30522, **sizes}))
    (folder / "tokenizer.json").write_text(NeuralParser.load()._model.reader.definition, encoding="utf-8")
    return folder


def write_roberta(folder):
    """The tiny BERT under RoBERTa's names, with its two spare positions and a byte-level tokeniser."""
    write_bert(folder)
    weights = {f"roberta.{name}": weight for name, weight in load_file(folder / "model.safetensors").items()}
    positions = "roberta.embeddings.position_embeddings.weight"
    weights[positions] = torch.cat([torch.full((2, weights[positions].shape[1]), torch.nan), weights[positions]])
    save_file({name: weight.clone() for name, weight in weights.items()}, folder / "model.safetensors")
    config = json.loads((folder / "config.json").read_text())
    (folder / "config.json").write_text(json.dumps({**config, "model_type": "roberta", "layer_norm_eps": 1e-5}))
    marks = ["<s>", "<pad>", "</s>", "<unk>", "<mask>"]
    flags = {"single_word": False, "lstrip": False, "rstrip": False, "normalized": False, "special": True}
    subwords = [*marks, "Ġ", *string.ascii_letters, ".", "Ġc"]
    tokenizer = {
        "version": "1.0",
        "added_tokens": [{"id": number, "content": mark, **flags} for number, mark in enumerate(marks)],
        "pre_tokenizer": {"type": "ByteLevel", "add_prefix_space": False, "trim_offsets": True, "use_regex": True},
        "model": {"type": "BPE", "vocab": {piece: n for n, piece in enumerate(subwords)}, "merges": [["Ġ", "c"]]},
    }
    (folder / "tokenizer.json").write_text(json.dumps(tokenizer))
    return folder
