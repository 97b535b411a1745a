import os
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from django.db import OperationalError
from django.test import Client

from amrweb.jobs.models import WorkerQuerySet

MARKUP = "<img src=x onerror=alert(1)>"


def test_the_production_settings_pass_the_deployment_check(tmp_path):
    environment = {"AMRWEB_HOME": str(tmp_path), "AMRWEB_PUBLIC_URL": "https://amr.example.org", "AMRWEB_DEBUG": ""}
    call = [sys.executable, "-m", "amrweb", "manage", "check", "--deploy", "--settings", "amrweb.settings"]
    done = subprocess.run(call, env=os.environ | environment, capture_output=True, text=True)
    assert done.stdout == "System check identified no issues (0 silenced).\n", done.stderr


@pytest.mark.parametrize("page", ["/login/", "/logout/", "/admin/login/", "/account/password/"])
def test_forms_need_the_csrf_token(administrator, page):
    browser = Client(enforce_csrf_checks=True)
    browser.force_login(administrator.user)
    assert browser.post(page).status_code == 403


def test_a_backlog_is_throttled_but_a_loop_that_waits_is_not(owner, stranger, settings, finish, work):
    settings.AMRWEB_MAX_WAITING_JOBS = 2
    body = {"text": "Owls hunt."}
    assert [finish(owner, "/api/parse/", body)["state"] for _ in range(3)] == ["done"] * 3

    *taken, refused = (owner.post("/api/parse/", body) for _ in range(3))
    assert [response.status_code for response in taken] == [202, 202]
    assert (refused.status_code, refused.json()["code"], refused["Retry-After"]) == (429, "throttled", "5")
    assert stranger.post("/api/parse/", body).status_code == 202
    work()
    assert owner.post("/api/parse/", body).status_code == 202


def test_health_says_when_the_database_is_away(anonymous, monkeypatch, caplog):
    def fail(self):
        raise OperationalError("disk I/O error")

    monkeypatch.setattr(WorkerQuerySet, "live_queues", fail)
    response = anonymous.get("/api/health/")
    assert (response.status_code, response.json()["code"]) == (503, "unavailable")
    assert "disk I/O error" in caplog.text


def test_a_failed_job_is_logged_with_its_cause(import_text, caplog):
    job = import_text("%PDF-1.7")
    assert f"The import job {job['id']} failed: 'This is a PDF" in caplog.text


def test_markup_stays_text_in_what_the_server_renders(owner, administrator, corpus, import_text):
    owner.patch(f"/api/corpora/{corpus.pk}/", {"name": MARKUP, "description": MARKUP})
    import_text(f'# ::id {MARKUP}\n# ::snt {MARKUP}\n(n / name :op1 "{MARKUP}" :op2 "\\"];a->b[")')
    sentence = corpus.sentences.get()
    for page in (corpus.get_absolute_url(), "/admin/annotation/corpus/"):
        text = administrator.get(page).text
        assert "&lt;img src=x" in text
        assert MARKUP not in text

    svg = ElementTree.fromstring(owner.get(f"/api/sentences/{sentence.pk}/").json()["revision"]["view"]["svg"])
    assert {f'"{MARKUP}"', '"\\"];a->b["'} <= set(svg.itertext())
    download = owner.get(f"/api/corpora/{corpus.pk}/export/")
    assert download["Content-Disposition"] == 'attachment; filename="img-srcx-onerroralert1.amr.txt"'
    assert download["X-Content-Type-Options"] == "nosniff"
