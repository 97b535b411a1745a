import pytest

from generation.transition import TransitionGenerator


@pytest.fixture(scope="session")
def shipped():
    return TransitionGenerator.load()
