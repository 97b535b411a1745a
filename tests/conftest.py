import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def open_data():
    folder = Path(os.environ.get("AMRWEB_OPEN_DATA") or Path(__file__).parents[2] / "shared" / "data")
    if not (folder / "amr" / "dev").is_dir():
        pytest.skip("needs the open data folder: set AMRWEB_OPEN_DATA")
    return folder
