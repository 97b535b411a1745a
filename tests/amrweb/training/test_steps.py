"""Activating and rolling back in steps, and what the API then says of who gets which version."""

import random
from importlib import import_module

from django.apps import apps

from amrweb.api.errors import Conflict
from amrweb.training import activation
from amrweb.training.standing import Standing
from amrweb.versions.models import Activation, ModelVersion, Source
from amrweb.versions.serving import serving
from annotation.models import Corpus

ALL = ["parse", "generate", "align"]


def active(client):
    return {each["task"]: each["number"] for each in client.get("/api/versions/").json() if each["active"]}


def roll_back(client, version, **options):
    return client.post(f"/api/versions/{version['id']}/roll-back/", options)


def test_each_tasks_version_has_a_name_of_its_own_and_keeps_its_label(corrected, retrain, second_parser):
    made = retrain(tasks=ALL, engines=[{"task": "parse", "engine": "other"}])["versions"]
    assert sorted(each["name"] for each in made) == ["aligner v1", "generator v1", "other parser v1", "parser v1"]
    assert {each["label"] for each in made} == {"words v1", "other v1"}


def test_one_step_undoes_one_step(corrected, retrain, administrator):
    retrain(tasks=["parse"], activate=True)
    run = retrain(tasks=ALL)
    for _ in range(2):
        parser, *others = administrator.post(f"/api/training/runs/{run['id']}/activate/").json()["versions"]
    assert parser["activated_with"] == [{"corpus": None, "versions": [each["id"] for each in others]}]

    restored = roll_back(administrator, parser, whole_step=True).json()["restored"]
    assert restored[0]["name"] == "parser v1"
    assert {each["name"] for each in restored[1:]} == {"generator (shipped)", "aligner (shipped)"}
    assert roll_back(administrator, parser, whole_step=True).status_code == 409
    assert active(administrator) == {"parse": 1, "generate": 0, "align": 0}
    rejected = administrator.get(f"/api/training/runs/{run['id']}/").json()["versions"]
    assert [each["ever_active"] for each in rejected] == [True] * 3


def test_a_step_leaves_alone_what_was_activated_since_and_one_version_can_still_go_alone(
    corrected, retrain, administrator
):
    _, generator, aligner = retrain(tasks=ALL, activate=True)["versions"]
    retrain(tasks=["parse"], activate=True)
    roll_back(administrator, aligner)
    assert active(administrator) == {"parse": 2, "generate": 1, "align": 0}
    roll_back(administrator, generator, whole_step=True)
    assert active(administrator) == {"parse": 2, "generate": 0, "align": 0}


def test_some_of_a_runs_versions_are_activated(corrected, retrain, administrator):
    run = retrain(tasks=ALL)
    route, (parser, _, aligner) = f"/api/training/runs/{run['id']}/activate/", run["versions"]
    assert administrator.post(route, {"versions": [parser["id"], parser["parent"]]}).status_code == 400
    administrator.post(route, {"versions": [parser["id"], aligner["id"]]})
    assert active(administrator) == {"parse": 1, "generate": 0, "align": 1}


def test_the_first_releases_activations_become_steps(corrected, retrain, administrator):
    parser, _ = retrain(activate=True)["versions"]
    Activation.objects.update(step=None)
    ModelVersion.objects.update(ever_active=False)
    import_module("amrweb.training.migrations.0006_fill_steps").fill(apps, None)
    assert ModelVersion.objects.filter(ever_active=True).count() == 2
    assert len(roll_back(administrator, parser, whole_step=True).json()["restored"]) == 2


def test_a_closed_version_says_whom_it_serves_and_the_refresh_names_its_substitute(
    corrected, corpus, retrain, administrator, stranger, finish, work
):
    fish = Corpus.objects.get(pk=administrator.post("/api/corpora/", {"name": "Fish"}).json()["id"])
    (parser,) = retrain(tasks=["parse"], activate=True)["versions"]
    finish(administrator, f"/api/corpora/{fish.pk}/imports/", {"text": "Cod swim."})
    administrator.post(f"/api/versions/{parser['parent']}/activate/", {"corpus": fish.pk})
    fish.memberships.create(user=stranger.user, role="manager")
    assert roll_back(administrator, {"id": parser["parent"]}, corpus=fish.pk).json()["name"] == "parser (shipped)"

    new, shipped = stranger.get("/api/versions/?task=parse").json()
    assert (new["active"], new["serves_you"], new["serves"]) == (True, False, [])
    assert (shipped["serves_you"], shipped["serves"]) == (True, [{"id": fish.pk, "name": "Fish"}])
    assert administrator.get("/api/engines/").json()[0]["other_in"] == shipped["serves"]
    (stale,) = stranger.get("/api/training/refresh/").json()
    assert (stale["made_by"][0]["name"], stale["version"]["name"]) == ("parser v1", "parser (shipped)")
    (job,) = stranger.post("/api/training/refresh/").json()
    work()
    assert stranger.get(f"/api/jobs/{job['id']}/").json()["result"]["versions"] == [stale["version"]]


def test_what_the_lists_say_is_what_serves(administrator, owner, member, stranger, monkeypatch):
    monkeypatch.setattr("amrweb.versions.store.require", lambda name: None)
    chance, users = random.Random(1), [each.user for each in (administrator, owner, member, stranger)]
    corpora = [*Corpus.objects.all(), Corpus.objects.create(name="Fish")]
    sources = [*(Source.objects.create(corpus=each) for each in corpora), Source.objects.create()]
    versions = [ModelVersion.shipped_for("parse")]
    for number in range(1, 5):
        versions.append(ModelVersion.objects.create(task="parse", engine="words", number=number))
        versions[-1].sources.set(chance.sample(sources, chance.randint(1, 2)))
    served = set()
    for _ in range(25):
        version, corpus, user = chance.choice(versions), chance.choice([None, None, *corpora]), chance.choice(users)
        if corpus and chance.random() < 0.5 and not corpus.memberships.filter(user=user).delete()[0]:
            corpus.memberships.create(user=user, role="viewer")
        if version.number and chance.random() < 0.2:
            version.share(not version.shared)
        try:
            activation.activate(version, corpus)
        except Conflict:
            assert corpus is not None
        standing = Standing(administrator.user)
        assert [each for each in versions if standing.serves_user(each, user)] == [serving("parse", user=user)]
        for each in corpora:
            served.add(own := serving("parse", corpus=each))
            assert [version for version in versions if standing.serves_corpus(version, each)] == [own]
    assert len(served) > 2
