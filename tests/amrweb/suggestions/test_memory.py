from dataclasses import replace

import pytest

from amrweb import engines
from amrweb.jobs.models import Job
from amrweb.suggestions.models import Lesson
from annotation.models import Corpus, Revision


@pytest.fixture(autouse=True)
def learning_parser(site, monkeypatch):
    parser, *others = engines.ENGINES
    monkeypatch.setattr(engines, "ENGINES", (replace(parser, location="tests.web.learning:LearningParser"), *others))


@pytest.fixture
def opened(finish, shown):
    """Do as the editor does. Gives the PENMAN, and each taught label with its teacher's position."""

    def opened(client, sentence):
        route = f"/api/sentences/{sentence.pk}/suggestion/"
        standing = client.get(route).json()
        if standing["outdated"]:
            standing = finish(client, route)["result"]
        return shown(client, sentence), [(part["label"], part["sentence"]["position"]) for part in standing["taught"]]

    return opened


UNTAUGHT, TAUGHT = ("(o / owls :mod (s / sleep))", []), ("(o / owl :mod (s / sleep))", [("owl", 1)])


def test_a_correction_reaches_a_colleagues_next_sentence_and_is_withdrawn_with_it(
    owner, member, sentences, correct, opened
):
    first, second, third = sentences
    assert opened(member, third) == UNTAUGHT
    correct(owner, first, state="draft")
    assert opened(member, third) == UNTAUGHT
    correct(owner, first)
    assert opened(member, third) == TAUGHT
    third.refresh_from_db()
    assert (third.state, third.current.origin) == ("suggested", "model")

    revisions, jobs = Revision.objects.count(), Job.objects.count()
    assert opened(member, third) == TAUGHT
    assert Job.objects.count() == jobs
    assert opened(member, second) == ("(m / mice :mod (h / hide))", [])
    assert Revision.objects.count() == revisions

    correct(owner, first, "/ owl ", "/ owls ")
    assert opened(member, third) == UNTAUGHT
    assert Lesson.objects.count() == 1


@pytest.mark.parametrize("way", ["reopen", "skip", "delete"])
def test_work_that_stops_counting_stops_teaching(owner, sentences, correct, opened, save, way):
    correct(owner, sentences[0])
    assert opened(owner, sentences[2]) == TAUGHT
    if way == "delete":
        owner.delete(f"/api/sentences/{sentences[0].pk}/")
    else:
        save(owner, sentences[0], **({"state": "draft", "reopen": True} if way == "reopen" else {"state": "skipped"}))
    assert opened(owner, sentences[2]) == UNTAUGHT
    assert not owner.get(f"/api/sentences/{sentences[2].pk}/suggestion/").json()["outdated"]


def test_nothing_changes_under_an_annotators_hands(owner, member, corpus, sentences, correct, opened, save, work):
    correct(owner, sentences[0])
    assert (
        member.post(f"/api/corpora/{corpus.pk}/next/", {"after": sentences[1].pk}).json()["sentence"] == sentences[2].pk
    )
    assert opened(owner, sentences[2]) == UNTAUGHT

    member.post(f"/api/sentences/{sentences[2].pk}/suggestion/")
    save(member, sentences[2], state="draft")
    work()
    assert opened(member, sentences[2]) == UNTAUGHT
    assert sentences[2].head_of(None).base is None


def test_blind_work_teaches_nobody_until_the_blind_lifts(owner, member, sentences, correct, opened, blind):
    blind(sentences[0])
    correct(owner, sentences[0])
    assert opened(member, sentences[2]) == UNTAUGHT
    correct(member, sentences[0])
    assert opened(member, sentences[2]) == TAUGHT


def test_a_teacher_that_becomes_blind_is_not_named(owner, member, sentences, correct, opened, save, blind):
    correct(owner, sentences[0])
    opened(member, sentences[2])
    save(member, sentences[2], state="draft")
    blind(sentences[0])
    assert opened(member, sentences[2])[1] == []


def test_a_blind_sentence_learns_nothing_from_its_twin(owner, member, corpus, import_text, correct, opened, blind):
    import_text("Owls sleep. OWLS SLEEP!")
    first, twin = corpus.sentences.all()
    correct(owner, first)
    assert opened(member, twin) == TAUGHT
    blind(twin)
    assert opened(member, twin) == UNTAUGHT


def test_every_parse_for_the_corpus_has_its_lessons_and_no_other_has(
    owner, corpus, sentences, correct, opened, import_text, finish
):
    correct(owner, sentences[0])
    import_text("Old owls sleep.")
    latest = corpus.sentences.last()
    assert not owner.get(f"/api/sentences/{latest.pk}/suggestion/").json()["outdated"]
    assert opened(owner, latest)[1] == [("owl", 1)]

    other = Corpus.objects.get(pk=owner.post("/api/corpora/", {"name": "Other"}).json()["id"])
    finish(owner, f"/api/corpora/{other.pk}/imports/", {"text": "Owls sleep."})
    assert opened(owner, other.sentences.get()) == UNTAUGHT
    parses = [finish(owner, "/api/parse/", {"text": "Owls", **scope}) for scope in ({"corpus": corpus.pk}, {})]
    assert [job["result"]["sentences"][0]["view"]["penman"] for job in parses] == ["(o / owl)", "(o / owls)"]


def test_another_version_learns_the_lessons_again(owner, administrator, sentences, correct, opened, work, monkeypatch):
    monkeypatch.setattr("amrcore.engine.TRAIN_EXTRA", ())
    correct(owner, sentences[0])
    opened(owner, sentences[2])
    administrator.post("/api/training/runs/", {"tasks": ["parse"], "activate": True})
    work()
    correct(owner, sentences[1], "/ mice", "/ mouse")
    assert opened(owner, sentences[2]) == (TAUGHT[0], [])
    assert list(Lesson.objects.values_list("version__number", flat=True)) == [1, 1]


def test_nobody_waits_for_many_lessons(owner, corpus, sentences, import_text, opened, work):
    graphs = [f"# ::snt Owls {number}\n(o / owl)" for number in range(12)]
    import_text("\n\n".join(graphs), state="done")
    opened(owner, sentences[2])
    assert Lesson.objects.count() == 10
    work()
    assert Lesson.objects.count() == 12


def test_in_umr_lessons_get_no_credit_for_the_conversion(owner, corpus, import_text, shown, correct, opened):
    Corpus.objects.update(scheme="umr")
    import_text("Owls see it. Owls hear it.")
    first, second = corpus.sentences.all()
    assert "/ it" not in shown(owner, first)
    correct(owner, first)
    assert opened(owner, second)[1] == [("owl", 1)]
