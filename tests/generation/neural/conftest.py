from dataclasses import replace

import pytest

from amrcore.engine import Training
from generation.neural import NeuralGenerator
from generation.neural._linearising import choose_marks
from generation.neural._vocabulary import Vocabulary
from tests.tiny_networks import T5_PIECES, write_t5

SLEEPING_CAT = "(s / sleep-01 :ARG0 (c / cat))"
EXAMPLES = [
    ("The cat slept.", SLEEPING_CAT),
    ("The cat will sleep.", SLEEPING_CAT),
    ("The dog saw the owl.", "(s / see-01 :ARG0 (d / dog) :ARG1 (o / owl))"),
    ("Zoë slept.", '(s / sleep-01 :ARG0 (p / person :name (n / name :op1 "Zoë")))'),
]


@pytest.fixture(scope="session")
def vocabulary(record):
    return Vocabulary(T5_PIECES, choose_marks([record(*example).graph for example in EXAMPLES] * 10), ())


@pytest.fixture(scope="session")
def pretrained(tmp_path_factory):
    return write_t5(tmp_path_factory.mktemp("t5"))


@pytest.fixture(scope="session")
def training(pretrained, record):
    settings = {"pretrained": str(pretrained), "gold_passes": 800, "batch_subwords": 130, "rate": 0.03}
    settings |= {"dropout": 0, "threads": 1, "sampled_pieces": 30, "beam": 3}
    return Training(examples=[record(*example) for example in EXAMPLES], settings=settings)


@pytest.fixture(scope="session")
def generator(training):
    return NeuralGenerator.train(replace(training, dev=training.examples[2:]))
