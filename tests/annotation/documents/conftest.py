import pytest
from django.core.files.base import ContentFile


@pytest.fixture
def upload(finish, owner, corpus):
    """Import files, given by name, and give the job's result."""

    def upload(files, into=corpus, **options):
        parts = [ContentFile(each if isinstance(each, bytes) else each.encode(), name) for name, each in files.items()]
        job = finish(owner, f"/api/corpora/{into.pk}/imports/", {"file": parts, **options}, format="multipart")
        assert job["state"] == "done", job
        return job["result"]

    return upload


@pytest.fixture
def outline(corpus):
    """Each document's sentences, with a pilcrow before those that begin a paragraph."""

    def outline(of=corpus):
        found = {}
        for each in of.sentences.all():
            found.setdefault(each.document and each.document.name, []).append("¶" * each.starts_paragraph + each.text)
        return found

    return outline


@pytest.fixture
def colleague(log_in, corpus):
    client = log_in("colleague")
    corpus.memberships.create(user=client.user, role="annotator")
    return client


@pytest.fixture
def mend(owner):
    """Post to one of a sentence's routes for mending, as one who has seen its present text."""

    def mend(sentence, how, client=owner, **body):
        sentence.refresh_from_db()
        return client.post(f"/api/sentences/{sentence.pk}/{how}/", {"known": sentence.text, **body})

    return mend


@pytest.fixture
def restore(upload, owner, corpus):
    """Make a second corpus from the first one's archive."""

    def restore():
        copy = type(corpus).objects.get(pk=owner.post("/api/corpora/", {"name": "Copy"}).json()["id"])
        archive = owner.get(f"/api/corpora/{corpus.pk}/archive/").getvalue()
        assert upload({"a.amrweb.zip": archive}, into=copy, team=True)["problems"] == []
        return copy

    return restore
