import pytest


@pytest.fixture(autouse=True)
def train_extra(monkeypatch):
    """The tiny engines need no PyTorch."""
    monkeypatch.setattr("amrcore.engine._TRAIN_EXTRA", ())


@pytest.fixture
def corrected(member, sentences, save):
    alignments = [{"tokens": [0], "nodes": ["o"], "by_person": True}]
    save(member, sentences[0], penman="(h / hunt-01 :ARG0 (o / owl))", alignments=alignments)
    return sentences[0]


@pytest.fixture
def retrain(administrator, work):
    def retrain(**options):
        started = administrator.post("/api/training/runs/", options)
        assert started.status_code == 201, started.json()
        work()
        return administrator.get(f"/api/training/runs/{started.json()['id']}/").json()

    return retrain


@pytest.fixture
def concept_of(owner, finish):
    return lambda word: finish(owner, "/api/parse/", {"text": word})["result"]["sentences"][0]["view"]["nodes"][0][
        "label"
    ]
