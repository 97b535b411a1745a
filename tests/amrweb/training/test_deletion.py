import pytest

from amrweb.training.deletion import discard_deleted_files
from amrweb.versions.models import ModelVersion
from tests.web.engines import WordParser


@pytest.fixture
def delete(administrator, django_capture_on_commit_callbacks):
    def delete(version):
        with django_capture_on_commit_callbacks(execute=True):
            return administrator.delete(f"/api/versions/{version['id']}/")

    return delete


@pytest.fixture
def parser(corrected, retrain):
    return lambda **options: retrain(tasks=["parse"], **options)["versions"][0]


def test_the_files_go_and_what_names_the_version_stays(
    parser, delete, administrator, owner, corpus, import_text, work, tmp_path
):
    first = parser(activate=True)
    import_text("Owls fly.")
    evaluation = owner.post("/api/evaluations/", {"corpus": corpus.pk, "version": first["id"]}).json()["id"]
    work()
    second = parser(activate=True)
    folder = tmp_path / ModelVersion.objects.get(pk=first["id"]).folder
    size = sum(path.stat().st_size for path in folder.iterdir())
    usage = administrator.get("/api/versions/usage/").json()
    assert ([each["needed"] for each in usage], usage[1]["bytes"]) == (["It is active", ""], size)

    assert [delete(first).status_code for _ in range(2)] == [204, 204]
    assert (folder.exists(), len(list(folder.parent.iterdir()))) == (False, 1)
    assert [each["number"] for each in owner.get("/api/versions/?task=parse").json()] == [2, 0]
    suggestion = owner.get(f"/api/sentences/{corpus.sentences.last().pk}/").json()["revision"]
    assert (suggestion["version"]["name"], suggestion["version"]["deleted"]) == ("parser v1", True)
    assert owner.get(f"/api/evaluations/{evaluation}/report/").json()["trained"] == [1]
    refused = [
        administrator.post(f"/api/versions/{first['id']}/activate/"),
        administrator.get(f"/api/versions/{first['id']}/download/"),
        administrator.post("/api/training/reports/", {"old": first["id"], "new": second["id"]}),
        administrator.post("/api/evaluations/", {"corpus": corpus.pk, "version": first["id"]}),
    ]
    assert {each.json()["message"] for each in refused} == {"The parser v1 has been deleted"}
    assert administrator.post(f"/api/versions/{second['id']}/roll-back/").json()["shipped"]
    delete(second)
    assert parser()["number"] == 3


def test_a_version_that_someone_needs_is_kept(parser, delete, administrator, corpus, stranger, work):
    def refusal(version):
        return delete(version).json()["message"].split(". ")[1]

    shared = parser(activate=True)
    administrator.post(f"/api/versions/{shared['id']}/share/", {"shared": True})
    private, own, idle = parser(activate=True), parser(activate=True, for_corpus=corpus.pk), parser()
    assert refusal({"id": shared["parent"]}) == "It comes with amrweb"
    assert refusal(shared) == "It serves stranger, to whom the active version is closed"
    assert (refusal(private), refusal(own)) == ("It is active", "It serves Birds")
    for route, body in (("training/reports", {"old": own["id"]}), ("evaluations", {"corpus": corpus.pk})):
        administrator.post(f"/api/{route}/", {**body, "new": idle["id"], "version": idle["id"]})
        assert refusal(idle) == "A job that is under way may need it"
        work()
    assert delete(idle).status_code == 204


def test_a_run_holds_its_ancestors_and_starts_from_weights_that_are_left(
    parser, delete, administrator, corpus, correct, work, monkeypatch
):
    first = parser(activate=True)
    corpus.sentences.first().delete()
    correct(["Bats fly."])
    second = parser(activate=True)
    administrator.post("/api/training/runs/", {"tasks": ["parse"]})
    assert delete(first).status_code == 409
    work()
    assert delete(first).status_code == 204
    loaded, load = [], WordParser.load
    monkeypatch.setattr(WordParser, "load", lambda folder=None: loaded.append(folder) or load(folder))
    assert parser()["number"] == 4
    assert loaded[0] == ModelVersion.objects.get(pk=second["id"]).path


def test_a_worker_drops_its_own_copy(parser, delete, tmp_path):
    version = parser()
    delete(version)
    copy = tmp_path / "cache" / ModelVersion.objects.get(pk=version["id"]).folder
    copy.mkdir(parents=True)
    discard_deleted_files()
    assert not copy.exists()
