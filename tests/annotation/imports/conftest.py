import pytest
from django.core.files.uploadedfile import SimpleUploadedFile


@pytest.fixture
def upload(owner, corpus, finish):
    """Import files, given as their contents, and give the job's result."""

    def upload(*contents, into=corpus, client=owner, **fields):
        files = [
            SimpleUploadedFile(f"file{number}", each.encode() if isinstance(each, str) else each)
            for number, each in enumerate(contents, 1)
        ]
        job = finish(client, f"/api/corpora/{into.pk}/imports/", {"file": files, **fields}, format="multipart")
        return job["result"] or job

    return upload


@pytest.fixture
def export(owner, corpus):
    def export(name="penman", of=corpus, **filters):
        return owner.get(f"/api/corpora/{of.pk}/export/", {"format": name, **filters}).getvalue()

    return export


@pytest.fixture
def undo(owner, finish):
    return lambda result: finish(owner, f"/api/imports/{result['import']}/undo/")["result"]


@pytest.fixture
def report(owner):
    return lambda result: owner.get(f"/api/imports/{result['import']}/").json()


@pytest.fixture
def rename(owner, finish):
    def rename(old, new, kind="concept"):
        return finish(owner, "/api/search/renames/", {"search": {}, "kind": kind, "old": old, "new": new})["result"]

    return rename
