import pytest

from amrweb import engines
from amrweb.engines import EngineEntry
from amrweb.versions.models import ModelVersion
from annotation.models import Revision
from tests.web.engines import ENTRIES

RENAME = {"search": {}, "kind": "concept", "old": "mice", "new": "mouse"}


@pytest.fixture
def parse_again(site, monkeypatch, owner, corpus, finish):
    other = EngineEntry("parse", "other", "Another", "tests.web.engines:OtherParser")
    monkeypatch.setattr(engines, "ENGINES", (*ENTRIES, other))
    route = f"/api/corpora/{corpus.pk}/suggestions/"
    return lambda **body: finish(owner, route, {"refresh": True, **body})["result"]


def parsers(corpus):
    return [sentence.current.version.label for sentence in corpus.sentences.all()]


def test_each_suggestion_keeps_its_engine(parse_again, import_text, owner, corpus):
    import_text("Owls hunt. Mice hide.", engine="other")
    import_text("Bats fly.")
    assert parse_again()["parsed"] == 0
    Revision.objects.filter(version__engine="other").update(
        version=ModelVersion.objects.create(task="parse", engine="other", number=1)
    )
    assert (parse_again()["parsed"], parsers(corpus)) == (2, ["other (shipped)"] * 2 + ["words (shipped)"])
    assert owner.get(f"/api/corpora/{corpus.pk}/suggestions/").json()[0] == {"engine": "other", "sentences": 2}


def test_a_rename_stays_until_it_is_undone(parse_again, sentences, owner, corpus, finish):
    rename = finish(owner, "/api/search/renames/", RENAME)["result"]["rename"]
    assert parse_again(engine="other") == {"parsed": 2, "failed": 0, "kept": 1}
    assert "mouse" in corpus.sentences.get(position=2).current.penman
    finish(owner, f"/api/search/renames/{rename}/undo/")
    assert (parse_again(engine="other")["parsed"], parsers(corpus)) == (1, ["other (shipped)"] * 3)


def test_sent_twice_it_is_one_job(owner, corpus):
    first, second = (owner.post(f"/api/corpora/{corpus.pk}/suggestions/").json()["id"] for _ in range(2))
    assert first == second
