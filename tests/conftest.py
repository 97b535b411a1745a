import gc
import os
from pathlib import Path

import pytest
from hypothesis import settings

from tests.cluster import services
from tests.remote_servers import engines_file, remote_server

gc.set_threshold(20_000)  # as the command line does
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def open_data():
    folder = Path(os.environ.get("AMRWEB_OPEN_DATA") or Path(__file__).parents[2] / "shared" / "data")
    if not (folder / "amr" / "dev").is_dir():
        pytest.skip("needs the open data folder: set AMRWEB_OPEN_DATA")
    return folder


@pytest.fixture(scope="session")
def postgresql():
    """Whoever uses it may count on Redis too."""
    if missing := services.missing():
        (pytest.fail if os.environ.get("AMRWEB_TEST_REQUIRE_SERVICES") else pytest.skip)(f"needs {', '.join(missing)}")
    with services.PostgreSQL.running() as server:
        yield server


@pytest.fixture
def remote(tmp_path, monkeypatch):
    """A server that the operator's file names as the engines ``mine`` and ``chat``."""
    with remote_server() as server:
        monkeypatch.setenv("AMRWEB_ENGINES", engines_file(tmp_path / "engines.toml", server.url))
        yield server
