import pytest

from parsing.eager import EagerParser


@pytest.fixture(scope="session")
def shipped():
    return EagerParser.load()
