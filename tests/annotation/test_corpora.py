from django.db import connection

from amrweb.jobs.models import Job
from annotation.demo import add_demo_once
from annotation.models import Corpus, Revision


def test_the_list_has_only_your_corpora(owner, member, stranger, administrator):
    roles = [[each["role"] for each in client.get("/api/corpora/").json()] for client in (owner, member, stranger)]
    assert roles == [["manager"], ["annotator"], []]
    assert administrator.get("/api/corpora/").json()[0]["role"] == "manager"


def test_counts_and_unfinished_jobs(owner, member, corpus, sentences, save):
    save(member, sentences[0])
    owner.post(f"/api/corpora/{corpus.pk}/imports/", {"text": "More."})
    shown = member.get(f"/api/corpora/{corpus.pk}/").json()
    assert {state: count for state, count in shown["counts"].items() if count} == {
        "total": 3,
        "suggested": 2,
        "done": 1,
    }
    assert [job["state"] for job in shown["jobs"]] == ["queued"]


def test_renaming(owner, corpus):
    assert owner.patch(f"/api/corpora/{corpus.pk}/", {"name": "Owls"}).json()["name"] == "Owls"
    assert "name" in owner.patch(f"/api/corpora/{corpus.pk}/", {"name": " "}).json()["fields"]


def test_deleting_leaves_no_row_behind(owner, member, corpus, sentences, save):
    save(member, sentences[0])
    owner.delete(f"/api/corpora/{corpus.pk}/")
    connection.check_constraints()
    assert Revision.objects.count() == Job.objects.count() == 0


def test_the_demo_comes_once(site, work):
    add_demo_once()
    work()
    assert list(Corpus.objects.get().sentences.values_list("state", flat=True)) == ["suggested"] * 12
    Corpus.objects.all().delete()
    add_demo_once()
    assert not Corpus.objects.exists()
