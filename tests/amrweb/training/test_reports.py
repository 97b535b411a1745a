import shutil

import pytest

from amrcore.formats import read
from amrcore.score import arc_f1
from amrweb.training import activation
from amrweb.training.metrics import metric_for
from amrweb.versions.models import ModelVersion
from tests.amrweb.training.texts import HELD, TAUGHT
from tests.web.engines import WordGenerator


@pytest.fixture
def mostly_birds(correct):
    """Teaching that "Owls" is a bird helps on ten held-out sentences, and harms on one."""
    correct([*HELD[:10], TAUGHT[0]])
    correct(HELD[10:11], "owls")


def test_a_better_version_is_reported_and_activated(mostly_birds, retrain, administrator):
    run = retrain(tasks=["parse", "generate", "align"], activate_if_not_worse=True)
    parser, generator, aligner = run["reports"]
    figures = parser["figures"]
    assert (parser["verdict"], parser["sentences"], parser["better"], parser["worse"]) == ("better", 11, 10, 1)
    # Each graph has four triples, and the wrong concept loses one.
    assert (figures["old"]["value"], figures["new"]["value"]) == pytest.approx((34 / 44, 43 / 44), abs=1e-6)
    assert 0 < figures["difference"]["low"] < figures["difference"]["value"] == pytest.approx(9 / 44, abs=1e-6)
    assert (generator["metric"], generator["verdict"], generator["better"]) == ("chrf", "not_worse", 0)
    assert 0 < generator["figures"]["new"]["value"] < 1
    assert (aligner["metric"], aligner["verdict"]) == ("alignment_f1", "better")
    assert [version["active"] for version in run["versions"]] == [True] * 3

    route = f"/api/training/reports/{parser['id']}/sentences/"
    (worse,) = administrator.get(route + "?change=worse").json()["results"]
    assert (worse["text"], worse["old_score"], worse["new_score"]) == (HELD[10], 1, 0.75)
    shown = administrator.get(f"{route}{worse['id']}/").json()
    assert [shown[side]["view"]["nodes"][0]["label"] for side in ("old", "new")] == ["owls", "bird"]
    assert [shown[side]["difference"]["smatch"] for side in ("old", "new")] == [1, 0.75]
    assert [pair["status"] for pair in shown["difference"]["nodes"]].count("changed") == 1


def test_a_worse_version_is_activated_only_on_an_order(correct, retrain):
    correct(HELD[:10], "owls")
    correct(TAUGHT[:1])
    run = retrain(activate_if_not_worse=True)
    assert [(each["report"]["verdict"], each["active"]) for each in run["versions"]] == [
        ("worse", False),
        ("not_worse", True),
    ]
    assert run["notes"] == ["The parser v1 was not activated. It scores below parser (shipped)."]
    assert retrain(tasks=["parse"], activate=True)["versions"][0]["active"]


def test_a_version_activated_during_the_run_is_left_in_place(mostly_birds, retrain, before_training):
    (other,) = retrain(tasks=["parse"])["versions"]
    before_training(WordGenerator, lambda _: activation.activate(ModelVersion.objects.get(pk=other["id"])))
    run = retrain(activate_if_not_worse=True)
    assert "parser v1 has been activated since" in run["notes"][0]
    assert ModelVersion.active_for("parse").pk == other["id"]


def test_any_two_versions_can_be_compared(mostly_birds, retrain, administrator, finish):
    parser, generator = retrain()["versions"]
    asked = {"old": parser["id"], "new": parser["parent"]}
    report = finish(administrator, "/api/training/reports/", asked)["result"]["report"]
    report = administrator.get(f"/api/training/reports/{report}/").json()
    assert (report["verdict"], report["better"], report["worse"], report["run"]) == ("worse", 1, 10, None)
    assert administrator.post("/api/training/reports/", asked | {"new": generator["id"]}).status_code == 400


def test_a_report_hides_blind_work_and_forgets_deleted_sentences(mostly_birds, retrain, administrator, corpus, member):
    route = f"/api/training/reports/{retrain(tasks=['parse'])['reports'][0]['id']}/sentences/"
    row = administrator.get(route).json()["results"][0]
    sentence = corpus.sentences.filter(pk=row["sentence"])
    sentence.get().assignments.create(user=administrator.user)
    sentence.update(blind=True)
    assert (administrator.get(route).json()["count"], administrator.get(f"{route}{row['id']}/").status_code) == (
        10,
        404,
    )
    corpus.delete()
    assert administrator.get(route).json()["count"] == 0


def test_a_damaged_active_model_does_not_stop_a_fresh_start(corrected, retrain, tmp_path):
    retrain(tasks=["parse"], activate=True)
    shutil.rmtree(tmp_path / "models")
    run = retrain(tasks=["parse"], from_shipped=True, activate=True)
    assert (run["job"]["state"], run["versions"][0]["active"]) == ("done", True)
    assert "could not be compared" in run["notes"][0]


def test_a_parser_of_word_graphs_is_scored_by_its_arcs():
    rows = "#1\n1\tOwls\towl\tNNS\t-\t-\t_\t{}\n2\thunt\thunt\tVBP\t+\t+\t_\t_\n"
    gold, other = (next(iter(read("#SDP 2015\n" + rows.format(role)))) for role in ("ARG1", "ARG2"))
    metric = metric_for("parse", "sdp")
    right, wrong, failed = metric.score([gold, other, None], [gold] * 3)[1]
    assert (metric.name, right, failed) == ("labelled_f1", 1, 0)
    assert wrong == arc_f1([other], [gold]).f1 < 1


def test_a_comparison_is_made_once_and_can_be_found_again(corrected, retrain, administrator, work):
    (made,) = retrain(tasks=["parse"])["versions"]
    asked = {"old": made["parent"], "new": made["id"]}
    (job,) = {administrator.post("/api/training/reports/", asked).json()["id"] for _ in range(2)}
    assert [each["id"] for each in administrator.get("/api/training/").json()["jobs"]] == [job]
    work()
    (report,) = administrator.get("/api/training/reports/").json()["results"]
    assert report["id"] == administrator.get(f"/api/jobs/{job}/").json()["result"]["report"]
