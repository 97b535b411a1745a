import pytest

from amrweb.versions import loading
from amrweb.versions.models import ModelVersion

MEGABYTE = 2**20


@pytest.fixture
def use(site, settings, monkeypatch):
    """Each model takes 300 MB, and a runner 200 MB besides. Gives the models that are then loaded."""

    class Model:
        alive = most = 0

        def __init__(self, *_):
            Model.alive += 1
            Model.most = max(Model.most, Model.alive)

        def __del__(self):
            Model.alive -= 1

    def use(engine, folder=""):
        loading.load_version(ModelVersion(task="parse", engine=engine, number=0, folder=folder))
        return [engine + folder for _, engine, folder in loading._loaded]

    settings.AMRWEB_WORKER_MEMORY = 1300
    monkeypatch.setattr(loading, "load_engine", Model)
    monkeypatch.setattr(loading, "_sizes", {})
    monkeypatch.setattr(loading, "_resident", lambda: (200 + 300 * Model.alive) * MEGABYTE)
    use.model = Model
    return use


def test_the_model_used_longest_ago_makes_room_before_the_next_is_loaded(use):
    for engine in "abca":
        use(engine)
    assert use("d") == ["c", "a", "d"]
    assert use("b") == ["a", "d", "b"]
    assert use.model.most == 3


def test_an_engine_keeps_two_versions(use):
    assert [use("a", folder) for folder in "1213"][-1] == ["a1", "a3"]


def test_a_model_beyond_the_whole_budget_still_runs(use, settings):
    settings.AMRWEB_WORKER_MEMORY = 100
    assert (use("a"), use("b")) == (["a"], ["b"])
