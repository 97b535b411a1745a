"""Our own BERT and T5 compute what transformers does, from the files that it writes."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

torch = pytest.importorskip("torch")

from safetensors.torch import load_file  # noqa: E402

from generation.neural import _network as t5  # noqa: E402
from generation.neural import _pretrained as pretrained_t5  # noqa: E402
from generation.neural._linearising import Source  # noqa: E402
from parsing.neural._training.network import Network, Words  # noqa: E402
from parsing.neural._training.pretrained import read_pretrained  # noqa: E402
from parsing.neural._training.run import _start_from  # noqa: E402
from tests.examples.test_seq2seq import install  # noqa: E402
from tests.tiny_networks import T5_PIECES  # noqa: E402
from tests.transformers_reference import PIECES  # noqa: E402

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    folder = tmp_path_factory.mktemp("transformers")
    install(folder / "packages", "transformers>=5")
    command = [sys.executable, "-P", Path(__file__).with_name("transformers_reference.py"), folder]
    subprocess.run(command, env=os.environ | {"PYTHONPATH": str(folder / "packages")}, check=True)
    return folder


@pytest.mark.parametrize("family", ["bert", "roberta", "xlm-roberta"])
@torch.no_grad()
def test_the_parsers_encoder(models, family):
    (models / family / "tokenizer.json").write_text("{}")
    size, weights, _ = read_pretrained(str(models / family))
    network = Network(size, 1, 1).eval()
    _start_from(network, weights)
    network.encoder.shapes.weight.zero_()  # the shapes of words are our addition
    found = []
    network.encoder.layers[-1].register_forward_hook(lambda layer, inputs, states: found.append(states))

    reference = load_file(models / family / "reference.safetensors")
    ids, present = reference["ids"], reference["present"]
    places = torch.arange(ids.shape[1]).expand_as(ids)
    network.encoder(Words(ids, torch.zeros_like(ids), places, present, torch.eye(ids.shape[1]), places))
    torch.testing.assert_close(found[0][present], reference["states"][present], atol=1e-4, rtol=0)


@torch.no_grad()
def test_the_generators_t5(models):
    (models / "t5" / "tokenizer.json").write_text(json.dumps({"model": {"vocab": T5_PIECES[:PIECES]}}))
    size, _, weights = pretrained_t5.read_pretrained(str(models / "t5"), {"mark": "cat"})
    reference = load_file(models / "t5" / "reference.safetensors")
    sources = [ids[ids != 0].tolist() for ids in reference["sources"]]
    network = t5.Network(size, weights).eval()
    states = network([Source(ids, [0] * len(ids)) for ids in sources], reference["targets"].tolist())
    logits = network.scores(states, torch.zeros(len(states)))[:, :PIECES]
    torch.testing.assert_close(logits, reference["logits"].flatten(0, 1), atol=1e-3, rtol=0)
