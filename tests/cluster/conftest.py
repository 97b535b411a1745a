import sys

import pytest


@pytest.fixture(scope="package", autouse=True)
def _on_linux():
    if sys.platform != "linux":
        pytest.skip("finds child processes in /proc")
