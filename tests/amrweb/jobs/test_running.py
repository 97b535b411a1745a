import os
from datetime import timedelta

import pytest
from django.utils import timezone

from amrweb.jobs import dispatch, running
from amrweb.jobs.heartbeat import beat, sweep
from amrweb.jobs.models import Job
from amrweb.jobs.running import Claim, JobLost
from amrweb.playground import work as playground


@pytest.fixture
def sent(monkeypatch):
    messages = []
    monkeypatch.setattr(dispatch.broker, "send", lambda job_id, queue: messages.append(([job_id], queue)))
    return messages


@pytest.fixture
def job(owner, sent):
    return Job.objects.get(pk=owner.post("/api/parse/", {"text": "Owls hunt."}).json()["id"])


def test_the_message_is_only_the_id_and_follows_the_commit(owner, corpus, sent, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        parse = owner.post("/api/parse/", {"text": "Owls hunt."}).json()
        upload = owner.post(f"/api/corpora/{corpus.pk}/imports/", {"text": "Owls hunt."}).json()
        assert sent == []
    assert sent == [([parse["id"]], "short"), ([upload["id"]], "long")]


def test_a_second_message_does_nothing(job):
    running.run(job.pk, "one")
    running.run(job.pk, "two")
    job.refresh_from_db()
    assert (job.state, job.worker, job.attempt) == ("done", "one", 1)


def test_a_worker_that_lost_its_job_can_write_nothing(job):
    first = Claim.take(job.pk, "one")
    dispatch.retire_worker("one", crashed=True)
    Claim.take(job.pk, "two")
    with pytest.raises(JobLost):
        first.report("Parsing", 0.5)
    running.perform(first)
    job.refresh_from_db()
    assert (job.state, job.worker, job.result) == ("running", "two", None)


@pytest.mark.parametrize(("crashed", "state"), [(True, "failed"), (False, "queued")])
def test_only_crashes_use_up_a_jobs_chances(job, crashed, state):
    for _ in range(3):
        assert Claim.take(job.pk, "one")
        dispatch.retire_worker("one", crashed=crashed)
    job.refresh_from_db()
    assert job.state == state


def test_a_fault_of_ours_fails_the_job_and_is_logged(job, monkeypatch, caplog):
    monkeypatch.setattr(playground, "parse", lambda claim: 1 / 0)
    running.run(job.pk, "one")
    job.refresh_from_db()
    assert job.state == "failed"
    assert "ZeroDivisionError" in job.error
    assert str(job.pk) in caplog.text


def test_the_sweep_rescues_a_job_only_from_a_silent_worker(job, sent):
    Claim.take(job.pk, "one")
    beat("one", ["short"])
    sweep()
    assert sent == []
    Job.objects.update(worker="gone")
    sweep()
    assert sent == [([str(job.pk)], "short")]


def test_the_sweep_repeats_a_lost_message(job, sent):
    Job.objects.update(sent_at=timezone.now() - timedelta(minutes=2))
    sweep()
    sweep()
    assert len(sent) == 1


def test_the_sweep_prunes_old_parses_and_spent_uploads(job, owner, corpus, import_text, tmp_path):
    import_text("Owls hunt.")
    waiting = owner.post(f"/api/corpora/{corpus.pk}/imports/", {"text": "Mice hide."}).json()
    Job.objects.update(created_at=timezone.now() - timedelta(days=2))
    for upload in (tmp_path / "uploads").iterdir():
        os.utime(upload, (0, 0))
    sweep()
    assert [job.kind for job in Job.objects.all()] == ["import", "import"]
    assert [upload.name for upload in (tmp_path / "uploads").iterdir()] == [waiting["id"].replace("-", "")]
