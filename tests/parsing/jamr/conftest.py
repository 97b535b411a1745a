import pytest

from parsing.jamr import JamrParser


@pytest.fixture(scope="session")
def parser():
    return JamrParser.load()
