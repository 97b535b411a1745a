import pytest

from parsing.neural import NeuralParser


@pytest.fixture(scope="session")
def parser():
    return NeuralParser.load()
