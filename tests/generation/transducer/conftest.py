import pytest

from generation.transducer import TransducerGenerator


@pytest.fixture(scope="session")
def shipped():
    return TransducerGenerator.load()
