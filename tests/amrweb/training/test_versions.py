import shutil


def test_going_back_to_the_shipped_model(corrected, retrain, administrator, stranger, concept_of):
    retrain(activate=True)
    assert concept_of("Owls") == "owl"
    new, shipped = stranger.get("/api/versions/?task=parse").json()
    assert (new["label"], new["active"], new["sentences"], shipped["active"]) == ("words v1", True, 1, False)
    assert administrator.post(f"/api/versions/{shipped['id']}/activate/").json()["active"]
    assert concept_of("Owls") == "owls"


def test_a_version_whose_files_are_gone_is_not_activated(corrected, retrain, administrator, concept_of, tmp_path):
    run = retrain()
    shutil.rmtree(next((tmp_path / "models").glob("generate-*")))
    assert "cannot be activated" in administrator.post(f"/api/training/runs/{run['id']}/activate/").json()["message"]
    assert concept_of("Owls") == "owls"


def test_refreshing_replaces_only_untouched_suggestions(corrected, sentences, retrain, owner, corpus, finish):
    retrain(activate=True)
    route = f"/api/corpora/{corpus.pk}/suggestions/"
    assert finish(owner, route, {"refresh": True})["result"] == {"parsed": 2, "failed": 0}
    assert finish(owner, route, {"refresh": True})["result"]["parsed"] == 0
    kept, _, refreshed = (owner.get(f"/api/sentences/{each.pk}/").json()["revision"] for each in sentences)
    assert kept["author"] == "member"
    assert (refreshed["version"]["number"], refreshed["view"]["nodes"][0]["label"]) == (1, "owl")
