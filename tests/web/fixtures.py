"""A corpus with an owner, a member and a stranger, and a worker that runs when a test says so."""

import pytest
from django.contrib.auth import get_user_model
from rest_framework.test import APIClient

from amrweb import engines
from amrweb.jobs import running
from amrweb.jobs.models import Job
from amrweb.versions import loading
from annotation.models import Corpus
from tests.web.engines import ENTRIES


@pytest.fixture
def site(db, settings, tmp_path, monkeypatch):
    settings.AMRWEB_HOME = settings.MEDIA_ROOT = tmp_path
    monkeypatch.setattr(engines, "ENGINES", ENTRIES)
    monkeypatch.setattr(loading, "_loaded", {})
    monkeypatch.setattr("amrweb.suggestions.memory._at_hand", {})


@pytest.fixture
def log_in(site):
    def log_in(name, **fields):
        client = APIClient()
        client.user = get_user_model().objects.create_user(name, password="a long password", **fields)
        client.force_login(client.user)
        return client

    return log_in


@pytest.fixture
def owner(log_in):
    return log_in("owner")


@pytest.fixture
def member(log_in, corpus):
    client = log_in("member")
    corpus.memberships.create(user=client.user, role="annotator")
    return client


@pytest.fixture
def viewer(log_in, corpus):
    client = log_in("viewer")
    corpus.memberships.create(user=client.user, role="viewer")
    return client


@pytest.fixture
def stranger(log_in):
    return log_in("stranger")


@pytest.fixture
def administrator(log_in):
    return log_in("administrator", is_superuser=True)


@pytest.fixture
def anonymous(site):
    return APIClient()


@pytest.fixture
def corpus(owner):
    return Corpus.objects.get(pk=owner.post("/api/corpora/", {"name": "Birds"}).json()["id"])


@pytest.fixture
def work(site):
    def work():
        for job in Job.objects.filter(state="queued").order_by("created_at"):
            running.run(job.pk, "test")

    return work


@pytest.fixture
def finish(work):
    """Post to a route that makes a job, do the job, and give it as the API shows it."""

    def finish(client, route, body=None, **options):
        response = client.post(route, body, **options)
        assert response.status_code == 202, response.json()
        work()
        return client.get(response["Location"]).json()

    return finish


@pytest.fixture
def import_text(finish, owner, corpus):
    return lambda text, **options: finish(owner, f"/api/corpora/{corpus.pk}/imports/", {"text": text, **options})


@pytest.fixture
def sentences(import_text, corpus):
    import_text("Owls hunt. Mice hide. Owls sleep.")
    return list(corpus.sentences.all())


@pytest.fixture
def save():
    """Save what a user is shown of a sentence, with some changes."""

    def save(client, sentence, **changes):
        shown = client.get(f"/api/sentences/{sentence.pk}/").json()["revision"]
        body = {"base": shown["id"], "penman": shown["view"]["penman"], "alignments": shown["view"]["alignments"]}
        return client.post(f"/api/sentences/{sentence.pk}/revisions/", body | changes)

    return save
