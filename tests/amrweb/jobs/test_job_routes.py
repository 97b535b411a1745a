from datetime import timedelta

from django.utils import timezone

from amrweb.jobs import waiting
from amrweb.jobs.heartbeat import beat
from amrweb.jobs.models import Job, Worker


def test_health_follows_the_heartbeats(anonymous):
    beat("one", ["short"])
    assert anonymous.get("/api/health/").json() == {"ok": False, "workers": {"short": True, "long": False}}
    beat("two", ["long"])
    assert anonymous.get("/api/health/").json()["ok"]
    Worker.objects.filter(name="one").update(seen_at=timezone.now() - timedelta(minutes=1))
    assert anonymous.get("/api/health/").json()["workers"] == {"short": False, "long": True}


def test_a_parse_is_private(owner, member, administrator):
    route = owner.post("/api/parse/", {"text": "Owls hunt."})["Location"]
    assert [client.get(route).status_code for client in (owner, member, administrator)] == [200, 404, 200]
    assert member.post(route + "cancel/").status_code == 404
    assert member.get("/api/jobs/").json()["count"] == 0


def test_members_see_a_corpus_job_and_managers_cancel_it(owner, member, stranger, corpus, work):
    route = owner.post(f"/api/corpora/{corpus.pk}/imports/", {"text": "Owls hunt."})["Location"]
    assert [client.get(route).status_code for client in (member, stranger)] == [200, 404]
    query = f"/api/jobs/?corpus={corpus.pk}&unfinished=true"
    assert [client.get(query).json()["count"] for client in (member, stranger)] == [1, 0]
    assert [client.post(route + "cancel/").status_code for client in (stranger, member, owner)] == [404, 403, 200]
    work()
    assert owner.get(route).json()["state"] == "cancelled"
    assert owner.get(query).json()["count"] == corpus.sentences.count() == 0


def test_a_finished_job_cannot_be_cancelled(owner, finish):
    job = finish(owner, "/api/parse/", {"text": "Owls hunt."})
    assert owner.post(f"/api/jobs/{job['id']}/cancel/").json()["state"] == "done"


def test_waiting_ends_with_the_job(owner, work, monkeypatch):
    beat("one", ["short"])
    monkeypatch.setattr(waiting._watcher, "wait", lambda job, seconds: work())
    response = owner.post("/api/parse/?wait=20", {"text": "Owls hunt."})
    assert (response.status_code, response.json()["state"]) == (200, "done")


def test_nobody_waits_for_a_missing_worker(owner, monkeypatch):
    monkeypatch.setattr(waiting._watcher, "wait", None)
    response = owner.post("/api/parse/?wait=20", {"text": "Owls hunt."})
    assert (response.status_code, response.json()["worker_alive"]) == (202, False)


def test_a_brief_list_has_all_but_the_results(owner, stranger, finish):
    finish(owner, "/api/parse/", {"text": "Owls hunt."})
    (whole,), (brief,) = (owner.get(f"/api/jobs/{query}").json()["results"] for query in ("", "?brief=true"))
    assert whole.pop("result")["sentences"]
    assert brief == whole
    assert stranger.get("/api/jobs/?brief=true").json()["count"] == 0


def test_a_job_is_heavy_by_the_length_of_its_text(owner):
    for count in (1, 200):
        owner.post("/api/parse/", {"text": "Owls hunt at night. " * count})
    assert list(Job.objects.order_by("created_at").values_list("heavy", flat=True)) == [False, True]
