"""Saves random networks as transformers makes them, each with its output for one padded batch.

    python tests/transformers_reference.py FOLDER

It runs apart from amrweb, since transformers wants an older tokenizers than ours.
"""

import sys
from pathlib import Path

import torch
from safetensors.torch import save_file

PIECES = 60


def randomised(model):
    """Fresh biases are 0 and fresh gains 1, which would hide one that is read into the wrong place."""
    for parameter in model.parameters():
        parameter.data += 0.1 * torch.randn_like(parameter)
    return model.eval()


def write_encoder(model, folder):
    ids = torch.randint(3, PIECES, (2, 9))
    ids[1, 5:] = model.config.pad_token_id
    present = ids != model.config.pad_token_id
    states = model.base_model(input_ids=ids, attention_mask=present.long()).last_hidden_state
    model.save_pretrained(folder)
    save_file({"ids": ids, "present": present, "states": states}, folder / "reference.safetensors")


def write_t5(model, folder):
    # The pieces' vectors are stored in int8, so these are ones that int8 holds exactly.
    model.shared.weight.copy_(torch.randint(-127, 128, model.shared.weight.shape) / 64)
    model.shared.weight[:, 0] = 127 / 64
    # Longer than the farthest bucket of relative positions.
    sources, targets = torch.randint(3, PIECES, (2, 150)), torch.randint(3, PIECES, (2, 140))
    sources[1, 20:] = 0
    logits = model(input_ids=sources, attention_mask=(sources != 0).long(), labels=targets).logits
    model.save_pretrained(folder)
    save_file({"sources": sources, "targets": targets, "logits": logits}, folder / "reference.safetensors")


@torch.no_grad()
def main(folder):
    import transformers

    torch.manual_seed(0)
    sizes = {"hidden_size": 32, "intermediate_size": 48, "num_attention_heads": 4, "num_hidden_layers": 2}
    for name, family in {"bert": "Bert", "roberta": "Roberta", "xlm-roberta": "XLMRoberta"}.items():
        config = getattr(transformers, f"{family}Config")(vocab_size=PIECES, **sizes)
        write_encoder(randomised(getattr(transformers, f"{family}ForMaskedLM")(config)), folder / name)
    sizes = {"d_model": 32, "d_ff": 48, "d_kv": 8, "num_heads": 3, "num_layers": 2, "num_decoder_layers": 3}
    config = transformers.T5Config(vocab_size=PIECES, decoder_start_token_id=0, **sizes)
    write_t5(randomised(transformers.T5ForConditionalGeneration(config)), folder / "t5")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
