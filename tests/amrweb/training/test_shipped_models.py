"""An upgrade that brings another shipped model."""

from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from amrweb import engines
from amrweb.versions import editions
from amrweb.versions.models import ModelVersion
from annotation.models import Revision
from tests.web.engines import ENTRIES


@pytest.fixture
def upgrade(monkeypatch):
    return lambda revision="2": monkeypatch.setattr(
        engines, "ENGINES", (replace(ENTRIES[0], revision=revision), *ENTRIES[1:])
    )


def stale(client):
    found = client.get("/api/training/refresh/").json()
    return [(each["sentences"], each["version"]["superseded"], each["made_by"][0]["superseded"]) for each in found]


def test_the_earlier_model_s_untouched_suggestions_are_stale(owner, corrected, upgrade, work):
    assert stale(owner) == []
    upgrade()
    assert stale(owner) == [(2, False, True)]
    listed = owner.get("/api/versions/?task=parse&with_deleted=true").json()
    assert [(each["superseded"], each["active"], each["serves_you"]) for each in listed] == [
        (True, False, False),
        (False, True, True),
    ]
    upgrade("")
    assert stale(owner) == []
    upgrade()
    owner.post("/api/training/refresh/")
    work()
    assert (stale(owner), ModelVersion.objects.filter(task="parse").count()) == ([], 2)


def test_the_same_model_as_in_0_2_is_not_stale(owner, sentences, upgrade, monkeypatch):
    upgrade()
    monkeypatch.setitem(editions._DIGESTS_OF_0_2, ("parse", "words"), engines.engine_spec("parse").digest())
    assert stale(owner) == []


def test_activations_and_runs_follow_the_upgrade(administrator, corrected, retrain, upgrade, work, concept_of):
    trained = retrain(tasks=["parse"], activate=True)["versions"][0]["id"]
    earlier = ModelVersion.shipped_for("parse").pk
    administrator.post(f"/api/versions/{earlier}/activate/")
    waiting = administrator.post("/api/training/runs/", {"tasks": ["parse"]}).json()["id"]
    upgrade()
    work()
    run = administrator.get(f"/api/training/runs/{waiting}/").json()
    assert (run["job"]["state"], run["bases"][0]["superseded"]) == ("done", False)
    assert concept_of("Owls") == "owls"
    refusal = administrator.post(f"/api/versions/{earlier}/activate/")
    assert (refusal.status_code, "replaced by another model" in refusal.content.decode()) == (409, True)
    assert administrator.post(f"/api/versions/{run['bases'][0]['id']}/roll-back/").json()["id"] == trained


def test_an_archive_from_a_server_with_another_model_is_stale_here(owner, corpus, upgrade, import_text, finish):
    upgrade("1")
    import_text("Owls hunt.")
    archive = owner.get(f"/api/corpora/{corpus.pk}/archive/").getvalue()
    owner.delete(f"/api/corpora/{corpus.pk}/")
    assert not Revision.objects.exists()
    ModelVersion.objects.all().delete()
    upgrade("2")
    copy = owner.post("/api/corpora/", {"name": "Copy"}).json()["id"]
    finish(owner, f"/api/corpora/{copy}/imports/", {"file": SimpleUploadedFile("a.zip", archive)}, format="multipart")
    assert stale(owner) == [(1, False, True)]
