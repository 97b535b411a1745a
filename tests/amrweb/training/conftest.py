import pytest

from amrweb import engines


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


@pytest.fixture
def before_training(monkeypatch):
    def before_training(engine, action):
        train = engine.train

        def watched(training, base):
            action(training)
            return train(training, base)

        monkeypatch.setattr(engine, "train", watched)

    return before_training


@pytest.fixture
def correct(import_text):
    """Import sentences of two words as done, with a person's alignment of the first to a concept."""

    def correct(texts, concept="bird", **options):
        records = (
            f"# ::snt {text}\n# ::tok {text[:-1]} .\n# ::alignments 0-1|0 1-2|0.0 ::gold\n"
            f"(x / {concept} :mod (y / {text.split()[1].rstrip('.').lower()}))"
            for text in texts
        )
        assert import_text("\n\n".join(records), state="done", **options)["result"]["failed"] == 0

    return correct


@pytest.fixture
def second_parser(site, monkeypatch):
    entry = engines.EngineEntry("parse", "other", "The same by another name", "tests.web.engines:OtherParser")
    monkeypatch.setattr(engines, "ENGINES", (*engines.ENGINES, entry))
