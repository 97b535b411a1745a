import json
import string
from dataclasses import replace

import pytest

from amrcore.engine import Training
from generation.neural import NeuralGenerator
from generation.neural._linearising import choose_marks
from generation.neural._vocabulary import Vocabulary

WORDS = """The the cat dog owl boy city sleep sleeps slept will go want see saw sees person name not did three June
ARG0 ARG1 million""".split()
PIECES = [
    *([piece, 0.0] for piece in ("<pad>", "</s>", "<unk>")),
    *([f"▁{word}", -3.0] for word in WORDS),
    *([letter, -6.0] for letter in "▁" + string.ascii_letters + string.digits + ".,:()-'\"/"),
]
SLEEPING_CAT = "(s / sleep-01 :ARG0 (c / cat))"
EXAMPLES = [
    ("The cat slept.", SLEEPING_CAT),
    ("The cat will sleep.", SLEEPING_CAT),
    ("The dog saw the owl.", "(s / see-01 :ARG0 (d / dog) :ARG1 (o / owl))"),
    ("Zoë slept.", '(s / sleep-01 :ARG0 (p / person :name (n / name :op1 "Zoë")))'),
]


@pytest.fixture(scope="session")
def vocabulary(record):
    return Vocabulary(PIECES, choose_marks([record(*example).graph for example in EXAMPLES] * 10), ())


@pytest.fixture(scope="session")
def pretrained(tmp_path_factory):
    """A tiny random T5, in the files and under the names that Hugging Face gives one."""
    torch = pytest.importorskip("torch")
    from safetensors.torch import save_file

    folder, width = tmp_path_factory.mktemp("t5"), 32
    torch.manual_seed(0)
    weights = {"shared.weight": torch.randn(len(PIECES) + 3, width) * 2}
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
    (folder / "tokenizer.json").write_text(json.dumps({"model": {"vocab": [*PIECES, ["<extra_id_0>", 0.0]]}}))
    return folder


@pytest.fixture(scope="session")
def training(pretrained, record):
    settings = {"pretrained": str(pretrained), "gold_passes": 800, "batch_subwords": 130, "rate": 0.03}
    settings |= {"dropout": 0, "threads": 1, "sampled_pieces": 30, "beam": 3}
    return Training(examples=[record(*example) for example in EXAMPLES], settings=settings)


@pytest.fixture(scope="session")
def generator(training):
    return NeuralGenerator.train(replace(training, dev=training.examples[2:]))
