import pytest

from amrcore.assistance import Vocabulary
from amrweb.versions.models import ModelVersion
from annotation.models import Corpus
from annotation.workbench import assisting, vocabulary
from tests.web.engines import WordParser


@pytest.fixture
def numbers(finish):
    """The versions that parse and generate for someone."""

    def numbers(client, **more):
        asked = {"parse": {"text": "Owls"}, "generate": {"penman": "(o / owl)"}}
        jobs = [finish(client, f"/api/{task}/", body | more) for task, body in asked.items()]
        return [job["result"]["version"]["number"] for job in jobs]

    return numbers


@pytest.fixture
def other(stranger, finish):
    """Another team's corpus, with one corrected sentence."""
    corpus = Corpus.objects.get(pk=stranger.post("/api/corpora/", {"name": "Fish"}).json()["id"])
    text = "# ::snt Cod swim.\n# ::alignments 0-1|0\n(f / fish)"
    finish(stranger, f"/api/corpora/{corpus.pk}/imports/", {"text": text, "state": "done"})
    return corpus


@pytest.fixture
def suggester(finish, administrator):
    def suggester(corpus):
        finish(administrator, f"/api/corpora/{corpus.pk}/imports/", {"text": f"Owls {corpus.sentences.count()}"})
        return corpus.sentences.last().current.version.number

    return suggester


def share(client, version, shared=True):
    assert client.post(f"/api/versions/{version['id']}/share/", {"shared": shared}).status_code == 200


def test_a_version_serves_only_members_until_it_is_shared(
    corrected, corpus, other, retrain, administrator, member, stranger, numbers, suggester
):
    parser, _ = retrain(corpora=[corpus.pk], activate=True)["versions"]
    assert (parser["private_to"][0]["name"], parser["closed_to"][0]["name"]) == ("Birds", "Fish")
    download = f"/api/versions/{parser['id']}/download/"
    assert (numbers(member), numbers(stranger), suggester(corpus), suggester(other)) == ([1, 1], [0, 0], 1, 0)
    assert stranger.get("/api/engines/").json()[0]["version"]["number"] == 0
    listed = stranger.get("/api/versions/?task=parse").json()[0]
    assert (listed["usable"], listed["private_to"], listed["report"]) == (False, [], None)
    assert stranger.get(download).status_code == 404
    assert administrator.post(f"/api/versions/{parser['id']}/activate/", {"corpus": other.pk}).status_code == 409

    share(administrator, parser)
    assert (numbers(stranger), suggester(other), stranger.get(download).status_code) == ([1, 0], 1, 200)
    corpus.memberships.filter(user=member.user).delete()
    assert numbers(member) == [1, 0]


def test_outsiders_keep_the_last_version_that_was_open_to_them(corrected, retrain, administrator, stranger, numbers):
    share(administrator, retrain(activate=True)["versions"][0])
    retrain(activate=True)
    assert numbers(stranger) == [1, 0]


def test_a_descendant_owes_what_its_ancestors_learnt(corrected, corpus, other, retrain, administrator, stranger):
    membership = corpus.memberships.create(user=stranger.user, role="viewer")
    (first,) = retrain(tasks=["parse"], corpora=[corpus.pk], activate=True)["versions"]
    retrain(tasks=["parse"], corpora=[other.pk], activate=True)
    retrain(tasks=["parse"], corpora=[other.pk])

    def open_to_stranger():
        return [each.number for each in ModelVersion.objects.open_to(stranger.user).filter(task="parse")]

    assert open_to_stranger() == [3, 2, 1, 0]
    membership.delete()
    assert open_to_stranger() == [0]
    share(administrator, first)
    assert open_to_stranger() == [3, 2, 1, 0]
    share(administrator, first, False)
    assert open_to_stranger() == [0]


def test_each_team_goes_on_from_its_own_model(corrected, corpus, other, retrain, member, stranger, numbers):
    bases = [retrain(corpora=[each.pk], activate=True)["bases"][0]["number"] for each in (corpus, other, corpus)]
    assert (bases, numbers(member), numbers(stranger)) == ([0, 0, 1], [3, 3], [2, 2])
    retrain(activate=True)
    assert (numbers(member), numbers(stranger)) == ([3, 3], [2, 2])


def test_deleting_a_corpus_opens_its_models_to_nobody_new(corrected, corpus, retrain, member, stranger, numbers):
    retrain(activate=True)
    corpus.delete()
    assert (numbers(member), numbers(stranger)) == ([1, 1], [0, 0])
    assert member.get("/api/versions/").json()[0]["private_to"] == [{"id": None, "name": "Birds (deleted)"}]


def test_the_editor_completes_only_from_an_open_model(corrected, retrain, member, stranger, work, monkeypatch):
    monkeypatch.setattr(vocabulary, "_supplied", {})
    monkeypatch.setattr(assisting, "Assistant", WordParser)
    known = lambda parser: Vocabulary(tuple(parser.concepts.values()), ())  # noqa: E731
    monkeypatch.setattr(WordParser, "vocabulary", known, raising=False)
    monkeypatch.setattr(WordParser, "concept_alternatives", lambda *_: [], raising=False)
    retrain(activate=True)
    asked = {"text": "Owls", "penman": "(o / owl)", "node": "o"}
    for client, number in ((member, 1), (stranger, 0)):
        client.get("/api/concepts/")
        job = client.post("/api/alternatives/", asked)["Location"]
        work()
        assert client.get(job).json()["result"]["version"]["number"] == number
        assert ("owl" in [each["label"] for each in client.get("/api/concepts/?q=owl").json()["concepts"]]) == number


def test_activating_for_one_corpus_and_rolling_back(
    corrected, corpus, retrain, administrator, member, numbers, suggester
):
    first, second = (retrain(tasks=["parse"], activate=True)["versions"][0] for _ in range(2))
    (own,) = retrain(tasks=["parse"], for_corpus=corpus.pk, activate=True)["versions"]
    assert (own["active"], own["active_in"]) == (False, [{"id": corpus.pk, "name": "Birds"}])
    assert (numbers(member)[0], numbers(member, corpus=corpus.pk)[0], suggester(corpus)) == (2, 3, 3)

    def roll_back(version, **where):
        return administrator.post(f"/api/versions/{version['id']}/roll-back/", where).json()

    assert roll_back(first)["code"] == "conflict"
    assert (roll_back(second)["number"], suggester(corpus)) == (1, 3)
    assert (roll_back(own, corpus=corpus.pk)["number"], suggester(corpus)) == (1, 1)
    assert (roll_back(first)["number"], numbers(member)[0]) == (0, 0)


def test_one_request_refreshes_each_engines_untouched_suggestions(
    corrected, sentences, retrain, owner, member, save, work, corpus, second_parser, import_text
):
    import_text("Owls fly.", engine="other")
    save(member, sentences[1], state="draft")
    retrain(activate=True)
    before = list(corpus.sentences.values_list("current", flat=True))
    assert member.post("/api/training/refresh/").json() == []
    assert [(each["engine"], each["sentences"]) for each in owner.get("/api/training/refresh/").json()] == [
        ("words", 1)
    ]
    assert owner.post("/api/training/refresh/").json()[0]["id"] == owner.post("/api/training/refresh/").json()[0]["id"]
    work()
    after = corpus.sentences.values_list("current", flat=True)
    assert [old != new for old, new in zip(before, after, strict=True)] == [False, False, True, False]
    assert owner.get("/api/training/refresh/").json() == []
