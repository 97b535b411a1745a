from functools import cache

import pytest

from amrcore.open_data import DATASETS
from amrweb import engines
from amrweb.versions import loading
from annotation.workbench import vocabulary

REAL_ENGINES = engines.ENGINES
load_once = cache(engines.load_engine)
FRAMES = b"hunt-01  ARG0: hunter  ARG1: prey\nhunt-down-02  ARG0: hunter\nhide-01  ARG0: hider  ARG1: thing hidden\n"


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    """An empty open data folder, and no vocabulary kept from another test."""
    monkeypatch.setenv("AMRWEB_OPEN_DATA", str(tmp_path / "open"))
    monkeypatch.setenv("AMRWEB_HOME", str(tmp_path))
    monkeypatch.setattr(vocabulary, "_supplied", {})
    return tmp_path / "open"


@pytest.fixture
def frames_file(data_folder):
    (name,) = DATASETS["propbank"].files
    (data_folder / name).parent.mkdir(parents=True)
    (data_folder / name).write_bytes(FRAMES)
    return data_folder / name


@pytest.fixture
def real_parser(site, monkeypatch):
    monkeypatch.setattr(engines, "ENGINES", REAL_ENGINES)
    monkeypatch.setattr(loading, "load_engine", load_once)
