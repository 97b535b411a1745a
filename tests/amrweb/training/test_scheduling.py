from amrweb.jobs.heartbeat import sweep
from amrweb.training.models import TrainingRun
from tests.amrweb.training.texts import HELD, TAUGHT

ROUTE = "/api/training/schedule/"


def test_a_run_starts_after_so_many_corrections(administrator, member, sentences, save, work):
    assert administrator.put(ROUTE, {"after": 2, "tasks": ["generate"]}).json()["activate_if_not_worse"]
    for sentence, state in ((sentences[0], "done"), (sentences[0], "done"), (sentences[1], "draft")):
        save(member, sentence, state=state)
    assert (administrator.get(ROUTE).json()["waiting"], TrainingRun.objects.count()) == (1, 0)
    save(member, sentences[1])
    run = administrator.get("/api/training/").json()["run"]
    assert (run["automatic"], run["sentences"], [base["task"] for base in run["bases"]]) == (True, 2, ["generate"])

    # A run that came to nothing is not started again for the same corrections.
    administrator.post(f"/api/jobs/{run['job']['id']}/cancel/")
    save(member, sentences[2])
    sweep()
    assert (administrator.get(ROUTE).json()["waiting"], TrainingRun.objects.count()) == (1, 1)
    assert administrator.put(ROUTE, {"after": None}).json()["after"] is None
    save(member, sentences[0])
    assert TrainingRun.objects.count() == 1


def test_the_sweep_notices_imports_and_a_good_result_is_activated(administrator, correct, work, concept_of):
    administrator.put(ROUTE, {"after": 5, "engines": [{"task": "parse", "engine": "words"}]})
    correct([*HELD[:10], TAUGHT[0]])
    sweep()
    work()
    assert concept_of("Owls") == "bird"


def test_only_the_chosen_work_counts(administrator, corrected, owner, save, corpus):
    elsewhere = administrator.post("/api/corpora/", {"name": "Empty"}).json()["id"]
    assert administrator.put(ROUTE, {"after": 1, "corpora": [elsewhere]}).json()["waiting"] == 0
    administrator.delete(f"/api/corpora/{elsewhere}/")
    sweep()
    assert administrator.put(ROUTE, {"after": 1, "reviewed_only": True}).json()["waiting"] == 0
    assert not TrainingRun.objects.exists()
    save(owner, corrected, state="reviewed")
    assert TrainingRun.objects.count() == 1
