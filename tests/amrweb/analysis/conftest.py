import pytest
from django.core.files.base import ContentFile

from amrweb.versions.models import ModelVersion

GOLD = """
# ::id owls
# ::snt Owls hunt
(o / owls :mod (h / hunt))

# ::id mice
# ::snt Mice hide
(m / mice :ARG0-of (h / hide-01))

# ::id bats
# ::snt Bats fly at night in May
(b / bats :mod (f / fly) :time (n / night))
"""


@pytest.fixture(autouse=True)
def no_open_data(monkeypatch, tmp_path):
    monkeypatch.setenv("AMRWEB_OPEN_DATA", str(tmp_path / "open"))


@pytest.fixture
def gold(import_text, corpus):
    import_text(GOLD, state="done")
    return list(corpus.sentences.all())


@pytest.fixture
def evaluate(owner, corpus, work):
    """Evaluate a task's shipped engine, or whatever the fields name. Gives the evaluation's route."""

    def evaluate(task="parse", *, file=None, client=owner, **fields):
        if file is not None:
            fields |= {"file": ContentFile(file.encode() if isinstance(file, str) else file, "out.txt"), "task": task}
        elif not {"annotator", "version"} & fields.keys():
            fields["version"] = ModelVersion.shipped_for(task).pk
        response = client.post("/api/evaluations/", {"corpus": corpus.pk, **fields}, format="multipart")
        assert response.status_code == 201, response.json()
        work()
        return f"/api/evaluations/{response.json()['id']}/"

    return evaluate


@pytest.fixture
def listed(owner):
    def listed(route, client=owner, **query):
        return [row["identifier"] for row in client.get(f"{route}sentences/", query).json()["results"]]

    return listed
