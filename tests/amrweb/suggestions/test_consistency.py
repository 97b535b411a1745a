import pytest
from django.core.files.base import ContentFile

from tests.web.engines import WordParser


@pytest.fixture
def finished(owner, corpus, import_text, correct, save):
    """Four sentences have *owls* as `owl`, and the fifth has it as `bird`."""
    import_text("Owls hunt. Owls hide. Owls sleep. Owls sing. Owls fly. Mice run.")
    sentences = list(corpus.sentences.all())
    for sentence in sentences[:4]:
        correct(owner, sentence)
    correct(owner, sentences[4], new="/ bird")
    return sentences


@pytest.fixture
def route(corpus):
    return f"/api/corpora/{corpus.pk}/consistency/"


def positions(client, route, query=""):
    return [each["sentence"]["position"] for each in client.get(f"{route}suspects/{query}").json()["results"]]


def test_the_odd_one_out_comes_first_and_leaves_once_it_is_changed(owner, viewer, route, finished, finish, correct):
    assert viewer.get(route).json() == {"checked_at": None, "checked": 0, "unchecked": 5, "version": None, "job": None}
    assert owner.post(route).json()["id"] == finish(owner, route)["id"]
    first = viewer.get(f"{route}suspects/").json()["results"][0]
    assert (first["sentence"]["position"], first["marks"]) == (5, [{"start": 0, "end": 4}])
    assert first["disagreement"] == {"found": "bird", "expected": "owls"}
    examples = [each["position"] for each in first["variation"].pop("examples")]
    assert (first["variation"], examples) == ({"found": "bird", "expected": "owl", "against": 4, "alike": 0}, [1, 2, 3])

    correct(owner, finished[4], "/ bird", "/ owl")
    assert 5 not in positions(viewer, route)
    assert viewer.get(route).json()["unchecked"] == 1


def test_a_dismissal_outlasts_other_edits_and_later_checks(owner, route, finished, finish, correct):
    finish(owner, route)
    first = owner.get(f"{route}suspects/").json()["results"][0]["id"]
    assert owner.put(f"{route}suspects/{first}/", {"dismissed": True}).json()["dismissed"]
    assert 5 not in positions(owner, route)
    correct(owner, finished[4], "(f / fly)", "(f / fly :polite +)")
    finish(owner, route)
    (again,) = owner.get(f"{route}suspects/?dismissed=true").json()["results"]
    owner.put(f"{route}suspects/{again['id']}/", {"dismissed": False})
    assert positions(owner, route)[0] == 5


def test_the_parser_reads_each_revision_once(owner, route, finished, finish, save, monkeypatch):
    finish(owner, route)
    save(owner, finished[5])
    read, run = [], WordParser.run
    monkeypatch.setattr(WordParser, "run", lambda self, batch: read.extend(batch) or run(self, batch))
    assert finish(owner, route)["result"] == {"sentences": 6}
    assert [sentence.text for sentence in read] == ["Mice run."]


@pytest.mark.parametrize("hidden", [0, 4])
def test_nothing_rests_on_blind_work(owner, member, route, finished, finish, blind, hidden):
    finish(owner, route)
    blind(finished[hidden])
    assert {5, hidden + 1}.isdisjoint(positions(member, route))
    assert finish(member, route)["result"] == {"sentences": 4}


def test_a_dismissal_goes_with_the_corpus_archive(owner, corpus, route, finished, finish):
    finish(owner, route)
    owner.put(f"{route}suspects/{owner.get(f'{route}suspects/').json()['results'][0]['id']}/", {"dismissed": True})
    archive = ContentFile(owner.get(f"/api/corpora/{corpus.pk}/archive/").getvalue(), "birds.amrweb.zip")
    copy = f"/api/corpora/{owner.post('/api/corpora/', {'name': 'Copy'}).json()['id']}/"
    finish(owner, f"{copy}imports/", {"file": archive}, format="multipart")
    finish(owner, f"{copy}consistency/")
    assert positions(owner, f"{copy}consistency/", "?dismissed=true") == [5]
