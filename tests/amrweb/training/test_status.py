from dataclasses import replace

import pytest

from amrcore.engine import TRAIN_EXTRA
from amrweb import engines
from tests.web.engines import ENTRIES


@pytest.fixture
def status(administrator):
    return lambda query="": administrator.get("/api/training/" + query).json()


@pytest.mark.parametrize(
    ("method", "route"),
    [
        ("get", "training/"),
        ("get", "training/runs/"),
        ("post", "training/runs/"),
        ("get", "training/runs/1/"),
        ("post", "training/runs/1/activate/"),
        ("post", "versions/1/activate/"),
    ],
)
def test_retraining_is_for_administrators(owner, member, stranger, method, route):
    assert {getattr(client, method)("/api/" + route).status_code for client in (owner, member, stranger)} == {403}


def test_suggestions_are_nothing_to_learn_from(status, administrator, sentences):
    assert (status()["corrected"], status()["can_train"]) == (0, False)
    refused = administrator.post("/api/training/runs/", {})
    assert (refused.status_code, refused.json()["message"]) == (409, status()["obstacle"])


def test_drafts_are_counted_apart_and_can_be_included(status, member, sentences, save, retrain):
    save(member, sentences[0], state="draft")
    assert (status()["corrected"], status()["drafts"]) == (0, 1)
    assert "only drafts" in status()["obstacle"]
    assert retrain(include_drafts=True)["sentences"] == 1


def test_new_means_unseen_by_the_active_parser(status, corrected, member, sentences, save, retrain):
    retrain()
    assert status()["new"] == 1
    retrain(activate=True)
    assert status()["new"] == 0
    save(member, sentences[1])
    assert (status()["corrected"], status()["new"]) == (2, 1)


def test_corpora_can_be_chosen(status, corrected, administrator):
    other = administrator.post("/api/corpora/", {"name": "Empty"}).json()["id"]
    assert status(f"?corpora={other}")["corrected"] == 0
    assert administrator.post("/api/training/runs/", {"corpora": [other]}).status_code == 409
    assert administrator.post("/api/training/runs/", {"corpora": [other + 1]}).status_code == 400


def test_without_the_extra_it_says_what_to_install(status, corrected, monkeypatch, retrain):
    monkeypatch.setattr("amrcore.registry._spec.find_spec", lambda package: None)
    monkeypatch.setattr(engines, "ENGINES", (replace(ENTRIES[0], training_needs=TRAIN_EXTRA), *ENTRIES[1:]))
    assert status()["missing_extra"]
    assert "pip install '.[train]'" in status()["obstacle"]
    assert retrain(tasks=["generate"])["job"]["state"] == "done"


def test_the_figures_follow_the_choices(status, corrected, member, sentences, save, retrain):
    save(member, sentences[1], state="draft")
    retrain(activate=True)
    queries = ("", "?include_drafts=true", "?include_drafts=true&from_shipped=true")
    assert [(shown["sentences"], shown["new"]) for shown in map(status, queries)] == [(1, 0), (2, 1), (2, 2)]
