import pytest

from amrcore import open_data
from amrcore.home import amrweb_home
from amrcore.open_data import open_data_file, open_data_folder


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.delenv("AMRWEB_OPEN_DATA", raising=False)
    monkeypatch.setenv("AMRWEB_HOME", str(tmp_path / "home"))
    monkeypatch.setattr(open_data, "_CHECKOUT", tmp_path / "checkout")
    return tmp_path / "home"


def test_each_place_gives_way_to_the_next(home, tmp_path, monkeypatch):
    beside, named = tmp_path / "shared/data", tmp_path / "named"
    beside.mkdir(parents=True)
    assert open_data_folder() is None  # an installed package does not look beside itself
    (home / "data").mkdir(parents=True)
    assert open_data_folder() == home / "data"
    (tmp_path / "checkout").mkdir()
    (tmp_path / "checkout/pyproject.toml").touch()
    assert open_data_folder() == beside
    named.mkdir()
    monkeypatch.setenv("AMRWEB_OPEN_DATA", str(named))
    assert open_data_folder() == named


def test_a_downloaded_file_is_found_when_the_named_folder_lacks_it(home, tmp_path, monkeypatch):
    monkeypatch.setenv("AMRWEB_OPEN_DATA", str(tmp_path))
    assert open_data_file("frames.txt") is None
    (home / "data").mkdir(parents=True)
    (home / "data/frames.txt").touch()
    assert open_data_file("frames.txt") == home / "data/frames.txt"


def test_home_is_absolute(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("AMRWEB_HOME", "work")
    assert amrweb_home() == tmp_path / "work"
    monkeypatch.setenv("AMRWEB_HOME", "")
    assert amrweb_home().is_absolute()
    assert amrweb_home().name == "amrweb"
